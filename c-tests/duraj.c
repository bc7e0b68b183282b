/* Usage: duraj N. The paper's algorithm takes linear memory, and its frequent step runs. */
#include "check.h"

/* For one of the N values of a side, which is half of the input. */
enum { BYTES_PER_VALUE = 128 };

static void check_within_limit(pair input, size_t limit, size_t expected) {
    lcis_solver *solver = new_solver(LCIS_ALGORITHM_DURAJ, LCIS_ORDER_INCREASING, 1);
    CHECK_OK(lcis_solver_set_memory_limit(solver, limit));
    for (entry which = LENGTH; which <= SOLVE; ++which) {
        size_t length;
        CHECK_OK(call(which, solver, input, LCIS_ORDER_INCREASING, &length));
        CHECK_EQUAL(length, expected);
    }
    lcis_solver_free(solver);
}

/* Each block of values rises in a and falls in b, so it fills one queue. Its keys lie side by side, or, if `spread`,
   as far apart as they can. */
static void blocks(size_t n, size_t block, int spread) {
    size_t count = n / block;
    n = count * block;
    printf("blocks of %u%s\n", (unsigned)block, spread ? ", spread" : "");
    pair input = make_pair("permutation", n, 1);
    int64_t *a = (int64_t *)input.a.data, *b = (int64_t *)input.b.data;
    for (size_t value = 0; value < n; ++value) {
        size_t index = value / block, place = value % block;
        a[spread ? place * count + index : value] = (int64_t)value;
        b[spread ? (block - 1 - place) * count + index : index * block + block - 1 - place] = (int64_t)value;
    }
    check_within_limit(input, BYTES_PER_VALUE * n, count);
    free_pair(input);
}

/* One symbol is every other value. The infrequent step would visit its n * n / 4 matching pairs, which takes minutes;
   the frequent step visits the few pairs in the queues. */
static void a_frequent_symbol(size_t n) {
    pair input = make_pair("permutation", n, 1);
    int64_t *a = (int64_t *)input.a.data, *b = (int64_t *)input.b.data;
    for (size_t i = 0; i < n; ++i) a[i] = b[i] = i % 2 ? 0 : (int64_t)i + 1;
    check_within_limit(input, BYTES_PER_VALUE * n, n / 2);
    free_pair(input);
}

int main(int argc, char **argv) {
    CHECK_EQUAL(argc, 2);
    size_t n = strtoul(argv[1], NULL, 10) / 2 * 2;
    const size_t sizes[] = {1, 32, 33, 34, 1000, n};
    for (size_t i = 0; i < COUNT(sizes); ++i) blocks(n, sizes[i], 0);
    blocks(n, 33, 1), blocks(n, 100, 1);
    a_frequent_symbol(n);
    return 0;
}
