#include "table.h"

#define NO_LINK SIZE_MAX

static void *new_array(size_t count, size_t size) {
    void *array = calloc(count + 1, size);
    CHECK(array);
    return array;
}

static int stands_before(const table *input, size_t row, size_t other) {
    const int64_t *labels = input->columns[LABELS], *xs = input->columns[XS], *values = input->columns[VALUES];
    if (labels[row] != labels[other]) return labels[row] < labels[other];
    if (xs[row] != xs[other]) return xs[row] < xs[other];
    if (values[row] == values[other]) return row < other;
    return may_follow(input->order, values[row], values[other]) != is_strict(input->order);
}

static int may_link(const table *input, size_t before, size_t after) {
    const int64_t *xs = input->columns[XS], *values = input->columns[VALUES];
    return (xs[before] < xs[after] || !is_strict(input->order)) &&
           may_follow(input->order, values[before], values[after]);
}

/* Tries every row of one group's line before each, or after each for LCIS_TIES_EARLIEST, and appends that rule's chain.
   Sets `totals` by row, and returns the chain's weight. */
static int64_t solve_line(table *input, const size_t *line, size_t count, lcis_ties ties, int64_t *totals) {
    const int is_mirrored = ties == LCIS_TIES_EARLIEST;
    size_t *links = new_array(input->rows, sizeof *links), end = NO_LINK, length = 0;
    for (size_t i = 0; i < count; ++i) {
        size_t row = line[is_mirrored ? count - 1 - i : i], link = NO_LINK;
        for (size_t j = 0; j < i; ++j) {
            size_t other = line[is_mirrored ? count - 1 - j : j];
            if (link != NO_LINK && totals[other] < totals[link]) continue;
            if (is_mirrored ? may_link(input, row, other) : may_link(input, other, row)) link = other;
        }
        links[row] = link;
        totals[row] = input->columns[WEIGHTS][row] + (link == NO_LINK ? 0 : totals[link]);
        if (end == NO_LINK || totals[row] >= totals[end]) end = row;
    }
    size_t *chain = input->chains[ties] + input->lengths[ties];
    for (size_t row = end; row != NO_LINK; row = links[row]) ++length;
    for (size_t row = end, i = 0; row != NO_LINK; row = links[row], ++i) chain[is_mirrored ? i : length - 1 - i] = row;
    input->lengths[ties] += length;
    free(links);
    return totals[end];
}

/* Every best chain lies between the earliest and the latest, so a row that is in both is in all. */
static void solve_table(table *input) {
    const int64_t *weights = input->columns[WEIGHTS], *labels = input->columns[LABELS];
    size_t *line = new_array(input->rows, sizeof *line), count = 0;
    int64_t *to = new_array(input->rows, sizeof *to), *from = new_array(input->rows, sizeof *from);
    for (size_t row = 0; row < input->rows; ++row) {
        if (weights[row] <= 0) continue;
        size_t place = count++;
        for (; place > 0 && stands_before(input, row, line[place - 1]); --place) line[place] = line[place - 1];
        line[place] = row;
    }
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && labels[line[end]] == labels[line[start]]) ++end;
        int64_t best = solve_line(input, line + start, end - start, LCIS_TIES_LATEST, to);
        CHECK_EQUAL(solve_line(input, line + start, end - start, LCIS_TIES_EARLIEST, from), best);
        input->weight += (double)best;
        for (size_t place = start; place < end; ++place) {
            size_t row = line[place];
            input->scores[row] = (double)to[row];
            input->membership[row] = to[row] + from[row] - weights[row] == best ? LCIS_IN_SOME : LCIS_IN_NONE;
        }
    }
    for (size_t i = 0; i < input->lengths[0]; ++i)
        for (size_t j = 0; j < input->lengths[1]; ++j)
            if (input->chains[0][i] == input->chains[1][j]) input->membership[input->chains[0][i]] = LCIS_IN_ALL;
    free(line), free(to), free(from);
}

table *new_table(size_t rows, unsigned given, int64_t noise, int has_trend, lcis_order order, uint64_t seed) {
    table *input = new_array(1, sizeof *input);
    input->rows = rows, input->order = order, input->given = given | 1 << VALUES;
    for (int column = 0; column < COLUMNS; ++column) input->columns[column] = new_array(rows, sizeof(int64_t));
    for (size_t row = 0; row < rows; ++row) {
        const int64_t trend = has_trend ? (int64_t)row : 0, value = trend + random_below(&seed, noise);
        input->columns[VALUES][row] = order < LCIS_ORDER_DECREASING ? value : -value;
        input->columns[XS][row] = given & 1 << XS ? trend + random_below(&seed, noise) : (int64_t)row;
        input->columns[WEIGHTS][row] = given & 1 << WEIGHTS ? random_below(&seed, 7) - 1 : 1;
        input->columns[LABELS][row] = given & 1 << LABELS ? trend / 300 + random_below(&seed, noise) % 3 : 0;
    }
    for (int ties = 0; ties < 2; ++ties) input->chains[ties] = new_array(rows, sizeof(size_t));
    input->scores = new_array(rows, sizeof(double)), input->found_scores = new_array(rows, sizeof(double));
    input->membership = new_array(rows, 1), input->found_membership = new_array(rows, 1);
    solve_table(input);
    return input;
}

void free_table(table *input) {
    for (int column = 0; column < COLUMNS; ++column) free(input->columns[column]);
    free(input->chains[0]), free(input->chains[1]), free(input->scores), free(input->membership);
    free(input->found_scores), free(input->found_membership), free(input);
}

void view_table(const table *input, unsigned custom, lcis_sequence views[COLUMNS]) {
    for (int column = 0; column < COLUMNS; ++column) {
        views[column] = sequence_of(input->columns[column], input->rows);
        if (custom >> column & 1 && column != WEIGHTS) views[column].type = LCIS_TYPE_CUSTOM;
    }
}

static int compare_in_a_column(const void *left, const void *right, void *user) {
    const table *input = user;
    for (int column = 0; column < COLUMNS; ++column) {
        const uintptr_t start = (uintptr_t)input->columns[column], size = input->rows * sizeof(int64_t);
        CHECK_EQUAL((uintptr_t)left - start < size, (uintptr_t)right - start < size);
    }
    int64_t x, y;
    memcpy(&x, left, sizeof x), memcpy(&y, right, sizeof y);
    return (x > y) - (x < y);
}

lcis_solver *solver_for(const table *input) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, 1);
    CHECK_OK(lcis_solver_set_comparator(solver, compare_in_a_column, (void *)input));
    return solver;
}

static lcis_status call_chain(lcis_solver *solver, const table *input, const lcis_points *points, lcis_ties ties) {
    /* It starts as something that a failure must overwrite. */
    lcis_result *result = (lcis_result *)input;
    lcis_status status = lcis_solver_chain(solver, points, ties, &result);
    CHECK_EQUAL(result != NULL, status == LCIS_OK);
    if (!result) return status;
    CHECK_EQUAL(lcis_result_length(result), input->lengths[ties]);
    CHECK(lcis_result_sequence_count(result) == 1 && lcis_result_weight(result) == input->weight);
    for (size_t i = 0; i < input->lengths[ties]; ++i)
        CHECK_EQUAL(lcis_result_indices(result, 0)[i], input->chains[ties][i]);
    lcis_result_free(result);
    return status;
}

static lcis_status call_scores(lcis_solver *solver, const table *input, const lcis_points *points, table_entry which) {
    double *scores = which == MEMBERSHIP_ONLY ? NULL : input->found_scores;
    uint8_t *membership = which == SCORES_ONLY ? NULL : input->found_membership;
    /* There is one element past the end, which must stay as it is. */
    for (size_t row = 0; row <= input->rows; ++row) input->found_scores[row] = 0.5, input->found_membership[row] = 9;
    lcis_status status = lcis_solver_scores(solver, points, scores, membership);
    for (size_t row = 0; row < input->rows; ++row) {
        CHECK(!scores || scores[row] == (status == LCIS_OK ? input->scores[row] : 0));
        CHECK(!membership || membership[row] == (status == LCIS_OK ? input->membership[row] : 0));
    }
    CHECK(input->found_scores[input->rows] == 0.5 && input->found_membership[input->rows] == 9);
    return status;
}

lcis_status call_on_table(table_entry which, lcis_solver *solver, const table *input, const lcis_sequence *views) {
    const lcis_sequence *given[COLUMNS];
    for (int column = 0; column < COLUMNS; ++column) given[column] = input->given >> column & 1 ? views + column : NULL;
    const lcis_points points = {given[VALUES], given[XS], given[WEIGHTS], given[LABELS]};
    const lcis_ties ties = which == LATEST ? LCIS_TIES_LATEST : LCIS_TIES_EARLIEST;
    lcis_status status =
        which <= EARLIEST ? call_chain(solver, input, &points, ties) : call_scores(solver, input, &points, which);
    CHECK(!solver || (status == LCIS_OK) == (*lcis_solver_error(solver) == '\0'));
    return status;
}
