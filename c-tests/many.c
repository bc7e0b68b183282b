/* One sequence, several and the matrix, of numbers and of custom elements: against the oracle, between guard pages, and
   cancelled at each report in turn. */
#include "group.h"
#include "system.h"
#include "watch.h"

typedef struct shape {
    size_t count, n;
    int64_t symbols;
} shape;

static const shape shapes[] = {
    {1, 0, 1},     {1, 30, 9}, {1, 900, 400},      {2, 150, 30}, {3, 40, 9},           {3, 12, 2},
    {3, 300, 200}, {4, 24, 8}, {7, 70, INT64_MAX}, {40, 12, 9},  {GROUP_ROOM, 30, 40},
};

/* The oracle knows the answer for all sequences together only if they are few. */
static group_entry first_entry(const group *input) { return input->count > 4 ? GROUP_MATRIX : GROUP_LENGTH; }

static void every_option(const group *input, uint64_t *random) {
    lcis_sequence views[GROUP_ROOM];
    for (int custom = 0; custom < 2; ++custom) {
        lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, 1 + (size_t)random_below(random, 3));
        CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
        view_group(input, custom, views);
        for (group_entry which = first_entry(input); which < GROUP_ENTRIES; ++which) {
            size_t answer = input->count > 4 ? input->lengths[0][1] : input->length;
            size_t minimums[] = {answer, answer + 1, 0};
            for (size_t i = 0; i < COUNT(minimums); ++i) {
                CHECK_OK(lcis_solver_set_min_length(solver, minimums[i]));
                CHECK_OK(call_on_group(which, solver, input, views, minimums[i]));
            }
        }
        for (lcis_algorithm algorithm = LCIS_ALGORITHM_DURAJ; algorithm <= LCIS_ALGORITHM_QUADRATIC; ++algorithm) {
            CHECK_OK(lcis_solver_set_algorithm(solver, algorithm));
            for (group_entry which = GROUP_LENGTH; which <= GROUP_MATRIX; ++which) {
                int allowed = is_supported(algorithm, input->order) && (which == GROUP_MATRIX || input->count == 2);
                CHECK_EQUAL(call_on_group(which, solver, input, views, 0),
                            allowed ? LCIS_OK : LCIS_ERROR_INVALID_ARGUMENT);
            }
        }
        lcis_solver_free(solver);
    }
}

static void without_a_solver(const group *input) {
    lcis_sequence values = input->sequences[0];
    lcis_result *result;
    size_t length;
    CHECK_OK(lcis_lis_length(values.data, values.length, &length));
    CHECK_EQUAL(length, input->lengths[0][0]);
    CHECK_OK(lcis_lis_solve(values.data, values.length, &result));
    check_common(&values, 1, LCIS_ORDER_INCREASING, result, length);
    lcis_result_free(result);
}

static void two_are_a_pair(const group *input) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, 1);
    lcis_result *as_pair, *as_two;
    CHECK_OK(lcis_solver_solve(solver, &input->sequences[0], &input->sequences[1], &as_pair));
    CHECK_OK(lcis_solver_solve_n(solver, input->sequences, 2, &as_two));
    CHECK(same_indices(as_pair, as_two) && lcis_result_sequence_count(as_pair) == 2);
    lcis_result_free(as_pair), lcis_result_free(as_two), lcis_solver_free(solver);
}

/* The first sequence ends at a page that cannot be read, and the last, which is laid out backwards, at another. */
static void between_guard_pages(const group *input) {
    enum { ROOM = 1 << 16 };
    static char *room;
    if (!room) room = new_guarded_room(ROOM);
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, 1);
    CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
    for (int custom = 0; custom < 2; ++custom) {
        lcis_sequence views[GROUP_ROOM], *first = views, *last = views + input->count - 1;
        view_group(input, custom, views);
        set_writable(room, ROOM, 1);
        first->data = memcpy(room + ROOM - 8 * first->length, first->data, 8 * first->length);
        if (last != first) {
            char *start = room + 9 * (last->length - 1);
            for (size_t i = 0; i < last->length; ++i) memcpy(start - 9 * i, (const int64_t *)last->data + i, 8);
            last->data = start, last->stride = -9;
        }
        set_writable(room, ROOM, 0);
        for (group_entry which = first_entry(input); which < GROUP_ENTRIES; ++which)
            CHECK_OK(call_on_group(which, solver, input, views, 0));
    }
    lcis_solver_free(solver);
}

static size_t cancel_at_each_report(const group *input, int custom, size_t threads) {
    lcis_sequence views[GROUP_ROOM];
    size_t cancelled = 0;
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, threads);
    CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
    view_group(input, custom, views);
    for (group_entry which = first_entry(input); which < GROUP_ENTRIES; ++which) {
        /* The test build reports after every few comparisons, so the later reports are sampled. */
        for (size_t fatal = 1;; fatal += 1 + fatal / 32, ++cancelled) {
            watch seen = {this_thread(), 0, fatal, 0};
            CHECK_OK(lcis_solver_set_progress(solver, report, &seen));
            lcis_status status = call_on_group(which, solver, input, views, 0);
            if (!was_cancelled(&seen, status)) break;
        }
    }
    lcis_solver_free(solver);
    return cancelled;
}

int main(void) {
    uint64_t random = 1;
    size_t cancelled = 0;
    for (size_t i = 0; i < COUNT(shapes); ++i) {
        for (lcis_order order = 0; order < 4; ++order) {
            group *input = new_group(shapes[i].count, shapes[i].n, shapes[i].symbols, order, 4 * i + order);
            every_option(input, &random);
            between_guard_pages(input);
            if (order == LCIS_ORDER_INCREASING) without_a_solver(input);
            if (input->count == 2) two_are_a_pair(input);
            if (order == i % 4 && input->count * shapes[i].n < 500) {
                cancelled += cancel_at_each_report(input, 0, 1 + i % 2);
                cancelled += cancel_at_each_report(input, 1, 2 - i % 2);
            }
            free_group(input);
        }
    }
    printf("%zu calls cancelled\n", cancelled);
    return 0;
}
