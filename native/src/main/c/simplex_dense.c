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

ALWAYS_INLINE void dense_settle_body(Simplex *lp) {
  int m = lp->m;
  FOR_MARKED(i, lp->pending_rows, m) {
    unmark(lp->pending_rows, i);
    if (lp->pending[i] != 0) {
      add_multiple(lp->basic_value, -lp->pending[i], inverse_column(lp, i), m);
      lp->pending[i] = 0;
      lp->work += m / LANES;
    }
  }
}
VECTORIZED(dense_settle, (Simplex * lp), (lp))

ALWAYS_INLINE void dense_column_body(Simplex *lp, int j) {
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
VECTORIZED(dense_column, (Simplex * lp, int j), (lp, j))

void dense_rho(Simplex *lp, int position) {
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

/* Pivots on the column at a position, given rho. The weights follow Forrest and Goldfarb (1992). */
ALWAYS_INLINE void dense_update_body(Simplex *lp, int position) {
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
VECTORIZED(dense_update, (Simplex * lp, int position), (lp, position))

/* Pivots a column in for a logical that is to be nonbasic. Returns false if none can take it. */
static bool bring_in(Simplex *lp, int j) {
  dense_column(lp, j);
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
    dense_rho(lp, chosen);
    dense_update(lp, chosen);
    lp->head[chosen] = j;
  }
  return chosen >= 0;
}

void dense_invert(Simplex *lp) {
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
}

/* Adds to the duals what makes the basic variables' `prices` vanish. */
void dense_correct_duals(Simplex *lp, const double *prices) {
  int count = 0;
  for (int k = 0; k < lp->m; k++) {
    lp->rho[count] = prices[lp->head[k]];
    lp->rho_support[count] = k;
    count += prices[lp->head[k]] != 0;
  }
  for (int i = 0; i < lp->m; i++) {
    if (lp->status[lp->n + i] != BASIC) {
      const double *inverse = inverse_column(lp, i);
      double sum = 0;
      for (int s = 0; s < count; s++) {
        sum += lp->rho[s] * inverse[lp->rho_support[s]];
      }
      lp->reduced[lp->n + i] += sum;
      lp->work += count;
    }
  }
}

double dense_border(Simplex *lp, int count) {
  int m = lp->m;
  double weight = 1;
  for (int i = 0; i < m; i++) {
    double *inverse = inverse_column(lp, i);
    double entry = 0;
    for (int b = 0; b < count; b++) {
      entry += lp->rho[b] * inverse[lp->rho_support[b]];
    }
    inverse[m] = entry;
    weight += entry * entry;
  }
  double *border = inverse_column(lp, m);
  memset(border, 0, lp->capacity * sizeof *border);
  border[m] = -1;
  lp->work += m * (count + 1);
  return weight;
}
