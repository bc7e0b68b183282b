/* Usage: shipped_many [SEED]. What `shipped` is for a pair, this is for one sequence, three or more, and a matrix. */
#include "check.h"
#include "known.h"

enum { MOST_MEMBERS = 12, MOST_TUPLES = 6000 };

static uint64_t dice;

static size_t below(size_t bound) { return (size_t)random_below(&dice, (int64_t)bound); }

static int64_t value_at(lcis_sequence sequence, size_t index) { return ((const int64_t *)sequence.data)[index]; }

static int compare_values(const void *left, const void *right, void *user) {
    (void)user;
    return (*(const int64_t *)left > *(const int64_t *)right) - (*(const int64_t *)left < *(const int64_t *)right);
}

static int never_cancel(double fraction, void *user) {
    (void)fraction, (void)user;
    return 0;
}

static lcis_solver *random_solver(lcis_order order) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, order, 1 + below(3));
    if (below(2)) CHECK_OK(lcis_solver_set_progress(solver, never_cancel, NULL));
    CHECK_OK(lcis_solver_set_comparator(solver, compare_values, NULL));
    return solver;
}

/* A slow rise of `trend` in all, under noise of `symbols` values. */
static lcis_sequence random_sequence(size_t length, size_t symbols, size_t trend) {
    int64_t *values = malloc((length + 1) * sizeof *values);
    CHECK(values);
    for (size_t i = 0; i < length; ++i) values[i] = (int64_t)((uint64_t)i * trend / length + below(symbols));
    return sequence_of(values, length);
}

static void free_all(const lcis_sequence *sequences, size_t count) {
    for (size_t k = 0; k < count; ++k) free((void *)sequences[k].data);
}

static void check_group_in(lcis_order order, const lcis_sequence *given, size_t count, size_t answer) {
    lcis_solver *solver = random_solver(order);
    lcis_sequence members[MOST_MEMBERS];
    lcis_type type = below(4) ? LCIS_TYPE_I64 : LCIS_TYPE_CUSTOM;
    for (size_t k = 0; k < count; ++k) members[k] = given[k], members[k].type = type;
    size_t length, minimum = below(4) ? 0 : answer + below(2);
    if (minimum > answer) answer = 0;
    lcis_result *result;
    CHECK_OK(lcis_solver_set_min_length(solver, minimum));
    CHECK_OK(lcis_solver_length_n(solver, members, count, &length));
    CHECK_EQUAL(length, answer);
    CHECK_OK(lcis_solver_solve_n(solver, members, count, &result));
    CHECK_EQUAL(lcis_result_length(result), answer);
    const size_t *first = lcis_result_indices(result, 0);
    for (size_t k = 0; k < count; ++k) {
        const size_t *at = lcis_result_indices(result, k);
        for (size_t i = 0; i < answer; ++i) {
            CHECK(at[i] < members[k].length && value_at(members[k], at[i]) == value_at(members[0], first[i]));
            CHECK(i == 0 || at[i - 1] < at[i]);
            CHECK(i == 0 || may_follow(order, value_at(members[k], at[i - 1]), value_at(members[k], at[i])));
        }
    }
    lcis_result_free(result), lcis_solver_free(solver);
}

/* The rising orders, and then on mirrored values the falling ones. Each member has values of its own. */
static void check_group(const lcis_sequence *members, size_t count, size_t increasing, size_t non_decreasing) {
    check_group_in(LCIS_ORDER_INCREASING, members, count, increasing);
    check_group_in(LCIS_ORDER_NON_DECREASING, members, count, non_decreasing);
    for (size_t k = 0; k < count; ++k) mirror(members[k]);
    check_group_in(LCIS_ORDER_DECREASING, members, count, increasing);
    check_group_in(LCIS_ORDER_NON_INCREASING, members, count, non_decreasing);
    for (size_t k = 0; k < count; ++k) mirror(members[k]);
}

/* A copy with about one value in `rarity` preceded by another from the sequence, or with none if that is 0. */
static lcis_sequence supersequence(lcis_sequence sequence, size_t rarity) {
    int64_t *values = malloc((2 * sequence.length + 1) * sizeof *values);
    size_t length = 0;
    CHECK(values);
    for (size_t i = 0; i < sequence.length; ++i) {
        if (rarity && !below(rarity)) values[length++] = value_at(sequence, below(sequence.length));
        values[length++] = value_at(sequence, i);
    }
    return sequence_of(values, length);
}

/* One sequence has the answer of a pair whose sides both equal it. */
static void one_sequence(const char *name, size_t size) {
    printf("one of %s, %zu values\n", name, size), fflush(stdout);
    pair input = make_pair(name, size, below(1000));
    const lcis_sequence twins[] = {input.a, supersequence(input.a, 0)};
    known given = solved((pair){twins[0], twins[1]});
    for (size_t count = 1; count <= 2; ++count) check_group(twins, count, given.increasing, given.non_decreasing);
    free_all(twins + 1, 1), free_pair(input);
}

/* A third sequence that holds all of the first changes no answer. */
static void a_pair_and_a_supersequence(const char *name, size_t size) {
    printf("three of %s, %zu values\n", name, size), fflush(stdout);
    known given = solved(make_pair(name, size, below(1000)));
    const lcis_sequence members[] = {supersequence(given.input.a, 5), given.input.a, given.input.b};
    check_group(members, COUNT(members), given.increasing, given.non_decreasing);
    free_all(members, COUNT(members));
}

/* A position in each member, all with one value. */
typedef struct tuple {
    size_t at[MOST_MEMBERS], level;
} tuple;

static tuple tuples[MOST_TUPLES];
static size_t tuple_count;

/* Lists every way to complete `partial` from member `k` on, in the order of their positions. */
static void list_tuples(const lcis_sequence *members, size_t count, size_t k, tuple partial) {
    if (k == count) {
        if (tuple_count < MOST_TUPLES) tuples[tuple_count++] = partial;
        return;
    }
    for (partial.at[k] = 0; partial.at[k] < members[k].length && tuple_count < MOST_TUPLES; ++partial.at[k])
        if (value_at(members[k], partial.at[k]) == value_at(members[0], partial.at[0]))
            list_tuples(members, count, k + 1, partial);
}

/* The definition: tries every listed tuple before each. */
static size_t longest_chain_of_tuples(const lcis_sequence *members, size_t count, lcis_order order) {
    size_t longest = 0;
    for (tuple *last = tuples; last < tuples + tuple_count; ++last) {
        last->level = 1;
        for (const tuple *before = last; before-- > tuples;) {
            if (before->level < last->level) continue;
            int precedes = may_follow(order, value_at(members[0], before->at[0]), value_at(members[0], last->at[0]));
            for (size_t k = 0; k < count; ++k) precedes &= before->at[k] < last->at[k];
            if (precedes) last->level = before->level + 1;
        }
        if (last->level > longest) longest = last->level;
    }
    return longest;
}

/* Cuts the members short until the definition can be tried on them. Frees them. */
static void check_by_definition(lcis_sequence *members, size_t count) {
    for (;;) {
        tuple_count = 0;
        list_tuples(members, count, 0, (tuple){{0}, 0});
        if (tuple_count < MOST_TUPLES) break;
        for (size_t k = 0; k < count; ++k) members[k].length -= members[k].length / 8 + 1;
    }
    printf("%zu sequences of %zu values, %zu tuples\n", count, members[0].length, tuple_count), fflush(stdout);
    size_t increasing = longest_chain_of_tuples(members, count, LCIS_ORDER_INCREASING);
    check_group(members, count, increasing, longest_chain_of_tuples(members, count, LCIS_ORDER_NON_DECREASING));
    free_all(members, count);
}

static void unrelated(size_t count, size_t length, size_t symbols, size_t trend) {
    lcis_sequence members[MOST_MEMBERS];
    for (size_t k = 0; k < count; ++k) members[k] = random_sequence(length, symbols, trend);
    check_by_definition(members, count);
}

/* Among many permutations few tuples dominate another, so the fronts are large and searched often. */
static void permutations(size_t count, size_t length) {
    lcis_sequence members[MOST_MEMBERS];
    for (size_t k = 0; k < count; ++k) {
        pair input = make_pair("permutation", length, below(1000000));
        members[k] = input.a;
        free_all(&input.b, 1);
    }
    check_by_definition(members, count);
}

/* `count` sequences of up to `short_length` values, of which the last few have up to `long_length`. */
typedef struct axis {
    size_t count, short_length, long_count, long_length;
} axis;

static lcis_sequence *random_axis(axis shape, size_t symbols) {
    lcis_sequence *sequences = malloc((shape.count + 1) * sizeof *sequences);
    CHECK(sequences);
    for (size_t k = 0; k < shape.count; ++k) {
        int is_long = k + shape.long_count >= shape.count;
        size_t length = is_long ? shape.long_length - below(shape.long_length / 4) : below(shape.short_length + 1);
        sequences[k] = random_sequence(length, symbols, 0);
        /* Every other value of a long one is rare, which makes the alphabet large. */
        for (size_t i = 0; is_long && i < length; i += 2) ((int64_t *)sequences[k].data)[i] = (int64_t)below(1 << 30);
    }
    return sequences;
}

/* With no columns, they are the rows. The oracle sees a sample of a large matrix, and no very long pair. */
static void matrix(lcis_order order, axis row_shape, axis column_shape, size_t symbols, size_t limit) {
    printf("matrix of %zu by %zu, order %u\n", row_shape.count, column_shape.count, (unsigned)order), fflush(stdout);
    lcis_sequence *rows = random_axis(row_shape, symbols), *others = random_axis(column_shape, symbols);
    lcis_sequence *columns = column_shape.count ? others : rows;
    size_t width = column_shape.count ? column_shape.count : row_shape.count, cells = row_shape.count * width;
    uint32_t *lengths = malloc(cells * sizeof *lengths);
    lcis_solver *solver = random_solver(order);
    CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
    CHECK_OK(lcis_solver_matrix(solver, rows, row_shape.count, columns, width, lengths));
    for (size_t cell = 0; cell < cells; cell += 1 + below(1 + cells / 2000)) {
        pair input = {rows[cell / width], columns[cell % width]};
        if (input.a.length <= 10000 || input.b.length <= 10000) CHECK_EQUAL(lengths[cell], oracle(input, order));
    }
    free_all(rows, row_shape.count), free_all(others, column_shape.count);
    free(rows), free(others), free(lengths), lcis_solver_free(solver);
}

int main(int argc, char **argv) {
    dice = argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    for (const family *kind = families; kind->name; ++kind) {
        one_sequence(kind->name, 16 + below(50));
        one_sequence(kind->name, 8000);
        a_pair_and_a_supersequence(kind->name, 1200);
    }
    a_pair_and_a_supersequence("near-sorted", 26000);
    /* The sides favour different symbols, each often enough for the joint bound. */
    a_pair_and_a_supersequence("offset", 5000);
    const size_t counts[] = {3, 4, 5, MOST_MEMBERS};
    for (size_t i = 0; i < COUNT(counts); ++i) {
        unrelated(counts[i], 60, 4, 0);
        unrelated(counts[i], 600, 100, 0);
        unrelated(counts[i], 4000, 2000, 0);
        unrelated(counts[i], 3000, 4, 2000);
    }
    permutations(MOST_MEMBERS, 5000);
    const axis none = {0, 0, 0, 0};
    for (lcis_order order = 0; order < 4; ++order) {
        matrix(order, (axis){50, 100, 2, 3000}, none, 40, 0);
        matrix(order, (axis){70, 60, 1, 2000}, (axis){20, 200, 1, 2000}, 300, 0);
        /* One pair is most of the work. */
        matrix(order, (axis){2, 40, 1, 10000}, (axis){3, 40, 1, 10000}, 200, 0);
        /* The ranks do not fit. */
        matrix(order, (axis){2, 100, 0, 0}, (axis){300, 600, 0, 0}, 50, 200000);
    }
    /* Over 65,535 symbols, which need 32-bit lanes. */
    matrix(LCIS_ORDER_INCREASING, (axis){12, 60, 1, 180000}, none, 40, 0);
    matrix(LCIS_ORDER_NON_INCREASING, (axis){12, 60, 1, 180000}, none, 40, 0);
    return 0;
}
