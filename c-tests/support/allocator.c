#include "allocator.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct block {
    void *address;
    size_t size;
} blocks[1 << 16];
static size_t block_count, first_refused, last_refused;
static heap counts;

void watch_heap(size_t first, size_t last) {
    counts = (heap){0, 0, 0, 0};
    block_count = 0, first_refused = first, last_refused = last;
}

heap heap_now(void) { return counts; }

void stop_refusing(void) { last_refused = 0; }

static int grant(void) {
    pthread_mutex_lock(&mutex);
    int refused = ++counts.requests >= first_refused && counts.requests <= last_refused;
    counts.refusals += (size_t)refused;
    pthread_mutex_unlock(&mutex);
    if (refused) errno = ENOMEM;
    return !refused;
}

static void *record(void *address, size_t size) {
    if (!address) return NULL;
    pthread_mutex_lock(&mutex);
    if (block_count == sizeof blocks / sizeof *blocks) abort();
    blocks[block_count++] = (struct block){address, size};
    counts.held += size;
    if (counts.held > counts.peak) counts.peak = counts.held;
    pthread_mutex_unlock(&mutex);
    return address;
}

static void forget(void *address) {
    pthread_mutex_lock(&mutex);
    for (size_t i = block_count; i-- > 0;) {
        if (blocks[i].address != address) continue;
        counts.held -= blocks[i].size;
        blocks[i] = blocks[--block_count];
        break;
    }
    pthread_mutex_unlock(&mutex);
}

void *malloc(size_t size) { return grant() ? record(__libc_malloc(size), size) : NULL; }

void *calloc(size_t count, size_t size) { return grant() ? __libc_calloc(count, size) : NULL; }

void *realloc(void *block, size_t size) {
    if (!grant()) return NULL;
    forget(block);
    return record(__libc_realloc(block, size), size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = grant() ? record(__libc_memalign(alignment, size), size) : NULL;
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    forget(block);
    __libc_free(block);
}
