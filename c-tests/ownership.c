/* Results and tables outlive their solver and their inputs. Valgrind sees any leak or stale read. */
#include "check.h"

int main(void) {
    const size_t sizes[] = {20, 5000, 300};
    for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
        lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, 2);
        lcis_result *results[COUNT(sizes)];
        lcis_prefix_table *tables[COUNT(sizes)];
        for (size_t i = 0; i < COUNT(sizes); ++i) {
            pair input = make_pair("repeats-10", sizes[i], 1);
            CHECK_OK(lcis_solver_solve(solver, &input.a, &input.b, &results[i]));
            CHECK_OK(lcis_solver_prefix_table(solver, &input.a, &input.b, &tables[i]));
            free_pair(input);
            if (i == 1) lcis_solver_trim(solver);
        }
        lcis_solver_free(solver);

        for (size_t i = 0; i < COUNT(sizes); ++i) {
            pair input = make_pair("repeats-10", sizes[i], 1);
            size_t expected = oracle(input, LCIS_ORDER_INCREASING);
            check_chain(input, LCIS_ORDER_INCREASING, results[i], expected);
            CHECK_EQUAL(lcis_prefix_table_length(tables[i], sizes[i], sizes[i]), expected);
            lcis_result_free(results[i]), lcis_prefix_table_free(tables[i]), free_pair(input);
        }
    }
    return 0;
}
