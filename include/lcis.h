/*
 * liblcis: the longest common increasing subsequence of two sequences, or of any number.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Start with lcis_length or lcis_solve, or for one sequence with lcis_lis_length. A solver (lcis_solver_new) adds other
 * element types, orders, threads, limits and progress, more sequences, matrices of pairs, and chains of points with
 * weights and groups. These rules hold for every function:
 *
 * - Every answer is exact. No value is reserved: INT64_MIN, 0 and UINT64_MAX are ordinary elements.
 * - Inputs are only read, never kept, and may overlap. They must not change during a call. (NULL, 0) is an empty
 *   sequence. A length is checked against LCIS_MAX_LENGTH before anything is read or allocated.
 * - A pointer is valid or NULL. On failure, out-parameters are set to 0 or NULL, nothing leaks, and a solver keeps its
 *   options and stays usable.
 * - Freeing or trimming NULL does nothing. Accessors given NULL return 0, NULL or "".
 * - The library never aborts, exits, prints or unwinds into its host, out of memory included.
 * - No thread outlives a call. Callbacks run on the calling thread, and must return: no exception, no longjmp.
 * - pthread_cancel is held off during a call, and takes effect at the thread's next cancellation point after it.
 * - One version, given the same inputs and options, returns the same indices on every CPU and thread count, from a
 *   fresh solver or a used one, unless memory runs short. Which of several longest subsequences comes back may change
 *   between versions, but for one sequence and for points: see lcis_ties.
 */

#ifndef LCIS_H
#define LCIS_H

/* Generated from src by scripts/header.sh. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/** The version of this header. lcis_version gives the library's. */
#define LCIS_VERSION_MAJOR 1
#define LCIS_VERSION_MINOR 2
#define LCIS_VERSION_PATCH 0

/**
 * The most elements in one sequence.
 */
#define LCIS_MAX_LENGTH 2147483647

/**
 * The most sequences that a subsequence can be common to.
 */
#define LCIS_MAX_SEQUENCES 1024

/**
 * The row is in none of its group's best chains.
 */
#define LCIS_IN_NONE 0

/**
 * It is in some of them, but not in all.
 */
#define LCIS_IN_SOME 1

/**
 * It is in all of them.
 */
#define LCIS_IN_ALL 2

/**
 * The answer for every two prefixes of a pair of sequences. It is immutable and owned by the caller, outlives the
 * inputs and the solver, and may be read from many threads.
 */
typedef struct lcis_prefix_table lcis_prefix_table;

/**
 * A longest common subsequence, as indices into each sequence. It is immutable and owned by the caller, outlives the
 * inputs and the solver, and may be read from many threads.
 */
typedef struct lcis_result lcis_result;

/**
 * Options, and scratch memory that is kept between calls. A solver may move between threads, and serves one call at a
 * time. From inside one of its callbacks, a call on it gives LCIS_ERROR_BUSY, trimming it does nothing, and freeing it
 * is forbidden.
 */
typedef struct lcis_solver lcis_solver;

/**
 * What a call returns. Later versions may add statuses: treat anything but LCIS_OK as failure.
 */
typedef int32_t lcis_status;

/**
 * The type of a sequence's elements, in the machine's byte order: one of LCIS_TYPE_*. 0 is invalid, so that a
 * forgotten type is an error and not a misread.
 */
typedef uint32_t lcis_type;

/**
 * A view of a sequence, which is read in place. It can describe an array, a column of structs, or either in reverse.
 */
typedef struct lcis_sequence {
  /**
   * The first element. It need not be aligned, and may be NULL if the length is 0.
   */
  const void *data;
  /**
   * In elements.
   */
  size_t length;
  /**
   * The same for all sequences of a call, but for the columns of lcis_points.
   */
  lcis_type type;
  /**
   * The bytes from one element to the next, as in NumPy: the element's size when they are packed. It may be
   * negative. With two or more elements, a stride shorter than an element is invalid, and so is one that would
   * carry the sequence out of the address space. An element of LCIS_TYPE_CUSTOM counts as one byte.
   */
  ptrdiff_t stride;
} lcis_sequence;

/**
 * One of LCIS_ALGORITHM_*. All are exact, and they differ in time and memory.
 */
typedef uint32_t lcis_algorithm;

/**
 * One of LCIS_ORDER_*: how each element of the subsequence stands to the one before.
 */
typedef uint32_t lcis_order;

/**
 * Receives an estimate of the share of a call's time that has passed. Returning non-zero cancels the call.
 */
typedef int (*lcis_progress_fn)(double fraction, void *user);

/**
 * Receives the addresses of two elements. The result is negative, 0 or positive as `left` is less than, equal to or
 * greater than `right`, as for qsort.
 */
typedef int (*lcis_compare_fn)(const void *left, const void *right, void *user);

/**
 * Receives a significant pair, and the length of the longest common subsequence that ends in it. Returning non-zero
 * cancels the call.
 */
typedef int (*lcis_pair_fn)(size_t a_index, size_t b_index, size_t length, void *user);

/**
 * Columns of one length. Row i is element i of each.
 *
 * A chain is rows of one group, along which x rises and the values are in the solver's order. In a strict order x
 * rises strictly too, and in a non-strict one it may repeat. A best chain has the greatest total weight. Rows may come
 * in any order, and a group's need not be together.
 *
 * Each column has its own type. All but the weights may be LCIS_TYPE_CUSTOM: the solver's comparator is then given two
 * elements of the same column. NaN in any column is LCIS_ERROR_NAN, named as in "weights[17] is NaN".
 */
typedef struct lcis_points {
  /**
   * Never NULL.
   */
  const struct lcis_sequence *values;
  /**
   * With NULL, a row's x is its index.
   */
  const struct lcis_sequence *x;
  /**
   * With NULL, each row weighs 1. A row that weighs 0 or less is in no chain. An infinite weight is invalid, and so
   * are positive weights whose total overflows a double.
   *
   * Whole weights whose total is below 2^53 are exact. Any other is read as a double, and rounded to the nearest
   * positive multiple of a power of two that is at most 2^-61 of the total of its group's positive weights. Sums of
   * those are exact, so a chain holds every row that is LCIS_IN_ALL and none that is LCIS_IN_NONE.
   */
  const struct lcis_sequence *weights;
  /**
   * The label of each row's group. With NULL, all rows are one group.
   */
  const struct lcis_sequence *groups;
} lcis_points;

/**
 * One of LCIS_TIES_*: which of a group's best chains to give. Both rules hold for all versions.
 *
 * They speak of the line of a group's rows: by x, then in the solver's order if that is non-strict and against it if it
 * is strict, and then by index.
 */
typedef uint32_t lcis_ties;

/**
 * Success.
 */
#define LCIS_OK 0

/**
 * NULL where it is not allowed, an unknown constant, a bad stride, or options that do not go together.
 */
#define LCIS_ERROR_INVALID_ARGUMENT 1

/**
 * A sequence is longer than LCIS_MAX_LENGTH.
 */
#define LCIS_ERROR_TOO_LONG 2

/**
 * An element is NaN. lcis_solver_error names the first.
 */
#define LCIS_ERROR_NAN 3

/**
 * The system refused memory.
 */
#define LCIS_ERROR_OUT_OF_MEMORY 4

/**
 * The solver's own memory limit is too low for this input.
 */
#define LCIS_ERROR_MEMORY_LIMIT 5

/**
 * A callback returned non-zero.
 */
#define LCIS_ERROR_CANCELLED 6

/**
 * A bug in this library, caught at its boundary. The solver is still usable.
 */
#define LCIS_ERROR_INTERNAL 7

/**
 * The solver was called from one of its own callbacks.
 */
#define LCIS_ERROR_BUSY 8

/**
 * int8_t
 */
#define LCIS_TYPE_I8 1

/**
 * uint8_t
 */
#define LCIS_TYPE_U8 2

/**
 * int16_t
 */
#define LCIS_TYPE_I16 3

/**
 * uint16_t
 */
#define LCIS_TYPE_U16 4

/**
 * int32_t
 */
#define LCIS_TYPE_I32 5

/**
 * uint32_t
 */
#define LCIS_TYPE_U32 6

/**
 * int64_t
 */
#define LCIS_TYPE_I64 7

/**
 * uint64_t
 */
#define LCIS_TYPE_U64 8

/**
 * float. Floats compare by value: -0.0 equals 0.0, infinities are ordinary, and NaN is LCIS_ERROR_NAN.
 */
#define LCIS_TYPE_F32 9

/**
 * double
 */
#define LCIS_TYPE_F64 10

/**
 * Anything else, such as strings, structs or 128-bit numbers. It needs lcis_solver_set_comparator.
 */
#define LCIS_TYPE_CUSTOM 11

/**
 * The default: the significant-pair method, tuned, with the dynamic program where that is the better tool.
 */
#define LCIS_ALGORITHM_AUTO 0

/**
 * Duraj's algorithm as in the paper, van Emde Boas queues and all, for study. It needs a strict order, runs on one
 * thread, and can take quadratic memory.
 */
#define LCIS_ALGORITHM_DURAJ 1

/**
 * The vectorised dynamic program: quadratic time, in the least memory.
 */
#define LCIS_ALGORITHM_QUADRATIC 2

/**
 * Greater. The default.
 */
#define LCIS_ORDER_INCREASING 0

/**
 * Greater or equal.
 */
#define LCIS_ORDER_NON_DECREASING 1

/**
 * Less.
 */
#define LCIS_ORDER_DECREASING 2

/**
 * Less or equal.
 */
#define LCIS_ORDER_NON_INCREASING 3

/**
 * The latest last row, then the latest before that, and so on. Patience sorting gives this one.
 */
#define LCIS_TIES_LATEST 0

/**
 * The earliest first row, then the earliest second, and so on.
 */
#define LCIS_TIES_EARLIEST 1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * A short description of any status, known or not. Static, and never NULL.
 */
const char *lcis_status_message(lcis_status status);

/**
 * The version of the library in use, as "major.minor.patch". Static.
 */
const char *lcis_version(void);

/**
 * The instruction set in use: "scalar", "avx2", "avx512" or "neon". Static.
 *
 * It is the widest that the CPU has. The environment variable LCIS_SIMD, read once, caps it at one of those names; a
 * name that is unknown, or belongs to another architecture, is ignored.
 */
const char *lcis_simd(void);

/**
 * Sets *length to the length of the longest strictly increasing sequence that is a subsequence of both a and b.
 *
 * It runs on the calling thread, and keeps no memory. For other types and orders, or for many calls, use a solver.
 */
lcis_status lcis_length(const int64_t *a, size_t a_len, const int64_t *b, size_t b_len, size_t *length);

/**
 * As lcis_length, but sets *result to one such subsequence. Free it with lcis_result_free, even if it is empty.
 */
lcis_status lcis_solve(const int64_t *a, size_t a_len, const int64_t *b, size_t b_len, struct lcis_result **result);

/**
 * Sets *length to the length of the longest strictly increasing subsequence of one sequence, in O(n log n) time.
 *
 * It runs on the calling thread, and keeps no memory. For other types and orders, use lcis_solver_length_n.
 */
lcis_status lcis_lis_length(const int64_t *values, size_t len, size_t *length);

/**
 * As lcis_lis_length, but sets *result to one such subsequence: in all versions, that of LCIS_TIES_LATEST. Its indices
 * are those of sequence 0. Free it with lcis_result_free, even if it is empty.
 */
lcis_status lcis_lis_solve(const int64_t *values, size_t len, struct lcis_result **result);

/**
 * The number of elements in the subsequence.
 */
size_t lcis_result_length(const struct lcis_result *result);

/**
 * The total weight of the rows that lcis_solver_chain gave. For a result of any other call, its length.
 */
double lcis_result_weight(const struct lcis_result *result);

/**
 * The subsequence's indices in a, counted from 0 and valid until the result is freed. NULL if it is empty. They rise,
 * but for points with an x or groups.
 */
const size_t *lcis_result_a_indices(const struct lcis_result *result);

/**
 * The same for b. NULL for a result of one sequence.
 */
const size_t *lcis_result_b_indices(const struct lcis_result *result);

/**
 * The number of sequences that the subsequence is common to.
 */
size_t lcis_result_sequence_count(const struct lcis_result *result);

/**
 * As lcis_result_a_indices, for any sequence: a is 0 and b is 1. NULL too if there is no such sequence.
 */
const size_t *lcis_result_indices(const struct lcis_result *result, size_t sequence);

/**
 * Frees a result and its indices.
 */
void lcis_result_free(struct lcis_result *result);

/**
 * A solver with the default options, or NULL when out of memory. Free it with lcis_solver_free.
 */
struct lcis_solver *lcis_solver_new(void);

/**
 * Frees a solver and its scratch memory. Its results and tables stay valid.
 */
void lcis_solver_free(struct lcis_solver *solver);

/**
 * Gives the scratch memory back, and keeps the options.
 */
void lcis_solver_trim(struct lcis_solver *solver);

/**
 * Why the solver's last call failed, such as "b[17] is NaN", or "" if it did not. Never NULL,
 * and valid until the next call on this solver. The wording may change between versions.
 */
const char *lcis_solver_error(const struct lcis_solver *solver);

/**
 * Sets *length to the length of the longest common subsequence of a and b that is in the solver's order.
 *
 * On one thread it allocates nothing once the solver has served a call like it.
 */
lcis_status lcis_solver_length(struct lcis_solver *solver,
                               const struct lcis_sequence *a,
                               const struct lcis_sequence *b,
                               size_t *length);

/**
 * As lcis_solver_length, but sets *result to one such subsequence. Free it with lcis_result_free, even if it is empty.
 */
lcis_status lcis_solver_solve(struct lcis_solver *solver,
                              const struct lcis_sequence *a,
                              const struct lcis_sequence *b,
                              struct lcis_result **result);

/**
 * Sets *length to the length of the longest subsequence of all `count` sequences that is in the solver's order.
 *
 * The count is from 1 to LCIS_MAX_SEQUENCES. Two sequences give just what lcis_solver_length gives, and any other count
 * needs LCIS_ALGORITHM_AUTO. An error names its place, as in "sequences[2][17] is NaN".
 *
 * One sequence takes O(n log n) time. Three or more are quick if they are alike, or short, or long and of few symbols
 * in a strict order. At worst k sequences take n^k time and memory, so set a memory limit and a progress callback for
 * input that you do not know.
 */
lcis_status lcis_solver_length_n(struct lcis_solver *solver,
                                 const struct lcis_sequence *sequences,
                                 size_t count,
                                 size_t *length);

/**
 * As lcis_solver_length_n, but sets *result to one such subsequence. Read it with lcis_result_indices, and free it with
 * lcis_result_free, even if it is empty. For one sequence it is that of LCIS_TIES_LATEST, in all versions.
 */
lcis_status lcis_solver_solve_n(struct lcis_solver *solver,
                                const struct lcis_sequence *sequences,
                                size_t count,
                                struct lcis_result **result);

/**
 * Sets lengths[i * column_count + j] to what lcis_solver_length gives for rows[i] and columns[j]. One row makes it one
 * sequence against many. If `columns` is `rows`, with the same count, each pair is solved once.
 *
 * Every option applies. Threads share out the pairs, and progress covers them all. Scratch memory is linear in the
 * input, whatever the number of pairs. `lengths` must not overlap the inputs.
 *
 * An empty matrix is LCIS_OK, and its three pointers may be NULL. One whose size overflows is
 * LCIS_ERROR_INVALID_ARGUMENT, and nothing is written. On any other failure every length is 0.
 */
lcis_status lcis_solver_matrix(struct lcis_solver *solver,
                               const struct lcis_sequence *rows,
                               size_t row_count,
                               const struct lcis_sequence *columns,
                               size_t column_count,
                               uint32_t *lengths);

/**
 * Chooses the algorithm. LCIS_ALGORITHM_DURAJ with a non-strict order is refused by the call that computes.
 */
lcis_status lcis_solver_set_algorithm(struct lcis_solver *solver, lcis_algorithm algorithm);

/**
 * Chooses the order of the subsequence.
 */
lcis_status lcis_solver_set_order(struct lcis_solver *solver, lcis_order order);

/**
 * Sets the most threads that a call may use, the calling one included. The default is 1, and 0 means every core
 * that the process may use, within a container's CPU quota.
 *
 * Threads are started only where they pay, and are joined before the call returns. If the system refuses one, the
 * call goes on with fewer. The result does not depend on their number.
 */
lcis_status lcis_solver_set_threads(struct lcis_solver *solver, size_t threads);

/**
 * Limits the heap memory of the solver's scratch and of the result being built, together. The default, 0, is no limit.
 * Results already returned, the handle itself and the stacks of threads do not count.
 *
 * A limit below what the solver holds trims it. Under a limit, LCIS_ALGORITHM_AUTO keeps fewer pairs at a time. With
 * 20 bytes for each value of a pair, and 32 for its subsequence, that mostly takes under twice as long. Below that the
 * time rises in steps, and one step can be a hundredfold: a call that meets the limit starts again with one thread,
 * with fewer pairs still, without its bounds, and at last with the dynamic program. Then it gives
 * LCIS_ERROR_MEMORY_LIMIT. A matrix whose ranks do not fit is solved pair by pair. One sequence, three or more, and
 * points have no slower way. Which longest subsequence comes back may depend on the limit.
 */
lcis_status lcis_solver_set_memory_limit(struct lcis_solver *solver, size_t bytes);

/**
 * Sets the least length of interest, for screening many pairs. The default is 0. A shorter answer comes back as
 * LCIS_OK with length 0, as soon as a bound shows that it is shorter.
 */
lcis_status lcis_solver_set_min_length(struct lcis_solver *solver, size_t length);

/**
 * Sets the progress callback, which is passed `user`. NULL clears it.
 *
 * The fraction starts at 0, never falls, and ends at 1 on success. In between it is reported at least every 50 ms, and
 * no more than about 100 times a second. Non-zero from any report, the first and last too, gives LCIS_ERROR_CANCELLED.
 * The 50 ms are of the library's own work: the system can add to them when it maps or unmaps gigabytes.
 */
lcis_status lcis_solver_set_progress(struct lcis_solver *solver, lcis_progress_fn callback, void *user);

/**
 * Sets the comparator for LCIS_TYPE_CUSTOM, which is passed `user`. NULL clears it. Other types do not use it.
 *
 * It gets the addresses `data + i * stride`, which the library never reads through, O(n log n) times for n elements in
 * all. Elements match if it calls them equal. If it is not a consistent order, the result means nothing, but its
 * indices are in range and the call ends as usual. The ranks that it gives take up to 16 bytes an element.
 */
lcis_status lcis_solver_set_comparator(struct lcis_solver *solver, lcis_compare_fn compare, void *user);

/**
 * Passes each significant pair to `visit` once, with `user`, and sets *count to their number. A pair (i, j) with
 * a[i] == b[j] is significant if no other pair of that value, with neither index later, ends a subsequence as long.
 *
 * Pairs come value by value, in the solver's order, which must be strict. `visit` may be NULL to count only, and
 * `count` may be NULL if `visit` is not. The algorithm and the minimum length play no part. There can be almost
 * quadratically many pairs, and memory can grow likewise: the memory limit bounds it.
 */
lcis_status lcis_solver_significant_pairs(struct lcis_solver *solver,
                                          const struct lcis_sequence *a,
                                          const struct lcis_sequence *b,
                                          lcis_pair_fn visit,
                                          void *user,
                                          uint64_t *count);

/**
 * Sets *table to the prefix table of a and b. Free it with lcis_prefix_table_free.
 *
 * The solver's order must be strict. The algorithm and the minimum length play no part. The table can be almost
 * quadratic in size: the memory limit bounds it.
 */
lcis_status lcis_solver_prefix_table(struct lcis_solver *solver,
                                     const struct lcis_sequence *a,
                                     const struct lcis_sequence *b,
                                     struct lcis_prefix_table **table);

/**
 * The answer for the first a_len elements of a and the first b_len of b, in O(log^2 n) time. A prefix longer than its
 * sequence means the whole sequence.
 */
size_t lcis_prefix_table_length(const struct lcis_prefix_table *table, size_t a_len, size_t b_len);

/**
 * Frees a table.
 */
void lcis_prefix_table_free(struct lcis_prefix_table *table);

/**
 * Sets *result to a best chain of each group, as sequence 0: the groups in rising order of their labels, and each chain
 * from its start. Free it with lcis_result_free, even if it is empty.
 *
 * It takes O(n log n) time and O(n) memory, on the calling thread, and needs LCIS_ALGORITHM_AUTO. The memory limit and
 * progress apply, and the minimum length does not.
 */
lcis_status lcis_solver_chain(struct lcis_solver *solver,
                              const struct lcis_points *points,
                              lcis_ties ties,
                              struct lcis_result **result);

/**
 * Sets scores[i] to the weight of the heaviest chain that ends in row i, and membership[i] to one of LCIS_IN_*. A row
 * that weighs 0 or less gets 0 and LCIS_IN_NONE. Options, time and memory are as for lcis_solver_chain.
 *
 * Each array is NULL or has an element for each value, and overlaps neither the other nor the inputs. On failure both
 * are zeroed, unless `points` or its values are NULL, or the values are too long: then nothing is written.
 */
lcis_status lcis_solver_scores(struct lcis_solver *solver,
                               const struct lcis_points *points,
                               double *scores,
                               uint8_t *membership);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LCIS_H */
