/*
 * Remembers the optimal basis of an outcome that lies far from its neighbour on the tour. States
 * change little from pass to pass, so its own last basis is then the better start.
 */
#include <stdlib.h>
#include <string.h>

#include "sweep.h"

/* A basis is kept if reaching it took this many times the work of copying it there and back. */
#define LEAST_SAVING 6

struct Basis {
  /* What it took to get here from the neighbour. */
  int64_t work;
  int updates;
  double numbers[];
};

static size_t basis_bytes(const Simplex *lp) {
  size_t m = lp->m, variables = lp->n + m;
  return sizeof(struct Basis) + (m * lp->capacity + m + 2 * variables) * sizeof(double) +
         m * sizeof(int) + variables;
}

static void transfer(Simplex *lp, struct Basis *basis, bool saving) {
  size_t m = lp->m, variables = lp->n + m;
  struct {
    void *array;
    size_t bytes;
  } parts[] = {{lp->inverse, m * lp->capacity * sizeof(double)},
               {lp->weight, m * sizeof(double)},
               {lp->reduced, variables * sizeof(double)},
               {lp->price_tolerance, variables * sizeof(double)},
               {lp->head, m * sizeof(int)},
               {lp->status, variables}};
  char *stored = (char *)basis->numbers;
  for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
    memcpy(saving ? stored : parts[k].array, saving ? parts[k].array : stored, parts[k].bytes);
    stored += parts[k].bytes;
  }
}

/* Starts from an outcome's own basis, if there is one. Its numbers have been applied. */
void recall_basis(Sweep *sweep, int outcome) {
  if (sweep->bases == NULL || outcome < 0 || sweep->bases[outcome] == NULL) {
    return;
  }
  Simplex *lp = sweep->lp;
  transfer(lp, sweep->bases[outcome], false);
  lp->updates = sweep->bases[outcome]->updates;
  lp->stale_inverse = lp->stale_duals = lp->maybe_dual_infeasible = false;
  lp->duals_checked = true;
  place_all(lp);
  lp->work += (int64_t)lp->m * lp->m / 2;
}

/* Only an LP without cuts keeps its rows, so that a basis still fits it later. */
void remember_basis(Sweep *sweep, int outcome, int pivots, int64_t work) {
  if (sweep->groups > 0 || sweep->outcomes == 1 || outcome < 0) {
    return;
  }
  struct Basis *basis = sweep->bases == NULL ? NULL : sweep->bases[outcome];
  size_t bytes = basis_bytes(sweep->lp);
  if (basis != NULL && work > basis->work) {
    free(basis);
    sweep->bases[outcome] = NULL;
    sweep->spare_bytes += bytes;
    return;
  }
  if (basis == NULL && pivots > 1 && work >= LEAST_SAVING * (int64_t)(bytes / sizeof(double)) &&
      bytes <= sweep->spare_bytes &&
      (sweep->bases != NULL || resize(&sweep->bases, 0, sweep->outcomes, sizeof *sweep->bases)) &&
      (basis = malloc(bytes)) != NULL) {
    sweep->bases[outcome] = basis;
    sweep->spare_bytes -= bytes;
    basis->work = work;
  }
  if (basis != NULL && pivots > 0) {
    basis->updates = sweep->lp->updates;
    transfer(sweep->lp, basis, true);
    sweep->lp->work += (int64_t)sweep->lp->m * sweep->lp->m / 2;
  }
}

void forget_bases(Sweep *sweep) {
  for (int k = 0; k < sweep->outcomes && sweep->bases != NULL; k++) {
    free(sweep->bases[k]);
  }
  free(sweep->bases);
}
