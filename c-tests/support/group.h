/* What the tests of one sequence, of several and of the matrix share: inputs, an oracle, and one way to make any call.
 */
#ifndef GROUP_H
#define GROUP_H

#include "check.h"

enum { GROUP_ROOM = 80 };

typedef enum group_entry { GROUP_LENGTH, GROUP_SOLVE, GROUP_MATRIX, GROUP_SQUARE, GROUP_ENTRIES } group_entry;

/* Sequences of int64_t, and the answers for them in one order. */
typedef struct group {
    lcis_sequence sequences[GROUP_ROOM];
    size_t count;
    lcis_order order;
    /* Of all together, if there are at most four, and of each two. */
    size_t length;
    uint32_t lengths[GROUP_ROOM][GROUP_ROOM];
} group;

/* `count` sequences of n/2 to n values below `symbols`. Of more than four, the last two are 8 times as long. */
group *new_group(size_t count, size_t n, int64_t symbols, lcis_order order, uint64_t seed);
void free_group(group *input);

/* Compares int64_t. */
int compare_numbers(const void *left, const void *right, void *user);

/* Checks that a result is a subsequence of all the sequences, of this length and in this order. */
void check_common(const lcis_sequence *sequences, size_t count, lcis_order order, const lcis_result *result,
                  size_t length);

/* Makes one call on `views`, which stand for the input's sequences, and checks all that it writes, whether it succeeds
   or not. GROUP_MATRIX takes the last third as rows and all as columns, and GROUP_SQUARE all as both. */
lcis_status call_on_group(group_entry which, lcis_solver *solver, const group *input, const lcis_sequence *views,
                          size_t min_length);

/* Fills `views` with the input's sequences, as LCIS_TYPE_CUSTOM if `custom`. */
void view_group(const group *input, int custom, lcis_sequence *views);

#endif
