/* Replaces glibc's malloc for the whole process, to count allocations and to refuse them. */
#ifndef ALLOCATOR_H
#define ALLOCATOR_H

#include <stddef.h>

typedef struct heap {
    /* Calls of any allocating function, and how many of them were refused. */
    size_t requests, refusals;
    /* Bytes from malloc that are not freed yet, and the most that there have been. The C library keeps what it takes
       with calloc for a thread, to reuse it, so that is not counted. */
    size_t held, peak;
} heap;

/* Starts counting from nothing. Requests number `first` to `last`, counted from 1, are refused. */
void watch_heap(size_t first, size_t last);
/* The counts so far. */
heap heap_now(void);
/* Goes on counting, but refuses nothing more. */
void stop_refusing(void);

#endif
