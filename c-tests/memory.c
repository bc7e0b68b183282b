/* The memory limit and the reuse of scratch memory, against a counting allocator. */
#include "allocator.h"
#include "check.h"

/* Raises the limit until the call succeeds, and returns that limit. The heap never exceeds it. */
static size_t least_limit(entry which, lcis_algorithm algorithm, pair input, size_t expected) {
    lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, 2);
    size_t least = 0, length;
    watch_heap(0, 0);
    /* It goes on past the first success, to where the roomier routes are taken. */
    for (size_t limit = 1000; !least || limit < 6 * least; limit += limit / 4) {
        CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
        lcis_status status = call(which, solver, input, LCIS_ORDER_INCREASING, &length);
        CHECK(heap_now().peak <= limit);
        CHECK(status == LCIS_OK ? length == expected : status == LCIS_ERROR_MEMORY_LIMIT && !least);
        if (status == LCIS_OK && !least) least = limit;
    }
    lcis_solver_free(solver);
    CHECK_EQUAL(heap_now().held, 0);
    return least;
}

static void limits(const char *name) {
    pair input = make_pair(name, 6000, 1);
    size_t expected = oracle(input, LCIS_ORDER_INCREASING);
    for (entry which = LENGTH; which <= SOLVE; ++which) {
        least_limit(which, LCIS_ALGORITHM_DURAJ, input, expected);
        /* AUTO ends with the leanest route that there is. */
        CHECK(least_limit(which, LCIS_ALGORITHM_AUTO, input, expected) <=
              least_limit(which, LCIS_ALGORITHM_QUADRATIC, input, expected));
    }
    least_limit(PAIRS, LCIS_ALGORITHM_AUTO, input, expected);
    least_limit(TABLE, LCIS_ALGORITHM_AUTO, input, expected);
    free_pair(input);
}

static void warm_handles_and_trimming(void) {
    for (const family *kind = families; kind->name; ++kind) {
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            pair input = make_pair(kind->name, algorithm == LCIS_ALGORITHM_AUTO ? 30000 : 2000, 1);
            lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, 1);
            size_t length;
            watch_heap(0, 0);
            CHECK_OK(lcis_solver_length(solver, &input.a, &input.b, &length));
            heap warm = heap_now();
            CHECK_OK(lcis_solver_length(solver, &input.a, &input.b, &length));
            CHECK(warm.held > 0 && heap_now().requests == warm.requests);
            if (algorithm == LCIS_ALGORITHM_AUTO) lcis_solver_trim(solver);
            else CHECK_OK(lcis_solver_set_memory_limit(solver, warm.held - 1));
            CHECK_EQUAL(heap_now().held, 0);
            lcis_solver_free(solver), free_pair(input);
        }
    }
}

/* From the least limit that serves, where only the leanest route fits, up to one that is never met. */
static void warm_under_a_limit(const char *name, lcis_algorithm algorithm, lcis_order order, size_t size) {
    pair input = make_pair(name, size, 1);
    size_t served = 0, length;
    for (size_t limit = 8 * size; limit < 64 << 20; limit += served < 8 ? limit / 4 : 3 * limit) {
        lcis_solver *solver = new_solver(algorithm, order, 1);
        CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
        watch_heap(0, 0);
        lcis_status status = lcis_solver_length(solver, &input.a, &input.b, &length);
        size_t requests = heap_now().requests;
        CHECK_EQUAL(lcis_solver_length(solver, &input.a, &input.b, &length), status);
        CHECK_EQUAL(heap_now().requests, requests);
        CHECK(heap_now().peak <= limit);
        served += status == LCIS_OK;
        lcis_solver_free(solver);
    }
    CHECK(served >= 8);
    free_pair(input);
}

static void a_million_calls(void) {
    pair input = make_pair("repeats-10", 400, 1), part = input;
    lcis_solver *solver = lcis_solver_new();
    size_t early = 0, length;
    watch_heap(0, 0);
    for (size_t round = 0; round < 1000000; ++round) {
        /* The longer ones use scratch memory. */
        part.a.length = round % 10 ? round % 16 : 300 + round % 100, part.b.length = 1 + round % 25;
        CHECK_OK(call(round % 20 < 10 ? LENGTH : SOLVE, solver, part, LCIS_ORDER_INCREASING, &length));
        if (round == 1000) early = heap_now().held;
    }
    CHECK(early > 0 && heap_now().held == early);
    lcis_solver_free(solver), free_pair(input);
}

int main(void) {
    limits("repeats-100"), limits("wide"), limits("jitter");
    warm_handles_and_trimming();
    warm_under_a_limit("repeats-100", LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, 20000);
    warm_under_a_limit("wide", LCIS_ALGORITHM_AUTO, LCIS_ORDER_DECREASING, 20000);
    warm_under_a_limit("walk", LCIS_ALGORITHM_AUTO, LCIS_ORDER_NON_DECREASING, 10000);
    warm_under_a_limit("repeats-10", LCIS_ALGORITHM_DURAJ, LCIS_ORDER_INCREASING, 2000);
    a_million_calls();
    return 0;
}
