/* Bad arguments to the calls on one sequence, on several and on a matrix get their status, and name their place. */
#include "group.h"

#include <math.h>

#define CHECK_INVALID(call) CHECK_EQUAL(call, LCIS_ERROR_INVALID_ARGUMENT)
#define CHECK_MESSAGE(solver, text) CHECK(!strcmp(lcis_solver_error(solver), text))

static const int64_t values[] = {1, 2, 3};
static const lcis_sequence good = {values, 3, LCIS_TYPE_I64, sizeof *values};

static void one_sequence(void) {
    size_t length = 1;
    lcis_result *result = (lcis_result *)&length;
    CHECK_INVALID(lcis_lis_length(NULL, 1, &length));
    CHECK_INVALID(lcis_lis_solve(NULL, 1, &result));
    CHECK(length == 0 && !result);
    CHECK_INVALID(lcis_lis_length(values, 3, NULL));
    CHECK_INVALID(lcis_lis_solve(values, 3, NULL));
    CHECK_EQUAL(lcis_lis_length(NULL, SIZE_MAX, &length), LCIS_ERROR_TOO_LONG);
    CHECK_EQUAL(lcis_lis_solve(values, (size_t)LCIS_MAX_LENGTH + 1, &result), LCIS_ERROR_TOO_LONG);
    CHECK_OK(lcis_lis_solve(NULL, 0, &result));
    check_common(&good, 1, LCIS_ORDER_INCREASING, result, 0);
    lcis_result_free(result);
    CHECK(lcis_result_sequence_count(NULL) == 0 && !lcis_result_indices(NULL, 0));
}

static void counts(lcis_solver *solver) {
    static lcis_sequence most[LCIS_MAX_SEQUENCES];
    for (size_t k = 0; k < COUNT(most); ++k) most[k] = good;
    const int64_t other[] = {3, 1, 2};
    most[COUNT(most) - 1].data = other;
    size_t length, refused[] = {0, LCIS_MAX_SEQUENCES + 1, SIZE_MAX};
    lcis_result *result;
    CHECK_OK(lcis_solver_solve_n(solver, most, COUNT(most), &result));
    check_common(most, COUNT(most), LCIS_ORDER_INCREASING, result, 2);
    lcis_result_free(result);
    /* Nothing is read: the array has one sequence. */
    for (size_t i = 0; i < COUNT(refused); ++i) {
        CHECK_INVALID(lcis_solver_length_n(solver, &good, refused[i], &length));
        CHECK_INVALID(lcis_solver_solve_n(solver, &good, refused[i], &result));
    }
    CHECK_INVALID(lcis_solver_length_n(solver, NULL, 1, &length));
    CHECK_INVALID(lcis_solver_length_n(solver, &good, 1, NULL));
    CHECK_INVALID(lcis_solver_solve_n(solver, &good, 1, NULL));
}

static void matrix_sizes(lcis_solver *solver) {
    uint32_t length = 7;
    CHECK_OK(lcis_solver_matrix(solver, NULL, 0, NULL, 0, NULL));
    CHECK_OK(lcis_solver_matrix(solver, NULL, SIZE_MAX, NULL, 0, NULL));
    CHECK_OK(lcis_solver_matrix(solver, NULL, 0, &good, 1, &length));
    const size_t root = (size_t)1 << 4 * sizeof(size_t);
    const size_t overflowing[][2] = {{SIZE_MAX, 2}, {root, root}, {root / 2, root / 2}, {1, SIZE_MAX / 16}};
    for (size_t i = 0; i < COUNT(overflowing); ++i)
        CHECK_INVALID(lcis_solver_matrix(solver, &good, overflowing[i][0], &good, overflowing[i][1], &length));
    CHECK_EQUAL(length, 7);
    CHECK_INVALID(lcis_solver_matrix(solver, &good, 1, &good, 1, NULL));
    CHECK_INVALID(lcis_solver_matrix(solver, NULL, 1, &good, 1, &length));
    CHECK_EQUAL(length, 0);
    CHECK_INVALID(lcis_solver_matrix(solver, &good, 1, NULL, 1, &length));
}

static void bad_sequences(lcis_solver *solver) {
    const lcis_sequence bad[] = {
        {NULL, 3, LCIS_TYPE_I64, 8},        {values, 3, 0, 8},
        {values, 3, LCIS_TYPE_U64, 8},      {values, 3, LCIS_TYPE_CUSTOM, 8},
        {values, 2, LCIS_TYPE_I64, 7},      {values, 2, LCIS_TYPE_I64, PTRDIFF_MIN},
        {NULL, SIZE_MAX, LCIS_TYPE_I64, 8},
    };
    group *input = new_group(3, 10, 5, LCIS_ORDER_INCREASING, 1);
    lcis_sequence views[3];
    for (group_entry which = GROUP_LENGTH; which < GROUP_ENTRIES; ++which) {
        for (size_t i = 0; i < 3 * COUNT(bad); ++i) {
            view_group(input, 0, views);
            views[i % 3] = bad[i / 3];
            CHECK_EQUAL(call_on_group(which, solver, input, views, 0),
                        bad[i / 3].length == SIZE_MAX ? LCIS_ERROR_TOO_LONG : LCIS_ERROR_INVALID_ARGUMENT);
        }
        CHECK_INVALID(call_on_group(which, NULL, input, input->sequences, 0));
        CHECK_OK(call_on_group(which, solver, input, input->sequences, 0));
    }
    free_group(input);
}

/* The first NaN is named, on any number of threads, and even where no element is needed. */
static void places_of_nan(lcis_solver *solver) {
    static double clean[3000], spoilt[3000];
    spoilt[17] = spoilt[2999] = NAN;
    const lcis_sequence none = {NULL, 0, LCIS_TYPE_F64, 8}, fine = {clean, 3000, LCIS_TYPE_F64, 8},
                        nan = {spoilt, 3000, LCIS_TYPE_F64, 8}, all[] = {none, fine, nan, nan};
    size_t length;
    uint32_t lengths[16];
    CHECK_OK(lcis_solver_set_threads(solver, 2));
    CHECK_EQUAL(lcis_solver_length_n(solver, all, 4, &length), LCIS_ERROR_NAN);
    CHECK_MESSAGE(solver, "sequences[2][17] is NaN");
    CHECK_EQUAL(lcis_solver_length_n(solver, all + 1, 2, &length), LCIS_ERROR_NAN);
    CHECK_MESSAGE(solver, "sequences[1][17] is NaN");
    for (size_t count = 1; count <= 2; ++count) {
        CHECK_EQUAL(lcis_solver_length_n(solver, all + 2, count, &length), LCIS_ERROR_NAN);
        CHECK_MESSAGE(solver, "sequences[0][17] is NaN");
    }
    CHECK_EQUAL(lcis_solver_matrix(solver, all, 4, all, 4, lengths), LCIS_ERROR_NAN);
    CHECK_MESSAGE(solver, "rows[2][17] is NaN");
    CHECK_EQUAL(lcis_solver_matrix(solver, all, 1, all + 1, 3, lengths), LCIS_ERROR_NAN);
    CHECK_MESSAGE(solver, "columns[1][17] is NaN");
}

int main(void) {
    lcis_solver *solver = lcis_solver_new();
    one_sequence();
    counts(solver);
    matrix_sizes(solver);
    bad_sequences(solver);
    places_of_nan(solver);
    lcis_solver_free(solver);
    return 0;
}
