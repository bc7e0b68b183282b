/* In the test build, LCIS_FAULT causes a panic. It becomes LCIS_ERROR_INTERNAL, prints nothing and breaks nothing. */
#include "check.h"
#include "system.h"

int main(void) {
    capture_errors();
    set_variable("RUST_BACKTRACE", "1");
    pair input = make_pair("repeats-10", 600, 1);
    size_t expected = oracle(input, LCIS_ORDER_INCREASING), length;

    const char *places[] = {"caller", "worker"};
    for (size_t i = 0; i < COUNT(places); ++i) {
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, 1 + i);
            for (entry which = LENGTH; which < ENTRIES; ++which) {
                /* The paper's algorithm has no workers. */
                if (i == 1 && algorithm == LCIS_ALGORITHM_DURAJ && which <= SOLVE) continue;
                set_variable("LCIS_FAULT", places[i]);
                pair longer = make_pair("repeats-10", 4000, 1);
                CHECK_EQUAL(call(which, solver, longer, LCIS_ORDER_INCREASING, &length), LCIS_ERROR_INTERNAL);
                free_pair(longer);
                set_variable("LCIS_FAULT", NULL);
                CHECK_OK(call(which, solver, input, LCIS_ORDER_INCREASING, &length));
                CHECK_EQUAL(length, expected);
            }
            lcis_solver_free(solver);
        }
    }
    set_variable("LCIS_FAULT", "caller");
    CHECK_EQUAL(lcis_length(input.a.data, input.a.length, input.b.data, input.b.length, &length), LCIS_ERROR_INTERNAL);
    lcis_solver *solver = lcis_solver_new();
    const lcis_points points = {&input.a, &input.b, NULL, NULL};
    lcis_result *result;
    CHECK_EQUAL(lcis_solver_chain(solver, &points, LCIS_TIES_LATEST, &result), LCIS_ERROR_INTERNAL);
    CHECK_EQUAL(lcis_solver_scores(solver, &points, NULL, NULL), LCIS_ERROR_INTERNAL);
    lcis_solver_free(solver);
    CHECK_EQUAL(captured_bytes(), 0);
    free_pair(input);
    return 0;
}
