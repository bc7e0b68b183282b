/* Succeeds if the library finds the one longest subsequence that two long, rising sequences share. */
#include <lcis.h>

enum { COUNT = 30000 };

int main(void) {
    static int64_t a[COUNT], b[COUNT];
    for (int i = 0; i < COUNT; ++i) {
        a[i] = 2 * i;
        b[i] = 3 * i;
    }
    lcis_result *result;
    if (lcis_solve(a, COUNT, b, COUNT, &result) != LCIS_OK) return 1;

    /* They share the multiples of 6. */
    int right = lcis_result_length(result) == COUNT / 3;
    for (size_t i = 0; right && i < COUNT / 3; ++i) {
        right = lcis_result_a_indices(result)[i] == 3 * i && lcis_result_b_indices(result)[i] == 2 * i;
    }
    lcis_result_free(result);
    return !right;
}
