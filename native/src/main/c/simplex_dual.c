/* The dual simplex method, with steepest-edge pricing and the bound-flipping ratio test. */
#include "simplex.h"

/* After this many pivots in a row without progress, costs are perturbed against cycling. */
#define PATIENCE 60
#define PERTURBATION 1e-6

static bool is_boxed(const Simplex *lp, int j) { return lp->upper[j] - lp->lower[j] < UNLIMITED; }

/* Returns a small reduced cost of the right sign, unlike the others so that no ratios tie. */
static double perturbation(Simplex *lp, int j) {
  lp->random = lp->random * 1664525u + 1013904223u;
  double size = PERTURBATION * (1 + magnitude(lp->cost[j])) * (1 + lp->random * 0x1p-32);
  return lp->status[j] == AT_LOWER || lp->status[j] == AT_UPPER ? lp->status[j] * size : 0;
}

/* Flips boxed variables with a wrong sign, and shifts the others' costs. Returns whether it shifted. */
bool make_dual_feasible(Simplex *lp) {
  bool shifted = false;
  for (int j = 0; j < lp->n + lp->m; j++) {
    if (dual_infeasibility(lp, j) > lp->price_tolerance[j]) {
      if (is_boxed(lp, j)) {
        flip(lp, j);
      } else {
        lp->reduced[j] = perturbation(lp, j);
        shifted = true;
      }
    }
  }
  lp->maybe_dual_infeasible = false;
  return shifted;
}

/* Returns the position of the basic variable that is furthest out of bounds, or -1. */
static int choose_leaving(Simplex *lp) {
  int chosen = -1;
  double best = 0;
  for (int k = 0; k < lp->m; k++) {
    double excess = squared_excess(lp, k);
    if (excess > best * lp->weight[k]) {
      best = excess / lp->weight[k];
      chosen = k;
    }
  }
  lp->work += lp->m;
  return chosen;
}

Result run_dual(Simplex *lp, int limit, bool *shifted) {
  settle_pending(lp);
  if (lp->factors != NULL) {
    reset_shortlist(lp);
  }
  for (int stalled = 0;;) {
    int position = lp->factors != NULL ? choose_from_shortlist(lp) : choose_leaving(lp);
    if (position < 0) {
      return OPTIMAL;
    }
    if (lp->pivots >= limit || is_interrupted(lp) || !can_pivot(lp)) {
      return DECLINED;
    }
    int leaving = lp->head[position];
    double value = lp->basic_value[position];
    double direction = value < lp->lower[leaving] ? 1 : -1;
    double target = direction > 0 ? lp->lower[leaving] : lp->upper[leaving];
    compute_rho(lp, position);
    compute_alpha(lp);
    const Breakpoint *point = ratio_test(lp, direction, magnitude(target - value));
    if (point == NULL) {
      return DECLINED;
    }
    int entering = point->variable;
    compute_column(lp, entering);
    /*
     * The pivot has now been computed in two ways, which differ if the inverse has decayed. If it is
     * new, the basis is nearly singular, and the only way out of it is to go on.
     */
    double doubt = lp->updates == 0 ? 1e-2 : 1e-6;
    if (!(magnitude(lp->column[position] - lp->alpha[entering]) <= doubt * point->rate)) {
      lp->stale_inverse = true;
      return DECLINED;
    }
    if (point != lp->breakpoints) {
      settle_pending(lp);
    }
    stalled = point->ratio > 0 ? 0 : stalled + 1;
    exchange(lp, position, entering, target, -direction * point->ratio);
    if (stalled > PATIENCE) {
      for (int j = 0; j < lp->n + lp->m; j++) {
        lp->reduced[j] += perturbation(lp, j);
      }
      *shifted = true;
      stalled = 0;
    }
  }
}
