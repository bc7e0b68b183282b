// lcis.hpp: deduced types, ownership, errors and callbacks.
#include "check.h"

#include <lcis.hpp>

#include <array>
#include <limits>
#include <string>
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

} // namespace

int main() {
    check_types<char, signed char, unsigned char, short, unsigned short, int, unsigned, long, unsigned long, long long,
                unsigned long long, float, double>();
    results();
    options_and_errors();
    callbacks();
}
