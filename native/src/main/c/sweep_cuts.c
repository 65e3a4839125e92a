/*
 * The cuts that are rows of a sweep's LP. A group's column stands for its weight times its value,
 * so that it costs 1 however rare the group is.
 */
#include "sweep.h"

/* Makes a cut a row. Returns false if it is one already, or there is no room. */
static bool take(Sweep *sweep, int pool_number, int member) {
  const Pool *pool = sweep->pools[pool_number];
  int count = sweep->lp->m - sweep->rows, group = pool_number / 2;
  for (int r = 0; r < count; r++) {
    if (sweep->cut_rows[r].id == pool->ids[member] && sweep->cut_rows[r].pool == pool_number) {
      return false;
    }
  }
  bool optimality = pool_number % 2 == 0;
  double weight = optimality ? sweep->group_weight[group] : 1;
  const double *cut = pool_cut(pool, member);
  int entries = 0;
  for (int k = 0; k < sweep->dimension; k++) {
    sweep->entry_column[entries] = sweep->outgoing[k];
    sweep->entry_value[entries] = -weight * cut[(k + 1) * LANES];
    entries += cut[(k + 1) * LANES] != 0;
  }
  sweep->entry_column[entries] = sweep->columns + group;
  sweep->entry_value[entries] = 1;
  if (count == sweep->cut_capacity && resize(&sweep->cut_rows, count, 2 * count + 4, sizeof(CutRow))) {
    sweep->cut_capacity = 2 * count + 4;
  }
  if (count == sweep->cut_capacity || sweep->lp->m >= sweep->most_rows ||
      !simplex_add_row(sweep->lp, weight * cut[0], UNLIMITED, entries + optimality,
                       sweep->entry_column, sweep->entry_value)) {
    sweep->out_of_room = true;
    return false;
  }
  sweep->cut_rows[count] = (CutRow){pool_number, pool->ids[member], 0};
  return true;
}

/* Gives each group a row the first time round. Returns false while some group has no cut. */
bool seed_cuts(Sweep *sweep) {
  for (int g = 0; g < sweep->groups; g++) {
    if (sweep->pools[2 * g]->size == 0) {
      return false;
    }
  }
  for (int g = 0; g < sweep->groups; g++) {
    take(sweep, 2 * g, 0);
  }
  return !sweep->out_of_room;
}

/* Takes in the most violated cut of each pool, and returns whether there were any. */
bool take_violated_cuts(Sweep *sweep) {
  const double *x = sweep->lp->x;
  for (int k = 0; k < sweep->dimension; k++) {
    sweep->exit_state[k] = x[sweep->outgoing[k]];
  }
  bool taken = false;
  for (int p = 0; p < 2 * sweep->groups; p++) {
    if (sweep->pools[p]->size > 0) {
      /* Adding a row may move x. */
      double value = sweep->lp->x[sweep->columns + p / 2] / sweep->group_weight[p / 2];
      double allowed = p % 2 == 1 ? sweep->feasibility_tolerance
                                  : value + sweep->cut_tolerance +
                                        sweep->relative_cut_tolerance * magnitude(value);
      Highest highest;
      pool_scan(sweep->pools[p], sweep->exit_state, &highest);
      sweep->lp->work += sweep->pools[p]->size * (sweep->dimension + 2) / (2 * LANES);
      taken |= highest.value > allowed && take(sweep, p, highest.member);
    }
  }
  return taken;
}

/* Deletes the rows that have been slack for too long. Their logicals are basic, so the basis holds. */
void drop_idle_cuts(Sweep *sweep) {
  Simplex *lp = sweep->lp;
  int count = 0;
  for (int i = sweep->rows; i < lp->m; i++) {
    CutRow row = sweep->cut_rows[i - sweep->rows];
    row.idle_solves = lp->status[lp->n + i] == BASIC ? row.idle_solves + 1 : 0;
    if (row.idle_solves > sweep->most_idle_solves) {
      lp->column_support[count++] = i;
    } else {
      sweep->cut_rows[i - sweep->rows - count] = row;
    }
  }
  /* Only deleting a node's own rows needs memory. */
  simplex_delete_rows(lp, count, lp->column_support);
}
