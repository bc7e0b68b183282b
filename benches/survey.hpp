// The search for cliffs: places where a small change in the input multiplies the time.
//
// A dial is a kind of input with one setting. It is turned step by step, and each step is timed in each order.
#pragma once
#include "measure.hpp"

#include <functional>

namespace survey {

// What a dial's formula may use, for the value at `index` of one side.
struct Place {
    double setting;
    int side;
    int64_t index, n;
    uint64_t random;
    // Kept from one value to the next.
    double state = 0, held = 0;

    int64_t below(double bound) { return random_below(&random, int64_t(bound)); }

    // About normal, with a deviation of 1.
    double bell() { return double(below(4096) + below(4096) + below(4096) + below(4096) - 8190) / 2365; }
};

struct Dial {
    const char *name, *setting;
    std::vector<double> settings;
    // Whether the falling orders see the same kind of input as the rising ones, and can be left out.
    bool is_symmetric;
    std::function<double(Place &)> value;
};

inline std::vector<double> steps(double first, double factor, double last) {
    std::vector<double> settings;
    for (double setting = first; setting <= last; setting *= factor) settings.push_back(setting);
    return settings;
}

// Noise that forgets its past in about `setting` steps.
inline double smooth(Place &at) {
    const double kept = 1 - 1 / at.setting;
    at.state = kept * at.state + std::sqrt(1 - kept * kept) * at.bell();
    return 300 * at.state;
}

// A sensor that repeats its last reading for about a third of the time, in spells of up to `setting` steps.
inline double stuck(Place &at) {
    if (at.held > 0) {
        at.held -= 1;
        return at.state;
    }
    if (at.below(at.setting) == 0) at.held = double(at.below(at.setting));
    return at.state = 100 * at.bell();
}

// Letters in twos, of which the first is `setting` percent more common on one side, and as much less on the other.
template <int Letters> double uneven(Place &at) {
    const double first = 0.5 + (at.side ? at.setting : -at.setting) / 200;
    const bool is_first = double(at.below(1 << 20)) < first * (1 << 20);
    return double(2 * at.below(Letters / 2) + !is_first);
}

inline std::vector<Dial> dials() {
    auto noisy_wave = [](Place &at) {
        return 500 * std::sin(double(at.index) / (at.side ? 130 : 100)) + at.setting * at.bell();
    };
    auto drifting = [](Place &at) { return at.setting * double(at.index) / double(at.n) + 30 * at.bell(); };
    auto halfway = [](Place &at) { return double(2 * at.index < at.n ? at.index : at.n + at.below(at.setting)); };
    return {
        {"alphabet", "symbols", steps(2, 2, 1 << 20), true, [](Place &at) { return double(at.below(at.setting)); }},
        {"smooth", "steps remembered", steps(1, 4, 1 << 16), true, smooth},
        {"noisy", "noise on a wave of 500", steps(1, 2, 512), true, noisy_wave},
        {"stuck", "longest spell", steps(4, 4, 1 << 16), true, stuck},
        {"drifting", "rise under noise of 30", steps(16, 4, 1 << 20), false, drifting},
        {"level", "offset, in noise of 30", steps(2, 2, 128), false,
         [](Place &at) { return 30 * at.bell() + at.side * at.setting; }},
        {"spread", "noise of b, against 30", steps(30, 2, 1000), true,
         [](Place &at) { return (at.side ? at.setting : 30) * at.bell(); }},
        {"length", "a over b", steps(1, 2, 256), true, [](Place &at) { return double(at.below(300)); }},
        {"halfway", "symbols after a rise", steps(2, 4, 1 << 19), false, halfway},
        {"4-letters", "percent apart", steps(1, 2, 32), true, uneven<4>},
        {"6-letters", "percent apart", steps(1, 2, 32), true, uneven<6>},
        {"10-letters", "percent apart", steps(1, 2, 32), true, uneven<10>},
        {"16-letters", "percent apart", steps(1, 2, 32), true, uneven<16>},
    };
}

inline pair make(const Dial &dial, double setting, size_t n) {
    pair input = make_pair("bytes", n, 0);
    if (std::string(dial.name) == "length") input.b.length = size_t(double(n) / setting);
    int side = 0;
    for (const lcis_sequence &sequence : {input.a, input.b}) {
        Place at{setting, side, 0, int64_t(sequence.length), uint64_t(side + 1) * 0x9E3779B97F4A7C15u};
        auto *out = const_cast<int64_t *>(values(sequence));
        for (; at.index < at.n; ++at.index) out[at.index] = std::llround(dial.value(at));
        ++side;
    }
    return input;
}

// Prints the slowest step of one dial in one order, and the greatest ratio between two neighbours.
inline void turn(const Dial &dial, lcis_order order, size_t n, double sort) {
    // A call is stopped after this many sorts.
    const double patience = 40;
    double slowest = 0, slowest_at = 0, steepest = 1, steepest_at = 0, before = 0;
    for (double setting : dial.settings) {
        pair input = make(dial, setting, n);
        Call call{LCIS_ALGORITHM_AUTO, false, 1, order, std::max(patience * sort, 1.0)};
        const double start = now();
        call.run(input);
        // Differences below one sort are no cliff.
        const double sorts = std::max((now() - start) / sort, 1.0);
        free_pair(input);
        if (sorts > slowest) slowest = sorts, slowest_at = setting;
        const double ratio = before > 0 ? std::max(sorts / before, before / sorts) : 1;
        if (ratio > steepest) steepest = ratio, steepest_at = setting;
        before = sorts;
        if (call.fraction < 1) break;
    }
    const char *orders[] = {"increasing", "non-decreasing", "decreasing", "non-increasing"};
    std::printf("| %s | %s | %s | %s%.1f | %.0f | %.1f |", dial.name, dial.setting, orders[order],
                slowest >= patience ? ">" : "", std::min(slowest, patience), slowest_at, steepest);
    if (steepest > 1) std::printf(" %.0f |\n", steepest_at);
    else std::puts(" |");
}

// Turns the dials that are named, or all of them.
inline void run(const std::vector<const char *> &names, size_t n) {
    const double sort = sort_seconds(n);
    std::printf("1 sort = %.3f s\n\n| Input | Setting | Order | Slowest, sorts | At | Steepest step | To |\n"
                "|---|---|---|--:|--:|--:|--:|\n",
                sort);
    for (const Dial &dial : dials()) {
        auto is_named = [&](const char *name) { return std::string(name) == dial.name; };
        if (!names.empty() && std::none_of(names.begin(), names.end(), is_named)) continue;
        for (lcis_order order = 0; order < (dial.is_symmetric ? 2 : 4); ++order) turn(dial, order, n, sort);
    }
}

} // namespace survey
