/* Every algorithm and order gives the right length and a valid subsequence. */
#include "check.h"

/* `expected` is the answer for the default order. */
static void check_all(pair input, size_t expected) {
    size_t length;
    lcis_result *result;
    CHECK_OK(lcis_length(input.a.data, input.a.length, input.b.data, input.b.length, &length));
    CHECK_EQUAL(length, expected);
    CHECK_OK(lcis_solve(input.a.data, input.a.length, input.b.data, input.b.length, &result));
    check_chain(input, LCIS_ORDER_INCREASING, result, expected);
    lcis_result_free(result);

    for (lcis_order order = 0; order < 4; ++order) {
        size_t answer = oracle(input, order);
        for (lcis_algorithm algorithm = 0; algorithm < 3; ++algorithm) {
            if (!is_supported(algorithm, order)) continue;
            lcis_solver *solver = new_solver(algorithm, order, 1);
            /* A minimum at the answer keeps it, and one above it gives 0. */
            const size_t minimums[] = {0, answer, answer + 1};
            for (size_t i = 0; i < COUNT(minimums); ++i) {
                CHECK_OK(lcis_solver_set_min_length(solver, minimums[i]));
                for (entry which = LENGTH; which <= SOLVE; ++which) {
                    CHECK_OK(call(which, solver, input, order, &length));
                    CHECK_EQUAL(length, minimums[i] > answer ? 0 : answer);
                }
            }
            lcis_solver_free(solver);
        }
    }
}

#define VALUES(...) sequence_of((const int64_t[]){__VA_ARGS__}, COUNT(((const int64_t[]){__VA_ARGS__})))

static void known_pairs(void) {
    const lcis_sequence empty = sequence_of(NULL, 0);
    check_all((pair){empty, empty}, 0);
    check_all((pair){VALUES(1), empty}, 0);
    check_all((pair){VALUES(4, 4, 4), VALUES(4, 4)}, 1);
    check_all((pair){VALUES(-2, 0, -1, 0), VALUES(-2, -1, 0)}, 3);
    check_all((pair){VALUES(INT64_MIN, INT64_MAX, 0, INT64_MAX), VALUES(INT64_MIN, 0, INT64_MAX)}, 3);
    /* A late small value overwrites its column's parent link. */
    check_all((pair){VALUES(2, 3, 1, 4, 2), VALUES(1, 2, 3, 4)}, 3);
    /* The paper's Figure 2. */
    check_all((pair){VALUES(1, 3, 5, 2, 5, 4, 5), VALUES(1, 2, 5, 3, 5, 4, 5)}, 4);
    const size_t lengths[] = {5, 11, 23, 47};
    for (int order = 1; order <= 4; ++order) {
        pair input = appendix_b(order);
        check_all(input, lengths[order - 1]);
        free_pair(input);
    }
}

static void random_pairs(void) {
    const size_t sizes[] = {17, 33, 64, 65, 257, 700};
    for (const family *kind = families; kind->name; ++kind) {
        for (size_t i = 0; i < COUNT(sizes); ++i) {
            printf("%s, %zu values\n", kind->name, sizes[i]);
            pair input = make_pair(kind->name, sizes[i], i);
            check_all(input, oracle(input, LCIS_ORDER_INCREASING));
            /* The two sides may overlap. */
            pair shifted = {input.a, sequence_of((const int64_t *)input.a.data + 1, input.a.length - 1)};
            if (i == 3) check_all(shifted, oracle(shifted, LCIS_ORDER_INCREASING));
            free_pair(input);
        }
    }
}

int main(void) {
    known_pairs();
    random_pairs();
    return 0;
}
