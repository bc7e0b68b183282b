/* Life in a host with threads of its own, and one that forks. */
#include "check.h"
#include "system.h"

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

enum { THREADS = 8 };

static pair input;
static size_t expected;
static lcis_result *shared_result;
static lcis_prefix_table *shared_table;

static void use(void *solver) {
    size_t length;
    CHECK_OK(call(SOLVE, solver, input, LCIS_ORDER_INCREASING, &length));
    CHECK_EQUAL(length, expected);
}

static void use_own_solver(void *unused) {
    (void)unused;
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, 2);
    use(solver), use(solver);
    lcis_solver_free(solver);
}

static void read_shared(void *unused) {
    (void)unused;
    check_chain(input, LCIS_ORDER_INCREASING, shared_result, expected);
    for (size_t i = 0; i < expected; ++i) {
        size_t x = lcis_result_a_indices(shared_result)[i], y = lcis_result_b_indices(shared_result)[i];
        CHECK(lcis_prefix_table_length(shared_table, x + 1, y + 1) > i);
    }
}

static void on_threads(size_t count, void (*work)(void *), void *argument) {
    thread *threads[THREADS];
    for (size_t i = 0; i < count; ++i) threads[i] = start_thread(work, argument, 0);
    for (size_t i = 0; i < count; ++i) join_thread(threads[i]);
}

int main(void) {
    input = make_pair("repeats-100", 12000, 1);
    expected = oracle(input, LCIS_ORDER_INCREASING);
    /* These are also the first calls of the process. */
    on_threads(THREADS, use_own_solver, NULL);

    lcis_solver *solver = new_solver(LCIS_ALGORITHM_QUADRATIC, LCIS_ORDER_INCREASING, 0);
    for (int move = 0; move < 3; ++move) on_threads(1, use, solver);

    CHECK_OK(lcis_solver_solve(solver, &input.a, &input.b, &shared_result));
    CHECK_OK(lcis_solver_prefix_table(solver, &input.a, &input.b, &shared_table));
    on_threads(THREADS, read_shared, NULL);

#ifndef _WIN32
    int status;
    pid_t child = fork();
    if (child == 0) use(solver), use_own_solver(NULL), _exit(0);
    use(solver);
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
#endif
    lcis_result_free(shared_result), lcis_prefix_table_free(shared_table), lcis_solver_free(solver), free_pair(input);
    return 0;
}
