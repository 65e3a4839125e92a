#include "sweep.h"

#include <stdlib.h>
#include <string.h>

/* A node's row i is variable columns + i here, and lies beyond the groups' columns in the LP. */
static int lp_variable(const Sweep *sweep, int j) {
  return j < sweep->columns ? j : j + sweep->groups;
}

static double shift_of(const Sweep *sweep, int j) {
  return j < sweep->columns ? 0 : sweep->shift[j - sweep->columns];
}

/* Gives the LP a variable's bounds. Loose ones are left out, and checked afterwards. */
static void pass_bounds(Sweep *sweep, int j) {
  double lower = sweep->lower[j] - shift_of(sweep, j), upper = sweep->upper[j] - shift_of(sweep, j);
  if (upper > sweep->loose && upper < UNLIMITED && lower < sweep->loose) {
    upper = UNLIMITED;
    sweep->has_loose = true;
  }
  if (lower < -sweep->loose && lower > -UNLIMITED && upper > -sweep->loose) {
    lower = -UNLIMITED;
    sweep->has_loose = true;
  }
  simplex_set_bounds(sweep->lp, lp_variable(sweep, j), lower, upper);
}

static bool keeps_loose_bounds(const Sweep *sweep) {
  for (int j = 0; j < sweep->columns + sweep->rows; j++) {
    double value = sweep->lp->x[lp_variable(sweep, j)];
    if (value > larger(sweep->loose, sweep->upper[j] - shift_of(sweep, j)) ||
        value < smaller(-sweep->loose, sweep->lower[j] - shift_of(sweep, j))) {
      return false;
    }
  }
  return true;
}

static void shift_row(Sweep *sweep, int row) {
  double shift = 0;
  for (int e = sweep->state_start[row]; e < sweep->state_start[row + 1]; e++) {
    shift += sweep->state_value[e] * sweep->state[sweep->state_index[e]];
  }
  if (shift != sweep->shift[row]) {
    sweep->shift[row] = shift;
    pass_bounds(sweep, sweep->columns + row);
  }
}

/* Puts an outcome's numbers in. Both bounds of a variable are set before the LP hears of either. */
static bool apply(Sweep *sweep, const double *numbers) {
  bool done = true;
  for (int s = 0; s < sweep->slot_count; s++) {
    Slot slot = sweep->slots[s];
    if (slot.kind <= UPPER_BOUND) {
      (slot.kind == LOWER_BOUND ? sweep->lower : sweep->upper)[slot.index] = numbers[s];
    }
  }
  for (int s = 0; s < sweep->slot_count; s++) {
    Slot slot = sweep->slots[s];
    if (numbers[s] == sweep->applied[s]) {
      continue;
    }
    sweep->applied[s] = numbers[s];
    if (slot.kind <= UPPER_BOUND) {
      pass_bounds(sweep, slot.index);
    } else if (slot.kind == COST) {
      simplex_set_cost(sweep->lp, slot.index, numbers[s]);
    } else if (slot.kind == OWN_ENTRY) {
      done &= simplex_set_entry(sweep->lp, slot.index, slot.column, numbers[s]);
    } else if (slot.kind == STATE_ENTRY) {
      sweep->state_value[slot.column] = numbers[s];
      shift_row(sweep, slot.index);
    } else {
      sweep->constant = numbers[s];
    }
  }
  sweep->lp->work += sweep->slot_count;
  return done;
}

/* Completes a sweep whose LP, matrix T, groups and outcomes have been filled in. */
bool sweep_prepare(Sweep *sweep) {
  int variables = sweep->columns + sweep->rows;
  if (!(resize(&sweep->lower, 0, variables, sizeof(double)) &&
        resize(&sweep->upper, 0, variables, sizeof(double)) &&
        resize(&sweep->state, 0, sweep->incoming, sizeof(double)) &&
        resize(&sweep->slope, 0, sweep->incoming, sizeof(double)) &&
        resize(&sweep->shift, 0, sweep->rows, sizeof(double)) &&
        resize(&sweep->mean_duals, 0, sweep->rows, sizeof(double)) &&
        resize(&sweep->applied, 0, sweep->slot_count, sizeof(double)) &&
        resize(&sweep->mean, 0, sweep->slot_count, sizeof(double)) &&
        resize(&sweep->tour, 0, sweep->outcomes, sizeof(int)) &&
        resize(&sweep->exit_state, 0, sweep->dimension + sweep->groups, sizeof(double)) &&
        resize(&sweep->entry_value, 0, sweep->dimension + 1, sizeof(double)) &&
        resize(&sweep->entry_column, 0, sweep->dimension + 1, sizeof(int)))) {
    return false;
  }
  for (int j = 0; j < variables; j++) {
    sweep->lower[j] = sweep->lp->lower[lp_variable(sweep, j)];
    sweep->upper[j] = sweep->lp->upper[lp_variable(sweep, j)];
    pass_bounds(sweep, j);
  }
  for (int s = 0; s < sweep->slot_count; s++) {
    sweep->applied[s] = __builtin_nan("");
  }
  if (!apply(sweep, sweep->numbers)) {
    return false;
  }
  drop_constant_slots(sweep);
  plan_tour(sweep);
  return true;
}

void sweep_free(Sweep *sweep) {
  void *arrays[] = {sweep->lower,        sweep->upper,       sweep->state_start, sweep->state_index,
                    sweep->state_value,  sweep->state,       sweep->shift,       (void *)sweep->pools,
                    sweep->group_weight, sweep->outgoing,    sweep->cut_rows,    sweep->slots,
                    sweep->numbers,      sweep->probability, sweep->applied,     sweep->mean,
                    sweep->tour,         sweep->slope,       sweep->mean_duals,  sweep->exit_state,
                    sweep->entry_value,  sweep->entry_column};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
    free(arrays[k]);
  }
  forget_bases(sweep);
  simplex_free(sweep->lp);
  free(sweep);
}

/* Starts new sums, for the state that has just been written. */
void sweep_begin(Sweep *sweep) {
  sweep->value = sweep->cost = 0;
  sweep->solves = sweep->solves_without_pivots = 0;
  sweep->lp->work = 0;
  memset(sweep->slope, 0, sweep->incoming * sizeof(double));
  for (int row = 0; row < sweep->rows; row++) {
    shift_row(sweep, row);
  }
}

/* Turns the duals collected so far into slope. */
void sweep_end(Sweep *sweep) {
  for (int row = 0; row < sweep->rows; row++) {
    double dual = sweep->mean_duals[row];
    for (int e = sweep->state_start[row]; e < sweep->state_start[row + 1]; e++) {
      sweep->slope[sweep->state_index[e]] -= dual * sweep->state_value[e];
    }
    sweep->mean_duals[row] = 0;
  }
}

/* Returns the conditional mean of the outcomes at some places of the tour, and their weight. */
const double *sweep_mean(Sweep *sweep, int from, int to, double *weight) {
  int count = sweep->slot_count;
  const double *first = sweep->numbers + (size_t)sweep->tour[from] * count;
  *weight = 0;
  for (int place = from; place < to; place++) {
    *weight += sweep->probability[sweep->tour[place]];
  }
  if (to == from + 1) {
    return first;
  }
  memset(sweep->mean, 0, count * sizeof(double));
  for (int place = from; place < to; place++) {
    const double *numbers = sweep->numbers + (size_t)sweep->tour[place] * count;
    double share = sweep->probability[sweep->tour[place]] / *weight;
    for (int s = 0; s < count; s++) {
      sweep->mean[s] += share * numbers[s];
    }
  }
  return sweep->mean;
}

static bool bounds_cross(const Sweep *sweep) {
  for (int s = 0; s < sweep->slot_count; s++) {
    int j = sweep->slots[s].index;
    if (sweep->slots[s].kind <= UPPER_BOUND && !(sweep->lower[j] <= sweep->upper[j])) {
      return true;
    }
  }
  return false;
}

static bool solve_with_cuts(Sweep *sweep, int outcome) {
  sweep->out_of_room = false;
  sweep->seeded = sweep->seeded || seed_cuts(sweep);
  if (!sweep->seeded) {
    return false;
  }
  Result result;
  int pivots = 0;
  int64_t before = sweep->lp->work;
  recall_basis(sweep, outcome);
  do {
    result = simplex_solve(sweep->lp);
    pivots += sweep->lp->pivots;
  } while (result != DECLINED && take_violated_cuts(sweep));
  bool solved = result == OPTIMAL && !sweep->out_of_room;
  sweep->solves_without_pivots += solved && pivots == 0;
  if (solved) {
    remember_basis(sweep, outcome, pivots, sweep->lp->work - before);
  }
  return solved && (!sweep->has_loose || keeps_loose_bounds(sweep));
}

/* Solves an outcome and adds it to the sums, or returns false. A mean of outcomes has number -1. */
bool sweep_solve(Sweep *sweep, int outcome, const double *numbers, double weight,
                 bool wants_exit) {
  Simplex *lp = sweep->lp;
  if (!apply(sweep, numbers) || bounds_cross(sweep) || !solve_with_cuts(sweep, outcome)) {
    return false;
  }
  sweep->solves++;
  sweep->value += weight * (lp->objective + sweep->constant);
  double cost = sweep->constant;
  if (sweep->groups == 0 || wants_exit) {
    for (int j = 0; j < sweep->columns; j++) {
      cost += lp->cost[j] * lp->x[j];
    }
  } else {
    /* Such a cost serves no upper bound, and only says how large the value's terms are. */
    cost += lp->objective;
    for (int g = 0; g < sweep->groups; g++) {
      cost -= lp->x[sweep->columns + g];
    }
  }
  sweep->cost += weight * cost;
  for (int row = 0; row < sweep->rows; row++) {
    sweep->mean_duals[row] += weight * lp->reduced[lp->n + row];
  }
  if (sweep->random_state_entries) {
    sweep_end(sweep);
  }
  for (int g = 0; g < sweep->groups; g++) {
    sweep->exit_state[sweep->dimension + g] = lp->x[sweep->columns + g] / sweep->group_weight[g];
  }
  drop_idle_cuts(sweep);
  return true;
}
