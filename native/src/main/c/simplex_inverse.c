/* The explicit basis inverse: products with it, its update, and building it anew. */
#include <string.h>

#include "simplex.h"

/* A column with fewer than one entry in this many is applied entry by entry. */
#define SPARSE_RATIO 8
/* Building the inverse has a choice of pivots, and can afford to be strict. */
#define LEAST_INVERSION_PIVOT 1e-8
/* A row of the inverse cannot be arbitrarily short, whatever rounding makes of its update. */
#define LEAST_WEIGHT 1e-10

ALWAYS_INLINE double *inverse_column(const Simplex *lp, int row) {
  return lp->inverse + (size_t)row * lp->capacity;
}

/* Moves the basic variables so that Ax - s is zero again. */
ALWAYS_INLINE void settle_pending_body(Simplex *lp) {
  int m = lp->m;
  for (int i = 0; i < m; i++) {
    if (lp->pending[i] != 0) {
      add_multiple(lp->basic_value, -lp->pending[i], inverse_column(lp, i), m);
      lp->pending[i] = 0;
      lp->work += m / LANES;
    }
  }
}
VECTORIZED(settle_pending, (Simplex * lp), (lp))

ALWAYS_INLINE void compute_column_body(Simplex *lp, int j) {
  int m = lp->m;
  double *column = lp->column;
  memset(column, 0, padded(m) * sizeof *column);
  if (j >= lp->n) {
    add_multiple(column, -1, inverse_column(lp, j - lp->n), m);
  } else {
    for (int e = lp->column_start[j]; e < lp->column_start[j + 1]; e++) {
      add_multiple(column, lp->column_value[e], inverse_column(lp, lp->column_row[e]), m);
    }
    for (int i = lp->in_later_rows[j] ? lp->indexed : m; i < m; i++) {
      double entry = later_entry(lp, i, j);
      if (entry != 0) {
        add_multiple(column, entry, inverse_column(lp, i), m);
      }
    }
  }
  int count = 0;
  for (int k = 0; k < m; k++) {
    lp->column_support[count] = k;
    count += magnitude(column[k]) > NOISE;
  }
  lp->column_count = count;
  lp->work += 2 * m;
}
VECTORIZED(compute_column, (Simplex * lp, int j), (lp, j))

/* The entries of rho are packed, in the order of its support. */
void compute_rho(Simplex *lp, int position) {
  const double *entry = lp->inverse + position;
  int count = 0;
  for (int i = 0; i < lp->m; i++, entry += lp->capacity) {
    lp->rho[count] = *entry;
    lp->rho_support[count] = i;
    count += magnitude(*entry) > NOISE;
  }
  lp->rho_count = count;
  lp->work += lp->m;
}

/* Adds a multiple of a row to alpha. Its leading columns are often consecutive, as in a cut. */
ALWAYS_INLINE void add_row_to_alpha(Simplex *lp, int row, double factor) {
  const int *restrict columns = lp->row_column;
  const double *restrict values = lp->row_value;
  int e = lp->row_start[row], end = lp->row_start[row + 1];
  for (; e + LANES <= end && columns[e + LANES - 1] - columns[e] == LANES - 1; e += LANES) {
    *(Vector *)(lp->alpha + columns[e]) += factor * *(const Vector *)(values + e);
  }
  for (; e < end; e++) {
    lp->alpha[columns[e]] += factor * values[e];
  }
}

/* Lists the columns of rho's rows, each once, and returns how many there are. */
static int list_columns(Simplex *lp) {
  int *restrict support = lp->alpha_support;
  bool *restrict marked = lp->in_alpha;
  int count = 0;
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
  for (int s = 0; s < lp->alpha_count; s++) {
    alpha[support[s]] = 0;
  }
  int entries = 0, count = 0;
  for (int k = 0; k < lp->rho_count; k++) {
    int i = lp->rho_support[k];
    add_row_to_alpha(lp, i, lp->rho[k]);
    entries += lp->row_start[i + 1] - lp->row_start[i];
  }
  if (2 * entries < lp->n) {
    count = list_columns(lp);
  } else {
    for (int j = 0; j < lp->n; j++) {
      support[count] = j;
      count += alpha[j] != 0;
    }
  }
  for (int k = 0; k < lp->rho_count; k++) {
    alpha[lp->n + lp->rho_support[k]] = -lp->rho[k];
    support[count++] = lp->n + lp->rho_support[k];
  }
  lp->alpha_count = count;
  lp->work += entries + 3 * count;
}
VECTORIZED(compute_alpha, (Simplex * lp), (lp))

/* Pivots on the column at a position, given rho. The weights follow Forrest and Goldfarb (1992). */
ALWAYS_INLINE void update_inverse_body(Simplex *lp, int position) {
  int m = lp->m, count = lp->column_count;
  const double *restrict column = lp->column;
  const int *restrict support = lp->column_support;
  double *restrict tau = lp->tau;
  double scale = 1 / column[position], norm = 0;
  bool sparse = count * SPARSE_RATIO < m;
  memset(tau, 0, padded(m) * sizeof *tau);
  for (int r = 0; r < lp->rho_count; r++) {
    double *restrict inverse = inverse_column(lp, lp->rho_support[r]);
    double entry = lp->rho[r], factor = entry * scale;
    if (sparse) {
      for (int s = 0; s < count; s++) {
        int k = support[s];
        tau[k] += entry * inverse[k];
        inverse[k] -= factor * column[k];
      }
    } else {
      for (int k = 0; k < m; k += LANES) {
        Vector old = *(Vector *)(inverse + k);
        *(Vector *)(tau + k) += entry * old;
        *(Vector *)(inverse + k) = old - factor * *(const Vector *)(column + k);
      }
    }
    inverse[position] = factor;
    norm += entry * entry;
  }
  for (int s = 0; s < count; s++) {
    int k = support[s];
    double ratio = column[k] * scale;
    double weight = lp->weight[k] + ratio * (ratio * norm - 2 * tau[k]);
    lp->weight[k] = larger(weight, LEAST_WEIGHT + 1e-8 * lp->weight[k]);
  }
  lp->weight[position] = larger(norm * scale * scale, LEAST_WEIGHT);
  lp->updates++;
  lp->work += lp->rho_count * (sparse ? 2 * count : m / 2);
}
VECTORIZED(update_inverse, (Simplex * lp, int position), (lp, position))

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
    for (int s = 0; s < lp->alpha_count; s++) {
      int j = lp->alpha_support[s];
      lp->reduced[j] -= lp->status[j] == BASIC ? 0 : dual_step * lp->alpha[j];
    }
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
  update_inverse(lp, position);
}

/* Pivots a column in for a logical that is to be nonbasic. Returns false if none can take it. */
static bool bring_in(Simplex *lp, int j) {
  compute_column(lp, j);
  int chosen = -1;
  double largest = LEAST_INVERSION_PIVOT;
  for (int s = 0; s < lp->column_count; s++) {
    int k = lp->column_support[s];
    if (lp->status[lp->head[k]] != BASIC && magnitude(lp->column[k]) > largest) {
      largest = magnitude(lp->column[k]);
      chosen = k;
    }
  }
  if (chosen >= 0) {
    compute_rho(lp, chosen);
    update_inverse(lp, chosen);
    lp->head[chosen] = j;
  }
  return chosen >= 0;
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

/* Builds the inverse and the basic values from the statuses, repairing a singular basis. */
void invert(Simplex *lp) {
  int n = lp->n, m = lp->m;
  memset(lp->inverse, 0, (size_t)m * lp->capacity * sizeof(double));
  for (int i = 0; i < m; i++) {
    inverse_column(lp, i)[i] = -1;
    lp->head[i] = n + i;
    lp->weight[i] = 1;
  }
  for (int j = 0; j < n; j++) {
    if (lp->status[j] == BASIC && !bring_in(lp, j)) {
      lp->status[j] = AT_LOWER;
    }
  }
  place_all(lp);
  lp->work += (int64_t)m * m / LANES;
  lp->updates = 0;
  lp->stale_inverse = false;
  lp->stale_duals = true;
}
