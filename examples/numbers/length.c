/* Usage: length FILE_A FILE_B. Prints the length for two files of numbers. The checks try the reader through it. */
#include "numbers.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const char *paths[2] = {argv[1], argv[2]};
    lcis_sequence pair[2];
    if (!read_numbers(paths, pair)) return 1;

    size_t length = 0;
    lcis_solver *solver = lcis_solver_new();
    lcis_status status = lcis_solver_length(solver, &pair[0], &pair[1], &length);
    if (status == LCIS_OK) printf("%zu\n", length);
    lcis_solver_free(solver);
    free((void *)pair[0].data);
    free((void *)pair[1].data);
    return status != LCIS_OK;
}
