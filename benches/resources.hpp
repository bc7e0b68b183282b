// How a call's time answers to its length and to a memory limit, and how honest its progress is.
#pragma once
#include "measure.hpp"

namespace resources {

struct Input {
    const char *family;
    size_t n;
    lcis_order order = LCIS_ORDER_INCREASING;
    lcis_algorithm algorithm = LCIS_ALGORITHM_AUTO;

    void print() const { std::printf("| %s%s |", family, order == LCIS_ORDER_INCREASING ? "" : ", non-decreasing"); }
};

// What ten times the length costs, where the matching pairs grow no faster than the length.
inline void growth() {
    std::printf("| Input | A million, s | Ten million, s | Ratio |\n|---|--:|--:|--:|\n");
    for (const char *name : {"bytes", "near-sorted", "timestamps", "opposed", "permutation", "repeats-100"}) {
        auto seconds = [&](size_t n) {
            pair input = make_pair(name, n, 1);
            Call call;
            const double best = std::min(call.time(input).seconds, call.time(input).seconds);
            free_pair(input);
            return best;
        };
        const double small = seconds(1000000), large = seconds(10000000);
        std::printf("| %s | %.3f | %.2f | %.0f |\n", name, small, large, large / small);
    }
}

// The time of a solve under each limit, over that with none.
inline void limits() {
    const size_t mebibytes[] = {96, 64, 56, 48, 40, 32, 24, 16};
    const double patience = 10;
    std::printf("| Input | Peak, MiB |");
    for (size_t limit : mebibytes) std::printf(" %zu |", limit);
    std::printf("\n|---|--:|");
    for (size_t column = 0; column < std::size(mebibytes); ++column) std::printf("--:|");
    std::puts("");
    const Input inputs[] = {{"near-sorted", 1000000},
                            {"permutation", 1000000},
                            {"repeats-100", 1000000},
                            {"letters-100", 1000000, LCIS_ORDER_NON_DECREASING}};
    for (const Input &kind : inputs) {
        pair input = make_pair(kind.family, kind.n, 1);
        Call free_call{LCIS_ALGORITHM_AUTO, true, 1, kind.order};
        const double peak = peak_growth([&] { free_call.run(input); });
        const double seconds = free_call.time(input).seconds;
        kind.print();
        std::printf(" %.0f |", peak / (1 << 20));
        for (size_t limit : mebibytes) {
            Call call = free_call;
            call.patience = patience * seconds;
            call.memory_limit = limit << 20;
            const Timing timing = call.time(input);
            if (call.is_refused) std::printf(" refused |");
            else if (!timing.exact) std::printf(" >%.0f |", patience);
            else agree(free_call, call), std::printf(" %.1f |", timing.seconds / seconds);
        }
        std::puts("");
        free_pair(input);
    }
}

// How well the callback's fraction follows the clock in a solve.
inline void progress() {
    std::printf("| Input | Values a side | Algorithm | Seconds | Reports a second | Longest gap, ms | Worst error |\n"
                "|---|--:|---|--:|--:|--:|--:|\n");
    const Input inputs[] = {
        {"near-sorted", 10000000},
        {"wide", 5000000},
        {"edited", 10000000},
        {"repeats-100", 1000000},
        {"skewed", 1000000},
        {"halves", 1000000},
        {"dense", 1000000},
        {"letters-100", 1000000, LCIS_ORDER_NON_DECREASING},
        {"offset", 1000000, LCIS_ORDER_NON_DECREASING},
        {"permutation", 500000, LCIS_ORDER_INCREASING, LCIS_ALGORITHM_DURAJ},
        {"trend", 200000, LCIS_ORDER_INCREASING, LCIS_ALGORITHM_QUADRATIC},
    };
    struct Report {
        double time, fraction;
    };
    for (const Input &kind : inputs) {
        pair input = make_pair(kind.family, kind.n, 1);
        std::vector<Report> reports;
        auto record = [](double fraction, void *user) {
            static_cast<std::vector<Report> *>(user)->push_back({now(), fraction});
            return 0;
        };
        lcis_solver *solver = lcis_solver_new();
        lcis_solver_set_algorithm(solver, kind.algorithm);
        lcis_solver_set_order(solver, kind.order);
        lcis_solver_set_progress(solver, record, &reports);
        lcis_result *result;
        if (lcis_solver_solve(solver, &input.a, &input.b, &result) != LCIS_OK) std::exit(1);
        lcis_result_free(result), lcis_solver_free(solver);

        const double start = reports[0].time, seconds = reports.back().time - start;
        double gap = 0, error = 0;
        for (size_t i = 1; i < reports.size(); ++i) {
            gap = std::max(gap, reports[i].time - reports[i - 1].time);
            error = std::max(error, std::abs(reports[i].fraction - (reports[i].time - start) / seconds));
        }
        const char *algorithms[] = {"AUTO", "DURAJ", "QUADRATIC"};
        kind.print();
        std::printf(" %zu | %s | %.2f | %.0f | %.0f | %.2f |\n", input.a.length, algorithms[kind.algorithm], seconds,
                    double(reports.size()) / seconds, 1e3 * gap, error);
        free_pair(input);
    }
}

} // namespace resources
