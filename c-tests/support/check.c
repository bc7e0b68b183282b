#include "check.h"

lcis_sequence sequence_of(const int64_t *values, size_t length) {
    return (lcis_sequence){values, length, LCIS_TYPE_I64, sizeof *values};
}

int is_strict(lcis_order order) { return order == LCIS_ORDER_INCREASING || order == LCIS_ORDER_DECREASING; }

int is_supported(lcis_algorithm algorithm, lcis_order order) {
    return algorithm != LCIS_ALGORITHM_DURAJ || is_strict(order);
}

lcis_solver *new_solver(lcis_algorithm algorithm, lcis_order order, size_t threads) {
    lcis_solver *solver = lcis_solver_new();
    CHECK_OK(lcis_solver_set_algorithm(solver, algorithm));
    CHECK_OK(lcis_solver_set_order(solver, order));
    CHECK_OK(lcis_solver_set_threads(solver, threads));
    return solver;
}

int may_follow(lcis_order order, int64_t before, int64_t after) {
    switch (order) {
    case LCIS_ORDER_INCREASING: return before < after;
    case LCIS_ORDER_NON_DECREASING: return before <= after;
    case LCIS_ORDER_DECREASING: return before > after;
    default: return before >= after;
    }
}

size_t oracle(pair input, lcis_order order) {
    const int64_t *a = input.a.data, *b = input.b.data;
    size_t *ending = calloc(input.b.length + 1, sizeof *ending), longest = 0;
    CHECK(ending);
    for (size_t i = 0; i < input.a.length; ++i) {
        for (size_t j = 0, best = 0; j < input.b.length; ++j) {
            size_t old = ending[j];
            if (a[i] == b[j] && best + 1 > old) ending[j] = best + 1;
            if (may_follow(order, b[j], a[i]) && old > best) best = old;
            if (ending[j] > longest) longest = ending[j];
        }
    }
    free(ending);
    return longest;
}

void check_chain(pair input, lcis_order order, const lcis_result *result, size_t length) {
    const int64_t *a = input.a.data, *b = input.b.data;
    const size_t *x = lcis_result_a_indices(result), *y = lcis_result_b_indices(result);
    CHECK(result);
    CHECK_EQUAL(lcis_result_length(result), length);
    CHECK(length > 0 || (!x && !y));
    for (size_t i = 0; i < length; ++i) {
        CHECK(x[i] < input.a.length && y[i] < input.b.length && a[x[i]] == b[y[i]]);
        CHECK(i == 0 || (x[i - 1] < x[i] && y[i - 1] < y[i] && may_follow(order, a[x[i - 1]], a[x[i]])));
    }
}

int same_indices(const lcis_result *first, const lcis_result *second) {
    size_t bytes = lcis_result_length(first) * sizeof(size_t);
    if (lcis_result_length(first) != lcis_result_length(second)) return 0;
    return bytes == 0 || (!memcmp(lcis_result_a_indices(first), lcis_result_a_indices(second), bytes) &&
                          !memcmp(lcis_result_b_indices(first), lcis_result_b_indices(second), bytes));
}

static int note_longest(size_t a_index, size_t b_index, size_t length, void *longest) {
    (void)a_index, (void)b_index;
    if (length > *(size_t *)longest) *(size_t *)longest = length;
    return 0;
}

lcis_status call(entry which, lcis_solver *solver, pair input, lcis_order order, size_t *length) {
    /* Each out-parameter starts as something that a failure must overwrite. */
    lcis_result *result = (lcis_result *)length;
    lcis_prefix_table *table = (lcis_prefix_table *)length;
    uint64_t count = 1;
    lcis_status status;
    *length = which == LENGTH;
    if (which == LENGTH) {
        status = lcis_solver_length(solver, &input.a, &input.b, length);
        CHECK(status == LCIS_OK || *length == 0);
    } else if (which == SOLVE) {
        status = lcis_solver_solve(solver, &input.a, &input.b, &result);
        CHECK_EQUAL(status == LCIS_OK, result != NULL);
        *length = lcis_result_length(result);
        if (result) check_chain(input, order, result, *length);
        lcis_result_free(result);
    } else if (which == PAIRS) {
        status = lcis_solver_significant_pairs(solver, &input.a, &input.b, note_longest, length, &count);
        CHECK(status == LCIS_OK ? count >= *length : count == 0);
    } else {
        status = lcis_solver_prefix_table(solver, &input.a, &input.b, &table);
        CHECK_EQUAL(status == LCIS_OK, table != NULL);
        *length = lcis_prefix_table_length(table, SIZE_MAX, SIZE_MAX);
        lcis_prefix_table_free(table);
    }
    CHECK(!solver || (status == LCIS_OK) == (*lcis_solver_error(solver) == '\0'));
    return status;
}
