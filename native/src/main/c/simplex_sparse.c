/* The simplex method's products with a basis that is kept as sparse factors. */
#include <stdlib.h>
#include <string.h>

#include "simplex.h"

/* Weights start as guesses, so their update may go far too low. */
#define LEAST_WEIGHT 1e-4
/* Rounding builds up along the etas, however cheap they are. */
#define MOST_ETAS 500

static void collect_work(Simplex *lp, int results) {
  lp->work += lp->factors->work + 3 * results + lp->m / 64;
  lp->factors->work = 0;
}

void sparse_settle(Simplex *lp) {
  Factors *factors = lp->factors;
  int count = 0;
  FOR_MARKED(i, lp->pending_rows, lp->m) {
    unmark(lp->pending_rows, i);
    factors_put_row(factors, i, lp->pending[i]);
    lp->pending[i] = 0;
    count++;
  }
  if (count == 0) {
    return;
  }
  factors_solve(factors);
  FOR_MARKED(rank, factors->marks, lp->m) {
    int position = factors->rank_position[rank];
    lp->basic_value[position] -= factors_take(factors, rank);
    mark(lp->shortlist, position);
    count++;
  }
  collect_work(lp, count);
}

void sparse_column(Simplex *lp, int j) {
  Factors *factors = lp->factors;
  if (j >= lp->n) {
    factors_put_row(factors, j - lp->n, -1);
  } else {
    for (int e = lp->column_start[j]; e < lp->column_start[j + 1]; e++) {
      factors_put_row(factors, lp->column_row[e], lp->column_value[e]);
    }
    for (int i = lp->in_later_rows[j] ? lp->indexed : lp->m; i < lp->m; i++) {
      factors_put_row(factors, i, later_entry(lp, i, j));
    }
  }
  factors_solve(factors);
  for (int s = 0; s < lp->column_count; s++) {
    lp->column[lp->column_support[s]] = 0;
  }
  int count = 0;
  FOR_MARKED(rank, factors->marks, lp->m) {
    double value = factors_take(factors, rank);
    int position = factors->rank_position[rank];
    bool counts = magnitude(value) > NOISE;
    lp->column[position] = counts ? value : 0;
    lp->column_support[count] = position;
    count += counts;
  }
  lp->column_count = count;
  collect_work(lp, count);
}

void sparse_rho(Simplex *lp, int position) {
  Factors *factors = lp->factors;
  factors_put(factors, factors->position_rank[position], 1);
  factors_solve_transposed(factors);
  int count = 0;
  FOR_MARKED(rank, factors->marks, lp->m) {
    lp->rho[count] = factors_take_row(factors, rank);
    lp->rho_support[count] = factors->rank_row[rank];
    count += magnitude(lp->rho[count]) > NOISE;
  }
  lp->rho_count = count;
  collect_work(lp, count);
}

/* The weights follow Forrest and Goldfarb (1992). */
static void update_weights(Simplex *lp, int position) {
  Factors *factors = lp->factors;
  double scale = 1 / lp->column[position], norm = 0;
  for (int r = 0; r < lp->rho_count; r++) {
    factors_put_row(factors, lp->rho_support[r], lp->rho[r]);
    norm += lp->rho[r] * lp->rho[r];
  }
  factors_solve(factors);
  for (int s = 0; s < lp->column_count; s++) {
    int k = lp->column_support[s];
    double ratio = lp->column[k] * scale, tau = factors->values[factors->position_rank[k]];
    lp->weight[k] = larger(lp->weight[k] + ratio * (ratio * norm - 2 * tau), LEAST_WEIGHT);
    lp->shortlist[k >> 6] |= (Marks)belongs_on_shortlist(lp, k) << (k & 63);
  }
  lp->weight[position] = larger(norm * scale * scale, LEAST_WEIGHT);
  mark(lp->shortlist, position);
  FOR_MARKED(rank, factors->marks, lp->m) { factors_take(factors, rank); }
}

/* Factoring again pays once the etas have cost as much as it does. */
void sparse_update(Simplex *lp, int position) {
  Factors *factors = lp->factors;
  update_weights(lp, position);
  lp->stale_factors =
      !factors_replace(factors, position, lp->column_count, lp->column_support, lp->column) ||
      factors->eta_work > factors->factor_work || factors->eta_count > MOST_ETAS;
  lp->updates++;
  collect_work(lp, lp->rho_count + 2 * lp->column_count);
}

void sparse_correct_duals(Simplex *lp, const double *prices) {
  Factors *factors = lp->factors;
  if (!can_pivot(lp)) {
    return;
  }
  for (int k = 0; k < lp->m; k++) {
    if (prices[lp->head[k]] != 0) {
      factors_put(factors, factors->position_rank[k], prices[lp->head[k]]);
    }
  }
  factors_solve_transposed(factors);
  FOR_MARKED(rank, factors->marks, lp->m) {
    int logical = lp->n + factors->rank_row[rank];
    double change = factors_take_row(factors, rank);
    lp->reduced[logical] += lp->status[logical] != BASIC ? change : 0;
  }
  collect_work(lp, lp->m);
}

double sparse_border(Simplex *lp, int count) {
  Factors *factors = lp->factors;
  lp->stale_factors = lp->stale_factors || lp->stale_inverse ||
                      !factors_append(factors, count, lp->rho_support, lp->rho);
  if (lp->stale_factors) {
    return 1;
  }
  factors_put(factors, lp->m, 1);
  factors_solve_transposed(factors);
  double weight = 0;
  FOR_MARKED(rank, factors->marks, lp->m + 1) {
    double entry = factors_take_row(factors, rank);
    weight += entry * entry;
  }
  collect_work(lp, count);
  return weight;
}

/* Factors the basic columns, and returns their rank, or -1 for lack of memory. */
static int factor(Simplex *lp) {
  Lines rows = {.start = malloc((lp->m + 1) * sizeof(int))};
  int entries = lp->row_start[lp->m] + lp->m + 1, rank = -1;
  rows.index = malloc(entries * sizeof(int));
  rows.value = malloc(entries * sizeof(double));
  if (rows.start && rows.index && rows.value) {
    for (int i = 0; i < lp->m; i++) {
      rows.start[i] = rows.count;
      for (int e = lp->row_start[i], end = lp->row_start[i + 1]; e < end; e++) {
        int j = lp->row_column[e];
        rows.index[rows.count] = lp->position[j];
        rows.value[rows.count] = lp->row_value[e];
        rows.count += (lp->status[j] == BASIC) & (lp->row_value[e] != 0);
      }
      if (lp->status[lp->n + i] == BASIC) {
        lines_add(&rows, lp->position[lp->n + i], -1);
      }
    }
    rows.start[lp->m] = rows.count;
    rank = factors_build(lp->factors, lp->m, &rows);
  }
  lines_free(&rows);
  lp->factors->factor_work += 2 * entries;
  collect_work(lp, entries * 2 / 3);
  return rank;
}

bool sparse_refactor(Simplex *lp) {
  lp->stale_factors = factor(lp) < lp->m;
  return !lp->stale_factors;
}

/* Gives the basic variables the positions in order. Any that are left over get none. */
static void fill_head(Simplex *lp) {
  int count = 0;
  for (int j = lp->n + lp->m - 1; j >= 0; j--) {
    if (lp->status[j] == BASIC && count == lp->m) {
      lp->status[j] = AT_LOWER;
    } else if (lp->status[j] == BASIC) {
      lp->position[j] = count;
      lp->head[count++] = j;
    }
  }
  while (count < lp->m) {
    lp->head[count++] = -1;
  }
}

/* A position without a pivot goes to the logical of a row without one. */
static void repair(Simplex *lp, int rank) {
  for (int k = rank; k < lp->m; k++) {
    int j = lp->head[lp->factors->rank_position[k]];
    if (j >= 0) {
      lp->status[j] = AT_LOWER;
    }
  }
  for (int k = rank; k < lp->m; k++) {
    lp->status[lp->n + lp->factors->rank_row[k]] = BASIC;
  }
}

bool sparse_invert(Simplex *lp) {
  for (int attempt = 0; attempt < 3; attempt++) {
    fill_head(lp);
    int rank = factor(lp);
    if (rank == lp->m) {
      for (int k = 0; k < lp->m; k++) {
        lp->weight[k] = 1;
      }
      lp->stale_factors = false;
      place_all(lp);
      return true;
    }
    if (rank >= 0) {
      repair(lp, rank);
    }
  }
  return false;
}
