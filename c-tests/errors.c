/* Bad arguments get their status, and leave the solver usable. */
#include "check.h"

static const int64_t values[] = {1, 2, 3};
static const lcis_sequence good = {values, 3, LCIS_TYPE_I64, sizeof *values};

static void check_usable(lcis_solver *solver) {
    size_t length;
    CHECK_OK(call(SOLVE, solver, (pair){good, good}, LCIS_ORDER_INCREASING, &length));
    CHECK_EQUAL(length, 3);
}

static void check_refused(lcis_solver *solver, lcis_sequence bad, lcis_status expected) {
    size_t length;
    for (entry which = LENGTH; which < ENTRIES; ++which) {
        CHECK_EQUAL(call(which, solver, (pair){bad, good}, 0, &length), expected);
        CHECK_EQUAL(call(which, solver, (pair){good, bad}, 0, &length), expected);
    }
    check_usable(solver);
}

static void bad_sequences(lcis_solver *solver) {
    const lcis_sequence invalid[] = {
        {NULL, 3, LCIS_TYPE_I64, 8},
        {values, 3, 0, 8},
        {values, 0, 11, 8},
        {values, 3, LCIS_TYPE_U64, 8},
        {values, 2, LCIS_TYPE_I64, 0},
        {values, 2, LCIS_TYPE_I64, 7},
        {values, 2, LCIS_TYPE_I64, -7},
        {values, 2, LCIS_TYPE_I64, PTRDIFF_MAX},
        {values, 2, LCIS_TYPE_I64, PTRDIFF_MIN},
        /* These run off the bottom of memory. */
        {(const void *)(UINTPTR_MAX / 8), 2, LCIS_TYPE_I64, PTRDIFF_MIN / 2},
        {(const void *)8, 2, LCIS_TYPE_I64, -16},
        /* These run off the top. */
        {values, LCIS_MAX_LENGTH, LCIS_TYPE_I64, PTRDIFF_MAX / 1000},
        {(const void *)(UINTPTR_MAX - 8), 2, LCIS_TYPE_I64, 8},
    };
    for (size_t i = 0; i < COUNT(invalid); ++i) check_refused(solver, invalid[i], LCIS_ERROR_INVALID_ARGUMENT);
    check_refused(solver, sequence_of(values, (size_t)LCIS_MAX_LENGTH + 1), LCIS_ERROR_TOO_LONG);
    check_refused(solver, sequence_of(values, SIZE_MAX), LCIS_ERROR_TOO_LONG);

    /* One element needs no stride. */
    size_t length;
    CHECK_OK(lcis_solver_length(solver, &(lcis_sequence){values, 1, LCIS_TYPE_I64, 0}, &good, &length));
    CHECK_EQUAL(length, 1);
}

#define CHECK_INVALID(call) CHECK_EQUAL(call, LCIS_ERROR_INVALID_ARGUMENT)

static void null_pointers(lcis_solver *solver) {
    size_t length = 1;
    lcis_result *result = (lcis_result *)&length;
    CHECK_INVALID(lcis_length(NULL, 1, values, 3, &length));
    CHECK_INVALID(lcis_solve(values, 3, NULL, 1, &result));
    CHECK(length == 0 && result == NULL);
    CHECK_INVALID(lcis_length(values, 3, values, 3, NULL));
    CHECK_INVALID(lcis_solve(values, 3, values, 3, NULL));
    for (entry which = LENGTH; which < ENTRIES; ++which)
        CHECK_INVALID(call(which, NULL, (pair){good, good}, 0, &length));
    CHECK_INVALID(lcis_solver_length(solver, NULL, &good, &length));
    CHECK_INVALID(lcis_solver_solve(solver, &good, NULL, &result));
    CHECK(!strcmp(lcis_solver_error(solver), "b is NULL"));
    CHECK_INVALID(lcis_solver_length(solver, &good, &good, NULL));
    CHECK_INVALID(lcis_solver_solve(solver, &good, &good, NULL));
    CHECK_INVALID(lcis_solver_significant_pairs(solver, &good, &good, NULL, NULL, NULL));
    CHECK_INVALID(lcis_solver_prefix_table(solver, &good, &good, NULL));

    lcis_result_free(NULL), lcis_solver_free(NULL), lcis_solver_trim(NULL), lcis_prefix_table_free(NULL);
    CHECK(lcis_result_length(NULL) == 0 && !lcis_result_a_indices(NULL) && !lcis_result_b_indices(NULL));
    CHECK(lcis_prefix_table_length(NULL, 1, 1) == 0 && !strcmp(lcis_solver_error(NULL), ""));
}

/* Each setter, with a value that would spoil `check_usable` if it were taken. */
static void check_setters(lcis_solver *solver, lcis_status expected) {
    CHECK_EQUAL(lcis_solver_set_algorithm(solver, LCIS_ALGORITHM_DURAJ), expected);
    CHECK_EQUAL(lcis_solver_set_order(solver, LCIS_ORDER_NON_INCREASING), expected);
    CHECK_EQUAL(lcis_solver_set_threads(solver, 2), expected);
    CHECK_EQUAL(lcis_solver_set_memory_limit(solver, 1), expected);
    CHECK_EQUAL(lcis_solver_set_min_length(solver, 9), expected);
    CHECK_EQUAL(lcis_solver_set_progress(solver, NULL, NULL), expected);
}

static void bad_options(lcis_solver *solver) {
    check_setters(NULL, LCIS_ERROR_INVALID_ARGUMENT);
    CHECK_INVALID(lcis_solver_set_algorithm(solver, 3));
    CHECK_INVALID(lcis_solver_set_order(solver, 4));
    CHECK(*lcis_solver_error(solver));
    lcis_solver_trim(solver);
    CHECK(!*lcis_solver_error(solver));
    check_usable(solver);

    size_t length;
    lcis_solver *loose = new_solver(LCIS_ALGORITHM_DURAJ, LCIS_ORDER_NON_DECREASING, 1);
    for (entry which = LENGTH; which < ENTRIES; ++which)
        CHECK_INVALID(call(which, loose, (pair){good, good}, 0, &length));
    CHECK_OK(lcis_solver_set_order(loose, LCIS_ORDER_INCREASING));
    CHECK_OK(lcis_solver_set_memory_limit(loose, 1));
    for (entry which = LENGTH; which < ENTRIES; ++which)
        CHECK_EQUAL(call(which, loose, (pair){good, good}, 0, &length), LCIS_ERROR_MEMORY_LIMIT);
    CHECK_OK(lcis_solver_set_memory_limit(loose, 0));
    check_usable(loose);
    lcis_solver_free(loose);
}

static int reentries;

static int reenter(double fraction, void *solver) {
    (void)fraction;
    size_t length;
    for (entry which = LENGTH; which < ENTRIES; ++which)
        CHECK_EQUAL(call(which, solver, (pair){good, good}, 0, &length), LCIS_ERROR_BUSY);
    check_setters(solver, LCIS_ERROR_BUSY);
    lcis_solver_trim(solver);
    /* Other calls are fine. */
    CHECK_OK(lcis_length(values, 3, values, 3, &length));
    return ++reentries < 0;
}

static int reenter_from_pair(size_t a_index, size_t b_index, size_t length, void *solver) {
    (void)a_index, (void)b_index, (void)length;
    return reenter(0, solver);
}

static void busy(lcis_solver *solver) {
    CHECK_OK(lcis_solver_significant_pairs(solver, &good, &good, reenter_from_pair, solver, NULL));
    CHECK_EQUAL(reentries, 3);
    CHECK_OK(lcis_solver_set_progress(solver, reenter, solver));
    check_usable(solver);
    CHECK(reentries >= 5);
}

static void messages(void) {
    for (lcis_status status = LCIS_OK; status <= LCIS_ERROR_BUSY; ++status)
        for (lcis_status other = -1; other < status; ++other)
            CHECK(strcmp(lcis_status_message(status), lcis_status_message(other)));
    CHECK(*lcis_status_message(INT32_MIN) && *lcis_status_message(INT32_MAX));
    char version[40];
    snprintf(version, sizeof version, "%d.%d.%d", LCIS_VERSION_MAJOR, LCIS_VERSION_MINOR, LCIS_VERSION_PATCH);
    CHECK(!strcmp(lcis_version(), version));
}

int main(void) {
    lcis_solver *solver = lcis_solver_new();
    CHECK(!strcmp(lcis_solver_error(solver), ""));
    bad_sequences(solver);
    null_pointers(solver);
    bad_options(solver);
    busy(solver);
    messages();
    lcis_solver_free(solver);
    return 0;
}
