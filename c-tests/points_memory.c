/* The calls on points, when memory is refused or limited. */
#include "allocator.h"
#include "table.h"

/* Refuses request number `first`, and every later one if `first` is odd. Returns whether it came to that. */
static int survives_refusal(table_entry which, const table *input, const lcis_sequence *views, size_t first) {
    /* The solver's handle is the first request. */
    watch_heap(first + 1, first % 2 ? SIZE_MAX : first + 1);
    lcis_solver *solver = solver_for(input);
    lcis_status status = call_on_table(which, solver, input, views);
    stop_refusing();
    CHECK(status == LCIS_OK || (status == LCIS_ERROR_OUT_OF_MEMORY && heap_now().refusals > 0));
    CHECK_OK(call_on_table(which, solver, input, views));
    lcis_solver_free(solver);
    CHECK_EQUAL(heap_now().held, 0);
    return heap_now().refusals > 0;
}

/* Every limit is kept, and 128 bytes a row are enough. */
static void under_limits(table_entry which, const table *input, const lcis_sequence *views) {
    const size_t enough = 128 * input->rows;
    for (size_t limit = enough; limit >= 64; limit -= limit / 3) {
        lcis_solver *solver = solver_for(input);
        CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
        watch_heap(SIZE_MAX, SIZE_MAX);
        lcis_status status = call_on_table(which, solver, input, views);
        CHECK(status == LCIS_OK || (status == LCIS_ERROR_MEMORY_LIMIT && limit < enough));
        CHECK(heap_now().peak <= limit);
        lcis_solver_free(solver);
    }
}

int main(void) {
    table *inputs[] = {
        new_table(900, 1 << WEIGHTS, 2, 1, LCIS_ORDER_NON_DECREASING, 1),
        new_table(400, 1 << XS, 300, 0, LCIS_ORDER_DECREASING, 2),
        new_table(200, ALL_COLUMNS, 50, 1, LCIS_ORDER_INCREASING, 3),
    };
    size_t refused = 0;
    for (size_t i = 0; i < 2 * COUNT(inputs); ++i) {
        const table *input = inputs[i / 2];
        lcis_sequence views[COLUMNS];
        view_table(input, i % 2 ? ALL_COLUMNS : 0, views);
        for (table_entry which = LATEST; which <= BOTH_ARRAYS; ++which) {
            size_t first = 1;
            while (survives_refusal(which, input, views, first)) ++first;
            CHECK(first > 1);
            refused += first - 1;
            under_limits(which, input, views);
        }
    }
    for (size_t i = 0; i < COUNT(inputs); ++i) free_table(inputs[i]);
    printf("%zu refusals survived\n", refused);
    return 0;
}
