// liblcis for C++17: a thin layer over lcis.h, which documents every call.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// A sequence is any contiguous range of one numeric type, or an lcis_sequence for a strided view. Failures throw
// lcis::error. A callback returns nothing, or true to cancel. If it throws, the call is cancelled and the exception is
// rethrown to the caller.
#ifndef LCIS_HPP
#define LCIS_HPP

#include "lcis.h"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>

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

// One element of a common subsequence, as its index in a and in b.
struct match {
    std::size_t a, b;
};

namespace detail {

struct deleter {
    void operator()(lcis_solver *handle) const noexcept { lcis_solver_free(handle); }
    void operator()(lcis_result *handle) const noexcept { lcis_result_free(handle); }
    void operator()(lcis_prefix_table *handle) const noexcept { lcis_prefix_table_free(handle); }
};

template <class T> constexpr lcis_type type_of() {
    static_assert((std::is_integral_v<T> && !std::is_same_v<T, bool> && sizeof(T) <= 8) || std::is_same_v<T, float> ||
                      std::is_same_v<T, double>,
                  "elements must be float, double, or integers of up to 64 bits");
    if (std::is_floating_point_v<T>) return sizeof(T) == 4 ? LCIS_TYPE_F32 : LCIS_TYPE_F64;
    const lcis_type with_sign = sizeof(T) == 1   ? LCIS_TYPE_I8
                                : sizeof(T) == 2 ? LCIS_TYPE_I16
                                : sizeof(T) == 4 ? LCIS_TYPE_I32
                                                 : LCIS_TYPE_I64;
    return std::is_signed_v<T> ? with_sign : with_sign + 1;
}

inline lcis_sequence view(const lcis_sequence &sequence) { return sequence; }

template <class Range> lcis_sequence view(const Range &range) {
    using element = std::remove_cv_t<std::remove_pointer_t<decltype(std::data(range))>>;
    return {std::data(range), static_cast<std::size_t>(std::size(range)), type_of<element>(), sizeof(element)};
}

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
    const std::size_t *a_indices() const noexcept { return lcis_result_a_indices(handle_.get()); }
    const std::size_t *b_indices() const noexcept { return lcis_result_b_indices(handle_.get()); }
    match operator[](std::size_t index) const noexcept { return {a_indices()[index], b_indices()[index]}; }
    iterator begin() const noexcept { return {a_indices(), b_indices()}; }
    iterator end() const noexcept { return {a_indices() + size(), b_indices() + size()}; }

private:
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

    void trim() noexcept { lcis_solver_trim(handle_.get()); }

    template <class A, class B> std::size_t length(const A &a, const B &b) {
        return compute<std::size_t>(lcis_solver_length, a, b);
    }

    template <class A, class B> result solve(const A &a, const B &b) {
        return result(compute<lcis_result *>(lcis_solver_solve, a, b));
    }

    template <class A, class B> lcis::prefix_table prefix_table(const A &a, const B &b) {
        return lcis::prefix_table(compute<lcis_prefix_table *>(lcis_solver_prefix_table, a, b));
    }

    // Counts the significant pairs.
    template <class A, class B> std::uint64_t significant_pairs(const A &a, const B &b) {
        auto count = [](auto handle, auto x, auto y, auto out) {
            return lcis_solver_significant_pairs(handle, x, y, nullptr, nullptr, out);
        };
        return compute<std::uint64_t>(count, a, b);
    }

    // Also calls visit(a_index, b_index, length) on each.
    template <class A, class B, class Visit> std::uint64_t significant_pairs(const A &a, const B &b, Visit visit) {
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
        return compute<std::uint64_t>(list, a, b);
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

    template <class Out, class Call, class A, class B> Out compute(Call call, const A &a, const B &b) {
        const lcis_sequence x = detail::view(a), y = detail::view(b);
        Out out{};
        check(call(handle_.get(), &x, &y, &out));
        return out;
    }

    solver &check(lcis_status status) {
        if (progress_ && progress_->thrown) std::rethrow_exception(std::exchange(progress_->thrown, nullptr));
        if (status != LCIS_OK) throw error(status, lcis_solver_error(handle_.get()));
        return *this;
    }

    std::unique_ptr<lcis_solver, detail::deleter> handle_;
    std::unique_ptr<progress> progress_;
};

// The length of the longest common increasing subsequence. Both ranges must have the same element type.
template <class A, class B> std::size_t length(const A &a, const B &b) { return solver().length(a, b); }

// One such subsequence.
template <class A, class B> result solve(const A &a, const B &b) { return solver().solve(a, b); }

} // namespace lcis

#endif
