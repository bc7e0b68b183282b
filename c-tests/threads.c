/* How many threads a call starts. This program stands in for glibc's pthread_create to count them, and for its open to
   show the library a container of its own making. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "check.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

static size_t started;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument) {
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    ++started;
    return create(thread, attributes, work, argument);
}

/* What the container's cpu.max says. */
static const char *quota = "max 100000\n";

static const char *made_up_file(const char *path) {
    if (!strcmp(path, "/proc/self/cgroup")) return "0::/job\n";
    if (!strcmp(path, "/proc/self/mountinfo")) return "30 23 0:26 / /made-up rw - cgroup2 cgroup2 rw\n";
    return strcmp(path, "/made-up/job/cpu.max") ? NULL : quota;
}

/* Named in assembly, as the header may define `open` inline. Nothing here creates a file, so there is no mode. */
int open_or_make_up(const char *path, int flags, ...) __asm__("open");

int open_or_make_up(const char *path, int flags, ...) {
    const char *text = made_up_file(path);
    if (!text) return openat(AT_FDCWD, path, flags, 0600);
    int ends[2];
    CHECK(pipe(ends) == 0 && write(ends[1], text, strlen(text)) > 0 && close(ends[1]) == 0);
    return ends[0];
}

static size_t threads_started(entry which, lcis_algorithm algorithm, size_t threads, const char *name, size_t size) {
    pair input = make_pair(name, size, 1);
    lcis_solver *solver = new_solver(algorithm, LCIS_ORDER_INCREASING, threads);
    size_t length;
    started = 0;
    CHECK_OK(call(which, solver, input, LCIS_ORDER_INCREASING, &length));
    lcis_solver_free(solver), free_pair(input);
    return started;
}

/* In a process of its own, since the library remembers a quota for a moment. */
static void check_every_core(const char *cpu_max, size_t workers) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        quota = cpu_max;
        CHECK_EQUAL(threads_started(LENGTH, LCIS_ALGORITHM_AUTO, 0, "repeats-100", 200000), workers);
        /* A number that the caller chose is not second-guessed. */
        CHECK_EQUAL(threads_started(LENGTH, LCIS_ALGORITHM_AUTO, 2, "repeats-100", 200000), 1);
        _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void a_containers_quota(void) {
    cpu_set_t allowed;
    size_t has_second_core = sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) > 1;
    check_every_core("100000 100000\n", 0);
    check_every_core("150000 100000\n", has_second_core);
}

static void each_worker_starts_once(void) {
    for (entry which = LENGTH; which <= SOLVE; ++which) {
        CHECK_EQUAL(threads_started(which, LCIS_ALGORITHM_AUTO, 3, "repeats-100", 200000), 2);
        CHECK_EQUAL(threads_started(which, LCIS_ALGORITHM_AUTO, 3, "repeats-100", 300), 0);
    }
}

static void duraj_starts_none(void) {
    for (entry which = LENGTH; which <= SOLVE; ++which)
        CHECK_EQUAL(threads_started(which, LCIS_ALGORITHM_DURAJ, 2, "wide", 100000), 0);
}

int main(void) {
    a_containers_quota();
    each_worker_starts_once();
    duraj_starts_none();
    return 0;
}
