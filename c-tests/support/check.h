/* What the C tests share: assertions, an oracle, and one way to make any call that computes. */
#ifndef CHECK_H
#define CHECK_H

#include "families.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(condition) check_equal(!!(condition), 1, #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(found, expected) check_equal((uint64_t)(found), (uint64_t)(expected), #found, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK_EQUAL(call, LCIS_OK)

void check_equal(uint64_t found, uint64_t expected, const char *what, const char *file, int line);

lcis_sequence sequence_of(const int64_t *values, size_t length);
int is_strict(lcis_order order);
int may_follow(lcis_order order, int64_t before, int64_t after);
/* Whether these two go together. */
int is_supported(lcis_algorithm algorithm, lcis_order order);
lcis_solver *new_solver(lcis_algorithm algorithm, lcis_order order, size_t threads);

/* The textbook dynamic program. */
size_t oracle(pair input, lcis_order order);
/* Checks that a result is a common subsequence of this length, in this order. */
void check_chain(pair input, lcis_order order, const lcis_result *result, size_t length);
int same_indices(const lcis_result *first, const lcis_result *second);

typedef enum entry { LENGTH, SOLVE, PAIRS, TABLE, ENTRIES } entry;

/* Calls one entry point, checks what it leaves in its out-parameter, and frees that. On success *length is the answer
   that the call implies. */
lcis_status call(entry which, lcis_solver *solver, pair input, lcis_order order, size_t *length);

#ifdef __cplusplus
}
#endif
#endif
