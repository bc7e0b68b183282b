/* Usage: mpirun all_pairs FILE... Prints the matrix of LCIS lengths of every two files of numbers.
   The ranks take the pairs in turn, each with one solver and only the two sequences at hand in memory. */
#include "../numbers/numbers.h"

#include <lcis.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

static void fail(const char *why) {
    fprintf(stderr, "all_pairs: %s\n", why);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static uint64_t length_of(lcis_solver *solver, const char *first, const char *second) {
    const char *paths[2] = {first, second};
    lcis_sequence pair[2];
    size_t length = 0;
    if (!read_numbers(paths, pair)) fail("cannot read the input");
    if (lcis_solver_length(solver, &pair[0], &pair[1], &length) != LCIS_OK) fail(lcis_solver_error(solver));
    free((void *)pair[0].data);
    free((void *)pair[1].data);
    return length;
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (argc < 2) fail("name at least one file of numbers");

    size_t count = (size_t)argc - 1, turn = 0;
    uint64_t *matrix = calloc(count * count, sizeof *matrix);
    lcis_solver *solver = lcis_solver_new();
    if (!matrix || !solver) fail("out of memory");
    for (size_t i = 0; i < count; ++i)
        for (size_t j = i; j < count; ++j)
            if (turn++ % (size_t)ranks == (size_t)rank)
                matrix[i * count + j] = matrix[j * count + i] = length_of(solver, argv[i + 1], argv[j + 1]);

    /* Each cell is 0 on all ranks but one. */
    for (uint64_t *row = matrix; row < matrix + count * count; row += count) {
        MPI_Reduce(rank == 0 ? MPI_IN_PLACE : row, row, (int)count, MPI_UINT64_T, MPI_SUM, 0, MPI_COMM_WORLD);
        for (size_t j = 0; rank == 0 && j < count; ++j) printf("%zu%c", (size_t)row[j], j + 1 < count ? ' ' : '\n');
    }
    lcis_solver_free(solver);
    free(matrix);
    MPI_Finalize();
    return 0;
}
