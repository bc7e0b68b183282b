/* Usage: unload LIBRARY. A thread loads the library, makes a threaded call, unloads it, and only then exits. */
#include "check.h"
#include "system.h"

typedef lcis_solver *(*new_function)(void);
typedef lcis_status (*threads_function)(lcis_solver *, size_t);
typedef lcis_status (*length_function)(lcis_solver *, const lcis_sequence *, const lcis_sequence *, size_t *);
typedef void (*free_function)(lcis_solver *);

static void visit(void *path) {
    void *library = load_library(path);
    CHECK(is_loaded(path));
    new_function solver_new = (new_function)find_function(library, "lcis_solver_new");
    threads_function set_threads = (threads_function)find_function(library, "lcis_solver_set_threads");
    length_function solver_length = (length_function)find_function(library, "lcis_solver_length");
    free_function solver_free = (free_function)find_function(library, "lcis_solver_free");

    pair input = make_pair("bytes", 1000000, 1);
    lcis_solver *solver = solver_new();
    size_t length;
    CHECK_OK(set_threads(solver, 2));
    CHECK_OK(solver_length(solver, &input.a, &input.b, &length));
    CHECK_EQUAL(length, 256);
    solver_free(solver), free_pair(input);
    unload_library(library);
    CHECK(!is_loaded(path));
}

int main(int argc, char **argv) {
    CHECK_EQUAL(argc, 2);
    for (int round = 0; round < 3; ++round) join_thread(start_thread(visit, argv[1], 0));
    return 0;
}
