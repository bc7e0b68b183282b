// The benchmark. It prints Markdown tables, and fails if two methods disagree.
#include "ablation.hpp"
#include "measure.hpp"
#include "numbers.h"
#include "resources.hpp"
#include "survey.hpp"

#include <cstring>

namespace {

const char usage[] = "usage: bench [--size N] [--quick] [--order 0..3] [FAMILY... | --files A B]\n"
                     "       bench [--size N] --survey [INPUT...]\n"
                     "       bench [--size N] --ablate [MECHANISM...]\n"
                     "       bench --short | --non-strict | --scaling | --growth | --limits | --pairs | --progress\n";

// A slow method is stopped after this many seconds.
constexpr double patience = 3;

// Prints a table's cell, to two figures. A tilde marks an extrapolation.
void cell(Timing timing, double unit) {
    double value = timing.seconds / unit, scale = std::pow(10, std::floor(std::log10(value)) - 1);
    std::printf(" %s%.*f |", timing.exact ? "" : "~", value < 1 ? 2 : value < 10, std::round(value / scale) * scale);
}

void row(const char *name, const pair &input, double sort, lcis_order order, bool quick) {
    Call length{LCIS_ALGORITHM_AUTO, false, 1, order}, solve = length, threaded = length;
    solve.solve = true, threaded.threads = 2;
    double bytes = peak_growth([&] { solve.run(input); });
    Timing alone = length.time(input);
    std::printf("| %s | %zu |", name, length.length);
    cell(alone, sort);
    cell(solve.time(input), sort);
    std::printf(" %.0f | %.1f |", bytes / double(input.a.length + input.b.length),
                alone.seconds / threaded.time(input).seconds);
    agree(length, solve), agree(length, threaded);
    if (!quick) {
        Call duraj{LCIS_ALGORITHM_DURAJ, false, 1, order, patience}, quadratic = duraj;
        quadratic.algorithm = LCIS_ALGORITHM_QUADRATIC;
        // Its progress is too uneven to extrapolate from.
        Timing paper = duraj.time(input);
        if (paper.exact) cell(paper, sort);
        else std::printf(" >%.0f |", patience / sort);
        cell(quadratic.time(input), sort);
        cell(textbook_time({input}), sort);
        agree(length, duraj), agree(length, quadratic);
    }
    std::puts("");
}

void long_pairs(std::vector<const char *> names, const char *const *files, size_t n, lcis_order order, bool quick) {
    double sort = sort_seconds(1000000);
    std::printf("1 sort = %.3f s, %s\n\n| Input | Answer | Length | Solve | Bytes a value | Two threads |%s\n|%s\n",
                sort, lcis_simd(), quick ? "" : " DURAJ | QUADRATIC | Textbook |",
                quick ? "---|--:|--:|--:|--:|--:|" : "---|--:|--:|--:|--:|--:|--:|--:|--:|");
    if (files) {
        lcis_sequence sides[2];
        if (!read_numbers(files, sides)) std::exit(1);
        // The textbook loop reads only signed integers.
        row("files", {sides[0], sides[1]}, sort, order, quick || sides[0].type != LCIS_TYPE_I64);
        free_pair({sides[0], sides[1]});
    } else if (names.empty()) {
        for (const family *kind = families; kind->name; ++kind) names.push_back(kind->name);
    }
    for (const char *name : names) {
        pair input = make_pair(name, n, 1);
        row(name, input, sort, order, quick);
        free_pair(input);
    }
}

pair uniform(size_t n, int64_t symbols, uint64_t &random) {
    pair input = make_pair("bytes", n, 0);
    for (const lcis_sequence &side : {input.a, input.b})
        std::generate_n(const_cast<int64_t *>(values(side)), n, [&] { return random_below(&random, symbols); });
    return input;
}

void short_pairs() {
    std::printf(
        "| Values a side | Alphabet | Microseconds a call | Times the textbook loop's speed |\n|--:|--:|--:|--:|\n");
    uint64_t random = 1;
    for (size_t n : {8, 32, 64, 100, 200, 500, 5000, 50000}) {
        std::vector<pair> inputs(std::clamp<size_t>(100000000 / (n * n), 1, 50000));
        const int64_t symbols = std::min<int64_t>(int64_t(n), 500);
        for (pair &input : inputs) input = uniform(n, symbols, random);
        double seconds = quickest([&] {
            for (const pair &input : inputs)
                if (size_t length; lcis_length(values(input.a), n, values(input.b), n, &length) != LCIS_OK)
                    std::exit(1);
        });
        std::printf("| %zu | %d |", n, int(symbols));
        cell({seconds, true}, 1e-6 * double(inputs.size()));
        cell(textbook_time(inputs), seconds);
        std::puts("");
        std::for_each(inputs.begin(), inputs.end(), free_pair);
    }
}

void non_strict() {
    std::printf("| Alphabet | Answer | AUTO, ms | QUADRATIC, ms | Textbook, ms |\n|--:|--:|--:|--:|--:|\n");
    uint64_t random = 1;
    for (int symbols : {2, 4, 16, 64, 256, 1024, 16384}) {
        pair input = uniform(50000, symbols, random);
        Call tuned{LCIS_ALGORITHM_AUTO, false, 1, LCIS_ORDER_NON_DECREASING}, quadratic = tuned;
        quadratic.algorithm = LCIS_ALGORITHM_QUADRATIC;
        const Timing timings[] = {tuned.time(input), quadratic.time(input), textbook_time<false>({input})};
        agree(tuned, quadratic);
        std::printf("| %d | %zu |", symbols, tuned.length);
        for (Timing timing : timings) cell(timing, 1e-3);
        std::puts("");
        free_pair(input);
    }
}

// Prints "series,n,seconds,exact" lines for plot.py.
void scaling() {
    auto point = [](const char *series, size_t n, Timing timing) {
        std::printf("%s,%zu,%g,%d\n", series, n, timing.seconds, timing.exact);
    };
    for (size_t n = 1000; n <= 10000000; n *= 10) {
        point("std::sort", n, {sort_seconds(n), true});
        for (const char *name : {"bytes", "near-sorted", "permutation", "repeats-100"}) {
            pair input = make_pair(name, n, 1);
            point(name, n, Call{}.time(input));
            if (!std::strcmp(name, "repeats-100")) {
                point("QUADRATIC", n,
                      Call{LCIS_ALGORITHM_QUADRATIC, false, 1, LCIS_ORDER_INCREASING, patience}.time(input));
                point("textbook loop", n, textbook_time({input}));
            }
            free_pair(input);
        }
    }
}

void significant_pairs() {
    std::printf("| Order | n | Matching pairs | Significant pairs | n²/log n | n²/log^(1/3) n |\n"
                "|--:|--:|--:|--:|--:|--:|\n");
    lcis_solver *solver = lcis_solver_new();
    for (int order = 2; order <= 10; order += 2) {
        pair input = appendix_b(order);
        uint64_t significant = 0;
        if (lcis_solver_significant_pairs(solver, &input.a, &input.b, nullptr, nullptr, &significant) != LCIS_OK)
            std::exit(1);
        double matching = 0, n = double(input.a.length);
        for (size_t i = 0; i < input.a.length; ++i)
            matching += double(std::count(values(input.b), values(input.b) + input.b.length, values(input.a)[i]));
        std::printf("| %d | %.0f | %.0f | %.0f | %.0f | %.0f |\n", order, n, matching, double(significant),
                    n * n / std::log2(n), n * n / std::cbrt(std::log2(n)));
        free_pair(input);
    }
    lcis_solver_free(solver);
}

} // namespace

int main(int argc, char **argv) {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    std::vector<const char *> names;
    const char *const *files = nullptr;
    size_t n = 1000000;
    lcis_order order = LCIS_ORDER_INCREASING;
    bool quick = false, surveys = false, ablates = false;
    for (int at = 1; at < argc; ++at) {
        const std::string word = argv[at];
        if (word == "--short") return short_pairs(), 0;
        if (word == "--non-strict") return non_strict(), 0;
        if (word == "--scaling") return scaling(), 0;
        if (word == "--progress") return resources::progress(), 0;
        if (word == "--growth") return resources::growth(), 0;
        if (word == "--limits") return resources::limits(), 0;
        if (word == "--pairs") return significant_pairs(), 0;
        if (word == "--quick") quick = true;
        else if (word == "--survey") surveys = true;
        else if (word == "--ablate") ablates = true;
        else if (word == "--size" && at + 1 < argc && std::atof(argv[at + 1]) >= 100) n = size_t(std::atof(argv[++at]));
        else if (word == "--order" && at + 1 < argc) order = lcis_order(std::atoi(argv[++at]));
        else if (word == "--files" && at + 2 < argc) files = argv + at + 1, at += 2;
        else if (word[0] != '-') names.push_back(argv[at]);
        else return std::fputs(usage, stderr), 2;
    }
    if (ablates) return ablation::run(names, n), 0;
    if (surveys) return survey::run(names, n), 0;
    // The textbook loop is written for the default order.
    long_pairs(names, files, n, order, quick || order != LCIS_ORDER_INCREASING);
}
