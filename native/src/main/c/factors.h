/*
 * A sparse basis B as factors DLU, and its changes since then in product form. D is diagonal, and L
 * and U are triangular with ones on their diagonals.
 *
 * Rows and positions are numbered by their rank, the order in which they were pivots. A solve
 * visits only the ranks that it has marked and that others depend on, so it costs no more than its
 * result has entries.
 */
#ifndef COPPICE_FACTORS_H
#define COPPICE_FACTORS_H

#include "arrays.h"
#include "marks.h"

/* Entries of a solve below this are left over from cancellation. */
#define NOISE 1e-14
/* A basis whose best pivot is smaller counts as singular. */
#define LEAST_FACTOR_PIVOT 1e-9

/* A column that replaced the one at a rank; or, with a scale of 0, a row that was appended. */
typedef struct {
  int rank, start, end;
  double scale;
} Eta;

/* L or U without its diagonal, by rows or by columns. */
typedef struct {
  Lines lines;
  Marks *nonempty;
} Triangle;

typedef struct {
  /* The size that was factored, the size with the rows appended since, and the room. */
  int factored, size, capacity;
  int *row_rank, *rank_row, *position_rank, *rank_position;

  Triangle lower_columns, lower_rows, upper_columns, upper_rows;
  /* The inverse of D. */
  double *reciprocal;

  Eta *etas;
  int eta_count, eta_capacity;
  Lines eta_entries;

  /* The vector being solved for, by rank. Between solves it is zero. */
  double *values;
  Marks *marks;

  /* What factoring took, what the etas have cost since, and all work that nobody has collected. */
  int64_t factor_work, eta_work, work;
} Factors;

/* factors_lu.c */
bool factors_reserve(Factors *factors, int capacity);
void factors_free(Factors *factors);
/*
 * Factors a matrix that is given by rows, and returns its rank, or -1 for lack of memory. If that
 * is short of the size, the later ranks name the rows and the positions that were left over.
 */
int factors_build(Factors *factors, int size, const Lines *rows);

/* factors_solve.c. Each solve takes its right side from `values`, and leaves its result there. */
void factors_solve(Factors *factors);
void factors_solve_transposed(Factors *factors);
/* Replaces the column at a position, given B^-1 times the new one, by position. */
bool factors_replace(Factors *factors, int position, int count, const int *support,
                     const double *column);
/* Appends a row with packed entries at positions, and a column that is -1 in it. */
bool factors_append(Factors *factors, int count, const int *positions, const double *entries);

/* Adds to the right side of a transposed solve. */
ALWAYS_INLINE void factors_put(Factors *factors, int rank, double value) {
  factors->values[rank] += value;
  mark(factors->marks, rank);
}

/* Adds to the right side of a solve. */
ALWAYS_INLINE void factors_put_row(Factors *factors, int row, double value) {
  int rank = factors->row_rank[row];
  factors_put(factors, rank, value * factors->reciprocal[rank]);
}

/* Returns an entry of a solve's result, and clears it. */
ALWAYS_INLINE double factors_take(Factors *factors, int rank) {
  double value = factors->values[rank];
  factors->values[rank] = 0;
  unmark(factors->marks, rank);
  return value;
}

/* Does the same for a transposed solve. */
ALWAYS_INLINE double factors_take_row(Factors *factors, int rank) {
  return factors_take(factors, rank) * factors->reciprocal[rank];
}

#endif
