// The things that the benchmark times: the library through its C interface, the textbook loop and a sort.
#pragma once
#include "families.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>
#ifdef __GLIBC__
#include <malloc.h>
#endif

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The quickest of up to five runs, or of as many as start within a second.
template <class Work> double quickest(Work work) {
    double best = INFINITY, first = now();
    for (int run = 0; run < 5 && now() - first < 1; ++run) {
        double start = now();
        work();
        best = std::min(best, now() - start);
    }
    return best;
}

// Results are stored here so that the compiler cannot drop the work.
inline volatile size_t sink;

inline const int64_t *values(const lcis_sequence &side) { return static_cast<const int64_t *>(side.data); }

// std::sort on two arrays of n random 64-bit values.
inline double sort_seconds(size_t n) {
    pair input = make_pair("wide", n, 99);
    double seconds = quickest([&] {
        for (const lcis_sequence &side : {input.a, input.b}) {
            std::vector<int64_t> copy(values(side), values(side) + n);
            std::sort(copy.begin(), copy.end());
            sink = size_t(copy[n / 2]);
        }
    });
    free_pair(input);
    return seconds;
}

// The loop that people paste in, on every `step`-th row.
template <bool BranchFree, bool Strict> size_t textbook(const pair &input, size_t step) {
    const int64_t *a = values(input.a), *b = values(input.b);
    std::vector<int> ending(input.b.length + 1);
    for (size_t i = 0; i < input.a.length; i += step) {
        const int64_t value = a[i];
        int below = 0;
        for (size_t j = 0, columns = input.b.length; j < columns; ++j) {
            const int old = ending[j];
            const bool precedes = Strict ? b[j] < value : b[j] <= value;
            if (__builtin_expect(b[j] == value, 0)) ending[j] = below + 1;
            if constexpr (BranchFree) below = std::max(below, old & -int(precedes));
            else if (precedes && old > below) below = old;
        }
    }
    return size_t(*std::max_element(ending.begin(), ending.end()));
}

// A time in seconds. One that is not `exact` was scaled up from part of the work.
struct Timing {
    double seconds;
    bool exact;
};

// The quicker form of the loop on all these pairs, sampling the rows of a long one.
template <bool Strict = true> Timing textbook_time(const std::vector<pair> &inputs) {
    const size_t step = size_t(double(inputs[0].a.length) * double(inputs[0].b.length) / 3e8) + 1;
    auto time = [&](auto loop) {
        return quickest([&] {
            for (const pair &input : inputs) sink = loop(input, step);
        });
    };
    return {double(step) * std::min(time(textbook<true, Strict>), time(textbook<false, Strict>)), step == 1};
}

// One call on a fresh solver.
struct Call {
    lcis_algorithm algorithm = LCIS_ALGORITHM_AUTO;
    bool solve = false;
    size_t threads = 1;
    lcis_order order = LCIS_ORDER_INCREASING;
    // After this many seconds the call is cancelled.
    double patience = INFINITY;
    size_t memory_limit = 0;
    // What the last run gave.
    size_t length = 0;
    bool is_refused = false;
    double fraction = 1, deadline = 0, halfway_fraction = 0;

    void run(const pair &input) {
        lcis_solver *solver = lcis_solver_new();
        lcis_solver_set_algorithm(solver, algorithm);
        lcis_solver_set_threads(solver, threads);
        lcis_solver_set_order(solver, order);
        lcis_solver_set_memory_limit(solver, memory_limit);
        deadline = now() + patience;
        auto watch = [](double done, void *user) {
            Call &call = *static_cast<Call *>(user);
            call.fraction = done;
            if (now() < call.deadline - call.patience / 2) call.halfway_fraction = done;
            return int(done < 1 && now() > call.deadline);
        };
        if (std::isfinite(patience)) lcis_solver_set_progress(solver, watch, this);
        lcis_result *result = nullptr;
        lcis_status status = solve ? lcis_solver_solve(solver, &input.a, &input.b, &result)
                                   : lcis_solver_length(solver, &input.a, &input.b, &length);
        if (solve) length = lcis_result_length(result);
        is_refused = status == LCIS_ERROR_MEMORY_LIMIT;
        if (status != LCIS_OK && status != LCIS_ERROR_CANCELLED && !is_refused)
            std::fprintf(stderr, "%s\n", lcis_solver_error(solver)), std::exit(1);
        lcis_result_free(result);
        lcis_solver_free(solver);
    }

    // A cancelled call is scaled up by how far the second half of its time took it. The first includes ranking.
    Timing time(const pair &input) {
        double seconds = quickest([&] { run(input); });
        if (fraction == 1) return {seconds, true};
        return {seconds + (1 - fraction) / (fraction - halfway_fraction) * patience / 2, false};
    }
};

// Ends the program if the second call finished with another answer.
inline void agree(const Call &first, const Call &second) {
    if (second.fraction == 1 && first.length != second.length)
        std::fprintf(stderr, "wrong answer: %zu against %zu\n", first.length, second.length), std::exit(1);
}

// How far `work` raises the resident set, in bytes. NaN where the system cannot say.
template <class Work> double peak_growth(Work work) {
    auto field = [](const std::string &name) {
        std::ifstream status("/proc/self/status");
        for (std::string line; std::getline(status, line);)
            if (line.rfind(name, 0) == 0) return 1024 * std::stod(line.substr(name.size()));
        return double(NAN);
    };
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    std::ofstream("/proc/self/clear_refs") << 5;
    double resident = field("VmRSS:");
    work();
    return field("VmHWM:") - resident;
}
