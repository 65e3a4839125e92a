/*
 * A sparse basis B as triangular factors LU, and its changes since then in product form.
 *
 * Rows and positions are numbered by their rank, the order in which they were pivots. A solve
 * visits only the ranks that it has marked, so it costs what its result has entries.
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

typedef struct {
  /* The size that was factored, the size with the rows appended since, and the room. */
  int factored, size, capacity;
  int *row_rank, *rank_row, *position_rank, *rank_position;

  /* L has a unit diagonal. That of U is kept apart, as reciprocals. */
  Lines lower_columns, lower_rows, upper_columns, upper_rows;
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

ALWAYS_INLINE void factors_put(Factors *factors, int rank, double value) {
  factors->values[rank] += value;
  mark(factors->marks, rank);
}

/* Returns an entry of the result, and clears it. */
ALWAYS_INLINE double factors_take(Factors *factors, int rank) {
  double value = factors->values[rank];
  factors->values[rank] = 0;
  unmark(factors->marks, rank);
  return value;
}

#endif
