/* Usage: large N. On pairs too long for the oracle, AUTO agrees with the dynamic program, and its indices do not depend
   on the threads or on the handle's past. */
#include "check.h"

int main(int argc, char **argv) {
    CHECK_EQUAL(argc, 2);
    for (lcis_order order = LCIS_ORDER_INCREASING; order <= LCIS_ORDER_NON_DECREASING; ++order) {
        lcis_solver *used = new_solver(LCIS_ALGORITHM_AUTO, order, 3),
                    *quadratic = new_solver(LCIS_ALGORITHM_QUADRATIC, order, 2);
        for (const family *kind = families; kind->name; ++kind) {
            printf("%s, order %u\n", kind->name, (unsigned)order);
            pair input = make_pair(kind->name, strtoul(argv[1], NULL, 10), 2);
            lcis_solver *fresh = new_solver(LCIS_ALGORITHM_AUTO, order, 1);
            size_t expected, length;
            lcis_result *first, *second;
            CHECK_OK(call(LENGTH, quadratic, input, order, &expected));
            CHECK_OK(call(LENGTH, used, input, order, &length));
            CHECK_EQUAL(length, expected);
            CHECK_OK(lcis_solver_solve(fresh, &input.a, &input.b, &first));
            CHECK_OK(lcis_solver_solve(used, &input.a, &input.b, &second));
            check_chain(input, order, first, expected);
            CHECK(same_indices(first, second));
            lcis_result_free(first), lcis_result_free(second), lcis_solver_free(fresh), free_pair(input);
        }
        lcis_solver_free(used), lcis_solver_free(quadratic);
    }
    return 0;
}
