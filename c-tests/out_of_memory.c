/* Refuses each allocation in turn. Every call gives the right answer or LCIS_ERROR_OUT_OF_MEMORY, and leaks nothing. */
#include "allocator.h"
#include "check.h"

#include <sys/wait.h>
#include <unistd.h>

typedef struct trial {
    pair input;
    size_t expected, threads;
    entry which;
    /* With no solver, lcis_length or lcis_solve is called. */
    int has_solver;
    lcis_algorithm algorithm;
    lcis_order order;
} trial;

static lcis_status call_plain(entry which, pair input, size_t *length) {
    lcis_result *result;
    if (which == LENGTH) return lcis_length(input.a.data, input.a.length, input.b.data, input.b.length, length);
    lcis_status status = lcis_solve(input.a.data, input.a.length, input.b.data, input.b.length, &result);
    CHECK_EQUAL(status == LCIS_OK, result != NULL);
    *length = lcis_result_length(result);
    if (result) check_chain(input, LCIS_ORDER_INCREASING, result, *length);
    lcis_result_free(result);
    return status;
}

/* Refuses request number `first`, and every later one if `first` is odd. Returns whether it came to that. */
static int attempt(const trial *test, size_t first) {
    watch_heap(first, first % 2 ? SIZE_MAX : first);
    lcis_solver *solver = test->has_solver ? lcis_solver_new() : NULL;
    if (test->has_solver && !solver) return CHECK(heap_now().refusals > 0), stop_refusing(), 1;
    if (solver) {
        CHECK_OK(lcis_solver_set_algorithm(solver, test->algorithm));
        CHECK_OK(lcis_solver_set_order(solver, test->order));
        CHECK_OK(lcis_solver_set_threads(solver, test->threads));
    }
    size_t length;
    lcis_status status = solver ? call(test->which, solver, test->input, test->order, &length)
                                : call_plain(test->which, test->input, &length);
    stop_refusing();
    CHECK(status == LCIS_OK ? length == test->expected : status == LCIS_ERROR_OUT_OF_MEMORY && heap_now().refusals > 0);
    if (solver) {
        CHECK_OK(call(LENGTH, solver, test->input, test->order, &length));
        CHECK_EQUAL(length, test->expected);
    }
    lcis_solver_free(solver);
    CHECK_EQUAL(heap_now().held, 0);
    return heap_now().refusals > 0;
}

/* The same as the very first call of a process. */
static int attempt_in_child(const trial *test, size_t first) {
    enum { REFUSED = 10, GRANTED };
    int status;
    pid_t child = fork();
    if (child == 0) _exit(attempt(test, first) ? REFUSED : GRANTED);
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status));
    CHECK(WEXITSTATUS(status) == REFUSED || WEXITSTATUS(status) == GRANTED);
    return WEXITSTATUS(status) == REFUSED;
}

static size_t refused;

static void refuse_each(trial test, int (*run)(const trial *, size_t)) {
    test.expected = oracle(test.input, test.order);
    size_t first = 1;
    while (run(&test, first)) ++first;
    CHECK(first > 1);
    refused += first - 1;
}

/* Usage: out_of_memory N */
int main(int argc, char **argv) {
    CHECK_EQUAL(argc, 2);
    const char *names[] = {"repeats-10", "walk", "wide", "skewed"};
    for (lcis_order order = 0; order < 4; ++order) {
        pair input = make_pair(names[order], strtoul(argv[1], NULL, 10), 1);
        for (entry which = LENGTH; which <= SOLVE && order == LCIS_ORDER_INCREASING; ++which) {
            refuse_each((trial){input, 0, 1, which, 0, 0, order}, attempt_in_child);
            refuse_each((trial){input, 0, 2, which, 1, 0, order}, attempt_in_child);
        }
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            entry last = algorithm == LCIS_ALGORITHM_AUTO && is_strict(order) ? TABLE : SOLVE;
            for (entry which = LENGTH; which <= last && is_supported(algorithm, order); ++which)
                for (size_t threads = 1; threads <= 2; ++threads)
                    refuse_each((trial){input, 0, threads, which, 1, algorithm, order}, attempt);
        }
        free_pair(input);
    }
    printf("%zu refusals survived\n", refused);
    return 0;
}
