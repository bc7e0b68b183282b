/* The released ABI. Removing or changing anything listed here fails to compile or to link. Add to this file whatever is
   added to lcis.h, and never edit a line that has been released. */
#include <lcis.h>

#define HAS_TYPE(expression, ...) _Static_assert(_Generic(expression, __VA_ARGS__: 1, default: 0), #expression)
#define TYPE(name, ...) HAS_TYPE((name)0, __VA_ARGS__)
#define CONSTANT(name, value) _Static_assert(name == value, #name)
/* `word` counts pointers. */
#define FIELD(name, kind, word)                                                                                        \
    HAS_TYPE((lcis_sequence){0}.name, kind);                                                                           \
    _Static_assert(offsetof(struct lcis_sequence, name) == word * sizeof(void *), #name)
#define FUNCTION(result, name, ...)                                                                                    \
    HAS_TYPE(name, result (*)(__VA_ARGS__));                                                                           \
    result (*volatile linked_##name)(__VA_ARGS__) = name

TYPE(lcis_status, int32_t);
TYPE(lcis_type, uint32_t);
TYPE(lcis_order, uint32_t);
TYPE(lcis_algorithm, uint32_t);
TYPE(lcis_progress_fn, int (*)(double, void *));
TYPE(lcis_pair_fn, int (*)(size_t, size_t, size_t, void *));

CONSTANT(LCIS_VERSION_MAJOR, 1);
CONSTANT(LCIS_MAX_LENGTH, 2147483647);
CONSTANT(LCIS_OK, 0);
CONSTANT(LCIS_ERROR_INVALID_ARGUMENT, 1);
CONSTANT(LCIS_ERROR_TOO_LONG, 2);
CONSTANT(LCIS_ERROR_NAN, 3);
CONSTANT(LCIS_ERROR_OUT_OF_MEMORY, 4);
CONSTANT(LCIS_ERROR_MEMORY_LIMIT, 5);
CONSTANT(LCIS_ERROR_CANCELLED, 6);
CONSTANT(LCIS_ERROR_INTERNAL, 7);
CONSTANT(LCIS_ERROR_BUSY, 8);
CONSTANT(LCIS_TYPE_I8, 1);
CONSTANT(LCIS_TYPE_U8, 2);
CONSTANT(LCIS_TYPE_I16, 3);
CONSTANT(LCIS_TYPE_U16, 4);
CONSTANT(LCIS_TYPE_I32, 5);
CONSTANT(LCIS_TYPE_U32, 6);
CONSTANT(LCIS_TYPE_I64, 7);
CONSTANT(LCIS_TYPE_U64, 8);
CONSTANT(LCIS_TYPE_F32, 9);
CONSTANT(LCIS_TYPE_F64, 10);
CONSTANT(LCIS_ALGORITHM_AUTO, 0);
CONSTANT(LCIS_ALGORITHM_DURAJ, 1);
CONSTANT(LCIS_ALGORITHM_QUADRATIC, 2);
CONSTANT(LCIS_ORDER_INCREASING, 0);
CONSTANT(LCIS_ORDER_NON_DECREASING, 1);
CONSTANT(LCIS_ORDER_DECREASING, 2);
CONSTANT(LCIS_ORDER_NON_INCREASING, 3);

FIELD(data, const void *, 0);
FIELD(length, size_t, 1);
FIELD(type, uint32_t, 2);
FIELD(stride, ptrdiff_t, 3);
CONSTANT(sizeof(lcis_sequence), 4 * sizeof(void *));

FUNCTION(const char *, lcis_status_message, lcis_status);
FUNCTION(const char *, lcis_version, void);
FUNCTION(const char *, lcis_simd, void);
FUNCTION(lcis_status, lcis_length, const int64_t *, size_t, const int64_t *, size_t, size_t *);
FUNCTION(lcis_status, lcis_solve, const int64_t *, size_t, const int64_t *, size_t, lcis_result **);
FUNCTION(size_t, lcis_result_length, const lcis_result *);
FUNCTION(const size_t *, lcis_result_a_indices, const lcis_result *);
FUNCTION(const size_t *, lcis_result_b_indices, const lcis_result *);
FUNCTION(void, lcis_result_free, lcis_result *);
FUNCTION(lcis_solver *, lcis_solver_new, void);
FUNCTION(void, lcis_solver_free, lcis_solver *);
FUNCTION(void, lcis_solver_trim, lcis_solver *);
FUNCTION(const char *, lcis_solver_error, const lcis_solver *);
FUNCTION(lcis_status, lcis_solver_length, lcis_solver *, const lcis_sequence *, const lcis_sequence *, size_t *);
FUNCTION(lcis_status, lcis_solver_solve, lcis_solver *, const lcis_sequence *, const lcis_sequence *, lcis_result **);
FUNCTION(lcis_status, lcis_solver_set_algorithm, lcis_solver *, lcis_algorithm);
FUNCTION(lcis_status, lcis_solver_set_order, lcis_solver *, lcis_order);
FUNCTION(lcis_status, lcis_solver_set_threads, lcis_solver *, size_t);
FUNCTION(lcis_status, lcis_solver_set_memory_limit, lcis_solver *, size_t);
FUNCTION(lcis_status, lcis_solver_set_min_length, lcis_solver *, size_t);
FUNCTION(lcis_status, lcis_solver_set_progress, lcis_solver *, lcis_progress_fn, void *);
FUNCTION(lcis_status, lcis_solver_significant_pairs, lcis_solver *, const lcis_sequence *, const lcis_sequence *,
         lcis_pair_fn, void *, uint64_t *);
FUNCTION(lcis_status, lcis_solver_prefix_table, lcis_solver *, const lcis_sequence *, const lcis_sequence *,
         lcis_prefix_table **);
FUNCTION(size_t, lcis_prefix_table_length, const lcis_prefix_table *, size_t, size_t);
FUNCTION(void, lcis_prefix_table_free, lcis_prefix_table *);

/* Since 1.1.0. */
TYPE(lcis_compare_fn, int (*)(const void *, const void *, void *));
CONSTANT(LCIS_MAX_SEQUENCES, 1024);
CONSTANT(LCIS_TYPE_CUSTOM, 11);
FUNCTION(lcis_status, lcis_lis_length, const int64_t *, size_t, size_t *);
FUNCTION(lcis_status, lcis_lis_solve, const int64_t *, size_t, lcis_result **);
FUNCTION(lcis_status, lcis_solver_length_n, lcis_solver *, const lcis_sequence *, size_t, size_t *);
FUNCTION(lcis_status, lcis_solver_solve_n, lcis_solver *, const lcis_sequence *, size_t, lcis_result **);
FUNCTION(size_t, lcis_result_sequence_count, const lcis_result *);
FUNCTION(const size_t *, lcis_result_indices, const lcis_result *, size_t);
FUNCTION(lcis_status, lcis_solver_matrix, lcis_solver *, const lcis_sequence *, size_t, const lcis_sequence *, size_t,
         uint32_t *);
FUNCTION(lcis_status, lcis_solver_set_comparator, lcis_solver *, lcis_compare_fn, void *);

/* Since 1.2.0. */
#define COLUMN(name, word)                                                                                             \
    HAS_TYPE((lcis_points){0}.name, const lcis_sequence *);                                                            \
    _Static_assert(offsetof(struct lcis_points, name) == word * sizeof(void *), #name)
COLUMN(values, 0);
COLUMN(x, 1);
COLUMN(weights, 2);
COLUMN(groups, 3);
CONSTANT(sizeof(lcis_points), 4 * sizeof(void *));
TYPE(lcis_ties, uint32_t);
CONSTANT(LCIS_TIES_LATEST, 0);
CONSTANT(LCIS_TIES_EARLIEST, 1);
CONSTANT(LCIS_IN_NONE, 0);
CONSTANT(LCIS_IN_SOME, 1);
CONSTANT(LCIS_IN_ALL, 2);
FUNCTION(lcis_status, lcis_solver_chain, lcis_solver *, const lcis_points *, lcis_ties, lcis_result **);
FUNCTION(double, lcis_result_weight, const lcis_result *);
FUNCTION(lcis_status, lcis_solver_scores, lcis_solver *, const lcis_points *, double *, uint8_t *);

int main(void) { return linked_lcis_version()[0] != '0' + LCIS_VERSION_MAJOR; }
