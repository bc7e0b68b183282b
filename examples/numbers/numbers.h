/* Reads text files of numbers as sequences of one type, chosen so that no integer is rounded. */
#ifndef NUMBERS_H
#define NUMBERS_H

#include <lcis.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef union number {
    int64_t i64;
    uint64_t u64;
    double f64;
} number;

/* Fills `sequences` with arrays of `number`, whose data the caller frees. On failure it says why on stderr, and
   returns 0. */
int read_many_numbers(const char *const *paths, size_t count, lcis_sequence *sequences);

/* The same for two. */
int read_numbers(const char *const paths[2], lcis_sequence pair[2]);

#ifdef __cplusplus
}
#endif
#endif
