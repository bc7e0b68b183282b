/* The comparator's contract: what it is shown, how often and where, and what happens when it is inconsistent. */
#include "group.h"
#include "system.h"

#define CHECK_INVALID(call) CHECK_EQUAL(call, LCIS_ERROR_INVALID_ARGUMENT)

static lcis_sequence as_custom(lcis_sequence sequence) {
    sequence.type = LCIS_TYPE_CUSTOM;
    return sequence;
}

static int compare_strings(const void *left, const void *right, void *user) {
    (void)user;
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void strings(lcis_solver *solver) {
    const char *first[] = {"ant", "cat", "bee", "dog"}, *second[] = {"dog", "cow", "bee", "ant"};
    const ptrdiff_t size = sizeof *first;
    lcis_sequence a = {first, 4, LCIS_TYPE_CUSTOM, size}, backwards = {second + 3, 4, LCIS_TYPE_CUSTOM, -size};
    size_t length;
    CHECK_INVALID(lcis_solver_length(solver, &a, &backwards, &length));
    CHECK_OK(lcis_solver_set_comparator(solver, compare_strings, NULL));
    CHECK_OK(lcis_solver_length(solver, &a, &backwards, &length));
    CHECK_EQUAL(length, 3);

    const lcis_sequence bad[] = {
        {first, 4, LCIS_TYPE_CUSTOM, 0},
        {NULL, 4, LCIS_TYPE_CUSTOM, size},
        {first, 4, LCIS_TYPE_U8, size},
        {first, 4, LCIS_TYPE_CUSTOM, PTRDIFF_MAX},
        {(const void *)8, 2, LCIS_TYPE_CUSTOM, -8},
    };
    for (size_t i = 0; i < COUNT(bad); ++i) {
        CHECK_INVALID(lcis_solver_length(solver, &a, &bad[i], &length));
        CHECK_INVALID(lcis_solver_length_n(solver, (lcis_sequence[]){bad[i], a, a}, 3, &length));
    }
    CHECK_EQUAL(lcis_solver_length(solver, &a, &(lcis_sequence){first, SIZE_MAX, LCIS_TYPE_CUSTOM, 0}, &length),
                LCIS_ERROR_TOO_LONG);
    CHECK_INVALID(lcis_solver_set_comparator(NULL, compare_strings, NULL));
    CHECK_OK(lcis_solver_set_comparator(solver, NULL, NULL));
    CHECK_INVALID(lcis_solver_length_n(solver, &a, 1, &length));
}

/* The elements are bytes that cannot be read, and their values lie elsewhere. */
typedef struct proxy {
    lcis_solver *solver;
    const char *unreadable;
    pair input;
    uintptr_t caller;
    size_t calls;
} proxy;

static const int64_t *value_for(const proxy *self, const void *element) {
    size_t offset = (size_t)((const char *)element - self->unreadable);
    lcis_sequence side = offset % 2 ? self->input.b : self->input.a;
    CHECK(offset / 2 < side.length);
    return (const int64_t *)side.data + offset / 2;
}

static int compare_by_proxy(const void *left, const void *right, void *user) {
    proxy *self = user;
    CHECK(self->caller == this_thread());
    if (self->calls++ == 0) CHECK_EQUAL(lcis_solver_set_comparator(self->solver, NULL, NULL), LCIS_ERROR_BUSY);
    /* Only the sign counts. */
    int sign = compare_numbers(value_for(self, left), value_for(self, right), NULL);
    return sign < 0 ? INT32_MIN : sign * 1000;
}

static void only_addresses(lcis_order order, const char *unreadable) {
    enum { N = 1000, LOG_OF_BOTH = 11 };
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, order, 2);
    proxy self = {solver, unreadable, make_pair("repeats-10", N, order), this_thread(), 0};
    lcis_sequence a = {unreadable, self.input.a.length, LCIS_TYPE_CUSTOM, 2};
    lcis_sequence b = {unreadable + 1, self.input.b.length, LCIS_TYPE_CUSTOM, 2};
    size_t expected = oracle(self.input, order), length;
    CHECK_OK(lcis_solver_set_comparator(solver, compare_by_proxy, &self));
    CHECK_OK(call(LENGTH, solver, self.input, order, &length));
    CHECK_EQUAL(self.calls, 0);

    lcis_result *result;
    CHECK_OK(lcis_solver_solve(solver, &a, &b, &result));
    check_chain(self.input, order, result, expected);
    CHECK(self.calls <= 2 * N * (LOG_OF_BOTH + 1));
    lcis_result_free(result);
    for (entry which = LENGTH; which < ENTRIES; ++which) {
        pair custom = {as_custom(self.input.a), as_custom(self.input.b)};
        int allowed = is_strict(order) || which <= SOLVE;
        CHECK_OK(lcis_solver_set_comparator(solver, compare_numbers, NULL));
        CHECK_EQUAL(call(which, solver, custom, order, &length), allowed ? LCIS_OK : LCIS_ERROR_INVALID_ARGUMENT);
        CHECK_EQUAL(length, allowed ? expected : 0);
    }
    free_pair(self.input), lcis_solver_free(solver);
}

typedef struct liar {
    int kind;
    uint64_t random;
} liar;

static int lie(const void *left, const void *right, void *user) {
    liar *self = user;
    switch (self->kind) {
    case 0: return (int)random_below(&self->random, 3) - 1;
    case 1: return -1;
    case 2: return 1;
    case 3: return 0;
    /* Rock, paper, scissors. */
    default: return (int)((*(const int64_t *)left + 2 * *(const int64_t *)right + 1) % 3) - 1;
    }
}

static void inconsistent(lcis_order order) {
    group *input = new_group(3, 60, 40, order, 5);
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_AUTO, order, 1);
    lcis_sequence views[3];
    view_group(input, 1, views);
    for (liar self = {0, 1}; self.kind < 5; ++self.kind) {
        CHECK_OK(lcis_solver_set_comparator(solver, lie, &self));
        for (size_t count = 1; count <= 3; ++count) {
            lcis_result *result;
            uint32_t lengths[9];
            CHECK_OK(lcis_solver_solve_n(solver, views, count, &result));
            for (size_t k = 0; k < count; ++k) {
                const size_t *at = lcis_result_indices(result, k);
                for (size_t i = 0; i < lcis_result_length(result); ++i)
                    CHECK(at[i] < views[k].length && (i == 0 || at[i - 1] < at[i]));
            }
            lcis_result_free(result);
            CHECK_OK(lcis_solver_matrix(solver, views, count, views, 3, lengths));
            for (size_t cell = 0; cell < 3 * count; ++cell) CHECK(lengths[cell] <= views[cell % 3].length);
        }
    }
    free_group(input), lcis_solver_free(solver);
}

int main(void) {
    enum { ROOM = 1 << 16 };
    const char *guard_page = new_guarded_room(ROOM) + ROOM;
    lcis_solver *solver = lcis_solver_new();
    strings(solver);
    lcis_solver_free(solver);
    for (lcis_order order = 0; order < 4; ++order) only_addresses(order, guard_page), inconsistent(order);
    return 0;
}
