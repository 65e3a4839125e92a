/* The parts of a pivot that are the same however the basis is kept. */
#include <stdlib.h>
#include <string.h>

#include "simplex.h"

/* Below one entry in this many columns, a list of them is faster than vectors over all. */
#define SPARSE_ALPHA 5
/* A large LP's rows are not in the cache, so they are asked for this long before their turn. */
#define ROWS_AHEAD 6

/* Adds a multiple of a row to alpha. Its first or last columns are often consecutive, as in a cut. */
ALWAYS_INLINE void add_row_to_alpha(Simplex *lp, int row, double factor) {
  const int *restrict columns = lp->row_column;
  const double *restrict values = lp->row_value;
  double *restrict alpha = lp->alpha;
  int e = lp->row_start[row], end = lp->row_start[row + 1];
  for (; e + LANES <= end && columns[e + LANES - 1] - columns[e] == LANES - 1; e += LANES) {
    *(Vector *)(alpha + columns[e]) += factor * *(const Vector *)(values + e);
  }
  for (; e + LANES <= end && columns[end - 1] - columns[end - LANES] == LANES - 1; end -= LANES) {
    *(Vector *)(alpha + columns[end - LANES]) += factor * *(const Vector *)(values + end - LANES);
  }
  for (; e < end; e++) {
    alpha[columns[e]] += factor * values[e];
  }
}

/* Adds the columns of rho's rows to alpha's support, each once, and returns its new length. */
static int list_columns(Simplex *lp, int count) {
  int *restrict support = lp->alpha_support;
  bool *restrict marked = lp->in_alpha;
  for (int k = 0; k < lp->rho_count; k++) {
    int i = lp->rho_support[k];
    for (int e = lp->row_start[i], end = lp->row_start[i + 1]; e < end; e++) {
      int j = lp->row_column[e];
      support[count] = j;
      count += !marked[j];
      marked[j] = true;
    }
  }
  for (int s = 0; s < count; s++) {
    marked[support[s]] = false;
  }
  return count;
}

/* Multiplies rho with every variable's column. */
ALWAYS_INLINE void compute_alpha_body(Simplex *lp) {
  double *alpha = lp->alpha;
  int *restrict support = lp->alpha_support;
  memset(alpha, 0, lp->dense_alpha ? lp->n * sizeof *alpha : 0);
  for (int s = 0; s < lp->alpha_count; s++) {
    alpha[support[s]] = 0;
  }
  int entries = 0, count = 0;
  for (int k = 0; k < lp->rho_count; k++) {
    int i = lp->rho_support[k];
    if (k + ROWS_AHEAD < lp->rho_count) {
      int coming = lp->row_start[lp->rho_support[k + ROWS_AHEAD]];
      __builtin_prefetch(lp->row_column + coming);
      __builtin_prefetch(lp->row_value + coming);
    }
    add_row_to_alpha(lp, i, lp->rho[k]);
    entries += lp->row_start[i + 1] - lp->row_start[i];
    alpha[lp->n + i] = -lp->rho[k];
    support[count++] = lp->n + i;
  }
  lp->dense_alpha = SPARSE_ALPHA * entries > lp->n;
  lp->alpha_count = lp->dense_alpha ? count : list_columns(lp, count);
  lp->work += lp->dense_alpha ? entries + lp->n + 4 * count : 2 * entries + 4 * lp->alpha_count;
}
VECTORIZED(compute_alpha, (Simplex * lp), (lp))

/* Basic variables get what rounding has left in alpha. Nothing reads that before they are priced. */
ALWAYS_INLINE void lower_prices_body(Simplex *lp, double step) {
  double *restrict reduced = lp->reduced;
  const double *restrict alpha = lp->alpha;
  for (int j = 0, n = lp->dense_alpha ? lp->n : 0; j < n; j++) {
    reduced[j] -= step * alpha[j];
  }
  for (int s = 0; s < lp->alpha_count; s++) {
    reduced[lp->alpha_support[s]] -= step * alpha[lp->alpha_support[s]];
  }
}
VECTORIZED(lower_prices, (Simplex * lp, double step), (lp, step))

/*
 * Makes a pivot, given its column, rho and alpha. The variable at `position` leaves at `target`,
 * and the reduced costs fall by `dual_step` times alpha.
 */
void exchange(Simplex *lp, int position, int entering, double target, double dual_step) {
  int leaving = lp->head[position];
  double step = (lp->basic_value[position] - target) / lp->column[position];
  for (int s = 0; s < lp->column_count; s++) {
    int k = lp->column_support[s];
    lp->basic_value[k] -= step * lp->column[k];
  }
  lp->basic_value[position] = lp->x[entering] + step;
  if (dual_step != 0) {
    lower_prices(lp, dual_step);
  }
  lp->reduced[leaving] = -dual_step;
  lp->reduced[entering] = 0;
  lp->x[leaving] = target;
  lp->status[leaving] = lp->lower[leaving] == lp->upper[leaving] ? FIXED
                        : target == lp->lower[leaving]           ? AT_LOWER
                                                                 : AT_UPPER;
  lp->status[entering] = BASIC;
  lp->head[position] = entering;
  lp->position[entering] = position;
  lp->duals_checked = false;
  lp->pivots++;
  (lp->factors ? sparse_update : dense_update)(lp, position);
}

/* Derives every value from the statuses and the head of the basis. */
void place_all(Simplex *lp) {
  memset(lp->basic_value, 0, lp->capacity * sizeof(double));
  memset(lp->pending, 0, lp->capacity * sizeof(double));
  for (int k = 0; k < lp->m; k++) {
    lp->status[lp->head[k]] = BASIC;
    lp->position[lp->head[k]] = k;
  }
  for (int j = 0; j < lp->n + lp->m; j++) {
    lp->x[j] = 0;
    if (lp->status[j] != BASIC) {
      place_nonbasic(lp, j);
    }
  }
}

static bool invert(Simplex *lp) {
  if (lp->factors == NULL) {
    dense_invert(lp);
  } else if (!sparse_invert(lp)) {
    return false;
  }
  lp->updates = 0;
  lp->stale_inverse = false;
  lp->stale_duals = true;
  return true;
}

bool refresh_basis(Simplex *lp) {
  if (lp->factors != NULL && lp->stale_factors && !lp->stale_inverse) {
    lp->stale_inverse = !sparse_refactor(lp);
  }
  return !lp->stale_inverse || invert(lp);
}
