/* Usage: unload LIBRARY. A thread loads the library, makes a threaded call, unloads it, and only then exits. */
#include "families.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define LOAD(name)                                                                                                     \
    __typeof__(&lcis_##name) name;                                                                                     \
    memcpy(&name, &(void *){dlsym(library, "lcis_" #name)}, sizeof name)

/* Returns what went wrong, or NULL. */
static void *visit(void *path) {
    void *library = dlopen(path, RTLD_NOW);
    if (!library) return "it cannot be loaded";
    LOAD(solver_new);
    LOAD(solver_set_threads);
    LOAD(solver_length);
    LOAD(solver_free);

    pair input = make_pair("bytes", 1000000, 1);
    lcis_solver *solver = solver_new();
    size_t length = 0;
    solver_set_threads(solver, 2);
    solver_length(solver, &input.a, &input.b, &length);
    solver_free(solver), free_pair(input);
    if (length != 256) return "the answer is wrong";
    return dlclose(library) != 0 || dlopen(path, RTLD_NOW | RTLD_NOLOAD) ? "it stays loaded" : NULL;
}

int main(int argc, char **argv) {
    for (int round = 0; round < 3; ++round) {
        pthread_t thread;
        void *fault = NULL;
        if (argc != 2 || pthread_create(&thread, NULL, visit, argv[1]) != 0 || pthread_join(thread, &fault) != 0)
            return 2;
        if (fault) return puts(fault), 1;
    }
    return 0;
}
