/* The dual simplex method's ratio test, which flips boxed variables on its way (Fourer, 1994). */
#include "simplex.h"

/* The breakpoints so far, and a ratio beyond which the step cannot go. */
typedef struct {
  int count;
  double reach, excess, direction;
} Search;

void flip(Simplex *lp, int j) {
  lp->status[j] = (signed char)-lp->status[j];
  move_nonbasic(lp, j, lp->status[j] == AT_LOWER ? lp->lower[j] : lp->upper[j]);
}

/* Lists a variable if it can push the leaving one, and its ratio is within reach. */
ALWAYS_INLINE void consider(Simplex *lp, int j, Search *search) {
  static const double rising[] = {-1, 0, 1, 0, 1}, falling[] = {-1, 0, 1, 0, -1};
  int status = lp->status[j] - AT_UPPER;
  double push = -search->direction * lp->alpha[j];
  double rate = larger(rising[status] * push, falling[status] * push);
  double slack = smaller(rising[status] * lp->reduced[j], falling[status] * lp->reduced[j]);
  if ((rate > LEAST_PIVOT) & (slack <= search->reach * rate)) {
    double reciprocal = 1 / rate, ratio = larger(0, slack) * reciprocal;
    Breakpoint point = {j, rate, ratio, ratio + TIE_TOLERANCE * reciprocal,
                        rate * (lp->upper[j] - lp->lower[j])};
    lp->breakpoints[search->count++] = point;
    search->reach = point.relief >= search->excess ? smaller(search->reach, point.tied_ratio)
                                                   : search->reach;
  }
}

/* Few columns are within reach, so they are sifted a vector at a time. */
ALWAYS_INLINE void list_breakpoints_body(Simplex *lp, Search *result) {
  /* By status, the way in which a variable can move. A free one has NaN, which passes any sieve. */
  static const double ways[] = {-1, 0, 1, 0, __builtin_nan("")};
  const double *way = ways - AT_UPPER;
  Search search = *result;
  for (int s = 0; s < lp->alpha_count; s++) {
    consider(lp, lp->alpha_support[s], &search);
  }
  int j = 0, n = lp->dense_alpha ? lp->n : 0;
  for (; j + LANES <= n; j += LANES) {
    const signed char *status = lp->status + j;
    Vector side = {way[status[0]], way[status[1]], way[status[2]], way[status[3]]};
    Vector rate = side * *(const Vector *)(lp->alpha + j) * -search.direction;
    Vector slack = side * *(const Vector *)(lp->reduced + j);
    Mask out = (rate <= LEAST_PIVOT) | (slack > search.reach * rate);
    for (int lanes = lanes_of(&out) ^ ((1 << LANES) - 1); lanes != 0; lanes &= lanes - 1) {
      consider(lp, j + __builtin_ctz(lanes), &search);
    }
  }
  for (; j < n; j++) {
    consider(lp, j, &search);
  }
  *result = search;
}
VECTORIZED(list_breakpoints, (Simplex * lp, Search *search), (lp, search))

/*
 * Passes breakpoints, tie by tie, for as long as flipping them leaves some of the `excess`. Flips
 * those, and returns the breakpoint that enters; or returns NULL and changes nothing.
 */
const Breakpoint *ratio_test(Simplex *lp, double direction, double excess) {
  Search search = {0, UNLIMITED, excess, direction};
  list_breakpoints(lp, &search);
  Breakpoint *points = lp->breakpoints;
  int count = 0;
  double tie = UNLIMITED;
  for (int b = 0; b < search.count; b++) {
    points[count] = points[b];
    tie = smaller(tie, points[b].tied_ratio);
    count += points[b].ratio <= search.reach;
  }
  lp->work += 8 * search.count;
  for (int passed = 0; passed < count;) {
    int end = passed, chosen = passed;
    double next_tie = UNLIMITED;
    for (int b = passed; b < count; b++) {
      if (points[b].ratio <= tie) {
        Breakpoint point = points[b];
        points[b] = points[end];
        points[end] = point;
        excess -= point.relief;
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
