#include "group.h"

enum { MOST_TOGETHER = 4 };

typedef struct tuple {
    size_t at[MOST_TOGETHER], level;
} tuple;

static int64_t value_at(const group *input, size_t sequence, size_t index) {
    return ((const int64_t *)input->sequences[sequence].data)[index];
}

static int may_precede(const group *input, const tuple *before, const tuple *after) {
    for (size_t k = 0; k < input->count; ++k)
        if (before->at[k] >= after->at[k]) return 0;
    int64_t x = value_at(input, 0, before->at[0]), y = value_at(input, 0, after->at[0]);
    return x == y ? !is_strict(input->order) : (x < y) == (input->order < LCIS_ORDER_DECREASING);
}

/* Appends every matching tuple that agrees with `partial` in its first `known` places, in lexicographic order. */
static void list_tuples(const group *input, tuple partial, size_t known, tuple **tuples, size_t *count) {
    if (known == input->count) {
        *tuples = realloc(*tuples, ++*count * sizeof **tuples);
        CHECK(*tuples);
        (*tuples)[*count - 1] = partial;
        return;
    }
    for (size_t i = 0; i < input->sequences[known].length; ++i) {
        partial.at[known] = i;
        if (value_at(input, known, i) == value_at(input, 0, partial.at[0]))
            list_tuples(input, partial, known + 1, tuples, count);
    }
}

/* Tries every matching tuple before each. */
static size_t group_oracle(const group *input) {
    tuple *tuples = NULL;
    size_t count = 0, longest = 0;
    list_tuples(input, (tuple){{0}, 1}, 0, &tuples, &count);
    for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j < i; ++j)
            if (tuples[j].level >= tuples[i].level && may_precede(input, &tuples[j], &tuples[i]))
                tuples[i].level = tuples[j].level + 1;
        if (tuples[i].level > longest) longest = tuples[i].level;
    }
    free(tuples);
    return longest;
}

group *new_group(size_t count, size_t n, int64_t symbols, lcis_order order, uint64_t seed) {
    group *input = calloc(1, sizeof *input);
    CHECK(input && count <= GROUP_ROOM);
    input->count = count, input->order = order;
    for (size_t k = 0; k < count; ++k) {
        size_t length = n - (size_t)random_below(&seed, (int64_t)n / 2 + 1);
        if (count > MOST_TOGETHER && k + 2 >= count) length *= 8;
        int64_t *values = malloc((length + 1) * sizeof *values);
        CHECK(values);
        for (size_t i = 0; i < length; ++i) values[i] = random_below(&seed, symbols);
        input->sequences[k] = sequence_of(values, length);
        for (size_t j = 0; j <= k; ++j) {
            size_t answer = oracle((pair){input->sequences[k], input->sequences[j]}, order);
            input->lengths[k][j] = input->lengths[j][k] = (uint32_t)answer;
        }
    }
    if (count <= 2) input->length = input->lengths[0][count - 1];
    else if (count <= MOST_TOGETHER) input->length = group_oracle(input);
    return input;
}

void free_group(group *input) {
    for (size_t k = 0; k < input->count; ++k) free((void *)input->sequences[k].data);
    free(input);
}

int compare_numbers(const void *left, const void *right, void *user) {
    (void)user;
    int64_t x, y;
    memcpy(&x, left, sizeof x), memcpy(&y, right, sizeof y);
    return (x > y) - (x < y);
}

void view_group(const group *input, int custom, lcis_sequence *views) {
    for (size_t k = 0; k < input->count; ++k) {
        views[k] = input->sequences[k];
        if (custom) views[k].type = LCIS_TYPE_CUSTOM;
    }
}

void check_common(const lcis_sequence *sequences, size_t count, lcis_order order, const lcis_result *result,
                  size_t length) {
    const size_t *first = lcis_result_indices(result, 0);
    CHECK_EQUAL(lcis_result_length(result), length);
    CHECK_EQUAL(lcis_result_sequence_count(result), count);
    CHECK(first == lcis_result_a_indices(result) && lcis_result_indices(result, 1) == lcis_result_b_indices(result));
    CHECK(!lcis_result_indices(result, count) && !lcis_result_indices(result, SIZE_MAX));
    for (size_t k = 0; k < count; ++k) {
        const int64_t *values = sequences[k].data, *reference = sequences[0].data;
        const size_t *at = lcis_result_indices(result, k);
        CHECK_EQUAL(at != NULL, length > 0);
        for (size_t i = 0; i < length; ++i) {
            CHECK(at[i] < sequences[k].length && values[at[i]] == reference[first[i]]);
            if (i == 0) continue;
            int64_t x = values[at[i - 1]], y = values[at[i]];
            CHECK(at[i - 1] < at[i] && (x == y ? !is_strict(order) : (x < y) == (order < LCIS_ORDER_DECREASING)));
        }
    }
}

static lcis_status call_matrix(lcis_solver *solver, const group *input, const lcis_sequence *views, size_t first_row,
                               size_t min_length) {
    uint32_t lengths[GROUP_ROOM * GROUP_ROOM + 1];
    size_t count = input->count, size = (count - first_row) * count;
    memset(lengths, 0xFF, sizeof lengths);
    lcis_status status = lcis_solver_matrix(solver, views + first_row, count - first_row, views, count, lengths);
    for (size_t cell = 0; cell < size; ++cell) {
        uint32_t answer = input->lengths[first_row + cell / count][cell % count];
        CHECK_EQUAL(lengths[cell], status == LCIS_OK && answer >= min_length ? answer : 0);
    }
    CHECK_EQUAL(lengths[size], UINT32_MAX);
    return status;
}

lcis_status call_on_group(group_entry which, lcis_solver *solver, const group *input, const lcis_sequence *views,
                          size_t min_length) {
    /* Each out-parameter starts as something that a failure must overwrite. */
    size_t length = SIZE_MAX, expected = input->length < min_length ? 0 : input->length;
    lcis_result *result = (lcis_result *)&length;
    lcis_status status;
    if (which == GROUP_LENGTH) {
        status = lcis_solver_length_n(solver, views, input->count, &length);
        CHECK_EQUAL(length, status == LCIS_OK ? expected : 0);
    } else if (which == GROUP_SOLVE) {
        status = lcis_solver_solve_n(solver, views, input->count, &result);
        CHECK_EQUAL(result != NULL, status == LCIS_OK);
        if (result) check_common(input->sequences, input->count, input->order, result, expected);
        lcis_result_free(result);
    } else {
        status = call_matrix(solver, input, views, which == GROUP_MATRIX ? input->count * 2 / 3 : 0, min_length);
    }
    CHECK(!solver || (status == LCIS_OK) == (*lcis_solver_error(solver) == '\0'));
    return status;
}
