/* The primal simplex method, which takes over where costs have changed or were shifted. */
#include "simplex.h"

/* How far along a ray the point lies that stands for it. */
#define FAR 1e7
/* After this many pivots in a row without progress, the entering variable is chosen at random. */
#define PATIENCE 30

static int choose_entering(Simplex *lp, bool at_random) {
  int chosen = -1;
  double best = 0;
  for (int j = 0; j < lp->n + lp->m; j++) {
    double gain = dual_infeasibility(lp, j);
    if (gain > lp->price_tolerance[j]) {
      lp->random = lp->random * 1664525u + 1013904223u;
      gain = at_random ? 1.0 + lp->random : gain;
      chosen = gain > best ? j : chosen;
      best = larger(best, gain);
    }
  }
  lp->work += lp->n + lp->m;
  return chosen;
}

/* Returns the bound that a basic variable runs into if it falls at this rate. */
static double limit_of(const Simplex *lp, int position, double fall) {
  return fall > 0 ? lp->lower[lp->head[position]] : lp->upper[lp->head[position]];
}

/* Returns the position that stops a move first, or -1, and writes the longest step allowed. */
static int choose_leaving(const Simplex *lp, double direction, double *longest) {
  double tie = UNLIMITED;
  for (int s = 0; s < lp->column_count; s++) {
    int k = lp->column_support[s];
    double fall = direction * lp->column[k];
    if (magnitude(fall) > LEAST_PIVOT) {
      double room = larger(0, (lp->basic_value[k] - limit_of(lp, k, fall)) / fall);
      tie = smaller(tie, room + TIE_TOLERANCE / magnitude(fall));
    }
  }
  int chosen = -1;
  double largest = LEAST_PIVOT;
  for (int s = 0; s < lp->column_count && tie < UNLIMITED; s++) {
    int k = lp->column_support[s];
    double fall = direction * lp->column[k];
    if (magnitude(fall) > largest && (lp->basic_value[k] - limit_of(lp, k, fall)) / fall <= tie) {
      largest = magnitude(fall);
      chosen = k;
    }
  }
  *longest = tie;
  return chosen;
}

/* Writes a point far along the ray into the columns of x. */
static void follow_ray(Simplex *lp, int entering, double direction) {
  for (int k = 0; k < lp->m; k++) {
    lp->x[lp->head[k]] = lp->basic_value[k] - FAR * direction * lp->column[k];
  }
  lp->x[entering] += FAR * direction;
  /* That has moved a nonbasic variable, and inverting puts it back. */
  lp->stale_inverse = true;
}

Result run_primal(Simplex *lp, int limit) {
  for (int stalled = 0;;) {
    int entering = choose_entering(lp, stalled > PATIENCE);
    if (entering < 0) {
      return OPTIMAL;
    }
    if (lp->pivots >= limit || is_interrupted(lp) || !can_pivot(lp)) {
      return DECLINED;
    }
    double direction = lp->reduced[entering] < 0 ? 1 : -1, longest;
    compute_column(lp, entering);
    int position = choose_leaving(lp, direction, &longest);
    double range = lp->upper[entering] - lp->lower[entering];
    if (range < UNLIMITED && range <= longest) {
      lp->status[entering] = direction > 0 ? AT_UPPER : AT_LOWER;
      move_nonbasic(lp, entering, direction > 0 ? lp->upper[entering] : lp->lower[entering]);
      settle_pending(lp);
      lp->pivots++;
      continue;
    }
    if (position < 0) {
      follow_ray(lp, entering, direction);
      return RAY;
    }
    double target = limit_of(lp, position, direction * lp->column[position]);
    stalled = magnitude(lp->basic_value[position] - target) > PRIMAL_TOLERANCE ? 0 : stalled + 1;
    compute_rho(lp, position);
    compute_alpha(lp);
    exchange(lp, position, entering, target, lp->reduced[entering] / lp->column[position]);
  }
}
