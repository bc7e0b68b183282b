/* Usage: size N [FAMILY...]. Long inputs, on a thread with a stack of 128 KiB. */
#include "check.h"
#include "system.h"

static size_t n;

static void solve_family(const char *name) {
    printf("%s\n", name), fflush(stdout);
    pair input = make_pair(name, n, 1);
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, 2);
    size_t length, traced;
    CHECK_OK(call(LENGTH, solver, input, LCIS_ORDER_INCREASING, &length));
    CHECK_OK(call(SOLVE, solver, input, LCIS_ORDER_INCREASING, &traced));
    CHECK_EQUAL(traced, length);
    if (!strcmp(name, "near-sorted") && n <= 1000000) {
        CHECK_OK(lcis_solver_set_algorithm(solver, LCIS_ALGORITHM_DURAJ));
        CHECK_OK(call(SOLVE, solver, input, LCIS_ORDER_INCREASING, &traced));
        CHECK_EQUAL(traced, length);
    }
    lcis_solver_free(solver), free_pair(input);
}

/* Both sides cycle down through 16 values, and end with two higher ones in opposite orders. That makes n^2 / 16
   matching pairs, and the answer 17. */
static void many_matching_pairs(void) {
    pair input = make_pair("bytes", n, 1);
    int64_t *a = (int64_t *)input.a.data, *b = (int64_t *)input.b.data;
    for (size_t i = 0; i < n; ++i) a[i] = b[i] = 15 - (int64_t)(i % 16);
    a[n - 2] = b[n - 1] = 16, a[n - 1] = b[n - 2] = 17;
    CHECK((uint64_t)n * n / 16 > (uint64_t)1 << 32);
    lcis_solver *solver = lcis_solver_new();
    for (entry which = LENGTH; which < ENTRIES; ++which) {
        size_t length;
        CHECK_OK(call(which, solver, input, LCIS_ORDER_INCREASING, &length));
        CHECK_EQUAL(length, 17);
    }
    lcis_solver_free(solver), free_pair(input);
}

static void run(void *arguments) {
    char **names = arguments;
    many_matching_pairs();
    for (const family *kind = families; !names[0] && kind->name; ++kind) solve_family(kind->name);
    for (; *names; ++names) solve_family(*names);
}

int main(int argc, char **argv) {
    CHECK(argc >= 2);
    n = strtoul(argv[1], NULL, 10);
    join_thread(start_thread(run, argv + 2, 128 << 10));
    return 0;
}
