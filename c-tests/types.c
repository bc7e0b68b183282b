/* Every element type and stride, from read-only memory that starts or ends at a guard page. */
#include "check.h"
#include "system.h"

#include <math.h>

/* Six values of each type in rising order, with the two ends of its range. */
enum { STEPS = 6 };
static const int8_t i8[] = {INT8_MIN, -2, -1, 0, 1, INT8_MAX};
static const uint8_t u8[] = {0, 1, INT8_MAX, 128, 254, UINT8_MAX};
static const int16_t i16[] = {INT16_MIN, -256, -1, 0, 255, INT16_MAX};
static const uint16_t u16[] = {0, 255, 256, INT16_MAX, 32768, UINT16_MAX};
static const int32_t i32[] = {INT32_MIN, -65536, -1, 0, 65536, INT32_MAX};
static const uint32_t u32[] = {0, 1, 65536, INT32_MAX, 2147483648u, UINT32_MAX};
static const int64_t i64[] = {INT64_MIN, -1, 0, 1, INT64_MAX - 1, INT64_MAX};
static const uint64_t u64[] = {0, 1, INT64_MAX, (uint64_t)INT64_MAX + 1, UINT64_MAX - 1, UINT64_MAX};
static const float f32[] = {-INFINITY, -1.5f, -1e-45f, 0.0f, 1e-45f, INFINITY};
static const double f64[] = {-INFINITY, -1e308, 0.0, 5e-324, 0.1, INFINITY};
static const struct {
    const void *steps;
    size_t size;
} types[] = {{i8, 1}, {u8, 1}, {i16, 2}, {u16, 2}, {i32, 4}, {u32, 4}, {i64, 8}, {u64, 8}, {f32, 4}, {f64, 8}};

/* Room between two pages that cannot be read. */
enum { ROOM = 1 << 16 };

/* Writes the steps that `ranks` names against one end of the room. */
static lcis_sequence lay_out(char *room, lcis_sequence ranks, lcis_type type, ptrdiff_t stride, int at_end) {
    size_t size = types[type - 1].size, reach = (ranks.length - 1) * (size_t)llabs(stride);
    char *first = room + (at_end ? ROOM - reach - size : 0) + (stride < 0 ? reach : 0);
    set_writable(room, ROOM, 1);
    for (size_t i = 0; i < ranks.length; ++i) {
        size_t rank = (size_t)((const int64_t *)ranks.data)[i];
        memcpy(first + (ptrdiff_t)i * stride, (const char *)types[type - 1].steps + rank * size, size);
    }
    set_writable(room, ROOM, 0);
    return (lcis_sequence){first, ranks.length, type, stride};
}

static void every_layout(void) {
    const size_t lengths[] = {1, 7, 8, 9, 31, 33, 64, 65, 256, 257, 1100};
    char *rooms[2] = {new_guarded_room(ROOM), new_guarded_room(ROOM)};
    uint64_t random = 1;
    for (size_t round = 0; round < 4 * COUNT(lengths); ++round) {
        size_t n = lengths[round / 4];
        lcis_order order = round % 4;
        int64_t ranks[2][1100];
        for (size_t i = 0; i < 2 * n; ++i) ranks[i % 2][i / 2] = random_below(&random, STEPS);
        pair plain = {sequence_of(ranks[0], n), sequence_of(ranks[1], n)};
        size_t expected = oracle(plain, order);
        for (lcis_type type = LCIS_TYPE_I8; type <= LCIS_TYPE_F64; ++type) {
            ptrdiff_t size = (ptrdiff_t)types[type - 1].size, strides[] = {size, -size, size + 3, -size - 1};
            for (size_t i = 0; i < 2 * COUNT(strides); ++i) {
                lcis_algorithm algorithm = (lcis_algorithm)random_below(&random, 3);
                lcis_solver *solver =
                    new_solver(is_supported(algorithm, order) ? algorithm : LCIS_ALGORITHM_AUTO, order, 1);
                lcis_sequence a = lay_out(rooms[0], plain.a, type, strides[i / 2], i % 2);
                lcis_sequence b = lay_out(rooms[1], plain.b, type, strides[i / 2], i % 2);
                lcis_result *result;
                size_t length;
                CHECK_OK(lcis_solver_length(solver, &a, &b, &length));
                CHECK_EQUAL(length, expected);
                CHECK_OK(lcis_solver_solve(solver, &a, &b, &result));
                check_chain(plain, order, result, expected);
                lcis_result_free(result), lcis_solver_free(solver);
            }
        }
    }
}

static void floats(void) {
    lcis_solver *solver = lcis_solver_new();
    size_t length;
    const double zeros[] = {-0.0, 0.0, 1.0}, others[] = {0.0, -0.0, 1.0};
    CHECK_OK(lcis_solver_length(solver, &(lcis_sequence){zeros, 3, LCIS_TYPE_F64, 8},
                                &(lcis_sequence){others, 3, LCIS_TYPE_F64, 8}, &length));
    CHECK_EQUAL(length, 2);

    /* NaN of either sign is refused on the short route and the long, and where no element is needed. */
    static float singles[3000];
    static double doubles[3000];
    singles[17] = -NAN, doubles[17] = NAN, singles[2999] = NAN, doubles[2999] = -NAN;
    const size_t sizes[] = {18, 500, 3000};
    for (size_t i = 0; i < 2 * COUNT(sizes); ++i) {
        lcis_sequence bad = i % 2 ? (lcis_sequence){singles, sizes[i / 2], LCIS_TYPE_F32, 4}
                                  : (lcis_sequence){doubles, sizes[i / 2], LCIS_TYPE_F64, 8};
        lcis_sequence good = bad;
        for (entry which = LENGTH; which < ENTRIES; ++which) {
            for (good.length = 0; good.length <= 17; good.length += 17) {
                CHECK_OK(lcis_solver_set_min_length(solver, which == SOLVE ? SIZE_MAX : 0));
                CHECK_EQUAL(call(which, solver, (pair){good, bad}, 0, &length), LCIS_ERROR_NAN);
                CHECK(!strcmp(lcis_solver_error(solver), "b[17] is NaN"));
            }
            CHECK_EQUAL(call(which, solver, (pair){bad, bad}, 0, &length), LCIS_ERROR_NAN);
            CHECK(!strcmp(lcis_solver_error(solver), "a[17] is NaN"));
        }
    }
    lcis_solver_free(solver);
}

int main(void) {
    every_layout();
    floats();
    return 0;
}
