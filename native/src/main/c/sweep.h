/*
 * Solves one LP for outcome after outcome at a state, each from the basis of the one before, with
 * the cuts that its solutions violate. This is "trickling down" (Wets, 1983; Gassmann, 1990).
 */
#ifndef COPPICE_SWEEP_H
#define COPPICE_SWEEP_H

#include "pool.h"

/* What a random number stands for. Bounds are those of a variable, so also of a row. */
enum { LOWER_BOUND, UPPER_BOUND, COST, OWN_ENTRY, STATE_ENTRY, CONSTANT };

typedef struct {
  int kind, index, column;
} Slot;

/* A cut that is a row of the LP. */
typedef struct {
  int pool, id, idle_solves;
} CutRow;

typedef struct {
  Simplex *lp;
  /* The node's own columns and rows. One column for each group follows, and then cut rows. */
  int columns, rows;

  /* By variable, as the outcome at hand has them for a state of zero. */
  double *lower, *upper;
  double constant, loose;
  bool has_loose;

  /* The state's matrix T, by rows, and T times the state. */
  int incoming;
  int *state_start, *state_index;
  double *state_value, *state, *shift;
  bool random_state_entries;

  /* Group g has its optimality cuts in pool 2g, and its feasibility cuts in pool 2g + 1. */
  int groups, dimension;
  const Pool **pools;
  double *group_weight;
  int *outgoing;
  CutRow *cut_rows;
  int cut_capacity, most_idle_solves, most_rows;
  bool seeded, out_of_room;
  double cut_tolerance, relative_cut_tolerance, feasibility_tolerance;

  /* The numbers of outcome k start at k * slot_count. The tour has neighbours alike. */
  int outcomes, slot_count;
  Slot *slots;
  double *numbers, *probability, *applied, *mean;
  int *tour;

  /* By outcome: its own last basis, or NULL. NULL as a whole until there is one. */
  struct Basis **bases;
  size_t spare_bytes;

  /* What the solves since `sweep_begin` add up to. */
  double value, cost;
  double *slope, *mean_duals;
  int solves, solves_without_pivots;

  /* The last solution's outgoing state, and then each group's value there. */
  double *exit_state;
  double *entry_value;
  int *entry_column;
} Sweep;

/* sweep.c */
bool sweep_prepare(Sweep *sweep);
void sweep_free(Sweep *sweep);
void sweep_begin(Sweep *sweep);
bool sweep_solve(Sweep *sweep, int outcome, const double *numbers, double weight, bool wants_exit);
const double *sweep_mean(Sweep *sweep, int from, int to, double *weight);
void sweep_end(Sweep *sweep);

/* sweep_cuts.c */
bool seed_cuts(Sweep *sweep);
bool take_violated_cuts(Sweep *sweep);
void drop_idle_cuts(Sweep *sweep);

/* sweep_memory.c */
void recall_basis(Sweep *sweep, int outcome);
void remember_basis(Sweep *sweep, int outcome, int pivots, int64_t work);
void forget_bases(Sweep *sweep);

/* sweep_tour.c */
void drop_constant_slots(Sweep *sweep);
void plan_tour(Sweep *sweep);

#endif
