/* In the test build, LCIS_FAULT causes a panic. It becomes LCIS_ERROR_INTERNAL, prints nothing and breaks nothing. */
#include "check.h"

#include <unistd.h>

int main(void) {
    FILE *captured = tmpfile();
    CHECK(captured && dup2(fileno(captured), STDERR_FILENO) == STDERR_FILENO && setenv("RUST_BACKTRACE", "1", 1) == 0);
    pair input = make_pair("repeats-10", 600, 1);
    size_t expected = oracle(input, LCIS_ORDER_INCREASING), length;

    const char *places[] = {"caller", "worker"};
    for (size_t i = 0; i < COUNT(places); ++i) {
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, 1 + i);
            for (entry which = LENGTH; which < ENTRIES; ++which) {
                CHECK(setenv("LCIS_FAULT", places[i], 1) == 0);
                pair longer = make_pair("repeats-10", 4000, 1);
                CHECK_EQUAL(call(which, solver, longer, LCIS_ORDER_INCREASING, &length), LCIS_ERROR_INTERNAL);
                free_pair(longer);
                CHECK(unsetenv("LCIS_FAULT") == 0);
                CHECK_OK(call(which, solver, input, LCIS_ORDER_INCREASING, &length));
                CHECK_EQUAL(length, expected);
            }
            lcis_solver_free(solver);
        }
    }
    CHECK(setenv("LCIS_FAULT", "caller", 1) == 0);
    CHECK_EQUAL(lcis_length(input.a.data, input.a.length, input.b.data, input.b.length, &length), LCIS_ERROR_INTERNAL);
    CHECK_EQUAL(lseek(STDERR_FILENO, 0, SEEK_END), 0);
    fclose(captured), free_pair(input);
    return 0;
}
