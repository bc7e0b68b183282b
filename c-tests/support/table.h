/* What the tests of points share: tables, an oracle, and one way to make any call. */
#ifndef TABLE_H
#define TABLE_H

#include "check.h"

/* The columns, in the order of lcis_points. A set of them has the bit 1 << column for each. */
enum { VALUES, XS, WEIGHTS, LABELS, COLUMNS, ALL_COLUMNS = (1 << COLUMNS) - 1 };

typedef enum table_entry { LATEST, EARLIEST, BOTH_ARRAYS, SCORES_ONLY, MEMBERSHIP_ONLY, TABLE_ENTRIES } table_entry;

/* Columns of int64_t, and the answers for them in one order. */
typedef struct table {
    size_t rows;
    lcis_order order;
    /* Those that are left out hold what NULL stands for. */
    int64_t *columns[COLUMNS];
    unsigned given;
    /* For each rule for ties. */
    size_t *chains[2], lengths[2];
    double weight, *scores;
    uint8_t *membership;
    /* Room for a call's arrays, so that making the call allocates nothing. */
    double *found_scores;
    uint8_t *found_membership;
} table;

/* The values and the `given` columns. Values and xs are the row's index, or 0, with noise below `noise` added. */
table *new_table(size_t rows, unsigned given, int64_t noise, int has_trend, lcis_order order, uint64_t seed);
void free_table(table *input);

/* Fills `views` with the table's columns. Those in the set `custom`, but for the weights, are LCIS_TYPE_CUSTOM. */
void view_table(const table *input, unsigned custom, lcis_sequence views[COLUMNS]);

/* A solver in the table's order, whose comparator checks that it is given two elements of one of its columns. */
lcis_solver *solver_for(const table *input);

/* Makes one call on `views`, which stand for the table's columns, and checks all that it writes, whether it succeeds or
   not. */
lcis_status call_on_table(table_entry which, lcis_solver *solver, const table *input, const lcis_sequence *views);

#endif
