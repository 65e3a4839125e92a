/*
 * A simplex method for LPs that change a little between solves, so that there is nothing to set up.
 * A small LP keeps its basis inverse whole, and a pivot is one rank-one update. Where that would be
 * more work, the basis is kept as sparse factors.
 *
 * The LP is min c'x subject to Ax - s = 0 and bounds on x and s. Variable j is column j for j < n,
 * and the logical s of row j - n from there on. A solve either ends with an optimum that has been
 * checked against A itself, or declines; it never claims that an LP is infeasible.
 */
#ifndef COPPICE_SIMPLEX_H
#define COPPICE_SIMPLEX_H

#include <stdbool.h>
#include <stddef.h>

#include "factors.h"

/* By how much a basic variable may miss a bound: as little as HiGHS can be asked for. */
#define PRIMAL_TOLERANCE 1e-10
/* The share of a value's terms that rounding may cost. */
#define ROUNDING 1e-13
/* Below this, a reduced cost is rounding however small the numbers around it are. */
#define NEGLIGIBLE_PRICE 1e-12
/* The share of its terms by which a reduced cost may have the wrong sign. Beside a penalty of 1e9,
 * a larger one would hide the ordinary costs. */
#define RELATIVE_PRICE 1e-12
/* Ratios this close count as tied, and the largest pivot among them is taken (Harris, 1973). */
#define TIE_TOLERANCE 1e-11
/* A smaller pivot would spoil the inverse. */
#define LEAST_PIVOT 1e-9
/* A few hundredths of a second. */
#define WORK_PER_POLL 20000000

typedef enum { OPTIMAL, DECLINED, RAY } Result;

/* For a variable at a bound, the value is the direction in which it can move. */
enum { AT_UPPER = -1, BASIC = 0, AT_LOWER = 1, FIXED = 2, FREE = 3 };

typedef struct {
  int variable;
  double rate;
  double ratio;
  double tied_ratio;
  /* How much of the excess a flip to the other bound takes away. */
  double relief;
} Breakpoint;

typedef struct {
  int n, m;
  /* The most rows that there is room for, in whole vectors. */
  int capacity;

  /* A by rows, each ascending. */
  int *row_start, *row_column;
  double *row_value;
  int entry_capacity;

  /* The first `indexed` rows by columns too. Later ones come and go, and are searched. */
  int indexed;
  int *column_start, *column_row;
  double *column_value;
  bool *in_later_rows;

  /* By variable. A logical's reduced cost is its row's dual. */
  double *cost, *lower, *upper, *x, *reduced, *price_tolerance;
  signed char *status;
  int *position;

  /* By position in the basis. The weights are those of the dual steepest edge. */
  int *head;
  double *basic_value, *weight;

  /* One of these is NULL. Column i of the inverse starts at i * capacity. Its padding is zero. */
  double *inverse;
  Factors *factors;
  /* Whether the factors lag behind the basis. Unlike a stale inverse, that costs no values. */
  bool stale_factors;

  /* With factors: the positions whose merit as the leaving one may be above the cutoff. */
  Marks *shortlist;
  double cutoff;

  /* By row: how far Ax - s has moved since the basic values were brought up to date. */
  double *pending;
  Marks *pending_rows;
  double *activity;

  /* The pivot's row of the inverse, row of the tableau and column of the tableau, with supports. */
  double *rho, *alpha, *column, *tau;
  int *rho_support, *alpha_support, *column_support;
  int rho_count, alpha_count, column_count;
  /* Whether alpha may have an entry in any column, and its support lists only logicals. */
  bool dense_alpha;
  bool *in_alpha;
  Breakpoint *breakpoints;

  bool stale_inverse, stale_duals, duals_checked, maybe_dual_infeasible;
  /* Whether some nonbasic reduced cost has the wrong sign by more than rounding. */
  bool inexact_duals;
  int updates, pivots;
  uint32_t random;
  /* The cost of x, and the objective of the duals, which errs on the low side. */
  double objective, bound;
  /* What rounding in the rows' activities may be worth, at their duals. */
  double priced_rounding;

  /* Multiplications so far, roughly: a measure of time that is the same in every run. */
  int64_t work;

  /* Whom to ask whether to give up, once the work has reached `next_poll`. */
  bool (*must_stop)(void *caller);
  void *caller;
  int64_t next_poll;
  bool stopped;
} Simplex;

/* simplex_model.c: the LP and changes to it. What can fail does so only for lack of memory. */
Simplex *simplex_new(int n, int m, const double *cost, const double *lower, const double *upper,
                     const int *start, const int *column, const double *value);
void simplex_free(Simplex *lp);
void simplex_set_bounds(Simplex *lp, int variable, double lower, double upper);
void simplex_set_cost(Simplex *lp, int column, double cost);
bool simplex_set_entry(Simplex *lp, int row, int column, double value);
bool simplex_add_row(Simplex *lp, double lower, double upper, int count, const int *column,
                     const double *value);
bool simplex_delete_rows(Simplex *lp, int count, const int *rows);
void place_nonbasic(Simplex *lp, int variable);
void move_nonbasic(Simplex *lp, int variable, double value);
double later_entry(const Simplex *lp, int row, int column);

/* simplex_pivot.c */
void compute_alpha(Simplex *lp);
void exchange(Simplex *lp, int position, int entering, double target, double dual_step);
void place_all(Simplex *lp);

/* Makes the inverse or the factors fit the basis, and returns whether it could. */
bool refresh_basis(Simplex *lp);

/* simplex_dense.c and simplex_sparse.c do the same jobs, with the inverse and with the factors. */
void dense_settle(Simplex *lp), sparse_settle(Simplex *lp);
void dense_column(Simplex *lp, int variable), sparse_column(Simplex *lp, int variable);
void dense_rho(Simplex *lp, int position), sparse_rho(Simplex *lp, int position);
void dense_update(Simplex *lp, int position), sparse_update(Simplex *lp, int position);
void dense_correct_duals(Simplex *lp, const double *prices);
void sparse_correct_duals(Simplex *lp, const double *prices);
/* Each takes in row m, whose basic entries are packed in rho, and returns its weight. */
double dense_border(Simplex *lp, int count), sparse_border(Simplex *lp, int count);
/* Each derives the basis and the basic values from the statuses, and repairs a singular one. */
void dense_invert(Simplex *lp);
bool sparse_invert(Simplex *lp);
bool sparse_refactor(Simplex *lp);

/* simplex_ratio.c */
void flip(Simplex *lp, int variable);
const Breakpoint *ratio_test(Simplex *lp, double direction, double excess);

/* simplex_shortlist.c */
void reset_shortlist(Simplex *lp);
int choose_from_shortlist(Simplex *lp);

/* simplex_dual.c and simplex_primal.c. Each stops once the solve has made `limit` pivots. */
bool make_dual_feasible(Simplex *lp);
Result run_dual(Simplex *lp, int limit, bool *shifted);
Result run_primal(Simplex *lp, int limit);

/* simplex_solve.c. After RAY, x is a point far along the ray. */
Result simplex_solve(Simplex *lp);

/* Starts counting work anew, for a caller who may want the solves to stop. */
ALWAYS_INLINE void start_work(Simplex *lp, bool (*must_stop)(void *), void *caller) {
  lp->must_stop = must_stop;
  lp->caller = caller;
  lp->work = 0;
  lp->next_poll = WORK_PER_POLL;
  lp->stopped = false;
}

ALWAYS_INLINE bool is_interrupted(Simplex *lp) {
  if (lp->work >= lp->next_poll && !lp->stopped) {
    lp->next_poll = lp->work + WORK_PER_POLL;
    lp->stopped = lp->must_stop(lp->caller);
  }
  return lp->stopped;
}

ALWAYS_INLINE void add_pending(Simplex *lp, int row, double amount) {
  lp->pending[row] += amount;
  mark(lp->pending_rows, row);
}

/* Moves the basic variables so that Ax - s is zero again. */
ALWAYS_INLINE void settle_pending(Simplex *lp) { (lp->factors ? sparse_settle : dense_settle)(lp); }

ALWAYS_INLINE void compute_column(Simplex *lp, int variable) {
  (lp->factors ? sparse_column : dense_column)(lp, variable);
}

/* The entries of rho are packed, in the order of its support. */
ALWAYS_INLINE void compute_rho(Simplex *lp, int position) {
  (lp->factors ? sparse_rho : dense_rho)(lp, position);
}

/* Factors the basis again if that is due. Where it has become singular, the solve must start over. */
ALWAYS_INLINE bool can_pivot(Simplex *lp) {
  lp->stale_inverse |= lp->stale_factors && !sparse_refactor(lp);
  return !lp->stale_inverse;
}

/* Returns the square of how far a basic variable is out of its bounds, or 0. */
ALWAYS_INLINE double squared_excess(const Simplex *lp, int position) {
  int j = lp->head[position];
  double value = lp->basic_value[position];
  double excess = larger(lp->lower[j] - value, value - lp->upper[j]);
  return excess > PRIMAL_TOLERANCE + ROUNDING * magnitude(value) ? excess * excess : 0;
}

/* Which positions do cannot be predicted, so this has no branch. */
ALWAYS_INLINE bool belongs_on_shortlist(const Simplex *lp, int position) {
  double excess = squared_excess(lp, position);
  return (excess > 0) & (excess >= 0.5 * lp->cutoff * lp->weight[position]);
}

/* Returns by how much a nonbasic variable's reduced cost has the wrong sign. */
ALWAYS_INLINE double dual_infeasibility(const Simplex *lp, int j) {
  int status = lp->status[j];
  return status == FREE ? magnitude(lp->reduced[j]) : status == FIXED ? 0 : -status * lp->reduced[j];
}

#endif
