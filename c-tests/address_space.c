/* Under a limit on the address space, which also makes the system refuse threads. */
#include "check.h"

#include <sys/resource.h>
#include <unistd.h>

static size_t mapped_bytes(void) {
    size_t pages;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%zu", &pages) == 1);
    fclose(file);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static void set_limit(int resource, size_t value) {
    struct rlimit limit;
    CHECK(getrlimit(resource, &limit) == 0);
    limit.rlim_cur = value;
    CHECK(setrlimit(resource, &limit) == 0);
}

int main(void) {
    pair input = make_pair("repeats-10", 400000, 1);
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, 2);
    size_t base = mapped_bytes(), failures = 0, length, expected;

    /* Too long a sequence is refused before anything is read or allocated. */
    set_limit(RLIMIT_AS, base), set_limit(RLIMIT_CPU, 60);
    lcis_result *result;
    CHECK_EQUAL(lcis_length(input.a.data, (size_t)LCIS_MAX_LENGTH + 1, input.b.data, 1, &length), LCIS_ERROR_TOO_LONG);
    CHECK_EQUAL(lcis_solve(input.a.data, 1, input.b.data, SIZE_MAX, &result), LCIS_ERROR_TOO_LONG);

    for (size_t room = 0;; room += 700000, ++failures) {
        set_limit(RLIMIT_AS, base + room);
        lcis_status status = call(SOLVE, solver, input, LCIS_ORDER_INCREASING, &length);
        if (status == LCIS_OK) break;
        CHECK_EQUAL(status, LCIS_ERROR_OUT_OF_MEMORY);
    }
    set_limit(RLIMIT_AS, base + ((size_t)1 << 30));
    CHECK_OK(lcis_length(input.a.data, input.a.length, input.b.data, input.b.length, &expected));
    CHECK(failures > 0 && length == expected);
    printf("%zu limits were too low\n", failures);
    lcis_solver_free(solver), free_pair(input);
    return 0;
}
