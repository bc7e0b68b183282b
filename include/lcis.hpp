// liblcis for C++17: a thin layer over lcis.h, which documents every call. It is one file so that it can be copied
// beside lcis.h. The namespace `detail` reads ranges, and the interface follows it.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A sequence is a range, or an lcis_sequence. A range's elements are what its iterators give, or else its [], or else
// its data(). They are read in place if they lie at even steps from its data(), as those of a vector or of a row of a
// matrix do. Otherwise they, or their addresses, are copied.
//
// The sequences of a call have one type of element. Any type but a number, such as std::string, is ordered by its <,
// and a call may take a last argument `less` to use instead, as std::sort does. Two elements match if neither is less.
// A floating-point NaN is an error, unless a `less` of your own is there to place it.
//
// A string, a string view or a string literal is text. A literal's terminator is no element, and in a call with text
// bytes compare as unsigned, as they do in std::string. An array of characters counts as a literal if it ends in 0.
//
// Failures throw lcis::error. A callback returns nothing, or true to cancel. If it or `less` throws, no callback is
// called again, and the exception is rethrown to the caller.
#ifndef LCIS_HPP
#define LCIS_HPP

#include "lcis.h"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace lcis {

enum class algorithm : lcis_algorithm {
    automatic = LCIS_ALGORITHM_AUTO,
    duraj = LCIS_ALGORITHM_DURAJ,
    quadratic = LCIS_ALGORITHM_QUADRATIC,
};

enum class order : lcis_order {
    increasing = LCIS_ORDER_INCREASING,
    non_decreasing = LCIS_ORDER_NON_DECREASING,
    decreasing = LCIS_ORDER_DECREASING,
    non_increasing = LCIS_ORDER_NON_INCREASING,
};

enum class ties : lcis_ties {
    latest = LCIS_TIES_LATEST,
    earliest = LCIS_TIES_EARLIEST,
};

enum class membership : std::uint8_t {
    none = LCIS_IN_NONE,
    some = LCIS_IN_SOME,
    all = LCIS_IN_ALL,
};

class error : public std::runtime_error {
public:
    error(lcis_status status, const char *message)
        : std::runtime_error(*message ? message : lcis_status_message(status)), status_(status) {}

    lcis_status status() const noexcept { return status_; }

private:
    lcis_status status_;
};

// One element of a common subsequence, as its index in a and in b. With one sequence, both are its index.
struct match {
    std::size_t a, b;
};

namespace detail {

struct deleter {
    void operator()(lcis_solver *handle) const noexcept { lcis_solver_free(handle); }
    void operator()(lcis_result *handle) const noexcept { lcis_result_free(handle); }
    void operator()(lcis_prefix_table *handle) const noexcept { lcis_prefix_table_free(handle); }
};

// Stands for `less` where none is given.
struct natural {};

template <class T> using bare = std::remove_cv_t<std::remove_reference_t<T>>;

// Whether `Trait<T>` names a type.
template <template <class> class Trait, class T, class = void> constexpr bool has = false;
template <template <class> class Trait, class T> constexpr bool has<Trait, T, std::void_t<Trait<T>>> = true;

// These find a begin and an end that are declared later, as those of std::valarray may be.
namespace lookup {
using std::begin;
using std::end;
template <class Range> auto begin_of(const Range &range) -> decltype(begin(range)) { return begin(range); }
template <class Range> auto end_of(const Range &range) -> decltype(end(range)) { return end(range); }
} // namespace lookup

template <class Range> using iterator_of = decltype(lookup::begin_of(std::declval<const Range &>()));
template <class Range> using size_of = bare<decltype(std::size(std::declval<const Range &>()))>;
template <class Range> using by_iterator = decltype(*std::declval<iterator_of<Range> &>());
template <class Range> using by_index = decltype(std::declval<const Range &>()[size_of<Range>()]);
template <class Range> using by_data = decltype(std::data(std::declval<const Range &>())[size_of<Range>()]);

// Gives `visit` each element of a range.
template <class Range, class Visit> void visit_each(const Range &range, Visit visit) {
    if constexpr (has<by_iterator, Range>) {
        const auto end = lookup::end_of(range);
        for (auto at = lookup::begin_of(range); at != end; ++at) visit(*at);
    } else {
        for (size_of<Range> index = 0, size = std::size(range); index < size; ++index) {
            if constexpr (has<by_index, Range>) visit(range[index]);
            else visit(std::data(range)[index]);
        }
    }
}

// Stands for a type, as a value.
template <class T> struct tag {
    using type = T;
};

// What `visit_each` gives. An lcis_sequence has elements of no known type, and so has a `held` one.
template <class Range> constexpr auto reference_tag() {
    if constexpr (has<by_iterator, Range>) return tag<by_iterator<Range>>();
    else if constexpr (has<by_index, Range>) return tag<by_index<Range>>();
    else if constexpr (has<by_data, Range>) return tag<by_data<Range>>();
    else return tag<void>();
}
template <class Range> using reference = typename decltype(reference_tag<Range>())::type;
template <class Range> using element = bare<reference<Range>>;

template <class T, class... Any> constexpr bool is_one_of = (std::is_same_v<T, Any> || ...);

template <class T> constexpr bool is_number() {
    if constexpr (std::is_integral_v<T>) return !std::is_same_v<T, bool> && sizeof(T) <= 8;
    else return is_one_of<T, float, double>;
}

// Whether elements of this type go to the library as LCIS_TYPE_CUSTOM.
template <class T, class Less>
constexpr bool is_compared = !std::is_same_v<Less, natural> || !(std::is_void_v<T> || is_number<T>());

template <class T> constexpr lcis_type type_of() {
    if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? LCIS_TYPE_F32 : LCIS_TYPE_F64;
    const lcis_type with_sign = sizeof(T) == 1   ? LCIS_TYPE_I8
                                : sizeof(T) == 2 ? LCIS_TYPE_I16
                                : sizeof(T) == 4 ? LCIS_TYPE_I32
                                                 : LCIS_TYPE_I64;
    return std::is_signed_v<T> ? with_sign : with_sign + 1;
}

template <class Range> using traits_of = typename Range::traits_type;

template <class Range> constexpr bool is_literal([[maybe_unused]] const Range &range) {
    // The last of these is char8_t where there is one.
    using utf8 = std::decay_t<decltype(*u8"")>;
    if constexpr (std::is_array_v<Range> && is_one_of<element<Range>, char, wchar_t, char16_t, char32_t, utf8>)
        return range[std::extent_v<Range> - 1] == 0;
    else return false;
}

template <class Range> constexpr bool is_vector = false;
template <class T, class Allocator> constexpr bool is_vector<std::vector<T, Allocator>> = !std::is_same_v<T, bool>;

template <class Range> constexpr bool has_pointers() {
    if constexpr (has<by_iterator, Range>)
        return std::is_pointer_v<iterator_of<Range>> &&
               std::is_same_v<iterator_of<Range>, decltype(lookup::end_of(std::declval<const Range &>()))>;
    else return false;
}

// Whether `find_in_place` is worth asking.
template <class Range>
constexpr bool may_be_in_place =
    has_pointers<Range>() || (has<by_data, Range> && std::is_lvalue_reference_v<reference<Range>>);

// Sets the data, length and stride of `view` to the range's own memory, and says whether its elements lie so. That it
// has data() and size() does not prove it.
template <class Range> bool find_in_place(const Range &range, lcis_sequence &view) {
    if constexpr (has_pointers<Range>()) {
        view.data = lookup::begin_of(range);
        view.length = static_cast<std::size_t>(lookup::end_of(range) - lookup::begin_of(range));
        return true;
    } else if constexpr (is_vector<Range>) {
        view.data = range.data(), view.length = range.size();
        return true;
    } else {
        view.data = std::data(range), view.length = 0;
        const auto first = reinterpret_cast<std::uintptr_t>(view.data);
        std::uintptr_t stride = sizeof(element<Range>);
        bool is_even = true;
        visit_each(range, [&](const auto &each) {
            const std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(std::addressof(each)) - first;
            if (view.length == 1) stride = offset;
            is_even &= offset == view.length++ * stride;
        });
        view.stride = static_cast<std::ptrdiff_t>(stride);
        return is_even && stride != 0;
    }
}

// How the library is to read every sequence of a call, if one of them needs it so.
struct manner {
    // Bytes are unsigned.
    bool as_text = false;
    // The comparator is given the places of the elements' addresses, and not those addresses themselves.
    bool by_address = false;

    manner operator|(manner other) const { return {as_text || other.as_text, by_address || other.by_address}; }

    // The element for which the library passes `place`.
    const void *element_at(const void *place) const {
        return by_address ? *static_cast<const void *const *>(place) : place;
    }
};

// A sequence as the library is to read it.
struct held {
    lcis_sequence view{};
    manner needs;
    // Owns the elements, if the caller's own cannot be used.
    std::shared_ptr<const void> copy;
    // What `view` shows, if it is read by address.
    std::shared_ptr<const void> addresses;

    held() = default;
    // For braces around literals, whose lengths would be lost if they became pointers, or around unlike ranges.
    template <class Range> held(const Range &range);

    template <class T> const T &at(std::size_t index) const { return *static_cast<const T *>(address(index)); }
    const void *address(std::size_t index) const {
        const std::ptrdiff_t offset = static_cast<std::ptrdiff_t>(index) * view.stride;
        return needs.element_at(static_cast<const char *>(view.data) + offset);
    }

    // The view for a call that is read in this manner.
    lcis_sequence in_call(manner call) {
        if (call.by_address && !needs.by_address) {
            std::vector<const void *> all;
            for (std::size_t index = 0; index < view.length; ++index) all.push_back(address(index));
            read_by_address(std::move(all));
        }
        return view_for(call);
    }

    // The same, once the two agree on whether it is read by address.
    lcis_sequence view_for(manner call) const {
        const lcis_type type = call.as_text && view.type == LCIS_TYPE_I8 ? LCIS_TYPE_U8 : view.type;
        return {view.data, view.length, type, view.stride};
    }

    void read_by_address(std::vector<const void *> all) {
        auto kept = std::make_shared<std::vector<const void *>>(std::move(all));
        view = {kept->data(), kept->size(), LCIS_TYPE_CUSTOM, sizeof(const void *)};
        addresses = std::move(kept);
        needs.by_address = true;
    }

    template <class Range> void refer_to(const Range &range) {
        std::vector<const void *> all;
        visit_each(range, [&](const auto &each) { all.push_back(std::addressof(each)); });
        read_by_address(std::move(all));
    }

    template <class Range> void copy_from(const Range &range) {
        // A std::vector<bool> would have no addresses.
        struct cell {
            element<Range> value;
        };
        auto cells = std::make_shared<std::vector<cell>>();
        visit_each(range, [&](const auto &each) { cells->push_back(cell{each}); });
        view = {cells->data(), cells->size(), view.type, sizeof(cell)};
        copy = std::move(cells);
    }
};

// Holds a sequence whose elements `Less` will order. `Lasts` says whether its memory stays as it is until
// the call is over.
template <class Less, bool Lasts = true, class Range> held hold(const Range &range) {
    using T = element<Range>;
    held sequence;
    if constexpr (std::is_same_v<Range, held>) {
        sequence = range;
    } else if constexpr (std::is_void_v<T>) {
        static_assert(std::is_convertible_v<Range, lcis_sequence>, "a sequence must be a range or an lcis_sequence");
        sequence.view = range;
    } else {
        sequence.view = {nullptr, 0, LCIS_TYPE_CUSTOM, sizeof(T)};
        sequence.needs.as_text = has<traits_of, Range> || is_literal(range);
        if constexpr (!is_compared<T, Less>) sequence.view.type = type_of<T>();
        if constexpr (!Lasts || !may_be_in_place<Range>) {
            sequence.copy_from(range);
        } else if (!find_in_place(range, sequence.view)) {
            // This is compiled for every vector too, and whether any other type can be copied is not safe to ask.
            if constexpr (std::is_trivially_copy_constructible_v<T>) sequence.copy_from(range);
            else sequence.refer_to(range);
        }
        if constexpr (std::is_array_v<Range> && std::is_integral_v<T>) {
            // A buffer may have many zeros after its text.
            std::size_t &length = sequence.view.length;
            while (sequence.needs.as_text && length > 0 && range[length - 1] == 0) --length;
        }
    }
    return sequence;
}

template <class Range> held::held(const Range &range) : held(hold<natural>(range)) {
    static_assert(!is_compared<element<Range>, natural>, "sequences of unlike types must hold numbers or text");
}

template <class T, class Less>
constexpr bool is_plain_order = is_one_of<Less, natural, std::less<>, std::less<T>, std::greater<>, std::greater<T>>;

inline std::string indexed(std::string name, std::size_t index) {
    return name.append("[").append(std::to_string(index)).append("]");
}

// The library finds the NaNs of the numbers that it reads. Those that are compared would pass for equal to everything.
template <class Range, class Less, class Name>
void refuse_nan([[maybe_unused]] const held &sequence, [[maybe_unused]] Name name) {
    using T = element<Range>;
    // A compiler's own floating-point types may pass for no kind of type at all.
    constexpr bool is_unknown =
        !(std::is_void_v<T> || std::is_scalar_v<T> || std::is_class_v<T> || std::is_union_v<T> || std::is_array_v<T>);
    if constexpr ((std::is_floating_point_v<T> || is_unknown) && is_compared<T, Less> && is_plain_order<T, Less>) {
        for (std::size_t index = 0; index < sequence.view.length; ++index) {
            if (sequence.at<T>(index) <= sequence.at<T>(index)) continue;
            throw error(LCIS_ERROR_NAN, indexed(name(), index).append(" is NaN").c_str());
        }
    }
}

template <class Less, bool Lasts = true, class Range> held hold_as(const char *name, const Range &range) {
    held sequence = hold<Less, Lasts>(range);
    refuse_nan<Range, Less>(sequence, [&] { return name; });
    return sequence;
}

template <class Range> using category_of = typename std::iterator_traits<iterator_of<Range>>::iterator_category;

// Whether the sequences that a range gives are said to outlive its iterators.
template <class Sequences> constexpr bool has_lasting_members() {
    if constexpr (has<category_of, Sequences> && std::is_lvalue_reference_v<reference<Sequences>>)
        return std::is_base_of_v<std::forward_iterator_tag, category_of<Sequences>>;
    else return false;
}

// The sequences of a range, which is passed over once.
struct held_list {
    std::vector<held> members;
    manner needs;
    // Some iterators give a value of their own, whatever they claim. So each member's has a copy here.
    std::vector<std::shared_ptr<const void>> iterators;

    std::vector<lcis_sequence> in_call(manner call) {
        std::vector<lcis_sequence> views;
        for (held &member : members) views.push_back(member.in_call(call));
        return views;
    }
};

template <class Less, class Sequences> held_list hold_all(const char *name, const Sequences &sequences) {
    held_list list;
    const auto end = lookup::end_of(sequences);
    for (auto at = lookup::begin_of(sequences); at != end; ++at) {
        held member;
        if constexpr (has_lasting_members<Sequences>()) {
            const auto kept = std::make_shared<decltype(at)>(at);
            list.iterators.push_back(kept);
            member = hold<Less>(**kept);
        } else {
            member = hold<Less, false>(*at);
        }
        auto member_name = [&] { return indexed(name, list.members.size()); };
        refuse_nan<element<Sequences>, Less>(member, member_name);
        list.needs = list.needs | member.needs;
        list.members.push_back(std::move(member));
    }
    return list;
}

// What lcis_compare_fn returns for two elements.
template <class T, class Less> int compare([[maybe_unused]] Less &less, const void *left, const void *right) {
    auto is_less = [&](const T &x, const T &y) -> bool {
        if constexpr (std::is_same_v<Less, natural>) return std::less<>()(x, y);
        else return less(x, y);
    };
    const T &x = *static_cast<const T *>(left), &y = *static_cast<const T *>(right);
    return is_less(x, y) ? -1 : is_less(y, x) ? 1 : 0;
}

// Calls a callback, and returns whether to cancel. An exception is kept in `thrown`, so that it never meets C,
// and nothing is called after that.
template <class Callback, class... Arguments>
int shield(std::exception_ptr &thrown, Callback &callback, Arguments... arguments) noexcept {
    if (thrown) return 1;
    try {
        if constexpr (std::is_void_v<std::invoke_result_t<Callback &, Arguments...>>) return callback(arguments...), 0;
        else return callback(arguments...) ? 1 : 0;
    } catch (...) {
        thrown = std::current_exception();
        return 1;
    }
}

} // namespace detail

// A longest common subsequence: a range of lcis::match. Move-only.
class result {
public:
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = match;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = match;

        iterator() = default;
        iterator(const std::size_t *a, const std::size_t *b) : a_(a), b_(b) {}
        match operator*() const { return {*a_, *b_}; }
        iterator &operator++() { return ++a_, ++b_, *this; }
        iterator operator++(int) { return {a_++, b_++}; }
        bool operator==(const iterator &other) const { return a_ == other.a_; }
        bool operator!=(const iterator &other) const { return a_ != other.a_; }

    private:
        const std::size_t *a_ = nullptr, *b_ = nullptr;
    };

    // Takes ownership.
    explicit result(lcis_result *handle = nullptr) noexcept : handle_(handle) {}

    std::size_t size() const noexcept { return lcis_result_length(handle_.get()); }
    bool empty() const noexcept { return size() == 0; }
    double weight() const noexcept { return lcis_result_weight(handle_.get()); }
    std::size_t sequence_count() const noexcept { return lcis_result_sequence_count(handle_.get()); }
    const std::size_t *indices(std::size_t sequence) const noexcept {
        return lcis_result_indices(handle_.get(), sequence);
    }
    const std::size_t *a_indices() const noexcept { return lcis_result_a_indices(handle_.get()); }
    const std::size_t *b_indices() const noexcept { return lcis_result_b_indices(handle_.get()); }
    match operator[](std::size_t index) const noexcept { return {a_indices()[index], second()[index]}; }
    iterator begin() const noexcept { return {a_indices(), second()}; }
    iterator end() const noexcept { return {a_indices() + size(), second() + size()}; }

private:
    const std::size_t *second() const noexcept { return indices(sequence_count() > 1 ? 1 : 0); }

    std::unique_ptr<lcis_result, detail::deleter> handle_;
};

// The answer for every two prefixes. Move-only.
class prefix_table {
public:
    // Takes ownership.
    explicit prefix_table(lcis_prefix_table *handle = nullptr) noexcept : handle_(handle) {}

    std::size_t length(std::size_t a_len, std::size_t b_len) const noexcept {
        return lcis_prefix_table_length(handle_.get(), a_len, b_len);
    }

private:
    std::unique_ptr<lcis_prefix_table, detail::deleter> handle_;
};

// Columns of one length, each of its own type: lcis::points(values).x(times).weights(trust).groups(vans). Like a span,
// it refers to the ranges that it is given, but it copies a temporary one.
class points {
public:
    template <class Range, class Less = detail::natural,
              std::enable_if_t<!std::is_same_v<detail::bare<Range>, points>, int> = 0>
    explicit points(Range &&values, Less less = {}) {
        set(values_column, "values", std::forward<Range>(values), less);
    }

    template <class Range, class Less = detail::natural> [[nodiscard]] points x(Range &&range, Less less = {}) const {
        return points(*this).set(x_column, "x", std::forward<Range>(range), less);
    }

    template <class Range> [[nodiscard]] points weights(Range &&range) const {
        static_assert(!detail::is_compared<detail::element<detail::bare<Range>>, detail::natural>,
                      "weights must be integers, floats or doubles");
        return points(*this).set(weights_column, "weights", std::forward<Range>(range), detail::natural());
    }

    template <class Range, class Less = detail::natural>
    [[nodiscard]] points groups(Range &&range, Less less = {}) const {
        return points(*this).set(groups_column, "groups", std::forward<Range>(range), less);
    }

private:
    friend class solver;

    enum : std::size_t { values_column, x_column, weights_column, groups_column, column_count };

    struct column {
        bool is_given = false;
        detail::held sequence;
        // For a range whose elements are compared.
        std::function<int(const void *, const void *)> compare;
    };

    template <class Range, class Less> points &set(std::size_t index, const char *name, Range &&range, Less less) {
        using T = detail::element<detail::bare<Range>>;
        columns_[index] = {true, detail::hold_as<Less, std::is_lvalue_reference_v<Range>>(name, range), nullptr};
        if constexpr (detail::is_compared<T, Less>) {
            static_assert(!std::is_void_v<T>, "elements that are compared must be in ranges");
            columns_[index].compare = [less](const void *left, const void *right) mutable {
                return detail::compare<T>(less, left, right);
            };
        }
        return *this;
    }

    column columns_[column_count];
};

// For each row, the weight of the heaviest chain that ends in it, and how many of its group's best chains it is in.
struct scored {
    std::vector<double> scores;
    std::vector<lcis::membership> membership;
};

// Options and scratch memory. Move-only; a call on one that was moved from throws.
class solver {
public:
    solver() : handle_(lcis_solver_new()) {
        if (!handle_) throw error(LCIS_ERROR_OUT_OF_MEMORY, "");
    }

    solver &set_algorithm(algorithm value) {
        return check(lcis_solver_set_algorithm(handle_.get(), static_cast<lcis_algorithm>(value)));
    }
    solver &set_order(order value) {
        return check(lcis_solver_set_order(handle_.get(), static_cast<lcis_order>(value)));
    }
    solver &set_threads(std::size_t threads) { return check(lcis_solver_set_threads(handle_.get(), threads)); }
    solver &set_memory_limit(std::size_t bytes) { return check(lcis_solver_set_memory_limit(handle_.get(), bytes)); }
    solver &set_min_length(std::size_t length) { return check(lcis_solver_set_min_length(handle_.get(), length)); }

    // Keeps `callback`, which is passed the fraction done.
    template <class Callback> solver &set_progress(Callback callback) {
        auto kept = std::make_unique<progress_of<Callback>>(std::move(callback));
        check(lcis_solver_set_progress(handle_.get(), progress_of<Callback>::report, kept.get()));
        progress_ = std::move(kept);
        return *this;
    }

    solver &set_progress(std::nullptr_t) {
        check(lcis_solver_set_progress(handle_.get(), nullptr, nullptr));
        progress_.reset();
        return *this;
    }

    // For an lcis_sequence of LCIS_TYPE_CUSTOM. Ranges need none.
    solver &set_comparator(lcis_compare_fn compare, void *user = nullptr) {
        check(lcis_solver_set_comparator(handle_.get(), compare, user));
        compare_ = compare, compare_user_ = user;
        return *this;
    }

    void trim() noexcept { lcis_solver_trim(handle_.get()); }

    template <class A, class B, class Less = detail::natural>
    std::size_t length(const A &a, const B &b, Less less = {}) {
        return on_pair<std::size_t>(lcis_solver_length, a, b, less);
    }

    template <class A, class B, class Less = detail::natural> result solve(const A &a, const B &b, Less less = {}) {
        return on_pair<lcis_result *, result>(lcis_solver_solve, a, b, less);
    }

    // For one sequence.
    template <class A, class Less = detail::natural> std::size_t lis_length(const A &values, Less less = {}) {
        return on_one<std::size_t>(lcis_solver_length_n, values, less);
    }

    template <class A, class Less = detail::natural> result lis_solve(const A &values, Less less = {}) {
        return on_one<lcis_result *, result>(lcis_solver_solve_n, values, less);
    }

    // For any range of sequences, or a list of them in braces.
    template <class Sequences, class Less = detail::natural>
    std::size_t length_n(const Sequences &sequences, Less less = {}) {
        return on_all<std::size_t>(lcis_solver_length_n, sequences, less);
    }

    template <class A, class Less = detail::natural, std::enable_if_t<!std::is_pointer_v<A>, int> = 0>
    std::size_t length_n(std::initializer_list<A> sequences, Less less = {}) {
        return on_all<std::size_t>(lcis_solver_length_n, sequences, less);
    }

    std::size_t length_n(std::initializer_list<detail::held> sequences) {
        return on_all<std::size_t>(lcis_solver_length_n, sequences, detail::natural());
    }

    template <class Sequences, class Less = detail::natural>
    result solve_n(const Sequences &sequences, Less less = {}) {
        return on_all<lcis_result *, result>(lcis_solver_solve_n, sequences, less);
    }

    template <class A, class Less = detail::natural, std::enable_if_t<!std::is_pointer_v<A>, int> = 0>
    result solve_n(std::initializer_list<A> sequences, Less less = {}) {
        return on_all<lcis_result *, result>(lcis_solver_solve_n, sequences, less);
    }

    result solve_n(std::initializer_list<detail::held> sequences) {
        return on_all<lcis_result *, result>(lcis_solver_solve_n, sequences, detail::natural());
    }

    // A best chain of each group. Its rows are indices(0).
    result chain(const points &rows, ties rule = ties::latest) {
        result found;
        on_points(rows, [&](const lcis_points *columns) {
            lcis_result *out = nullptr;
            const lcis_status status = lcis_solver_chain(handle_.get(), columns, static_cast<lcis_ties>(rule), &out);
            found = result(out);
            return status;
        });
        return found;
    }

    scored scores(const points &rows) {
        scored found;
        on_points(rows, [&](const lcis_points *columns) {
            // Values that are too long are refused before anything is written.
            const std::size_t count = columns->values->length <= LCIS_MAX_LENGTH ? columns->values->length : 0;
            found.scores.resize(count), found.membership.resize(count);
            const auto membership = reinterpret_cast<std::uint8_t *>(found.membership.data());
            return lcis_solver_scores(handle_.get(), columns, found.scores.data(), membership);
        });
        return found;
    }

    // The length for each row and column, row by row. If `columns` is the same object as `rows`, each pair is solved
    // once.
    template <class Rows, class Columns, class Less = detail::natural>
    std::vector<std::uint32_t> matrix(const Rows &rows, const Columns &columns, Less less = {}) {
        bool is_square = false;
        if constexpr (std::is_same_v<Rows, Columns>) is_square = std::addressof(rows) == std::addressof(columns);
        auto held_rows = detail::hold_all<Less>("rows", rows);
        auto held_columns = is_square ? detail::held_list() : detail::hold_all<Less>("columns", columns);
        const detail::manner manner = held_rows.needs | held_columns.needs;
        const auto down = held_rows.in_call(manner), others = held_columns.in_call(manner);
        const auto &across = is_square ? down : others;
        if (!down.empty() && across.size() > SIZE_MAX / down.size())
            throw error(LCIS_ERROR_INVALID_ARGUMENT, "the size of the matrix overflows");
        std::vector<std::uint32_t> lengths(down.size() * across.size());
        compute<detail::element<Rows>, detail::element<Columns>>(less, manner, [&] {
            return lcis_solver_matrix(handle_.get(), down.data(), down.size(), across.data(), across.size(),
                                      lengths.data());
        });
        return lengths;
    }

    template <class Rows> std::vector<std::uint32_t> matrix(const Rows &rows) { return matrix(rows, rows); }

    template <class A, class B, class Less = detail::natural>
    lcis::prefix_table prefix_table(const A &a, const B &b, Less less = {}) {
        return on_pair<lcis_prefix_table *, lcis::prefix_table>(lcis_solver_prefix_table, a, b, less);
    }

    // Counts the significant pairs.
    template <class A, class B> std::uint64_t significant_pairs(const A &a, const B &b) {
        auto count = [](auto handle, auto x, auto y, auto out) {
            return lcis_solver_significant_pairs(handle, x, y, nullptr, nullptr, out);
        };
        return on_pair<std::uint64_t>(count, a, b, detail::natural());
    }

    // Also calls visit(a_index, b_index, length) on each.
    template <class A, class B, class Visit, class Less = detail::natural>
    std::uint64_t significant_pairs(const A &a, const B &b, Visit visit, Less less = {}) {
        auto shielded = [&](std::size_t x, std::size_t y, std::size_t k) {
            return detail::shield(thrown_, visit, x, y, k);
        };
        lcis_pair_fn forward = [](std::size_t x, std::size_t y, std::size_t k, void *user) {
            return (*static_cast<decltype(shielded) *>(user))(x, y, k);
        };
        auto list = [&](auto handle, auto x, auto y, auto out) {
            return lcis_solver_significant_pairs(handle, x, y, forward, &shielded, out);
        };
        return on_pair<std::uint64_t>(list, a, b, less);
    }

private:
    // On the heap, so that its address survives a move of the solver.
    struct progress {
        virtual ~progress() = default;
        // The solver's, which each call sets anew.
        std::exception_ptr *thrown = nullptr;
    };

    template <class Callback> struct progress_of : progress {
        explicit progress_of(Callback kept) : callback(std::move(kept)) {}
        static int report(double fraction, void *user) {
            auto &self = *static_cast<progress_of *>(user);
            return detail::shield(*self.thrown, self.callback, fraction);
        }
        Callback callback;
    };

    // Each of these makes a call whose out-parameter is an `Out`, and returns that as an `Owner`.
    template <class Out, class Owner = Out, class Call, class A, class B, class Less>
    Owner on_pair(Call call, const A &a, const B &b, Less less) {
        detail::held first = detail::hold_as<Less>("a", a), second = detail::hold_as<Less>("b", b);
        const detail::manner manner = first.needs | second.needs;
        const lcis_sequence x = first.in_call(manner), y = second.in_call(manner);
        return produce<Out, Owner, A, B>(less, manner, [&](Out *out) { return call(handle_.get(), &x, &y, out); });
    }

    template <class Out, class Owner = Out, class Call, class A, class Less>
    Owner on_one(Call call, const A &values, Less less) {
        detail::held sequence = detail::hold_as<Less>("sequences[0]", values);
        const detail::manner manner = sequence.needs;
        const lcis_sequence one = sequence.in_call(manner);
        return produce<Out, Owner, A, A>(less, manner, [&](Out *out) { return call(handle_.get(), &one, 1, out); });
    }

    template <class Out, class Owner = Out, class Call, class Sequences, class Less>
    Owner on_all(Call call, const Sequences &sequences, Less less) {
        using A = detail::element<Sequences>;
        auto list = detail::hold_all<Less>("sequences", sequences);
        const auto all = list.in_call(list.needs);
        return produce<Out, Owner, A, A>(less, list.needs,
                                         [&](Out *out) { return call(handle_.get(), all.data(), all.size(), out); });
    }

    template <class Out, class Owner, class A, class B, class Less, class Call>
    Owner produce(Less &less, detail::manner manner, Call call) {
        Owner owner{};
        compute<A, B>(less, manner, [&] {
            Out out{};
            const lcis_status status = call(&out);
            // At once, since the call succeeds even if `less` has thrown.
            owner = Owner(out);
            return status;
        });
        return owner;
    }

    // Makes a call on sequences of the types A and B, with a comparator if their elements need one.
    template <class A, class B, class Less, class Call>
    void compute([[maybe_unused]] Less &less, [[maybe_unused]] detail::manner manner, Call call) {
        using T = detail::element<A>;
        if constexpr (detail::is_compared<T, Less> || detail::is_compared<detail::element<B>, Less>) {
            static_assert(std::is_same_v<T, detail::element<B>> && !std::is_void_v<T>,
                          "elements that are compared must be in ranges, and of one type");
            auto compare = [&](const void *left, const void *right) {
                return detail::compare<T>(less, manner.element_at(left), manner.element_at(right));
            };
            run_comparing(compare, call);
        } else {
            run(call);
        }
    }

    // Gives `call` the columns as the library takes them.
    template <class Call> void on_points(const points &rows, Call call) {
        constexpr std::size_t count = points::column_count;
        lcis_sequence views[count];
        const lcis_sequence *given[count];
        bool compares = false;
        for (std::size_t index = 0; index < count; ++index) {
            const points::column &column = rows.columns_[index];
            views[index] = column.sequence.view_for(column.sequence.needs);
            given[index] = column.is_given ? &views[index] : nullptr;
            compares |= column.compare != nullptr;
        }
        const lcis_points columns{given[0], given[1], given[2], given[3]};
        if (!compares) return run([&] { return call(&columns); });

        // One comparator serves all columns, which may lie among each other. The library never reads through a custom
        // element's address, so it is given numbers that name the column and the row instead.
        for (std::size_t index = 0; index < count; ++index) {
            if (views[index].type != LCIS_TYPE_CUSTOM || !views[index].data) continue;
            if (!rows.columns_[index].compare && !compare_)
                throw error(LCIS_ERROR_INVALID_ARGUMENT, "LCIS_TYPE_CUSTOM needs a comparator");
            views[index].data = reinterpret_cast<const void *>(count + index), views[index].stride = count;
        }
        auto compare = [&](const void *left, const void *right) {
            const auto first = reinterpret_cast<std::uintptr_t>(left), second = reinterpret_cast<std::uintptr_t>(right);
            const points::column &column = rows.columns_[first % count];
            const void *x = column.sequence.address(first / count - 1),
                       *y = column.sequence.address(second / count - 1);
            return column.compare ? column.compare(x, y) : compare_(x, y, compare_user_);
        };
        run_comparing(compare, [&] { return call(&columns); });
    }

    // Makes a call with `compare` as its comparator. Once that has thrown, all else compares equal.
    template <class Compare, class Call> void run_comparing(Compare compare, Call call) {
        auto shielded = [&](const void *left, const void *right) {
            int order = 0;
            auto find_order = [&] { order = compare(left, right); };
            detail::shield(thrown_, find_order);
            return order;
        };
        lcis_compare_fn forward = [](const void *left, const void *right, void *user) {
            return (*static_cast<decltype(shielded) *>(user))(left, right);
        };
        check(lcis_solver_set_comparator(handle_.get(), forward, &shielded));
        const restorer restore{*this};
        run(call);
    }

    template <class Call> void run(Call call) {
        if (progress_) progress_->thrown = &thrown_;
        const lcis_status status = call();
        if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
        check(status);
    }

    // Puts the user's own comparator back.
    struct restorer {
        ~restorer() { lcis_solver_set_comparator(owner.handle_.get(), owner.compare_, owner.compare_user_); }
        solver &owner;
    };

    solver &check(lcis_status status) {
        if (status != LCIS_OK) throw error(status, lcis_solver_error(handle_.get()));
        return *this;
    }

    std::unique_ptr<lcis_solver, detail::deleter> handle_;
    std::unique_ptr<progress> progress_;
    // What a callback of the current call has thrown.
    std::exception_ptr thrown_;
    lcis_compare_fn compare_ = nullptr;
    void *compare_user_ = nullptr;
};

// The length of the longest common increasing subsequence.
template <class A, class B, class Less = detail::natural> std::size_t length(const A &a, const B &b, Less less = {}) {
    return solver().length(a, b, less);
}

// One such subsequence.
template <class A, class B, class Less = detail::natural> result solve(const A &a, const B &b, Less less = {}) {
    return solver().solve(a, b, less);
}

// The same for one sequence.
template <class A, class Less = detail::natural> std::size_t lis_length(const A &values, Less less = {}) {
    return solver().lis_length(values, less);
}

template <class A, class Less = detail::natural> result lis_solve(const A &values, Less less = {}) {
    return solver().lis_solve(values, less);
}

// A best chain of each group, in the increasing order.
inline result chain(const points &rows, ties rule = ties::latest) { return solver().chain(rows, rule); }

inline scored scores(const points &rows) { return solver().scores(rows); }

} // namespace lcis

#endif
