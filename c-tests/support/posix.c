/* system.h, for POSIX. */
#include "system.h"

#include "check.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

struct thread {
    pthread_t handle;
    void (*work)(void *);
    void *argument;
};

static void *run(void *started) {
    thread *self = started;
    self->work(self->argument);
    return NULL;
}

thread *start_thread(void (*work)(void *), void *argument, size_t stack_bytes) {
    thread *started = malloc(sizeof *started);
    pthread_attr_t attributes;
    CHECK(started && pthread_attr_init(&attributes) == 0);
    started->work = work, started->argument = argument;
    CHECK(stack_bytes == 0 || pthread_attr_setstacksize(&attributes, stack_bytes) == 0);
    CHECK(pthread_create(&started->handle, &attributes, run, started) == 0);
    pthread_attr_destroy(&attributes);
    return started;
}

void join_thread(thread *started) {
    CHECK(pthread_join(started->handle, NULL) == 0);
    free(started);
}

uintptr_t this_thread(void) { return (uintptr_t)pthread_self(); }

void set_variable(const char *name, const char *value) {
    CHECK((value ? setenv(name, value, 1) : unsetenv(name)) == 0);
}

char *new_guarded_room(size_t bytes) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *map = mmap(NULL, bytes + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(map != MAP_FAILED);
    return map + page;
}

void set_writable(char *room, size_t bytes, int writable) {
    CHECK(mprotect(room, bytes, writable ? PROT_READ | PROT_WRITE : PROT_READ) == 0);
}

static FILE *captured;

void capture_errors(void) {
    captured = tmpfile();
    CHECK(captured && dup2(fileno(captured), STDERR_FILENO) == STDERR_FILENO);
}

size_t captured_bytes(void) {
    off_t end = lseek(STDERR_FILENO, 0, SEEK_END);
    CHECK(end >= 0 && fclose(captured) == 0);
    return (size_t)end;
}

void *load_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    CHECK(library);
    return library;
}

any_function find_function(void *library, const char *name) {
    void *address = dlsym(library, name);
    CHECK(address);
    /* ISO C has no cast from an object to a function. */
    any_function function;
    memcpy(&function, &address, sizeof function);
    return function;
}

void unload_library(void *library) { CHECK(dlclose(library) == 0); }

int is_loaded(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    if (library) unload_library(library);
    return library != NULL;
}
