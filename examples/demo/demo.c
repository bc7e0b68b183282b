/* Prints the longest common increasing subsequence of two arrays. For files there is the command, in cli/. */
#include <inttypes.h>
#include <lcis.h>
#include <stdio.h>

int main(int argc, char **argv) {
    if (argc > 1) {
        fprintf(stderr, "%s takes no arguments. For files, run: scripts/demo.sh FILE...\n", argv[0]);
        return 2;
    }

    const int64_t a[] = {1, 3, 5, 2, 5, 4, 5};
    const int64_t b[] = {1, 2, 5, 3, 5, 4, 5};
    lcis_result *result;
    lcis_status status = lcis_solve(a, sizeof a / sizeof *a, b, sizeof b / sizeof *b, &result);
    if (status != LCIS_OK) {
        fprintf(stderr, "%s\n", lcis_status_message(status));
        return 1;
    }

    size_t length = lcis_result_length(result);
    const size_t *in_a = lcis_result_a_indices(result);
    const size_t *in_b = lcis_result_b_indices(result);
    printf("length: %zu\n", length);
    for (size_t i = 0; i < length; ++i) printf("%" PRId64 " = a[%zu] = b[%zu]\n", a[in_a[i]], in_a[i], in_b[i]);
    lcis_result_free(result);
    return 0;
}
