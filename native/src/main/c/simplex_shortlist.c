/*
 * Chooses the leaving variable of a large LP without looking at every row. A pivot changes few
 * merits, so only those and the few that were high at the last full scan are looked at.
 */
#include <float.h>
#include <string.h>

#include "simplex.h"

/* A full scan keeps about this many positions. */
#define LENGTH 48
/* Like rows have like merits, which no cutoff parts. Those beyond this many wait for a full scan. */
#define LONGEST (4 * LENGTH)
#define EXPONENTS 2048

void reset_shortlist(Simplex *lp) {
  memset(lp->shortlist, 0, mark_words(lp->capacity) * sizeof(Marks));
  lp->cutoff = UNLIMITED;
}

static int exponent_of(double merit) {
  uint64_t bits;
  memcpy(&bits, &merit, sizeof bits);
  return (int)(bits >> 52) % EXPONENTS;
}

/* Lists every position that is out of bounds, and sets the cutoff that leaves the best of them. */
static void scan_all(Simplex *lp) {
  int count = 0;
  for (int k = 0; k < lp->m; k++) {
    double excess = squared_excess(lp, k);
    if (excess > 0) {
      mark(lp->shortlist, k);
      lp->tau[count++] = excess / lp->weight[k];
    }
  }
  lp->work += 2 * lp->m;
  lp->cutoff = 0;
  if (count > 2 * LENGTH) {
    int histogram[EXPONENTS] = {0}, exponent = EXPONENTS;
    for (int s = 0; s < count; s++) {
      histogram[exponent_of(lp->tau[s])]++;
    }
    for (int kept = 0; kept < LENGTH; kept += histogram[exponent]) {
      exponent--;
    }
    uint64_t bits = (uint64_t)exponent << 52;
    memcpy(&lp->cutoff, &bits, sizeof bits);
  }
}

static int scan_shortlist(Simplex *lp) {
  int chosen = -1, count = 0, kept = 0;
  double best = 0;
  FOR_MARKED(k, lp->shortlist, lp->m) {
    double excess = squared_excess(lp, k);
    if (!belongs_on_shortlist(lp, k)) {
      unmark(lp->shortlist, k);
    } else if (excess > best * lp->weight[k]) {
      best = excess / lp->weight[k];
      chosen = k;
    } else if (++kept > LONGEST) {
      unmark(lp->shortlist, k);
      lp->cutoff = larger(lp->cutoff, DBL_MIN);
    }
    count++;
  }
  lp->work += 4 * count + lp->m / 64;
  return chosen;
}

int choose_from_shortlist(Simplex *lp) {
  int chosen = scan_shortlist(lp);
  if (chosen < 0 && lp->cutoff > 0) {
    scan_all(lp);
    chosen = scan_shortlist(lp);
  }
  return chosen;
}
