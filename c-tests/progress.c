/* The progress callback's contract, and cancelling at each report in turn. The test build reports in every phase. */
#include "check.h"
#include "system.h"
#include "watch.h"

static size_t cancel_at_each_report(entry which, lcis_solver *solver, pair input, lcis_order order) {
    size_t expected = oracle(input, order), length;
    for (size_t fatal = 1;; ++fatal) {
        watch seen = {this_thread(), 0, fatal, 0};
        CHECK_OK(lcis_solver_set_progress(solver, report, &seen));
        lcis_status status = call(which, solver, input, order, &length);
        if (seen.reports < fatal) {
            CHECK_OK(status);
            CHECK(length == expected && seen.fraction == 1);
            /* Once cleared, it is not called. */
            CHECK_OK(lcis_solver_set_progress(solver, NULL, &seen));
            CHECK_OK(call(which, solver, input, order, &length));
            return fatal - 1;
        }
        CHECK_EQUAL(status, LCIS_ERROR_CANCELLED);
        CHECK_EQUAL(seen.reports, fatal);
    }
}

int main(void) {
    const char *names[] = {"repeats-10", "wide", "walk"};
    size_t cancelled = 0;
    for (size_t i = 0; i < COUNT(names); ++i) {
        pair input = make_pair(names[i], 90, 3);
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            lcis_order order = algorithm == LCIS_ALGORITHM_DURAJ ? LCIS_ORDER_DECREASING : (lcis_order)i;
            lcis_solver *solver = new_solver(algorithm, order, 1 + i % 2);
            entry last = algorithm == LCIS_ALGORITHM_AUTO && is_strict(order) ? TABLE : SOLVE;
            for (entry which = LENGTH; which <= last; ++which)
                cancelled += cancel_at_each_report(which, solver, input, order);
            lcis_solver_free(solver);
        }
        free_pair(input);
    }
    printf("%zu calls cancelled\n", cancelled);
    return 0;
}
