/* Creates a tableau, gives it a basis, and reads its solution. */
#include "tableau.h"

#include <stdlib.h>
#include <string.h>

#define ALLOCATE(name, count) (t->name = aligned_resize(NULL, 0, (size_t)(count) * sizeof *t->name))

Tableau *tableau_new(int variables, int columns, const double *lower, const double *upper,
                     int dimension, const int *outgoing) {
  Tableau *t = calloc(1, sizeof *t);
  if (t == NULL) {
    return NULL;
  }
  t->variables = variables;
  t->columns = columns;
  t->stride = rounded_up(columns, PARTS);
  t->dimension = dimension;
  size_t rows = variables + 2;
  if (!(ALLOCATE(lower, variables) && ALLOCATE(upper, variables) && ALLOCATE(outgoing, dimension) &&
        ALLOCATE(entries, rows * t->stride) && ALLOCATE(row_variable, rows) &&
        ALLOCATE(column_variable, columns) && ALLOCATE(side, t->stride) && ALLOCATE(value, rows) &&
        ALLOCATE(where, variables) && ALLOCATE(state, rounded_up(dimension + 1, PARTS)) &&
        ALLOCATE(scratch, t->stride) && ALLOCATE(offsets.coordinates, dimension) &&
        ALLOCATE(offsets.offsets, dimension) && ALLOCATE(resting, columns) &&
        ALLOCATE(rooms, rows) && ALLOCATE(near_rows, rows) &&
        ALLOCATE(exchange, 2 * variables + dimension + 2))) {
    tableau_free(t);
    return NULL;
  }
  memcpy(t->lower, lower, variables * sizeof *lower);
  memcpy(t->upper, upper, variables * sizeof *upper);
  memcpy(t->outgoing, outgoing, dimension * sizeof *outgoing);
  t->state[dimension] = 1;
  return t;
}

void tableau_free(Tableau *t) {
  if (t == NULL) {
    return;
  }
  void *arrays[] = {t->lower,   t->upper,   t->outgoing,        t->entries,
                    t->side,    t->value,   t->row_variable,    t->column_variable,
                    t->where,   t->state,   t->offsets.offsets, t->offsets.coordinates,
                    t->scratch, t->resting, t->exchange,        t->rooms,
                    t->near_rows};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
    aligned_free(arrays[k]);
  }
  free(t);
}

/*
 * Takes a basis without cuts whose reduced costs have the right signs. `order` lists the nonbasic
 * variables and then the basic ones; `entries` has the objective's row and then theirs.
 */
void tableau_start(Tableau *t, const int *order, const double *entries) {
  t->rows = 1 + t->variables - t->columns;
  for (int row = 0; row < t->rows; row++) {
    memcpy(tableau_row(t, row), entries + (size_t)row * t->columns, t->columns * sizeof *entries);
  }
  for (int row = 1; row < t->rows; row++) {
    t->row_variable[row] = order[t->columns + row - 1];
    t->where[t->row_variable[row]] = row;
  }
  for (int column = 0; column < t->columns; column++) {
    int j = order[column];
    bool has_lower = t->lower[j] > -UNLIMITED, has_upper = t->upper[j] < UNLIMITED;
    t->column_variable[column] = j;
    t->where[j] = ~column;
    t->side[column] = has_upper && (!has_lower || entries[column] < 0) ? -1 : has_lower;
  }
}

/*
 * Writes the variables' values, their reduced costs, and the sum of the cuts that the optimum rests
 * on, each times its dual, as a row of the screen; then the sum of those duals. Lists those cuts,
 * and returns how many they are.
 */
int tableau_read(const Tableau *t, const Screen *cuts, double *answer, int *resting) {
  double *reduced = answer + t->variables, *blend = reduced + t->variables;
  memset(reduced, 0, (t->variables + t->dimension + 2) * sizeof *reduced);
  for (int j = 0; j < t->variables; j++) {
    answer[j] = tableau_value(t, j);
  }
  int count = 0;
  for (int column = 0; column < t->columns; column++) {
    int j = t->column_variable[column];
    double dual = t->entries[column];
    if (j < t->variables) {
      reduced[j] = dual;
    } else if (dual > 0) {
      const double *cut = screen_row(cuts, j - t->variables);
      for (int k = 0; k <= t->dimension; k++) {
        blend[k] += dual * cut[k];
      }
      blend[t->dimension + 1] += dual;
      resting[count++] = j - t->variables;
    }
  }
  return count;
}
