/* Bad arguments to the calls on points get their status, and name their place. */
#include "table.h"

#include <float.h>
#include <math.h>

#define CHECK_INVALID(call) CHECK_EQUAL(call, LCIS_ERROR_INVALID_ARGUMENT)

enum { ROWS = 3 };

static void each_call_gives(lcis_status status, lcis_solver *solver, const table *input, const lcis_sequence *views) {
    for (table_entry which = LATEST; which < TABLE_ENTRIES; ++which)
        CHECK_EQUAL(call_on_table(which, solver, input, views), status);
}

/* With `bad` in the place of one column, each call fails, and its message starts with that column's name. */
static void refused(lcis_solver *solver, const table *input, int column, lcis_sequence bad, lcis_status status,
                    const char *rest) {
    const char *names[] = {"values", "x", "weights", "groups"};
    char start[64];
    lcis_sequence views[COLUMNS];
    view_table(input, 0, views);
    views[column] = bad;
    each_call_gives(status, solver, input, views);
    snprintf(start, sizeof start, "%s%s", names[column], rest);
    CHECK(!strncmp(lcis_solver_error(solver), start, strlen(start)));
}

static void bad_columns(lcis_solver *solver, const table *input) {
    static const double nan[] = {1, NAN, NAN}, infinite[] = {1, 2, -INFINITY}, huge[] = {DBL_MAX, 1, DBL_MAX};
    const lcis_sequence invalid[] = {
        {NULL, ROWS, LCIS_TYPE_I64, 8},          {nan, ROWS, 0, 8},
        {nan, ROWS, LCIS_TYPE_I64, 7},           {nan, ROWS, LCIS_TYPE_CUSTOM, 0},
        {nan, ROWS, LCIS_TYPE_I64, PTRDIFF_MIN},
    };
    for (int column = 0; column < COLUMNS; ++column) {
        for (size_t i = 0; i < COUNT(invalid); ++i)
            refused(solver, input, column, invalid[i], LCIS_ERROR_INVALID_ARGUMENT, " has ");
        refused(solver, input, column, (lcis_sequence){nan, ROWS, LCIS_TYPE_F64, 8}, LCIS_ERROR_NAN, "[1] is NaN");
        if (column == VALUES) continue;
        refused(solver, input, column, (lcis_sequence){NULL, SIZE_MAX, 0, 0}, LCIS_ERROR_TOO_LONG, " is longer");
        refused(solver, input, column, (lcis_sequence){nan, 1, LCIS_TYPE_F64, 8}, LCIS_ERROR_INVALID_ARGUMENT, " and ");
    }
    refused(solver, input, WEIGHTS, (lcis_sequence){infinite, ROWS, LCIS_TYPE_F64, 8}, LCIS_ERROR_INVALID_ARGUMENT,
            "[2] is infinite");
    refused(solver, input, WEIGHTS, (lcis_sequence){huge, ROWS, LCIS_TYPE_CUSTOM, 8}, LCIS_ERROR_INVALID_ARGUMENT,
            " must be numbers");
    lcis_sequence views[COLUMNS];
    view_table(input, 0, views);
    views[WEIGHTS] = (lcis_sequence){huge, ROWS, LCIS_TYPE_F64, 8};
    each_call_gives(LCIS_ERROR_INVALID_ARGUMENT, solver, input, views);
}

/* Where the number of rows is not known, or is refused, the arrays are left alone. */
static void bad_pointers(lcis_solver *solver, const table *input) {
    const lcis_sequence good = sequence_of(input->columns[VALUES], ROWS),
                        too_long = {NULL, (size_t)LCIS_MAX_LENGTH + 1, LCIS_TYPE_I64, 8};
    const lcis_points fine = {&good, NULL, NULL, NULL}, no_values = {NULL, &good, NULL, NULL},
                      too_many = {&too_long, NULL, NULL, NULL}, *bad[] = {NULL, &no_values, &too_many};
    double score = 7;
    uint8_t membership = 7;
    lcis_result *result;
    for (size_t i = 0; i < COUNT(bad); ++i) {
        const lcis_status status = bad[i] == &too_many ? LCIS_ERROR_TOO_LONG : LCIS_ERROR_INVALID_ARGUMENT;
        result = (lcis_result *)&score;
        CHECK_EQUAL(lcis_solver_chain(solver, bad[i], LCIS_TIES_LATEST, &result), status);
        CHECK_EQUAL(lcis_solver_scores(solver, bad[i], &score, &membership), status);
        CHECK(!result && score == 7 && membership == 7);
    }
    CHECK_INVALID(lcis_solver_chain(solver, &fine, LCIS_TIES_EARLIEST + 1, &result));
    CHECK_INVALID(lcis_solver_chain(solver, &fine, LCIS_TIES_LATEST, NULL));
    CHECK_OK(lcis_solver_scores(solver, &fine, NULL, NULL));
    CHECK(lcis_result_weight(NULL) == 0);
}

static void bad_options(lcis_solver *solver, const table *input) {
    lcis_sequence views[COLUMNS];
    view_table(input, 1 << LABELS, views);
    each_call_gives(LCIS_ERROR_INVALID_ARGUMENT, NULL, input, views);
    for (lcis_algorithm algorithm = 3; algorithm-- > 0;) {
        CHECK_OK(lcis_solver_set_algorithm(solver, algorithm));
        each_call_gives(algorithm == LCIS_ALGORITHM_AUTO ? LCIS_OK : LCIS_ERROR_INVALID_ARGUMENT, solver, input, views);
    }
    CHECK_OK(lcis_solver_set_comparator(solver, NULL, NULL));
    each_call_gives(LCIS_ERROR_INVALID_ARGUMENT, solver, input, views);
}

int main(void) {
    table *input = new_table(ROWS, ALL_COLUMNS, 5, 1, LCIS_ORDER_INCREASING, 1);
    lcis_solver *solver = solver_for(input);
    bad_columns(solver, input);
    bad_pointers(solver, input);
    bad_options(solver, input);
    lcis_solver_free(solver), free_table(input);
    return 0;
}
