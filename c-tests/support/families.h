/* Seeded inputs for the tests and the benchmark. The same family, size and seed give the same pair everywhere. */
#ifndef FAMILIES_H
#define FAMILIES_H

#include <lcis.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Two sequences of int64_t. Free them with free_pair. */
typedef struct pair {
    lcis_sequence a, b;
} pair;

typedef struct family {
    const char *name, *description;
    /* Fills one side. `values` has room for n of them, and the length is returned. */
    size_t (*fill)(int64_t *values, int64_t n, int side, uint64_t *random);
} family;

/* Ends with a NULL name. */
extern const family families[];

/* A number below `bound`. */
int64_t random_below(uint64_t *random, int64_t bound);

/* At most n values a side, n being 16 or more. */
pair make_pair(const char *name, size_t n, uint64_t seed);
/* The pair of the paper's Appendix B. Its top `order` symbols are the paper's taus. */
pair appendix_b(int order);
void free_pair(pair input);

#ifdef __cplusplus
}
#endif
#endif
