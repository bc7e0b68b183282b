/* glibc takes the host's thread-local storage, here STORAGE_KIB of it, out of each new thread's stack. Workers still
   start, and have room to work. */
#include "check.h"

static __thread volatile char storage[STORAGE_KIB << 10];

static int note_threads(double fraction, void *most) {
    (void)fraction;
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    CHECK(status);
    for (int count; fgets(line, sizeof line, status);)
        if (sscanf(line, "Threads: %d", &count) == 1 && count > *(int *)most) *(int *)most = count;
    fclose(status);
    return 0;
}

int main(void) {
    storage[0] = 1;
    pair input = make_pair("repeats-100", 400000, 1);
    size_t lengths[2];
    for (size_t threads = 1; threads <= 2; ++threads) {
        lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, threads);
        int most = 0;
        CHECK_OK(lcis_solver_set_progress(solver, note_threads, &most));
        CHECK_OK(call(SOLVE, solver, input, LCIS_ORDER_INCREASING, &lengths[threads - 1]));
        CHECK_EQUAL(most, threads);
        lcis_solver_free(solver);
    }
    CHECK_EQUAL(lengths[0], lengths[1]);
    free_pair(input);
    return 0;
}
