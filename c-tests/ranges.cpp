// lcis.hpp: ranges that are not plain arrays are read rightly. Each is compared with a vector of its elements.
#include "check.h"

#include <lcis.hpp>

// After lcis.hpp, which must find its begin and end all the same.
#include <valarray>

#include <deque>
#include <limits>
#include <list>
#include <sstream>

namespace {

using numbers = std::vector<int>;

template <class Range, class T> void reads_as(const Range &range, const std::vector<T> &plain) {
    const lcis::result found = lcis::lis_solve(range), expected = lcis::lis_solve(plain);
    CHECK_EQUAL(found.size(), expected.size());
    for (std::size_t i = 0; i < found.size(); ++i) CHECK_EQUAL(found[i].a, expected[i].a);
    CHECK_EQUAL(lcis::length(range, plain), expected.size());
    CHECK_EQUAL(lcis::length(plain, range, std::greater<>()), lcis::lis_length(plain, std::greater<>()));
    CHECK(lcis::scores(lcis::points(range)).scores == lcis::scores(lcis::points(plain)).scores);
}

// Has data() and size(), but its elements are where `places` says, as in a row of a matrix or a ring buffer.
template <class T, class Reference = const T &> struct scattered {
    const T *first;
    std::vector<std::ptrdiff_t> places;

    const T *data() const { return first; }
    std::size_t size() const { return places.size(); }
    Reference operator[](std::size_t index) const { return first[places[index]]; }
};

// The same, with iterators and no [].
struct reversed {
    const numbers &all;

    const int *data() const { return all.data(); }
    std::size_t size() const { return all.size(); }
    auto begin() const { return all.rbegin(); }
    auto end() const { return all.rend(); }
};

struct only_data {
    const numbers &all;

    const int *data() const { return all.data(); }
    std::size_t size() const { return all.size(); }
};

template <class Work> std::string message_of(lcis_status status, Work work) {
    try {
        return work(), "";
    } catch (const lcis::error &failure) {
        CHECK_EQUAL(failure.status(), status);
        return failure.what();
    }
}

void data_and_size_prove_nothing() {
    const numbers all{1, 9, 2, 8, 3, 7, 4, 6};
    reads_as(scattered<int>{&all[0], {0, 2, 4, 6}}, numbers{1, 2, 3, 4});
    reads_as(scattered<int>{&all[7], {0, -2, -4}}, numbers{6, 7, 8});
    reads_as(scattered<int>{&all[0], {0, 2, 4, 5, 3}}, numbers{1, 2, 3, 7, 8});
    reads_as(scattered<int>{&all[0], {0, 0, 0}}, numbers{1, 1, 1});
    reads_as(scattered<int>{&all[0], {3}}, numbers{8});
    reads_as(scattered<int>{nullptr, {}}, numbers{});
    reads_as(scattered<int, int>{&all[0], {0, 2, 4, 6}}, numbers{1, 2, 3, 4});
    reads_as(reversed{all}, numbers(all.rbegin(), all.rend()));
    reads_as(only_data{all}, all);

    const std::vector<std::string> words{"a", "z", "b", "y", "c"};
    reads_as(scattered<std::string>{&words[0], {0, 2, 4}}, std::vector<std::string>{"a", "b", "c"});
    const scattered<std::string> uneven{&words[0], {0, 2, 3, 4}}, even{&words[0], {0, 2, 4}};
    reads_as(uneven, std::vector<std::string>{"a", "b", "y", "c"});
    lcis::solver solver;
    CHECK_EQUAL(solver.length_n({even, uneven, even}), 3);
    CHECK((solver.matrix(std::vector{words, words}, std::vector{even, uneven}) == std::vector<std::uint32_t>(4, 3)));
}

// It claims that it can be copied, and cannot.
struct owner {
    std::vector<std::unique_ptr<int>> parts;
    bool operator<(const owner &other) const { return parts.size() < other.parts.size(); }
};

void other_containers() {
    const std::valarray<int> array{3, 1, 2, 5, 4};
    const numbers plain(std::begin(array), std::end(array));
    reads_as(array, plain);
    reads_as(std::valarray<int>(), numbers());
    reads_as(array + array, numbers{6, 2, 4, 10, 8});
    reads_as(std::list<int>(plain.begin(), plain.end()), plain);
    reads_as(std::deque<std::string>{"b", "a", "c"}, std::vector<std::string>{"b", "a", "c"});
    CHECK_EQUAL(lcis::lis_length(std::vector<bool>{true, false, true}), 2);
    std::vector<owner> owners(3);
    owners[1].parts.resize(1);
    CHECK_EQUAL(lcis::lis_length(owners), 2);
    CHECK_EQUAL(lcis::lis_length(scattered<owner>{&owners[0], {1, 2, 0}}), 1);
    CHECK_EQUAL(lcis::solver().length_n(std::vector<std::valarray<int>>{array, array, array}), 3);
}

// Gives each of `all` in turn, as a value of its own.
template <class Category, class Value = numbers> struct stashing {
    struct iterator {
        using iterator_category = Category;
        using value_type = Value;
        using difference_type = std::ptrdiff_t;
        using pointer = const Value *;
        using reference = const Value &;

        const Value *at;
        mutable Value value;

        reference operator*() const { return value = *at; }
        iterator &operator++() { return ++at, *this; }
        bool operator!=(const iterator &other) const { return at != other.at; }
    };

    std::vector<Value> all;

    iterator begin() const { return {all.data(), {}}; }
    iterator end() const { return {all.data() + all.size(), {}}; }
};

// It can be passed over only once.
struct words_of {
    std::istream &stream;

    auto begin() const { return std::istream_iterator<std::string>(stream); }
    auto end() const { return std::istream_iterator<std::string>(); }
};

void sequences_that_do_not_last() {
    lcis::solver solver;
    const std::vector<numbers> all{{1, 2, 3}, {3, 1, 2}, {1, 2, 3}};
    const stashing<std::input_iterator_tag> honest{all};
    const stashing<std::forward_iterator_tag> boastful{all};
    CHECK(solver.length_n(honest) == 2 && solver.solve_n(boastful).size() == 2);
    CHECK(solver.matrix(honest, boastful) == solver.matrix(all));
    using words = std::vector<std::string>;
    const stashing<std::forward_iterator_tag, words> texts{{{"a", "b", "c"}, {"c", "a", "b"}, {"a", "b", "c"}}};
    CHECK_EQUAL(solver.length_n(texts), 2);
    std::istringstream three("abcd acbd abcd"), two("abc cab");
    CHECK_EQUAL(solver.length_n(words_of{three}), 3);
    CHECK((solver.matrix(words_of{two}) == std::vector<std::uint32_t>{3, 2, 2, 2}));
}

void lists_in_braces() {
    lcis::solver solver;
    CHECK_EQUAL(solver.length_n({"abc", "abd"}), 2);
    CHECK_EQUAL(solver.solve_n({"\0a\xff", "x\0a\xff", std::string("\0ab\xff", 4)}).size(), 3);
    CHECK_EQUAL(solver.length_n({L"abc"}), 3);
    const int three[] = {-1, 0, 1}, two[] = {-1, 0};
    CHECK_EQUAL(solver.length_n({three, two, three}), 2);
}

void nan_that_is_compared() {
    const std::vector<long double> fine{1, 2}, spoilt{1, std::numeric_limits<long double>::quiet_NaN(), 0};
    lcis::solver solver;
    auto message = [](auto work) { return message_of(LCIS_ERROR_NAN, work); };
    CHECK(message([&] { lcis::length(fine, spoilt); }) == "b[1] is NaN");
    CHECK(message([&] { lcis::lis_solve(spoilt); }) == "sequences[0][1] is NaN");
    CHECK(message([&] { solver.length_n({fine, fine, spoilt}); }) == "sequences[2][1] is NaN");
    CHECK(message([&] { solver.matrix(std::vector{fine, fine}, std::vector{spoilt, fine}); }) ==
          "columns[0][1] is NaN");
    CHECK(message([&] { lcis::chain(lcis::points(fine).x(spoilt)); }) == "x[1] is NaN");
    const std::vector<double> doubles(spoilt.begin(), spoilt.end());
    CHECK(message([&] { lcis::length(doubles, doubles, std::greater<>()); }) == "a[1] is NaN");
    auto nan_last = [](double left, double right) { return left == left && !(left >= right); };
    CHECK_EQUAL(lcis::lis_length(doubles, nan_last), 2);
}

void nothing_is_called_after_a_throw() {
    const numbers values{1, 2, 3};
    bool has_thrown = false;
    auto less = [&](int, int) -> bool {
        CHECK(!std::exchange(has_thrown, true));
        throw lcis::error(LCIS_ERROR_INTERNAL, "from less");
    };
    auto callback = [&](auto...) { CHECK(!has_thrown); };
    lcis::solver solver;
    auto list_pairs = [&] { solver.significant_pairs(values, values, callback, less); };
    CHECK(message_of(LCIS_ERROR_INTERNAL, list_pairs) == "from less");
    has_thrown = false;
    solver.set_progress(callback);
    CHECK(message_of(LCIS_ERROR_INTERNAL, [&] { solver.solve(values, values, less); }) == "from less");
    has_thrown = false;
    CHECK(message_of(LCIS_ERROR_INTERNAL, [&] { solver.chain(lcis::points(values, less)); }) == "from less");
    has_thrown = false;
    CHECK_EQUAL(solver.length(values, values), 3);
}

} // namespace

int main() {
    data_and_size_prove_nothing();
    other_containers();
    sequences_that_do_not_last();
    lists_in_braces();
    nan_that_is_compared();
    nothing_is_called_after_a_throw();
}
