/* One solve: pivots, and then the optimality conditions, checked without the inverse. */
#include <float.h>
#include <string.h>

#include "simplex.h"

/* Each round mends what the check of the last one found. */
#define MOST_ROUNDS 6
/* Beyond typical scaled values, where rounding begins to show in an objective. A column without a
 * nearer bound is taken to move no further than this beyond its own size. */
#define FAR_BOUND 0x1p14
/* Rounding in an objective counts from the size that the engine's own tolerances allow for. */
#define VISIBLE_ROUNDING 1e-7
/* What the rows may miss by. A value this close to zero or to a bound is reported as on it. */
#define RESIDUE (0.01 * PRIMAL_TOLERANCE)

/* Computes the columns' reduced costs from the duals, and what rounding may have made of each. */
static void price_columns(Simplex *lp) {
  int n = lp->n;
  double *restrict reduced = lp->reduced, *restrict terms = lp->price_tolerance;
  double largest = 0;
  for (int j = 0; j < n; j++) {
    reduced[j] = lp->cost[j];
    terms[j] = magnitude(lp->cost[j]);
  }
  for (int i = 0; i < lp->m; i++) {
    largest = larger(largest, magnitude(reduced[n + i]));
  }
  for (int i = 0; i < lp->m; i++) {
    terms[n + i] = NEGLIGIBLE_PRICE + 1e-2 * ROUNDING * largest;
    double wrong = dual_infeasibility(lp, n + i);
    /* A dual that only rounding made, or made wrong, counts as zero. Any flaw shows in the columns. */
    if (lp->status[n + i] == BASIC || (wrong > 0 && wrong <= terms[n + i]) ||
        magnitude(reduced[n + i]) <= NOISE * smaller(largest, 100)) {
      reduced[n + i] = 0;
    }
    double dual = reduced[n + i];
    for (int e = lp->row_start[i], end = dual != 0 ? lp->row_start[i + 1] : 0; e < end; e++) {
      double term = dual * lp->row_value[e];
      reduced[lp->row_column[e]] -= term;
      terms[lp->row_column[e]] += magnitude(term);
    }
  }
  for (int j = 0; j < n; j++) {
    terms[j] = NEGLIGIBLE_PRICE + RELATIVE_PRICE * terms[j];
  }
  lp->work += n + lp->row_start[lp->m];
}

/* Returns whether the basic columns' reduced costs vanish, to a multiple of their tolerance. */
static bool basics_are_priced(const Simplex *lp, double factor) {
  bool priced = true;
  for (int k = 0; k < lp->m; k++) {
    int j = lp->head[k];
    priced &= magnitude(lp->reduced[j]) <= larger(NEGLIGIBLE_PRICE, factor * lp->price_tolerance[j]);
  }
  return priced;
}

/* Adds to the duals what makes the basic variables' `prices` vanish. */
static void correct_duals(Simplex *lp, const double *prices) {
  (lp->factors ? sparse_correct_duals : dense_correct_duals)(lp, prices);
}

/* Prices all columns, refining the duals if need be. Returns whether they fit the basis. */
static bool price(Simplex *lp) {
  price_columns(lp);
  if (!basics_are_priced(lp, 1e-2)) {
    correct_duals(lp, lp->reduced);
    price_columns(lp);
    return basics_are_priced(lp, 1e3);
  }
  return true;
}

static void compute_duals(Simplex *lp) {
  for (int i = 0; i < lp->m; i++) {
    lp->reduced[lp->n + i] = 0;
  }
  correct_duals(lp, lp->cost);
  price(lp);
  lp->stale_duals = false;
  lp->duals_checked = false;
  lp->maybe_dual_infeasible = true;
}

/* Returns the part of a column's reduced cost that computing it may have made up. */
ALWAYS_INLINE double price_rounding(const Simplex *lp, int j) {
  return 1e-3 * lp->price_tolerance[j];
}

static bool duals_hold(Simplex *lp) {
  if (lp->duals_checked) {
    return true;
  }
  if (!price(lp)) {
    lp->stale_inverse = true;
    return false;
  }
  int wrong = 0, inexact = 0;
  for (int j = 0; j < lp->n + lp->m; j++) {
    double residual = dual_infeasibility(lp, j);
    wrong += !(residual <= lp->price_tolerance[j]);
    inexact += residual > price_rounding(lp, j);
  }
  lp->inexact_duals = inexact > 0;
  lp->maybe_dual_infeasible = wrong > 0;
  lp->duals_checked = wrong == 0;
  return lp->duals_checked;
}

/* Returns whether Ax = s holds. If not, what is missing is left for the next round to settle. */
static bool rows_hold(Simplex *lp) {
  double *restrict x = lp->x;
  for (int k = 0; k < lp->m; k++) {
    x[lp->head[k]] = lp->basic_value[k];
  }
  bool hold = true;
  double priced_terms = 0;
  for (int i = 0; i < lp->m; i++) {
    double activity = 0, terms = 0;
    for (int e = lp->row_start[i], end = lp->row_start[i + 1]; e < end; e++) {
      double term = lp->row_value[e] * x[lp->row_column[e]];
      activity += term;
      terms += magnitude(term);
    }
    lp->activity[i] = activity;
    priced_terms += magnitude(lp->reduced[lp->n + i]) * terms;
    hold &= magnitude(activity - x[lp->n + i]) <= RESIDUE + 0.1 * ROUNDING * terms;
  }
  lp->priced_rounding = DBL_EPSILON * priced_terms;
  for (int i = 0; i < lp->m && !hold; i++) {
    add_pending(lp, i, lp->activity[i] - x[lp->n + i] - lp->pending[i]);
  }
  lp->work += lp->row_start[lp->m];
  return hold;
}

/*
 * Returns the objective of the duals, which bounds the optimum even if they are a little off: each
 * column goes to the bound that its reduced cost points to (Neumaier and Shcherbina, 2004). It is
 * summed as c'x less what complementarity misses by, because large duals cancel in the plain sum.
 */
static double dual_objective(const Simplex *lp) {
  const double *x = lp->x;
  int n = lp->n;
  double missed = larger(0, lp->priced_rounding - VISIBLE_ROUNDING);
  for (int i = 0; i < lp->m; i++) {
    missed += lp->reduced[n + i] * (lp->activity[i] - x[n + i]);
  }
  for (int k = 0; k < (lp->inexact_duals ? n : lp->m); k++) {
    int j = lp->inexact_duals ? k : lp->head[k];
    double residual = magnitude(lp->reduced[j]) - price_rounding(lp, j);
    if (residual > 0) {
      double way = lp->reduced[j] > 0 ? x[j] - lp->lower[j] : lp->upper[j] - x[j];
      missed += residual * smaller(way, magnitude(x[j]) + FAR_BOUND);
    }
  }
  /* Less than the tolerances allow anyway would only keep equal cuts, and so states, apart. */
  return lp->objective - (missed > PRIMAL_TOLERANCE * (1 + magnitude(lp->objective)) ? missed : 0);
}

/* Both objectives are taken before x is moved into its bounds. */
static Result finish(Simplex *lp) {
  lp->objective = dot(lp->cost, lp->x, lp->n);
  lp->bound = dual_objective(lp);
  for (int k = 0; k < lp->m; k++) {
    int j = lp->head[k];
    double value = magnitude(lp->x[j]) < RESIDUE ? 0 : lp->x[j];
    lp->x[j] = value < lp->lower[j] + RESIDUE   ? lp->lower[j]
               : value > lp->upper[j] - RESIDUE ? lp->upper[j]
                                                : value;
  }
  return magnitude(lp->objective) < UNLIMITED ? OPTIMAL : DECLINED;
}

static Result pivot_to_optimum(Simplex *lp, int limit) {
  if (!refresh_basis(lp)) {
    return DECLINED;
  }
  if (lp->stale_duals) {
    compute_duals(lp);
  }
  bool shifted = lp->maybe_dual_infeasible && make_dual_feasible(lp);
  Result result = run_dual(lp, limit, &shifted);
  lp->stale_duals = shifted;
  if (shifted && result == OPTIMAL) {
    compute_duals(lp);
    result = run_primal(lp, limit);
    /* Its ratio test passes over tiny entries, so it may have left a variable out of bounds. */
    if (result == OPTIMAL) {
      result = run_dual(lp, limit, &lp->stale_duals);
    }
  }
  return result;
}

/* Sends columns that tie at a far bound back to their nearer one. Returns whether there were any. */
static bool leave_far_ties(Simplex *lp) {
  bool left = false;
  for (int j = 0; j < lp->n; j++) {
    if (magnitude(lp->x[j]) > FAR_BOUND && (lp->status[j] == AT_LOWER || lp->status[j] == AT_UPPER)) {
      double other = lp->status[j] == AT_LOWER ? lp->upper[j] : lp->lower[j];
      if (magnitude(other) < FAR_BOUND && magnitude(lp->reduced[j]) <= NEGLIGIBLE_PRICE) {
        lp->status[j] = (signed char)-lp->status[j];
        move_nonbasic(lp, j, other);
        left = true;
      }
    }
  }
  return left;
}

/* Pivots and checks until the answer holds. Where it never does, the inverse is left stale. */
static Result solve_in_rounds(Simplex *lp, int limit) {
  for (int round = 0; round < MOST_ROUNDS; round++) {
    Result result = pivot_to_optimum(lp, limit);
    if (result == RAY) {
      return result;
    }
    /* Where rows leave no room, drifted values look infeasible: they are settled first. */
    if (result == DECLINED && !lp->stale_inverse &&
        (lp->pivots >= limit || lp->stopped || rows_hold(lp))) {
      return result;
    }
    if (result == OPTIMAL && rows_hold(lp) && duals_hold(lp)) {
      if (round == 0 && lp->pivots > 0 && leave_far_ties(lp)) {
        continue;
      }
      return finish(lp);
    }
    lp->stale_inverse |= round % 2 == 1 && lp->updates > 0;
  }
  lp->stale_inverse = true;
  return DECLINED;
}

/* No bounds may cross. */
Result simplex_solve(Simplex *lp) {
  int limit = 200 + 10 * lp->m + 2 * lp->n;
  lp->pivots = 0;
  lp->stale_inverse |= lp->factors == NULL && lp->updates > 500 + 10 * lp->m;
  Result result = solve_in_rounds(lp, limit);
  if (result == DECLINED && lp->stale_inverse && !lp->stopped && lp->pivots < limit) {
    /* Nearly parallel cuts can lead to a basis that no round mends. Another way in seldom meets it. */
    memset(lp->status, AT_LOWER, lp->n);
    memset(lp->status + lp->n, BASIC, lp->m);
    result = solve_in_rounds(lp, limit);
  }
  return result;
}
