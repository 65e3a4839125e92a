/*
 * A simplex method for small LPs that change a little between solves. It keeps the basis inverse
 * whole, so that a pivot is one rank-one update and there is nothing to set up.
 *
 * The LP is min c'x subject to Ax - s = 0 and bounds on x and s. Variable j is column j for j < n,
 * and the logical s of row j - n from there on. A solve either ends with an optimum that has been
 * checked against A itself, or declines; it never claims that an LP is infeasible.
 */
#ifndef COPPICE_SIMPLEX_H
#define COPPICE_SIMPLEX_H

#include <stdbool.h>
#include <stddef.h>

#include "simplex_vectors.h"

/* By how much a basic variable may miss a bound: as little as HiGHS can be asked for. */
#define PRIMAL_TOLERANCE 1e-10
/* The share of a value's terms that rounding may cost. */
#define ROUNDING 1e-13
/* Below this, a reduced cost is rounding however small the numbers around it are. */
#define NEGLIGIBLE_PRICE 1e-12
/* The share of its terms by which a reduced cost may have the wrong sign. */
#define RELATIVE_PRICE 1e-9
/* Ratios this close count as tied, and the largest pivot among them is taken (Harris, 1973). */
#define TIE_TOLERANCE 1e-11
/* A smaller pivot would spoil the inverse. */
#define LEAST_PIVOT 1e-9
/* Entries of the inverse below this are left over from cancellation. */
#define NOISE 1e-14

typedef enum { OPTIMAL, DECLINED, RAY } Result;

/* For a variable at a bound, the value is the direction in which it can move. */
enum { AT_UPPER = -1, BASIC = 0, AT_LOWER = 1, FIXED = 2, FREE = 3 };

typedef struct {
  int variable;
  double rate;
  double ratio;
  double tied_ratio;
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

  /* Column i of the inverse starts at i * capacity. Its padding is zero. */
  double *inverse;

  /* By row: how far Ax - s has moved since the basic values were brought up to date. */
  double *pending;
  double *activity;

  /* The pivot's row of the inverse, row of the tableau and column of the tableau, with supports. */
  double *rho, *alpha, *column, *tau;
  int *rho_support, *alpha_support, *column_support;
  int rho_count, alpha_count, column_count;
  bool *in_alpha;
  Breakpoint *breakpoints;

  bool stale_inverse, stale_duals, duals_checked, maybe_dual_infeasible;
  int updates, pivots;
  uint32_t random;
  double objective;

  /* Multiplications so far, roughly: a measure of time that is the same in every run. */
  int64_t work;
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
bool resize(void *array, size_t old_count, size_t count, size_t size);

/* simplex_inverse.c */
void settle_pending(Simplex *lp);
void compute_column(Simplex *lp, int variable);
void compute_rho(Simplex *lp, int position);
void compute_alpha(Simplex *lp);
void update_inverse(Simplex *lp, int position);
void exchange(Simplex *lp, int position, int entering, double target, double dual_step);
void place_all(Simplex *lp);
void invert(Simplex *lp);

/* simplex_dual.c and simplex_primal.c. Each stops once the solve has made `limit` pivots. */
bool make_dual_feasible(Simplex *lp);
Result run_dual(Simplex *lp, int limit, bool *shifted);
Result run_primal(Simplex *lp, int limit);

/* simplex_solve.c. After RAY, x is a point far along the ray. */
Result simplex_solve(Simplex *lp);

/* Returns by how much a nonbasic variable's reduced cost has the wrong sign. */
ALWAYS_INLINE double dual_infeasibility(const Simplex *lp, int j) {
  int status = lp->status[j];
  return status == FREE ? magnitude(lp->reduced[j]) : status == FIXED ? 0 : -status * lp->reduced[j];
}

#endif
