// What each optional mechanism gains. It needs the library built with the cargo feature `ablation`, in which the
// variable LCIS_WITHOUT switches one off.
#pragma once
#include "survey.hpp"

#include <cstring>

namespace ablation {

// A family, or a dial of the survey at one setting.
struct Input {
    const char *name;
    lcis_order order;
    double setting = -1;

    pair make(size_t n) const {
        for (const survey::Dial &dial : survey::dials())
            if (setting >= 0 && !std::strcmp(dial.name, name)) return survey::make(dial, setting, n);
        return make_pair(name, n, 1);
    }
};

constexpr lcis_order strict = LCIS_ORDER_INCREASING, weak = LCIS_ORDER_NON_DECREASING;

// Each mechanism for a long pair, and an input that needs it.
const struct {
    const char *mechanism;
    Input input;
} witnesses[] = {
    {"twins", {"shifted", strict, 0}},
    {"ceiling", {"bytes", strict}},
    {"three", {"strays", weak, 0}},
    {"four", {"letters-4", weak}},
    {"grid-trial", {"strays", weak, 16}},
    {"grid", {"6-letters", weak, 4}},
    {"probe", {"near-sorted", strict}},
    {"probe-frequent", {"one-frequent", strict}},
    {"probe-directories", {"opposed", strict}},
    {"probe-samples", {"near-sorted", strict}},
    {"head", {"crossed", strict, 8}},
    {"sweep-trial", {"sawtooth", weak}},
    {"bounds", {"edited", strict}},
    {"beam", {"separator", strict}},
    {"beam-width", {"repeats-500", strict}},
    {"ridge", {"alphabet", weak, 16}},
    {"joint", {"offset", weak}},
    {"high-aim", {"shifted", strict, 8}},
    {"dense", {"fine", weak, 64}},
    {"rates", {"permutation", strict}},
    {"abreast", {"alphabet", weak, 2048}},
    {"sweep-narrow", {"alphabet", weak, 2048}},
    {"quadratic-narrow", {"dense", strict}},
};

// Prints how many times as long the length takes without the mechanism. A slower call is stopped at ten times.
inline void row(const char *mechanism, Input kind, size_t n) {
    const double most = 10;
    pair input = kind.make(n);
    Call with{LCIS_ALGORITHM_AUTO, false, 1, kind.order, 10}, without = with;
    unsetenv("LCIS_WITHOUT");
    const Timing usual = with.time(input);
    setenv("LCIS_WITHOUT", mechanism, 1);
    without.patience = most * usual.seconds;
    const Timing other = without.time(input);
    free_pair(input);
    if (!usual.exact) return;
    agree(with, without);
    std::printf("| %s | %s", mechanism, kind.name);
    if (kind.setting >= 0) std::printf(" at %.0f", kind.setting);
    std::printf("%s |", kind.order == weak ? ", non-decreasing" : "");
    if (other.exact) std::printf(" %.1f |\n", other.seconds / usual.seconds);
    else std::printf(" >%.0f |\n", most);
}

// Every mechanism on its witness, or else those that are named on every family and every setting of every dial.
inline void run(const std::vector<const char *> &mechanisms, size_t n) {
    std::printf("| Mechanism | Input | Gain |\n|---|---|--:|\n");
    if (mechanisms.empty())
        for (const auto &witness : witnesses) row(witness.mechanism, witness.input, n);
    for (const char *mechanism : mechanisms) {
        for (lcis_order order : {strict, weak}) {
            for (const family *kind = families; kind->name; ++kind) row(mechanism, {kind->name, order}, n);
            for (const survey::Dial &dial : survey::dials())
                for (double setting : dial.settings) row(mechanism, {dial.name, order, setting}, n);
        }
    }
}

} // namespace ablation
