// liblcis for C++17: a thin layer over lcis.h, which documents every call.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A sequence is any contiguous range, or an lcis_sequence for a strided view. The sequences of a call have one type of
// element. Numbers are read in place. Any other type, such as std::string, is ordered by its <, and a call may take a
// last argument `less` to use instead, as std::sort does. Two elements match if neither is less.
//
// A string, a string view or a string literal is text. A literal's terminator is no element, and in a call with text
// bytes compare as unsigned, as they do in std::string. An array of characters counts as a literal if it ends in 0.
//
// Failures throw lcis::error. A callback returns nothing, or true to cancel. If it or `less` throws, the exception is
// rethrown to the caller.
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

// The element of a range. That of an lcis_sequence is not known.
template <class Range> struct element_of {
    using type = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(std::declval<const Range &>()))>>;
};
template <> struct element_of<lcis_sequence> {
    using type = void;
};
template <class Range> using element = typename element_of<Range>::type;

// One of a range of sequences.
template <class Sequences>
using member = std::remove_cv_t<std::remove_reference_t<decltype(*std::begin(std::declval<const Sequences &>()))>>;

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

template <class Range, class = void> constexpr bool is_string = false;
template <class Range> constexpr bool is_string<Range, std::void_t<typename Range::traits_type>> = true;

template <class Range> constexpr bool is_literal([[maybe_unused]] const Range &range) {
    // The last of these is char8_t where there is one.
    using utf8 = std::decay_t<decltype(*u8"")>;
    if constexpr (std::is_array_v<Range> && is_one_of<element<Range>, char, wchar_t, char16_t, char32_t, utf8>)
        return range[std::extent_v<Range> - 1] == 0;
    else return false;
}

template <class Range> constexpr bool is_text(const Range &range) { return is_string<Range> || is_literal(range); }

// The view of one sequence of a call, which may have text among its sequences.
template <class Less> lcis_sequence view(lcis_sequence sequence, bool has_text) {
    if (has_text && sequence.type == LCIS_TYPE_I8) sequence.type = LCIS_TYPE_U8;
    return sequence;
}

template <class Less, class Range> lcis_sequence view(const Range &range, bool has_text) {
    using T = element<Range>;
    lcis_sequence sequence{std::data(range), static_cast<std::size_t>(std::size(range)), LCIS_TYPE_CUSTOM, sizeof(T)};
    if constexpr (!is_compared<T, Less>) sequence.type = type_of<T>();
    if constexpr (std::is_array_v<Range> && std::is_integral_v<T>) {
        // A buffer may have many zeros after its text.
        while (is_literal(range) && sequence.length > 0 && range[sequence.length - 1] == 0) --sequence.length;
    }
    return view<Less>(sequence, has_text);
}

template <class Sequences> bool any_text(const Sequences &sequences) {
    for (const auto &sequence : sequences)
        if (is_text(sequence)) return true;
    return false;
}

template <class Less, class Sequences> std::vector<lcis_sequence> views(const Sequences &sequences, bool has_text) {
    static_assert(std::is_reference_v<decltype(*std::begin(sequences))>, "the sequences must outlive the call");
    std::vector<lcis_sequence> all;
    for (const auto &sequence : sequences) all.push_back(view<Less>(sequence, has_text));
    return all;
}

// Adapts `less` to lcis_compare_fn. An exception is kept, so that it never meets C, and all else then compares equal.
template <class T, class Less> struct comparison {
    static int compare(const void *left, const void *right, void *user) noexcept {
        auto &self = *static_cast<comparison *>(user);
        if (self.thrown) return 0;
        try {
            const T &x = *static_cast<const T *>(left), &y = *static_cast<const T *>(right);
            return self.is_less(x, y) ? -1 : self.is_less(y, x) ? 1 : 0;
        } catch (...) {
            self.thrown = std::current_exception();
            return 0;
        }
    }

    bool is_less(const T &x, const T &y) {
        if constexpr (std::is_same_v<Less, natural>) return std::less<>()(x, y);
        else return less(x, y);
    }

    Less &less;
    std::exception_ptr thrown;
};

// Calls a callback, and returns whether to cancel. An exception is kept in `thrown`, so that it never meets C.
template <class Callback, class... Arguments>
int shield(std::exception_ptr &thrown, Callback &callback, Arguments... arguments) noexcept {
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

    template <class A, class Less = detail::natural>
    std::size_t length_n(std::initializer_list<A> sequences, Less less = {}) {
        return on_all<std::size_t>(lcis_solver_length_n, sequences, less);
    }

    template <class Sequences, class Less = detail::natural>
    result solve_n(const Sequences &sequences, Less less = {}) {
        return on_all<lcis_result *, result>(lcis_solver_solve_n, sequences, less);
    }

    template <class A, class Less = detail::natural>
    result solve_n(std::initializer_list<A> sequences, Less less = {}) {
        return on_all<lcis_result *, result>(lcis_solver_solve_n, sequences, less);
    }

    // The length for each row and column, row by row. If `columns` is the same object as `rows`, each pair is solved
    // once.
    template <class Rows, class Columns, class Less = detail::natural>
    std::vector<std::uint32_t> matrix(const Rows &rows, const Columns &columns, Less less = {}) {
        const bool has_text = detail::any_text(rows) || detail::any_text(columns);
        const auto down = detail::views<Less>(rows, has_text), across = detail::views<Less>(columns, has_text);
        if (!down.empty() && across.size() > SIZE_MAX / down.size())
            throw error(LCIS_ERROR_INVALID_ARGUMENT, "the size of the matrix overflows");
        std::vector<std::uint32_t> lengths(down.size() * across.size());
        const lcis_sequence *first_column = across.data();
        if constexpr (std::is_same_v<Rows, Columns>)
            if (std::addressof(rows) == std::addressof(columns)) first_column = down.data();
        compute<detail::member<Rows>, detail::member<Columns>>(less, [&] {
            return lcis_solver_matrix(handle_.get(), down.data(), down.size(), first_column, across.size(),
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
        std::exception_ptr thrown;
        auto shielded = [&](std::size_t x, std::size_t y, std::size_t k) {
            return detail::shield(thrown, visit, x, y, k);
        };
        lcis_pair_fn forward = [](std::size_t x, std::size_t y, std::size_t k, void *user) {
            return (*static_cast<decltype(shielded) *>(user))(x, y, k);
        };
        auto list = [&](auto handle, auto x, auto y, auto out) {
            const lcis_status status = lcis_solver_significant_pairs(handle, x, y, forward, &shielded, out);
            if (thrown) std::rethrow_exception(thrown);
            return status;
        };
        return on_pair<std::uint64_t>(list, a, b, less);
    }

private:
    // On the heap, so that its address survives a move of the solver.
    struct progress {
        virtual ~progress() = default;
        std::exception_ptr thrown;
    };

    template <class Callback> struct progress_of : progress {
        explicit progress_of(Callback kept) : callback(std::move(kept)) {}
        static int report(double fraction, void *user) {
            auto &self = *static_cast<progress_of *>(user);
            return detail::shield(self.thrown, self.callback, fraction);
        }
        Callback callback;
    };

    // Each of these makes a call whose out-parameter is an `Out`, and returns that as an `Owner`.
    template <class Out, class Owner = Out, class Call, class A, class B, class Less>
    Owner on_pair(Call call, const A &a, const B &b, Less less) {
        const bool has_text = detail::is_text(a) || detail::is_text(b);
        const lcis_sequence x = detail::view<Less>(a, has_text), y = detail::view<Less>(b, has_text);
        return produce<Out, Owner, A, B>(less, [&](Out *out) { return call(handle_.get(), &x, &y, out); });
    }

    template <class Out, class Owner = Out, class Call, class A, class Less>
    Owner on_one(Call call, const A &values, Less less) {
        const lcis_sequence one = detail::view<Less>(values, detail::is_text(values));
        return produce<Out, Owner, A, A>(less, [&](Out *out) { return call(handle_.get(), &one, 1, out); });
    }

    template <class Out, class Owner = Out, class Call, class Sequences, class Less>
    Owner on_all(Call call, const Sequences &sequences, Less less) {
        using A = detail::member<Sequences>;
        const auto all = detail::views<Less>(sequences, detail::any_text(sequences));
        return produce<Out, Owner, A, A>(less,
                                         [&](Out *out) { return call(handle_.get(), all.data(), all.size(), out); });
    }

    template <class Out, class Owner, class A, class B, class Less, class Call> Owner produce(Less &less, Call call) {
        Owner owner{};
        compute<A, B>(less, [&] {
            Out out{};
            const lcis_status status = call(&out);
            // At once, since the call succeeds even if `less` has thrown.
            owner = Owner(out);
            return status;
        });
        return owner;
    }

    // Makes a call on sequences of the types A and B, with a comparator if their elements need one.
    template <class A, class B, class Less, class Call> void compute([[maybe_unused]] Less &less, Call call) {
        using T = detail::element<A>;
        if constexpr (detail::is_compared<T, Less> || detail::is_compared<detail::element<B>, Less>) {
            static_assert(std::is_same_v<T, detail::element<B>> && !std::is_void_v<T>,
                          "elements that are compared must be in ranges, and of one type");
            detail::comparison<T, Less> comparison{less, nullptr};
            check(lcis_solver_set_comparator(handle_.get(), comparison.compare, &comparison));
            const restorer restore{*this};
            const lcis_status status = call();
            if (comparison.thrown) {
                if (progress_) progress_->thrown = nullptr;
                std::rethrow_exception(comparison.thrown);
            }
            check(status);
        } else {
            check(call());
        }
    }

    // Puts the user's own comparator back.
    struct restorer {
        ~restorer() { lcis_solver_set_comparator(owner.handle_.get(), owner.compare_, owner.compare_user_); }
        solver &owner;
    };

    solver &check(lcis_status status) {
        if (progress_ && progress_->thrown) std::rethrow_exception(std::exchange(progress_->thrown, nullptr));
        if (status != LCIS_OK) throw error(status, lcis_solver_error(handle_.get()));
        return *this;
    }

    std::unique_ptr<lcis_solver, detail::deleter> handle_;
    std::unique_ptr<progress> progress_;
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

} // namespace lcis

#endif
