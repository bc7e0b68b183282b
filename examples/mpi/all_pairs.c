/* Usage: mpirun all_pairs FILE... Prints the matrix of LCIS lengths of every two files of numbers.
   The matrix is cut into square blocks, and the ranks take those on and above the diagonal in turn. Each block is one
   call of lcis_solver_matrix, and only its own files are in memory. */
#include "../numbers/numbers.h"

#include <lcis.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

/* A block has at most this many rows, and as many columns. */
enum { MOST_SIDE = 256 };
/* Blocks differ in cost, so each rank should get several. */
enum { BLOCKS_PER_RANK = 4 };

/* Some consecutive files. */
typedef struct band {
    size_t first, count;
} band;

static void fail(const char *why) {
    fprintf(stderr, "all_pairs: %s\n", why);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static size_t side_of_blocks(size_t files, size_t ranks) {
    size_t bands = 1;
    while (bands * (bands + 1) / 2 < BLOCKS_PER_RANK * ranks) ++bands;
    size_t side = (files + bands - 1) / bands;
    return side < MOST_SIDE ? side : MOST_SIDE;
}

static band band_from(size_t first, size_t side, size_t files) {
    return (band){first, files - first < side ? files - first : side};
}

/* Fills a block of the matrix, and its mirror. */
static void solve_block(lcis_solver *solver, char **paths, size_t files, band rows, band columns, uint32_t *matrix) {
    static const char *wanted[2 * MOST_SIDE];
    static lcis_sequence sequences[2 * MOST_SIDE];
    static uint32_t lengths[MOST_SIDE * MOST_SIDE];
    /* On the diagonal the columns are the rows, and the library then solves each pair once. */
    size_t first_column = rows.first == columns.first ? 0 : rows.count, count = first_column + columns.count;
    for (size_t i = 0; i < rows.count; ++i) wanted[i] = paths[rows.first + i];
    for (size_t j = 0; j < columns.count; ++j) wanted[first_column + j] = paths[columns.first + j];
    if (!read_many_numbers(wanted, count, sequences)) fail("cannot read the input");

    if (lcis_solver_matrix(solver, sequences, rows.count, sequences + first_column, columns.count, lengths) != LCIS_OK)
        fail(lcis_solver_error(solver));
    for (size_t cell = 0; cell < rows.count * columns.count; ++cell) {
        size_t i = rows.first + cell / columns.count, j = columns.first + cell % columns.count;
        matrix[i * files + j] = matrix[j * files + i] = lengths[cell];
    }
    for (size_t k = 0; k < count; ++k) free((void *)sequences[k].data);
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (argc < 2) fail("name at least one file of numbers");

    size_t files = (size_t)argc - 1, side = side_of_blocks(files, (size_t)ranks), turn = 0;
    uint32_t *matrix = calloc(files, files * sizeof *matrix);
    lcis_solver *solver = lcis_solver_new();
    if (!matrix || !solver) fail("out of memory");
    for (size_t i = 0; i < files; i += side)
        for (size_t j = i; j < files; j += side)
            if (turn++ % (size_t)ranks == (size_t)rank)
                solve_block(solver, argv + 1, files, band_from(i, side, files), band_from(j, side, files), matrix);

    /* Each cell is 0 on all ranks but one. */
    for (uint32_t *row = matrix; row < matrix + files * files; row += files) {
        MPI_Reduce(rank == 0 ? MPI_IN_PLACE : row, row, (int)files, MPI_UINT32_T, MPI_SUM, 0, MPI_COMM_WORLD);
        for (size_t j = 0; rank == 0 && j < files; ++j) printf("%zu%c", (size_t)row[j], j + 1 < files ? ' ' : '\n');
    }
    lcis_solver_free(solver);
    free(matrix);
    MPI_Finalize();
    return 0;
}
