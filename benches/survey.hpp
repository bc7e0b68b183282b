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

// A number below `bound` that depends only on `key`.
inline int64_t mixed_below(uint64_t key, int64_t bound) {
    // One step of the generator would be linear in the key.
    for (int round = 0; round < 2; ++round) {
        const int64_t high_bits = random_below(&key, 1 << 30);
        key ^= uint64_t(high_bits);
    }
    return random_below(&key, bound);
}

// One that depends on the side too.
inline int64_t fixed_below(const Place &at, int64_t key, int64_t bound) {
    return mixed_below(uint64_t(2 * key + at.side), bound);
}

// `setting` letters, each with a frequency from 20 to 119 that is drawn anew for each side.
inline double unlike(Place &at) {
    for (;;) {
        const int64_t letter = at.below(at.setting);
        if (at.below(120) < 20 + fixed_below(at, letter, 100)) return double(letter);
    }
}

// Three letters of other frequencies on each side, and among them about `setting` values that are each rare.
inline double strays(Place &at) {
    if (double(at.below(double(at.n))) < at.setting) return 3 + double(at.below(at.setting / 4 + 1));
    const int64_t tenth = at.below(10);
    return (tenth >= 4 - at.side) + (tenth >= 6 + at.side);
}

// A signal that rests on one of twelve levels for about `setting` steps, and flickers. Each side has its own favourites.
inline double dwelling(Place &at) {
    if (at.below(at.setting) == 0) at.state = 4 * double(fixed_below(at, at.below(8), 12));
    return at.state + 1.5 * at.bell();
}

// The same at a hundred times the resolution, where three readings in ten are off by up to three levels.
inline double fine(Place &at) {
    const double reading = 100 * std::round(dwelling(at));
    return at.below(10) < 3 ? reading + double(at.below(600) - 300) : reading;
}

// Two windows of one recording, `setting` percent of their length apart.
inline double shifted(Place &at) {
    const auto time = uint64_t(at.index + at.side * int64_t(at.setting * double(at.n) / 100));
    return double(mixed_below(time, at.n / 100));
}

// A stretch that rises on one side and falls on the other, and then `setting` percent of higher, random values.
inline double crossed(Place &at) {
    if (double(at.n - at.index) * 100 <= at.setting * double(at.n)) return double(at.n + at.below(double(at.n) / 1000 + 1));
    return double(at.side ? at.index : at.n - at.index);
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
        {"unlike", "letters", steps(4, 2, 4096), false, unlike},
        {"strays", "rare values", steps(4, 4, 1 << 14), false, strays},
        {"dwelling", "steps on a level", steps(4, 4, 1 << 16), false, dwelling},
        {"fine", "steps on a level", steps(4, 16, 1 << 14), false, fine},
        {"shifted", "percent apart", steps(1, 2, 64), true, shifted},
        {"crossed", "percent random", steps(1, 2, 64), true, crossed},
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
