/* pthread_cancel never interrupts a call. It takes effect at the host's first cancellation point afterwards. */
#include "check.h"

#include <pthread.h>

typedef struct trial {
    pair input;
    size_t threads;
    /* Whether the call has a callback that is a cancellation point, as one that prints is. */
    int has_progress, has_visitor;
    int cancel_state;
    int finished;
} trial;

static int testing_progress(double fraction, void *user) {
    (void)fraction, (void)user;
    pthread_testcancel();
    return 0;
}

static int testing_visitor(size_t a_index, size_t b_index, size_t length, void *user) {
    (void)a_index, (void)b_index, (void)length, (void)user;
    pthread_testcancel();
    return 0;
}

static void *call_while_cancelled(void *argument) {
    trial *test = argument;
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, test->threads);
    if (test->has_progress) CHECK_OK(lcis_solver_set_progress(solver, testing_progress, NULL));
    int state;
    CHECK(pthread_setcancelstate(test->cancel_state, &state) == 0 && pthread_cancel(pthread_self()) == 0);

    size_t length;
    uint64_t count;
    for (entry which = LENGTH; which <= SOLVE; ++which)
        CHECK_OK(call(which, solver, test->input, LCIS_ORDER_INCREASING, &length));
    if (test->has_visitor)
        CHECK_OK(lcis_solver_significant_pairs(solver, &test->input.a, &test->input.b, testing_visitor, NULL, &count));
    const lcis_points points = {&test->input.a, &test->input.b, NULL, NULL};
    CHECK_OK(lcis_solver_scores(solver, &points, NULL, NULL));
    lcis_solver_free(solver);

    test->finished = 1;
    pthread_testcancel();
    return NULL;
}

static void run(trial test, size_t size) {
    pthread_t thread;
    void *outcome = NULL;
    test.input = make_pair("repeats-10", size, 1);
    CHECK(pthread_create(&thread, NULL, call_while_cancelled, &test) == 0 && pthread_join(thread, &outcome) == 0);
    CHECK(test.finished);
    CHECK_EQUAL(outcome == PTHREAD_CANCELED, test.cancel_state == PTHREAD_CANCEL_ENABLE);
    free_pair(test.input);
}

int main(void) {
    const int states[] = {PTHREAD_CANCEL_ENABLE, PTHREAD_CANCEL_DISABLE};
    for (size_t i = 0; i < COUNT(states); ++i) {
        /* Joining a thread is a cancellation point, and so is reading a container's quota. */
        run((trial){.cancel_state = states[i], .threads = 2}, 200000);
        run((trial){.cancel_state = states[i], .threads = 0}, 1000);
        run((trial){.cancel_state = states[i], .threads = 1, .has_progress = 1}, 20);
        run((trial){.cancel_state = states[i], .threads = 1, .has_progress = 1}, 1000);
        run((trial){.cancel_state = states[i], .threads = 1, .has_visitor = 1}, 1000);
    }
    return 0;
}
