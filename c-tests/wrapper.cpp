// lcis.hpp: deduced types, ownership, errors and callbacks.
#include "check.h"

#include <lcis.hpp>

#include <array>
#include <limits>
#include <list>
#include <string>
#include <string_view>
#include <vector>

static_assert(!std::is_copy_constructible_v<lcis::solver> && std::is_nothrow_move_constructible_v<lcis::solver>);
static_assert(!std::is_copy_constructible_v<lcis::result> && std::is_nothrow_move_assignable_v<lcis::result>);

namespace {

const std::vector<int> a{1, 3, 5, 2, 5, 4, 5}, b{1, 2, 5, 3, 5, 4, 5};

// A wrong sign or width would put the ends of the range out of order.
template <class... T> void check_types() {
    auto check = [](auto zero) {
        using limits = std::numeric_limits<decltype(zero)>;
        const std::array<decltype(zero), 3> rising{limits::lowest(), 1, limits::max()};
        const decltype(zero) plain[] = {limits::lowest(), 2, 1, limits::max()};
        CHECK_EQUAL(lcis::length(rising, plain), 3);
    };
    (check(T{}), ...);
}

template <class Work> lcis_status status_of(Work work) {
    try {
        return work(), LCIS_OK;
    } catch (const lcis::error &failure) {
        CHECK(*failure.what());
        return failure.status();
    }
}

// Whether `work` throws the int that a callback threw.
template <class Work> bool rethrows(Work work) {
    try {
        return work(), false;
    } catch (int thrown) {
        return thrown == 42;
    }
}

void results() {
    lcis::result moved = lcis::solve(std::string("badce"), std::string("bxde")), found = std::move(moved);
    std::string seen;
    for (auto [x, y] : found) seen += std::to_string(x) + std::to_string(y);
    CHECK(seen == "002243" && found[1].b == 2 && moved.empty() && moved.begin() == moved.end());
    const lcis_sequence reversed{&a.back(), a.size(), LCIS_TYPE_I32, -std::ptrdiff_t(sizeof(int))};
    CHECK_EQUAL(lcis::length(reversed, std::vector<int>{4, 5}), 2);
    CHECK(lcis::solve(std::vector<float>(), std::vector<float>()).empty());
}

void options_and_errors() {
    lcis::solver solver;
    CHECK_EQUAL(solver.set_order(lcis::order::non_increasing).set_threads(0).length(a, b), 3);
    CHECK_EQUAL(solver.set_min_length(4).length(a, b), 0);
    CHECK_EQUAL(status_of([&] { solver.set_algorithm(lcis::algorithm::duraj).solve(a, b); }),
                LCIS_ERROR_INVALID_ARGUMENT);
    CHECK_EQUAL(solver.set_order(lcis::order::increasing).prefix_table(a, b).length(3, 5), 3);
    solver.trim();
    CHECK_EQUAL(status_of([&] { solver.set_memory_limit(1).solve(a, b); }), LCIS_ERROR_MEMORY_LIMIT);
    const std::vector<double> nan{std::numeric_limits<double>::quiet_NaN()};
    CHECK_EQUAL(status_of([&] { lcis::length(nan, nan); }), LCIS_ERROR_NAN);
    CHECK_EQUAL(status_of([&] { lcis::length(a, nan); }), LCIS_ERROR_INVALID_ARGUMENT);
}

void callbacks() {
    lcis::solver first;
    double last = -1;
    first.set_progress([&last, owned = std::make_unique<int>()](double fraction) { last = fraction + *owned; });
    lcis::solver solver = std::move(first);
    CHECK(solver.length(a, b) == 4 && last == 1);
    CHECK_EQUAL(status_of([&] { first.length(a, b); }), LCIS_ERROR_INVALID_ARGUMENT);

    CHECK_EQUAL(status_of([&] { solver.set_progress([](double) { return true; }).solve(a, b); }), LCIS_ERROR_CANCELLED);
    CHECK_EQUAL(status_of([&] { solver.set_progress([&](double) { solver.set_progress(nullptr); }).solve(a, b); }),
                LCIS_ERROR_BUSY);
    CHECK(rethrows([&] {
        solver
            .set_progress([](double fraction) {
                if (fraction == 1) throw 42;
            })
            .solve(a, b);
    }));
    solver.set_progress(nullptr);

    std::size_t sum = 0;
    CHECK_EQUAL(solver.significant_pairs(a, b), 8);
    CHECK(solver.significant_pairs(a, b, [&](auto, auto, std::size_t length) { sum += length; }) == 8 && sum == 20);
    CHECK(rethrows([&] { solver.significant_pairs(a, b, [](auto...) -> bool { throw 42; }); }));
    CHECK_EQUAL(solver.solve(a, b).size(), 4);
}

void text() {
    CHECK_EQUAL(lcis::length("abc", "xyz"), 0);
    CHECK_EQUAL(lcis::length(L"abc", L"xyz") + lcis::length(u"a", u"x") + lcis::length(U"a", U"x"), 0);
    CHECK_EQUAL(lcis::lis_length("") + lcis::lis_length(u8""), 0);
    const char buffer[16] = "cba", unterminated[] = {'a', 'b'};
    CHECK_EQUAL(lcis::solver().set_order(lcis::order::non_increasing).length(buffer, buffer), 3);
    CHECK_EQUAL(lcis::length(unterminated, "ab"), 2);
    CHECK_EQUAL(lcis::length("\0a", std::string("\0a", 2)), 2);
    const int numbers[] = {-1, 0};
    CHECK_EQUAL(lcis::length(numbers, numbers), 2);

    const std::string high = "az\x80\xff";
    CHECK_EQUAL(lcis::length(high, high), 4);
    CHECK_EQUAL(lcis::length(std::string_view(high), "az\x80\xff"), 4);
    CHECK_EQUAL(lcis::length(std::vector<char>(high.begin(), high.end()), high), 4);
    CHECK_EQUAL(lcis::lis_length(high), 4);
    CHECK_EQUAL(lcis::solver().length_n({high, high, high}), 4);
    CHECK_EQUAL(lcis::solver().matrix(std::vector<std::string>{high})[0], 4);
}

void beyond_a_pair() {
    const lcis::result alone = lcis::lis_solve(std::vector<double>{3, 1, 2, 0});
    CHECK(alone.sequence_count() == 1 && alone.size() == 2 && !alone.indices(1) && !alone.b_indices());
    std::string seen;
    for (auto [x, y] : alone) seen += std::to_string(x) + std::to_string(y);
    CHECK(seen == "1122");

    lcis::solver solver;
    const std::list<std::vector<int>> three{a, b, {5, 1, 4, 2}};
    const lcis::result found = solver.solve_n({a, b, three.back(), {1, 4}});
    CHECK(found.sequence_count() == 4 && found.size() == 2 && found.indices(2)[1] == 2 && found.indices(3)[1] == 1);
    CHECK(solver.length_n(three) == 2 && solver.solve_n(three).size() == 2);
    CHECK((solver.matrix(three) == std::vector<std::uint32_t>{4, 4, 2, 4, 5, 2, 2, 2, 2}));
    CHECK((solver.matrix(std::array<std::vector<int>, 1>{b}, three) == std::vector<std::uint32_t>{4, 5, 2}));
    const std::vector<std::vector<int>> none;
    CHECK(solver.matrix(none, three).empty());
    CHECK_EQUAL(status_of([&] { solver.length_n(none); }), LCIS_ERROR_INVALID_ARGUMENT);
}

struct version {
    int number;
    bool operator<(const version &other) const { return number < other.number; }
};

int compare_versions(const void *left, const void *right, void *) {
    return static_cast<const version *>(left)->number - static_cast<const version *>(right)->number;
}

void compared() {
    const std::vector<std::string> x{"ant", "cat", "bee", "dog"}, y{"ant", "bee", "cow", "dog"};
    CHECK(lcis::length(x, y) == 3 && lcis::solve(x, y)[1].a == 2 && lcis::lis_length(y) == 4);
    auto by_initial = [](const std::string &left, const std::string &right) { return left[0] < right[0]; };
    CHECK_EQUAL(lcis::length(std::vector<std::string>{"cat"}, y, by_initial), 1);
    CHECK_EQUAL(lcis::length(a, b, std::greater<>()), 2);
    const version versions[] = {{2}, {1}, {3}};
    CHECK_EQUAL(lcis::lis_length(versions), 2);
    CHECK_EQUAL(lcis::lis_length(std::vector<long double>{1, 3, 2}), 2);

    lcis::solver solver;
    CHECK(solver.length_n({x, y, x}) == 3 && solver.matrix(std::vector{x, y})[3] == 4);
    CHECK(solver.prefix_table(x, y).length(3, 3) == 2 && solver.significant_pairs(x, y) == 3);
    CHECK(rethrows([&] { solver.solve(x, y, [](const auto &, const auto &) -> bool { throw 42; }); }));
    CHECK_EQUAL(status_of([&] { solver.length(x, y, [&](auto &, auto &) { return solver.length(x, y) > 0; }); }),
                LCIS_ERROR_BUSY);

    // A call on ranges neither leaves its comparator behind nor loses the user's.
    const lcis_sequence raw{versions, 3, LCIS_TYPE_CUSTOM, sizeof(version)};
    CHECK_EQUAL(status_of([&] { solver.length(raw, raw); }), LCIS_ERROR_INVALID_ARGUMENT);
    solver.set_comparator(compare_versions);
    CHECK(solver.length(x, y) == 3 && solver.length(raw, raw) == 2);
}

std::vector<std::size_t> rows_of(const lcis::result &found) {
    return {found.indices(0), found.indices(0) + found.size()};
}

void points() {
    using rows = std::vector<std::size_t>;
    CHECK((rows_of(lcis::chain(lcis::points(a))) == rows{0, 3, 5, 6}));
    CHECK((rows_of(lcis::chain(lcis::points(a), lcis::ties::earliest)) == rows{0, 1, 5, 6}));
    CHECK(lcis::solve(a, b).weight() == 4);

    // The temporaries are copied, and the columns that are compared have different types.
    const std::vector<std::string> vans{"red", "blue", "red", "blue", "red"};
    const version times[] = {{3}, {2}, {2}, {1}, {1}};
    const auto table =
        lcis::points(std::vector<float>{1, 5, 3, 4, 2}).x(times).weights(std::vector{2.5, 1., 1., 1., 1.});
    lcis::solver solver;
    const lcis::result found = solver.chain(table.groups(vans));
    CHECK((rows_of(found) == rows{3, 1, 0}) && found.weight() == 4.5);
    CHECK((rows_of(solver.chain(table.groups(vans, std::greater<>()))) == rows{0, 3, 1}));
    const auto [scores, membership] = solver.scores(table.groups(vans));
    CHECK((scores == std::vector<double>{2.5, 2, 2, 1, 1}));
    using in = lcis::membership;
    CHECK((membership == std::vector{in::all, in::all, in::none, in::all, in::none}));
    CHECK(lcis::scores(lcis::points("")).scores.empty() && lcis::chain(lcis::points("a\xff")).size() == 2);
    CHECK_EQUAL(status_of([&] { solver.scores(table.groups(a)); }), LCIS_ERROR_INVALID_ARGUMENT);

    // A custom lcis_sequence keeps the user's comparator, beside a range that needs another.
    const auto mixed = table.x(lcis_sequence{times, 5, LCIS_TYPE_CUSTOM, sizeof(version)}).groups(vans);
    CHECK_EQUAL(status_of([&] { solver.chain(mixed); }), LCIS_ERROR_INVALID_ARGUMENT);
    CHECK(rows_of(solver.set_comparator(compare_versions).chain(mixed)) == rows_of(found));
}

} // namespace

int main() {
    check_types<char, signed char, unsigned char, short, unsigned short, int, unsigned, long, unsigned long, long long,
                unsigned long long, float, double>();
    results();
    options_and_errors();
    callbacks();
    text();
    beyond_a_pair();
    compared();
    points();
}
