#include "known.h"

#include "check.h"

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

static int compare(const void *left, const void *right) {
    int64_t first = *(const int64_t *)left, second = *(const int64_t *)right;
    return (first > second) - (first < second);
}

/* How many of the sorted values are below `value`. */
static int32_t rank_of(int64_t value, const int64_t *sorted, size_t length) {
    size_t low = 0, high = length;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sorted[middle] < value) low = middle + 1;
        else high = middle;
    }
    return (int32_t)low;
}

/* The longest chain that ends in one of these columns, at a rank below `rank`. */
VECTORISED static int32_t longest_below(int32_t rank, const int32_t *ranks, const int32_t *ending, size_t columns) {
    int32_t longest = 0;
    for (size_t j = 0; j < columns; ++j) {
        int32_t usable = ending[j] & -(int32_t)(ranks[j] < rank);
        longest = usable > longest ? usable : longest;
    }
    return longest;
}

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    CHECK(memory);
    return memory;
}

size_t long_oracle(pair input, int strict) {
    const int64_t *a = input.a.data, *b = input.b.data;
    size_t columns = input.b.length;
    int64_t *sorted = memcpy(zeroed(columns, sizeof *sorted), b, columns * sizeof *b);
    qsort(sorted, columns, sizeof *sorted, compare);

    /* The columns of each rank are a list, from first[rank] through next[], that ends in `columns`. */
    int32_t *ranks = zeroed(columns, sizeof *ranks);
    size_t *first = zeroed(columns, sizeof *first), *next = zeroed(columns, sizeof *next);
    for (size_t rank = 0; rank < columns; ++rank) first[rank] = columns;
    for (size_t j = columns; j-- > 0;) {
        ranks[j] = rank_of(b[j], sorted, columns);
        next[j] = first[ranks[j]];
        first[ranks[j]] = j;
    }

    /* ending[j] is the longest chain that ends in column j, in the rows so far. */
    int32_t *ending = zeroed(columns, sizeof *ending), longest = 0;
    for (size_t i = 0; i < input.a.length; ++i) {
        int32_t rank = rank_of(a[i], sorted, columns), best = 0;
        if ((size_t)rank == columns || sorted[rank] != a[i]) continue;
        for (size_t from = 0, j = first[rank]; j < columns; from = j + 1, j = next[j]) {
            int32_t between = longest_below(rank, ranks + from, ending + from, j - from), old = ending[j];
            if (between > best) best = between;
            if (best + 1 > old) ending[j] = best + 1;
            if (!strict && old > best) best = old;
            if (ending[j] > longest) longest = ending[j];
        }
    }
    free(sorted), free(ranks), free(first), free(next), free(ending);
    return (size_t)longest;
}

known solved(pair input) { return (known){input, long_oracle(input, 1), long_oracle(input, 0)}; }

typedef struct span {
    int64_t least, greatest;
} span;

/* A range that holds 0 and every value of the pair. */
static span span_of(pair input) {
    const lcis_sequence sides[] = {input.a, input.b};
    span range = {0, 0};
    for (size_t side = 0; side < COUNT(sides); ++side) {
        const int64_t *values = sides[side].data;
        for (size_t i = 0; i < sides[side].length; ++i) {
            if (values[i] < range.least) range.least = values[i];
            if (values[i] > range.greatest) range.greatest = values[i];
        }
    }
    /* Sums of such values do not overflow. */
    CHECK(range.least > INT32_MIN && range.greatest < INT32_MAX);
    return range;
}

/* Appends the copies to one side, adding `raise` to the first and `step` more to each of the others. */
static lcis_sequence extended(lcis_sequence side, lcis_sequence piece, size_t copies, int64_t raise, int64_t step) {
    int64_t *values = realloc((void *)side.data, (side.length + copies * piece.length + 1) * sizeof *values);
    CHECK(values);
    size_t length = side.length;
    for (size_t copy = 0; copy < copies; ++copy, raise += step)
        for (size_t i = 0; i < piece.length; ++i) values[length++] = ((const int64_t *)piece.data)[i] + raise;
    return sequence_of(values, length);
}

void stack_up(known *stack, known piece, size_t copies) {
    span range = span_of(piece.input);
    int64_t raise = span_of(stack->input).greatest + 1 - range.least, step = range.greatest + 1 - range.least;
    stack->input.a = extended(stack->input.a, piece.input.a, copies, raise, step);
    stack->input.b = extended(stack->input.b, piece.input.b, copies, raise, step);
    stack->increasing += copies * piece.increasing;
    stack->non_decreasing += copies * piece.non_decreasing;
}

void mirror(lcis_sequence sequence) {
    int64_t *values = (int64_t *)sequence.data;
    for (size_t i = 0; i < sequence.length; ++i) values[i] = ~values[i];
}
