/*
 * A dual simplex method for a small LP whose future has very many cuts. Only the cuts that a vertex
 * rests on are part of the LP; the others are looked up in a screen when they are violated.
 *
 * The LP's equations have been solved beforehand, so all that is left is variables with bounds, and
 * a condensed tableau: how each basic one, and the objective, moves with each nonbasic one. The last
 * variable is the future's value. A new right-hand side is a new point that solves the equations.
 *
 * Every solve starts from the same basis, without cuts. That takes fewer pivots than to undo the
 * last solve's cuts, and no rounding is carried over.
 *
 * Nothing is checked here. The caller verifies each answer against the LP itself.
 */
#ifndef COPPICE_TABLEAU_H
#define COPPICE_TABLEAU_H

#include "screen.h"

/* The cuts that are priced at every step, between searches of the whole screen. */
#define MOST_CANDIDATES 256

typedef struct {
  /* Variable `variables + k` is the slack of the screen's member k. */
  int variables, columns, stride, rows;
  double *lower, *upper;

  /* The variables that make up the outgoing state; -1 for one that is fixed. */
  int dimension;
  int *outgoing;

  /* Row 0 is the objective. The last row of all is room for a cut that is being brought in. */
  double *entries;
  int *row_variable, *column_variable;

  /* For a column, the direction in which it can leave its bound, and 0 if it has none. */
  double *side;
  double *value;

  /* For each variable, its row or the complement of its column. */
  int *where;

  /* The outgoing state, then 1, padded as a row of the screen. */
  double *state;
  double *scratch, *rooms;
  int *near_rows;
  Offsets offsets;

  /* Room for a question's point, and for what `tableau_read` writes. */
  double *exchange;
  int *resting;

  int candidates[MOST_CANDIDATES];
  int candidate_count, pivots;
} Tableau;

/* What a solve is asked. */
typedef struct {
  const Screen *cuts;
  uint64_t shelves;
  /* Every variable's value at a solution of the equations, then the outgoing state there. */
  const double *point;
  double cut_tolerance;
} Question;

Tableau *tableau_new(int variables, int columns, const double *lower, const double *upper,
                     int dimension, const int *outgoing);
void tableau_free(Tableau *tableau);
void tableau_start(Tableau *tableau, const int *order, const double *entries);
void tableau_solve(Tableau *tableau, const Question *question, bool *solved);
int tableau_read(const Tableau *tableau, const Screen *cuts, double *answer, int *resting);

ALWAYS_INLINE double *tableau_row(const Tableau *tableau, int row) {
  return tableau->entries + (size_t)row * tableau->stride;
}

/* Returns the value of a column's variable. */
ALWAYS_INLINE double tableau_bound(const Tableau *tableau, int column) {
  int variable = tableau->column_variable[column];
  return variable >= tableau->variables || tableau->side[column] == 0 ? 0
         : tableau->side[column] > 0                                  ? tableau->lower[variable]
                                                                      : tableau->upper[variable];
}

ALWAYS_INLINE double tableau_value(const Tableau *tableau, int variable) {
  int where = tableau->where[variable];
  return where >= 0 ? tableau->value[where] : tableau_bound(tableau, ~where);
}

#endif
