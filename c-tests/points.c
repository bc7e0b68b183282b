/* Chains and scores of points: every choice of columns and order, between guard pages, and cancelled at each report. */
#include "table.h"
#include "watch.h"

static void every_call(lcis_solver *solver, const table *input, const lcis_sequence *views) {
    for (table_entry which = LATEST; which < TABLE_ENTRIES; ++which)
        CHECK_OK(call_on_table(which, solver, input, views));
}

/* Neither the threads nor the minimum length play a part. */
static void as_numbers_and_custom(const table *input, unsigned custom) {
    lcis_solver *solver = solver_for(input);
    lcis_sequence views[COLUMNS];
    view_table(input, 0, views);
    every_call(solver, input, views);
    CHECK_OK(lcis_solver_set_threads(solver, 2));
    CHECK_OK(lcis_solver_set_min_length(solver, SIZE_MAX));
    view_table(input, custom, views);
    every_call(solver, input, views);
    lcis_solver_free(solver);
}

static void one_sequence_gives_the_latest(const table *input) {
    lcis_result *result;
    CHECK_OK(lcis_lis_solve(input->columns[VALUES], input->rows, &result));
    const size_t length = input->lengths[LCIS_TIES_LATEST];
    CHECK(lcis_result_length(result) == length && lcis_result_weight(result) == (double)length);
    for (size_t i = 0; i < length; ++i)
        CHECK_EQUAL(lcis_result_a_indices(result)[i], input->chains[LCIS_TIES_LATEST][i]);
    lcis_result_free(result);
}

/* Each column in turn ends at a page that cannot be read, while the next is laid out backwards to end at another. */
static void between_guard_pages(const table *input, unsigned custom) {
    enum { ROOM = 1 << 16 };
    static char *room;
    if (!room) room = new_guarded_room(ROOM);
    lcis_solver *solver = solver_for(input);
    for (int column = 0; column < COLUMNS; ++column) {
        lcis_sequence views[COLUMNS], *forwards = views + column, *backwards = views + (column + 1) % COLUMNS;
        view_table(input, custom, views);
        set_writable(room, ROOM, 1);
        forwards->data = memcpy(room + ROOM - 8 * input->rows, forwards->data, 8 * input->rows);
        char *start = room + 9 * (input->rows - 1);
        for (size_t i = 0; i < input->rows; ++i) memcpy(start - 9 * i, (const int64_t *)backwards->data + i, 8);
        backwards->data = start, backwards->stride = -9;
        set_writable(room, ROOM, 0);
        every_call(solver, input, views);
    }
    lcis_solver_free(solver);
}

static size_t cancel_at_each_report(const table *input, unsigned custom) {
    lcis_solver *solver = solver_for(input);
    lcis_sequence views[COLUMNS];
    size_t cancelled = 0;
    view_table(input, custom, views);
    for (table_entry which = LATEST; which <= BOTH_ARRAYS; ++which) {
        /* The test build reports after every few comparisons, so with those the later reports are sampled. */
        for (size_t fatal = 1;; fatal += 1 + (custom ? fatal / 8 : 0), ++cancelled) {
            watch seen = {this_thread(), 0, fatal, 0};
            CHECK_OK(lcis_solver_set_progress(solver, report, &seen));
            lcis_status status = call_on_table(which, solver, input, views);
            if (!was_cancelled(&seen, status)) break;
        }
    }
    lcis_solver_free(solver);
    return cancelled;
}

int main(void) {
    /* The last is in line, and makes a staircase of many leaves. */
    const struct {
        size_t rows;
        int64_t noise;
        int has_trend;
    } shapes[] = {{0, 1, 0}, {1, 1, 0}, {9, 3, 0}, {60, 8, 0}, {300, 1000, 0}, {300, 9, 1}, {1200, 1, 1}};
    uint64_t seed = 0;
    for (size_t i = 0; i < COUNT(shapes); ++i) {
        /* The values are always given. */
        for (unsigned given = 1; given <= ALL_COLUMNS; given += 2) {
            for (lcis_order order = 0; order < 4; ++order) {
                if (shapes[i].rows > 100 && order != (i + given / 2) % 4) continue;
                table *input = new_table(shapes[i].rows, given, shapes[i].noise, shapes[i].has_trend, order, ++seed);
                as_numbers_and_custom(input, (unsigned)random_below(&seed, ALL_COLUMNS + 1));
                if (given == 1 && order == LCIS_ORDER_INCREASING) one_sequence_gives_the_latest(input);
                free_table(input);
            }
        }
    }
    size_t cancelled = 0;
    for (lcis_order order = 0; order < 4; ++order) {
        table *input = new_table(150, order % 2 ? ALL_COLUMNS : ALL_COLUMNS ^ 1 << WEIGHTS, 40, 1, order, order);
        between_guard_pages(input, order < 2 ? 0 : ALL_COLUMNS);
        cancelled += cancel_at_each_report(input, order < 2 ? 0 : ALL_COLUMNS);
        free_table(input);
    }
    printf("%zu calls cancelled\n", cancelled);
    return 0;
}
