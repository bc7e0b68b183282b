/* Usage: shipped LONGEST [SEED]. The library as it is shipped, on pairs of up to LONGEST values a side, against an
   oracle in all four orders. The check `coverage` shows that these pairs and options reach every method. */
#include "check.h"
#include "known.h"

static size_t longest;
static uint64_t dice;

static size_t below(size_t bound) { return (size_t)random_below(&dice, (int64_t)bound); }

/* A pair of this family, with between three quarters of `size` values and all of them. */
static pair random_pair(const char *name, size_t size) {
    size_t length = size - below(size / 4);
    return make_pair(name, length, dice);
}

static int never_cancel(double fraction, void *last) {
    CHECK(*(double *)last <= fraction && fraction <= 1);
    *(double *)last = fraction;
    return 0;
}

static void check_length(entry which, lcis_solver *solver, pair input, lcis_order order, size_t expected) {
    size_t length;
    CHECK_OK(call(which, solver, input, order, &length));
    CHECK_EQUAL(length, expected);
}

/* The plain calls on one thread, and then on several with a progress bar. The indices are the same. */
static void check_threads(lcis_algorithm algorithm, pair input, lcis_order order, size_t answer) {
    lcis_solver *alone = new_solver(algorithm, order, 1), *shared = new_solver(algorithm, order, 2 + below(2));
    lcis_result *first, *second;
    double fraction = 0;
    check_length(LENGTH, below(2) ? alone : shared, input, order, answer);
    CHECK_OK(lcis_solver_solve(alone, &input.a, &input.b, &first));
    check_chain(input, order, first, answer);
    CHECK_OK(lcis_solver_set_progress(shared, never_cancel, &fraction));
    CHECK_OK(lcis_solver_solve(shared, &input.a, &input.b, &second));
    CHECK(same_indices(first, second));
    lcis_result_free(first), lcis_result_free(second), lcis_solver_free(alone), lcis_solver_free(shared);
}

/* A minimum length is a bound to prune by, and a memory limit closes the roomier routes. */
static void check_options(lcis_algorithm algorithm, pair input, lcis_order order, size_t answer) {
    lcis_solver *solver = new_solver(algorithm, order, 1 + below(2));
    const size_t minimums[] = {answer / 2, answer, answer + 1};
    size_t minimum = minimums[below(COUNT(minimums))], size = input.a.length + input.b.length, length;
    CHECK_OK(lcis_solver_set_min_length(solver, minimum));
    check_length(below(2) ? LENGTH : SOLVE, solver, input, order, minimum > answer ? 0 : answer);
    CHECK_OK(lcis_solver_set_min_length(solver, 0));
    /* The last route is the dynamic program, which would take minutes on longer pairs. */
    if (size <= 50000) {
        CHECK_OK(lcis_solver_set_memory_limit(solver, (20 + below(60)) * size));
        lcis_status status = call(below(2) ? LENGTH : SOLVE, solver, input, order, &length);
        CHECK(status == LCIS_OK ? length == answer : status == LCIS_ERROR_MEMORY_LIMIT);
    }
    lcis_solver_free(solver);
}

/* The rising orders, and then on mirrored values the falling ones. Frees the pair. */
static void check_orders(lcis_algorithm algorithm, known given) {
    const lcis_order orders[2][2] = {{LCIS_ORDER_INCREASING, LCIS_ORDER_NON_DECREASING},
                                     {LCIS_ORDER_DECREASING, LCIS_ORDER_NON_INCREASING}};
    const size_t answers[] = {given.increasing, given.non_decreasing};
    size_t with_options = below(2);
    for (size_t falling = 0; falling < 2; ++falling) {
        for (size_t weak = 0; weak < 2; ++weak) {
            lcis_order order = orders[falling][weak];
            if (!is_supported(algorithm, order)) continue;
            printf("  algorithm %u, order %u: %zu\n", (unsigned)algorithm, (unsigned)order, answers[weak]);
            fflush(stdout);
            (falling == with_options ? check_options : check_threads)(algorithm, given.input, order, answers[weak]);
        }
        mirror(given.input.a), mirror(given.input.b);
    }
    free_pair(given.input);
}

/* The table answers for prefixes of both sides, and the highest significant pair for the whole. */
static void check_papers_objects(known given) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, LCIS_ORDER_INCREASING, 1 + below(2));
    lcis_prefix_table *table;
    pair prefixes = given.input;
    prefixes.a.length = below(prefixes.a.length);
    prefixes.b.length = below(prefixes.b.length);
    check_length(PAIRS, solver, given.input, LCIS_ORDER_INCREASING, given.increasing);
    CHECK_OK(lcis_solver_prefix_table(solver, &given.input.a, &given.input.b, &table));
    CHECK_EQUAL(lcis_prefix_table_length(table, SIZE_MAX, SIZE_MAX), given.increasing);
    CHECK_EQUAL(lcis_prefix_table_length(table, prefixes.a.length, prefixes.b.length), long_oracle(prefixes, 1));
    lcis_prefix_table_free(table), lcis_solver_free(solver);
}

static void every_family(lcis_algorithm algorithm, size_t size) {
    for (const family *kind = families; size <= longest && kind->name; ++kind) {
        printf("%s, %zu values\n", kind->name, size);
        known given = solved(random_pair(kind->name, size));
        if (size <= 1000) {
            CHECK_EQUAL(given.increasing, oracle(given.input, LCIS_ORDER_INCREASING));
            CHECK_EQUAL(given.non_decreasing, oracle(given.input, LCIS_ORDER_NON_DECREASING));
        }
        if (algorithm == LCIS_ALGORITHM_QUADRATIC) check_papers_objects(given);
        check_orders(algorithm, given);
    }
}

/* `percent` of the values are drawn from the two outermost symbols in a, and from the others in b. The rest are
   uniform. There are three symbols or more. */
static void few_symbols(size_t symbols, size_t percent, size_t size) {
    if (size > longest) return;
    printf("%zu symbols, %zu%% uneven, %zu values\n", symbols, percent, size);
    pair input = make_pair("bytes", size, 0);
    int64_t *a = (int64_t *)input.a.data, *b = (int64_t *)input.b.data;
    for (size_t i = 0; i < size; ++i) {
        a[i] = (int64_t)(below(100) < percent ? below(2) * (symbols - 1) : below(symbols));
        b[i] = (int64_t)(below(100) < percent ? 1 + below(symbols - 2) : below(symbols));
    }
    check_orders(LCIS_ALGORITHM_AUTO, solved(input));
}

/* A sequence against its reverse has a few huge levels. Exchanges of near values let pairs dominate each other. */
static void reversed(const char *name, size_t size) {
    if (size > longest) return;
    printf("%s and its reverse, %zu values\n", name, size);
    pair input = random_pair(name, size);
    const int64_t *a = input.a.data;
    int64_t *b = (int64_t *)input.b.data;
    for (size_t i = 0; i < input.a.length; ++i) {
        size_t near = i < 8 || below(4) ? i : i - below(8);
        b[i] = b[near];
        b[near] = a[input.a.length - 1 - i];
    }
    check_orders(LCIS_ALGORITHM_AUTO, solved(input));
}

/* `copies` of a pair of this family, each above the last. No name ends a list of layers. */
typedef struct layer {
    const char *name;
    size_t size, copies;
} layer;

static known stack_of(const layer *layers) {
    known stack = {0};
    for (const layer *at = layers; at->name; ++at) {
        printf("%zu of %s, %zu values\n", at->copies, at->name, at->size);
        known piece = solved(make_pair(at->name, at->size, below(1000)));
        stack_up(&stack, piece, at->copies);
        free_pair(piece.input);
    }
    return stack;
}

static void stacked(const layer *layers) {
    size_t size = 0;
    for (const layer *at = layers; at->name; ++at) size += at->size * at->copies;
    if (size <= longest) check_orders(LCIS_ALGORITHM_AUTO, stack_of(layers));
}

#define STACKED(...) stacked((const layer[]){__VA_ARGS__, {NULL, 0, 0}})

/* Under this limit the live pairs outgrow their room, so the sweep takes the rows in bands. The lower layer lifts the
   answer above 65,535. */
static void bands_in_the_sweep(void) {
    enum { BYTES_PER_VALUE = 40 };
    if (longest < 230000) return;
    known stack = stack_of((const layer[]){{"near-sorted", 1000, 90}, {"offset", 140000, 1}, {NULL, 0, 0}});
    const lcis_order order = LCIS_ORDER_NON_DECREASING;
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, order, 2);
    lcis_result *result;
    CHECK_OK(lcis_solver_set_memory_limit(solver, BYTES_PER_VALUE * (stack.input.a.length + stack.input.b.length)));
    check_length(LENGTH, solver, stack.input, order, stack.non_decreasing);
    CHECK_OK(lcis_solver_solve(solver, &stack.input.a, &stack.input.b, &result));
    check_chain(stack.input, order, result, stack.non_decreasing);
    lcis_result_free(result), lcis_solver_free(solver), free_pair(stack.input);
}

/* The paper's objects always come from the sweep, which an input as easy as this one would not need otherwise. */
static void wide_lanes_in_the_sweep(void) {
    if (longest < 100000) return;
    /* The top layer has the repeats for a dense batch. */
    known stack = stack_of(
        (const layer[]){{"near-sorted", 1000, 90}, {"repeats-100", 3000, 1}, {"letters-100", 20000, 1}, {NULL, 0, 0}});
    CHECK(stack.increasing > UINT16_MAX);
    lcis_solver *solver = lcis_solver_new();
    for (entry which = PAIRS; which <= TABLE; ++which)
        check_length(which, solver, stack.input, LCIS_ORDER_INCREASING, stack.increasing);
    lcis_solver_free(solver), free_pair(stack.input);
}

/* An answer above 65,535 from the dynamic program. Without vector instructions that would take a minute. */
static void wide_lanes_in_the_dynamic_program(void) {
    if (longest < 100000 || !strcmp(lcis_simd(), "scalar")) return;
    known stack = {0}, piece = solved(make_pair("jitter", 100, below(1000)));
    known run = solved(make_pair("blocks", 1000, 0));
    stack_up(&stack, piece, 3), stack_up(&stack, run, 66), stack_up(&stack, piece, 3);
    CHECK(stack.increasing > UINT16_MAX);
    for (lcis_order order = LCIS_ORDER_INCREASING; order <= LCIS_ORDER_NON_DECREASING; ++order) {
        lcis_solver *solver = new_solver(LCIS_ALGORITHM_QUADRATIC, order, 1);
        check_length(LENGTH, solver, stack.input, order, is_strict(order) ? stack.increasing : stack.non_decreasing);
        lcis_solver_free(solver);
    }
    free_pair(stack.input), free_pair(piece.input), free_pair(run.input);
}

int main(int argc, char **argv) {
    CHECK(argc == 2 || argc == 3);
    longest = strtoul(argv[1], NULL, 10);
    dice = argc == 3 ? strtoul(argv[2], NULL, 10) : 1;

    const size_t sizes[] = {60, 300, 1000, 6000, 20000};
    for (size_t i = 0; i < COUNT(sizes); ++i) every_family(LCIS_ALGORITHM_AUTO, sizes[i]);
    every_family(LCIS_ALGORITHM_QUADRATIC, 6000);
    every_family(LCIS_ALGORITHM_DURAJ, 1500);
    few_symbols(3, 30, 6000), few_symbols(4, 30, 32000), few_symbols(6, 30, 40000);
    few_symbols(10, 0, 12000), few_symbols(26, 10, 12000);
    reversed("permutation", 20000), reversed("near-sorted", 20000), reversed("repeats-10", 20000);

    /* Answers above 65,535, which need 32-bit lanes. */
    bands_in_the_sweep();
    wide_lanes_in_the_sweep();
    wide_lanes_in_the_dynamic_program();
    STACKED({"near-sorted", 4000, 25});
    STACKED({"jitter", 4000, 80});
    STACKED({"repeats-100", 8000, 1}, {"near-sorted", 4000, 45}, {"walk", 8000, 1});
    /* Inputs that change character. */
    STACKED({"near-sorted", 4000, 2}, {"bytes", 4000, 1}, {"falling", 4000, 2});
    STACKED({"permutation", 6000, 3}, {"separator", 6000, 1}, {"trend", 6000, 1});
    return 0;
}
