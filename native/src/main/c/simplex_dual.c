/* The dual simplex method, with steepest-edge pricing and the bound-flipping ratio test. */
#include "simplex.h"

/* After this many pivots in a row without progress, costs are perturbed against cycling. */
#define PATIENCE 60
#define PERTURBATION 1e-6

static bool is_boxed(const Simplex *lp, int j) { return lp->upper[j] - lp->lower[j] < UNLIMITED; }

static void flip(Simplex *lp, int j) {
  lp->status[j] = (signed char)-lp->status[j];
  move_nonbasic(lp, j, lp->status[j] == AT_LOWER ? lp->lower[j] : lp->upper[j]);
}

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

/* Lists the variables that can push the leaving one in a direction, and the first tie's end. */
static int list_breakpoints(Simplex *lp, double direction, double *first_tie) {
  int count = 0;
  double tie = UNLIMITED;
  for (int s = 0; s < lp->alpha_count; s++) {
    int j = lp->alpha_support[s], status = lp->status[j];
    double push = -direction * lp->alpha[j];
    double rate = status == FREE ? magnitude(push) : status == FIXED ? 0 : status * push;
    lp->breakpoints[count].variable = j;
    lp->breakpoints[count].rate = rate;
    count += rate > LEAST_PIVOT;
  }
  for (int b = 0; b < count; b++) {
    Breakpoint *point = lp->breakpoints + b;
    double reciprocal = 1 / point->rate;
    point->ratio = larger(0, -dual_infeasibility(lp, point->variable)) * reciprocal;
    point->tied_ratio = point->ratio + TIE_TOLERANCE * reciprocal;
    tie = smaller(tie, point->tied_ratio);
  }
  *first_tie = tie;
  return count;
}

/*
 * Passes breakpoints, tie by tie, for as long as flipping them leaves some of the `excess` (Fourer,
 * 1994). Flips those, and returns the breakpoint that enters; or returns NULL and changes nothing.
 */
static const Breakpoint *choose_entering(Simplex *lp, double direction, double excess) {
  double tie;
  int count = list_breakpoints(lp, direction, &tie);
  Breakpoint *points = lp->breakpoints;
  for (int passed = 0; passed < count;) {
    int end = passed, chosen = passed;
    double next_tie = UNLIMITED;
    for (int b = passed; b < count; b++) {
      if (points[b].ratio <= tie) {
        Breakpoint point = points[b];
        points[b] = points[end];
        points[end] = point;
        excess -= point.rate * (lp->upper[point.variable] - lp->lower[point.variable]);
        chosen = point.rate > points[chosen].rate ? end : chosen;
        end++;
      } else {
        next_tie = smaller(next_tie, points[b].tied_ratio);
      }
    }
    lp->work += count - passed;
    if (end == passed) {
      return NULL;
    }
    if (!(excess > PRIMAL_TOLERANCE)) {
      for (int b = 0; b < passed; b++) {
        flip(lp, points[b].variable);
      }
      return points + chosen;
    }
    passed = end;
    tie = next_tie;
  }
  return NULL;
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
    const Breakpoint *point = choose_entering(lp, direction, magnitude(target - value));
    if (point == NULL) {
      return DECLINED;
    }
    int entering = point->variable;
    stat_("rho", lp->rho_count); stat_("alpha", lp->alpha_count); stat_("col", lp->column_count); stat_("flips", point - lp->breakpoints); stat_("degenerate", point->ratio == 0); //DEBUG
    compute_column(lp, entering);
    /* The pivot has now been computed in two ways, which differ if the inverse has decayed. */
    if (!(magnitude(lp->column[position] - lp->alpha[entering]) <= 1e-6 * point->rate)) {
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
