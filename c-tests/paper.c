/* Significant pairs and the prefix table, against the paper's figures and the oracle. */
#include "check.h"

static int mark(size_t a_index, size_t b_index, size_t length, void *grid) {
    size_t *cell = &((size_t (*)[7])grid)[a_index][b_index];
    CHECK_EQUAL(*cell, 0);
    *cell = length;
    return 0;
}

static void figure_2(lcis_solver *solver) {
    const int64_t a[] = {1, 3, 5, 2, 5, 4, 5}, b[] = {1, 2, 5, 3, 5, 4, 5};
    const size_t expected[7][7] = {[0][0] = 1, [1][3] = 2, [2][2] = 2, [2][4] = 3,
                                   [3][1] = 2, [4][2] = 3, [5][5] = 3, [6][6] = 4};
    size_t found[7][7] = {{0}};
    pair input = {sequence_of(a, 7), sequence_of(b, 7)};
    uint64_t count;
    CHECK_OK(lcis_solver_significant_pairs(solver, &input.a, &input.b, mark, found, &count));
    CHECK_EQUAL(count, 8);
    CHECK(!memcmp(found, expected, sizeof found));
}

typedef struct tally {
    const int64_t *a;
    int64_t last_value, least_tau;
    uint64_t taus, calls, fatal;
} tally;

static int count_taus(size_t a_index, size_t b_index, size_t length, void *user) {
    (void)b_index, (void)length;
    tally *seen = user;
    CHECK(seen->a[a_index] >= seen->last_value);
    seen->last_value = seen->a[a_index];
    seen->taus += seen->last_value >= seen->least_tau;
    return ++seen->calls == seen->fatal;
}

/* Appendix B: the pair of order k has k 4^k significant pairs on its top k symbols. */
static void separator_pairs(lcis_solver *solver) {
    const uint64_t totals[] = {9, 54, 284, 1400};
    for (int order = 1; order <= 6; ++order) {
        pair input = appendix_b(order);
        const int64_t *a = input.a.data;
        tally seen = {a, 0, a[input.a.length - 1], 0, 0, 0}, stopped = seen;
        uint64_t count, counted;
        CHECK_OK(lcis_solver_significant_pairs(solver, &input.a, &input.b, count_taus, &seen, &count));
        CHECK_OK(lcis_solver_significant_pairs(solver, &input.a, &input.b, NULL, NULL, &counted));
        CHECK_EQUAL(seen.taus, (uint64_t)order << 2 * order);
        CHECK(count == seen.calls && counted == count && (order > 4 || count == totals[order - 1]));

        stopped.fatal = count / 2;
        CHECK_EQUAL(lcis_solver_significant_pairs(solver, &input.a, &input.b, count_taus, &stopped, &count),
                    LCIS_ERROR_CANCELLED);
        CHECK(count == 0 && stopped.calls == stopped.fatal);
        free_pair(input);
    }
}

static void every_prefix(lcis_order order) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, order, 1);
    CHECK_OK(lcis_solver_set_min_length(solver, 1000));
    for (const family *kind = families; kind->name; ++kind) {
        pair input = make_pair(kind->name, 30, 5), prefix = input;
        lcis_prefix_table *table;
        CHECK_OK(lcis_solver_prefix_table(solver, &input.a, &input.b, &table));
        for (size_t x = 0; x <= 31; ++x) {
            for (size_t y = 0; y <= 31; ++y) {
                prefix.a.length = x < input.a.length ? x : input.a.length;
                prefix.b.length = y < input.b.length ? y : input.b.length;
                CHECK_EQUAL(lcis_prefix_table_length(table, x, y), oracle(prefix, order));
            }
        }
        lcis_prefix_table_free(table), free_pair(input);
    }
    lcis_solver_free(solver);
}

int main(void) {
    lcis_solver *solver = lcis_solver_new();
    figure_2(solver);
    separator_pairs(solver);
    lcis_solver_free(solver);
    every_prefix(LCIS_ORDER_INCREASING);
    every_prefix(LCIS_ORDER_DECREASING);
    return 0;
}
