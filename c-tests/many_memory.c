/* The calls on one sequence, on several and on a matrix, when memory is refused or limited, and on large inputs. */
#include "allocator.h"
#include "group.h"

/* Refuses request number `first`, and every later one if `first` is odd. Returns whether it came to that. */
static int survives_refusal(group_entry which, const group *input, const lcis_sequence *views, size_t threads,
                            size_t first) {
    watch_heap(first + 1, first % 2 ? SIZE_MAX : first + 1);
    /* The solver's handle is the first request. */
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, threads);
    CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
    lcis_status status = call_on_group(which, solver, input, views, 0);
    stop_refusing();
    CHECK(status == LCIS_OK || (status == LCIS_ERROR_OUT_OF_MEMORY && heap_now().refusals > 0));
    CHECK_OK(call_on_group(which, solver, input, views, 0));
    lcis_solver_free(solver);
    CHECK_EQUAL(heap_now().held, 0);
    return heap_now().refusals > 0;
}

/* Every limit is kept, and a generous one is enough. */
static void under_limits(group_entry which, const group *input, const lcis_sequence *views) {
    lcis_status status = LCIS_ERROR_MEMORY_LIMIT;
    for (size_t limit = 64; limit < 1 << 20; limit += limit / 2) {
        lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, input->order, 1);
        CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
        CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
        watch_heap(SIZE_MAX, SIZE_MAX);
        status = call_on_group(which, solver, input, views, 0);
        CHECK(status == LCIS_OK || status == LCIS_ERROR_MEMORY_LIMIT);
        CHECK(heap_now().peak <= limit);
        lcis_solver_free(solver);
    }
    CHECK_OK(status);
}

static size_t each_call(const group *input, size_t threads) {
    size_t refused = 0;
    for (int custom = 0; custom < 2; ++custom) {
        lcis_sequence views[GROUP_ROOM];
        view_group(input, custom, views);
        for (group_entry which = input->count > 4 ? GROUP_MATRIX : GROUP_LENGTH; which < GROUP_ENTRIES; ++which) {
            size_t first = 1;
            while (survives_refusal(which, input, views, threads, first)) ++first;
            CHECK(first > 1);
            refused += first - 1;
            under_limits(which, input, views);
        }
    }
    return refused;
}

static void without_a_solver(const group *input) {
    lcis_sequence values = input->sequences[0];
    for (size_t first = 1, refusals = 1; refusals > 0; ++first) {
        size_t length;
        lcis_result *result;
        watch_heap(first, first);
        lcis_status status = lcis_lis_length(values.data, values.length, &length);
        CHECK(status == LCIS_OK ? length == input->length : status == LCIS_ERROR_OUT_OF_MEMORY && length == 0);
        status = lcis_lis_solve(values.data, values.length, &result);
        CHECK(status == LCIS_OK ? lcis_result_length(result) == input->length
                                : status == LCIS_ERROR_OUT_OF_MEMORY && !result);
        lcis_result_free(result);
        stop_refusing();
        CHECK_EQUAL(heap_now().held, 0);
        refusals = heap_now().refusals;
    }
}

/* `count` sequences of `length` random bytes below `symbols`, in one block that the first points to. */
static lcis_sequence *new_bytes(size_t count, size_t length, int64_t symbols) {
    uint64_t random = 1;
    uint8_t *bytes = malloc(count * length);
    lcis_sequence *all = malloc(count * sizeof *all);
    CHECK(bytes && all);
    for (size_t i = 0; i < count * length; ++i) bytes[i] = (uint8_t)random_below(&random, symbols);
    for (size_t k = 0; k < count; ++k) all[k] = (lcis_sequence){bytes + k * length, length, LCIS_TYPE_U8, 1};
    return all;
}

static void free_bytes(lcis_sequence *all) { free((void *)all[0].data), free(all); }

static void scratch_is_linear_in_the_input(void) {
    enum { SEQUENCES = 2000, N = 8 };
    lcis_sequence *all = new_bytes(SEQUENCES, N, 8);
    uint32_t *lengths = malloc(sizeof *lengths * SEQUENCES * SEQUENCES);
    lcis_solver *solver = lcis_solver_new();
    watch_heap(SIZE_MAX, SIZE_MAX);
    CHECK_OK(lcis_solver_matrix(solver, all, SEQUENCES, all, SEQUENCES, lengths));
    /* A quarter of a byte for each pair. */
    CHECK(heap_now().peak < 64 * SEQUENCES * N);
    lcis_solver_free(solver), free(lengths), free_bytes(all);
}

/* Ten long sequences of bytes have 10^38 matching tuples. */
static void matching_tuples_are_not_listed(void) {
    enum { SEQUENCES = 10, N = 1000000 };
    lcis_sequence *all = new_bytes(SEQUENCES, N, 256);
    lcis_solver *solver = lcis_solver_new();
    size_t length;
    CHECK_OK(lcis_solver_set_memory_limit(solver, 16 * SEQUENCES * N));
    CHECK_OK(lcis_solver_length_n(solver, all, SEQUENCES, &length));
    CHECK_EQUAL(length, 256);
    /* With one symbol only at the very start of one sequence, no chain has all, and it takes a search to show that. */
    uint8_t *first = (uint8_t *)all[0].data;
    for (size_t i = 0; i < N; ++i) first[i] = i == 0 ? 100 : first[i] == 100 ? 99 : first[i];
    CHECK_OK(lcis_solver_length_n(solver, all, SEQUENCES, &length));
    CHECK_EQUAL(length, 255);
    lcis_solver_free(solver), free_bytes(all);
}

static int after_some_reports(double fraction, void *reports) { return (void)fraction, ++*(int *)reports > 5; }

static void a_hopeless_input_can_be_stopped(void) {
    enum { SEQUENCES = 12, N = 20000 };
    lcis_sequence *all = new_bytes(SEQUENCES, N, 256);
    lcis_solver *solver = lcis_solver_new();
    size_t length;
    int reports = 0;
    CHECK_OK(lcis_solver_set_memory_limit(solver, 4 << 20));
    CHECK_EQUAL(lcis_solver_length_n(solver, all, SEQUENCES, &length), LCIS_ERROR_MEMORY_LIMIT);
    CHECK_OK(lcis_solver_set_memory_limit(solver, 0));
    CHECK_OK(lcis_solver_set_progress(solver, after_some_reports, &reports));
    CHECK_EQUAL(lcis_solver_length_n(solver, all, SEQUENCES, &length), LCIS_ERROR_CANCELLED);
    lcis_solver_free(solver), free_bytes(all);
}

/* Usage: many_memory [large] */
int main(int argc, char **argv) {
    group *inputs[] = {
        new_group(1, 700, 300, LCIS_ORDER_INCREASING, 1),
        new_group(3, 40, 9, LCIS_ORDER_NON_DECREASING, 2),
        new_group(4, 24, 8, LCIS_ORDER_DECREASING, 3),
        new_group(9, 20, 30, LCIS_ORDER_NON_INCREASING, 4),
    };
    size_t refused = 0;
    without_a_solver(inputs[0]);
    for (size_t i = 0; i < COUNT(inputs); ++i) refused += each_call(inputs[i], 1 + i % 2);
    for (size_t i = 0; i < COUNT(inputs); ++i) free_group(inputs[i]);
    if (argc > 1 && !strcmp(argv[1], "large")) {
        scratch_is_linear_in_the_input();
        matching_tuples_are_not_listed();
        a_hopeless_input_can_be_stopped();
    }
    printf("%zu refusals survived\n", refused);
    return 0;
}
