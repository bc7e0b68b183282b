#include "families.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int64_t random_below(uint64_t *random, int64_t bound) {
    *random = *random * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)((*random >> 32) * (uint64_t)bound >> 32);
}

#define BELOW(bound) random_below(random, (bound))
#define FAMILY(name) static size_t name(int64_t *values, int64_t n, int side, uint64_t *random)

/* A family whose i-th value is a formula. */
#define FORMULA(name, formula)                                                                                         \
    FAMILY(name) {                                                                                                     \
        (void)side, (void)random;                                                                                      \
        for (int64_t i = 0; i < n; ++i) values[i] = (formula);                                                         \
        return (size_t)n;                                                                                              \
    }

/* A one-to-one scramble of all 64 bits. */
static int64_t scrambled(int64_t value) {
    uint64_t bits = (uint64_t)value * 0xD1342543DE82EF95u;
    return (int64_t)((bits ^ bits >> 32) * 0xD1342543DE82EF95u);
}

static int64_t zipf(uint64_t *random) {
    int64_t octave = (int64_t)1 << BELOW(17);
    return octave + BELOW(octave);
}

/* About normal, with a deviation of 10. */
static int64_t bell(uint64_t *random) {
    int64_t sum = 0;
    for (int term = 0; term < 12; ++term) sum += BELOW(1000);
    return sum / 100;
}

static int64_t triangle(int64_t i, int64_t period) { return llabs(i % period - period / 2); }

static void exchange(int64_t *values, int64_t i, int64_t j) {
    int64_t held = values[i];
    values[i] = values[j];
    values[j] = held;
}

FORMULA(sorted, i)
FORMULA(bytes, BELOW(256))
FORMULA(repeats_10, BELOW(n / 10 + 1))
FORMULA(repeats_100, BELOW(n / 100 + 2))
FORMULA(repeats_500, BELOW(n / 500 + 2))
FORMULA(walk, (i ? values[i - 1] : 0) + BELOW(21) - 10)
FORMULA(trend, i / 20 + BELOW(2000))
FORMULA(skewed, scrambled(zipf(random)))
FORMULA(edited, side &&BELOW(100) == 0 ? BELOW(n / 100 + 2) : (int64_t)((uint64_t)scrambled(i) >> 20) % (n / 100 + 2))
FORMULA(one_frequent, i % 2 ? n / 2 : i + BELOW(4))
FORMULA(falling, n - i + BELOW(3))
FORMULA(jitter, i / 2 + BELOW(8))
FORMULA(sawtooth, i % (side ? 1009 : 1013) * 7 + i / 5000 % 7)
FORMULA(waves, triangle(i, side ? 5000 : 3100) + BELOW(40))
FORMULA(halves, i < n / 2 ? i + BELOW(2) : n + BELOW(n / 100 + 2))
FORMULA(crossed, (i < n / 2) == side ? i % (n / 2) / 50 + BELOW(9) : BELOW(n / 100 + 2))
FORMULA(blocks, (side ? i / 1000 * 7919 % (n / 1000 + 1) : i / 1000) * 1000 + i % 1000)

FORMULA(opposed, side ? (i + n / 2) % n : i / (n / 8) * (n / 8) + n / 8 - 1 - i % (n / 8))
FORMULA(letters_2, BELOW(2))
FORMULA(letters_4, BELOW(4))
FORMULA(letters_100, BELOW(100))
FORMULA(offset, bell(random) + 24 * side)

FAMILY(timestamps) {
    (void)side;
    for (int64_t i = 0; i < n; ++i) values[i] = 1700000000000000000 + i * 1000000 + (scrambled(i) & 0xFFFF);
    for (int64_t i = 0; i + 8 < n; i += 4) exchange(values, i, i + BELOW(8));
    return (size_t)n;
}

FAMILY(permutation) {
    sorted(values, n, side, random);
    for (int64_t i = 1; i < n; ++i) exchange(values, i, BELOW(i + 1));
    return (size_t)n;
}

FAMILY(near_sorted) {
    sorted(values, n, side, random);
    for (int64_t swaps = 0; swaps < n / 20; ++swaps) {
        int64_t from = BELOW(n);
        exchange(values, from, BELOW(n));
    }
    return (size_t)n;
}

FAMILY(wide) {
    permutation(values, n, side, random);
    for (int64_t i = 0; i < n; ++i) values[i] = scrambled(values[i]);
    return (size_t)n;
}

FAMILY(unequal) {
    repeats_100(values, n, side, random);
    return (size_t)(side ? n / 20 : n);
}

/* The greatest symbol in the blocks of Appendix B's construction of this order. */
static int64_t top_symbol(int order) { return ((int64_t)4 << order) - 3; }

/* Writes block `index` of the construction, and returns its length. */
static size_t write_block(int64_t *values, int order, int64_t index, int side) {
    if (order == 0) return values[0] = 1, 1;
    int64_t top = top_symbol(order);
    if (index % 2) return values[0] = top - 2 + side, values[1] = top, 2;
    size_t length = write_block(values, order - 1, index / 2, side);
    for (size_t i = length; i-- > 0;) {
        values[2 * i + 1] = 2 * values[i];
        values[2 * i] = values[2 * i + 1] - 1;
    }
    values[2 * length] = top - 1 - side;
    return 2 * length + 1;
}

static size_t separator_length(int order) { return (size_t)(5 * order + 2) << order >> 1; }

static size_t write_separator(int64_t *values, int order, int side) {
    size_t length = 0;
    for (int64_t block = 0; block < (int64_t)1 << order; ++block) {
        length += write_block(values + length, order, block, side);
        for (int tau = order; tau > 0; --tau) values[length++] = top_symbol(order) + tau;
    }
    return length;
}

/* The highest order that fits in n values, with `extra` more for each block. */
static int fitting_order(int64_t n, size_t extra) {
    int order = 0;
    while (separator_length(order + 1) + (extra << (order + 1)) <= (size_t)n) ++order;
    return order;
}

FAMILY(separator) {
    (void)random;
    return write_separator(values, fitting_order(n, 0), side);
}

/* Four high runs follow the separator pair, two of them exchanged on each side, so that no bound is tight. */
FAMILY(dense) {
    (void)random;
    int order = fitting_order(n / 5, 12);
    size_t length = write_separator(values, order, side);
    int64_t run = (int64_t)3 << order;
    for (int64_t i = 0; i < 4 * run; ++i) {
        int64_t which = i / run;
        values[length++] = (4 + (which ^ (which / 2 != side))) * run + i % run;
    }
    return length;
}

const family families[] = {
    {"bytes", "uniform over 256 values", bytes},
    {"separator", "the paper's Appendix B pair", separator},
    {"edited", "a copy with one value in 100 replaced", edited},
    {"near-sorted", "sorted, then n/20 random exchanges", near_sorted},
    {"permutation", "two random permutations", permutation},
    {"wide", "the same over random 64-bit values", wide},
    {"walk", "random walks", walk},
    {"repeats-10", "uniform, each value about 10 times", repeats_10},
    {"repeats-100", "each about 100 times", repeats_100},
    {"repeats-500", "each about 500 times", repeats_500},
    {"trend", "a slow rise under noise", trend},
    {"skewed", "Zipf frequencies, 64-bit values", skewed},
    {"unequal", "repeats-100, with b a twentieth as long", unequal},
    {"one-frequent", "a rise, with one value at every other place", one_frequent},
    {"falling", "a noisy fall: a few huge levels", falling},
    {"jitter", "a rise with little noise: a long answer", jitter},
    {"blocks", "sorted, against sorted blocks reordered", blocks},
    {"sawtooth", "ramps of two periods", sawtooth},
    {"waves", "noisy waves of two periods", waves},
    {"halves", "a rise, then repeats", halves},
    {"crossed", "a rise and repeats, in opposite orders", crossed},
    {"opposed", "falling blocks, against a rise cut in two", opposed},
    {"timestamps", "nanoseconds, a little out of order", timestamps},
    {"letters-2", "uniform over 2 values", letters_2},
    {"letters-4", "uniform over 4 values", letters_4},
    {"letters-100", "uniform over 100 values", letters_100},
    {"offset", "two quiet sensors at different levels", offset},
    {"dense", "Appendix B with loose bounds, n/5 at most", dense},
    {NULL, NULL, NULL},
};

static lcis_sequence new_side(size_t n) {
    lcis_sequence side = {malloc(n * sizeof(int64_t)), n, LCIS_TYPE_I64, sizeof(int64_t)};
    if (!side.data) perror("families"), exit(1);
    return side;
}

pair make_pair(const char *name, size_t n, uint64_t seed) {
    const family *kind = families;
    while (kind->name && strcmp(kind->name, name) != 0) ++kind;
    if (!kind->name) fprintf(stderr, "no family is called %s\n", name), exit(2);
    pair input = {new_side(n), new_side(n)};
    input.a.length = kind->fill((int64_t *)input.a.data, (int64_t)n, 0, &seed);
    input.b.length = kind->fill((int64_t *)input.b.data, (int64_t)n, 1, &seed);
    return input;
}

pair appendix_b(int order) { return make_pair("separator", separator_length(order), 0); }

void free_pair(pair input) {
    free((void *)input.a.data);
    free((void *)input.b.data);
}
