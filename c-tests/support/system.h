/* What the tests ask of the system, alike on POSIX and Windows. A request that fails ends the test. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include <stddef.h>
#include <stdint.h>

typedef struct thread thread;

/* Runs work(argument) on a new thread. A `stack_bytes` of 0 gives the system's default. */
thread *start_thread(void (*work)(void *), void *argument, size_t stack_bytes);
void join_thread(thread *started);
/* A number that no other living thread has. */
uintptr_t this_thread(void);

/* Sets a variable of the environment, or with NULL removes it. */
void set_variable(const char *name, const char *value);

/* Returns `bytes` of memory between two pages that cannot be read. `bytes` is a multiple of 64 KiB. */
char *new_guarded_room(size_t bytes);
void set_writable(char *room, size_t bytes, int writable);

/* Sends the standard error stream to a file. */
void capture_errors(void);
/* Ends that, and returns how many bytes were written. */
size_t captured_bytes(void);

typedef void (*any_function)(void);

void *load_library(const char *path);
any_function find_function(void *library, const char *name);
void unload_library(void *library);
int is_loaded(const char *path);

#endif
