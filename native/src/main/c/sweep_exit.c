/*
 * The outgoing state. Most of it may be determined before any decision, as inflow lags are, so the
 * cuts' terms in it are summed once for a state or an outcome (Infanger and Morton, 1996).
 */
#include "sweep.h"

/* Fewer coordinates are multiplied again sooner than their sum is stored and read. */
#define LEAST_WORTH_SUMMING 8

static Part part_of(const Sweep *sweep, int from, int to) {
  return (Part){to - from, sweep->determined > 0 ? sweep->order + from : NULL, sweep->point + from};
}

bool sort_coordinates(Sweep *sweep) {
  int count = 0, ends[PACES + 1];
  for (int pace = NEVER; pace <= PACES; pace++) {
    for (int k = 0; k < sweep->dimension; k++) {
      int source = sweep->outgoing[k];
      if (pace == (source >= 0 ? PACES : (int)parameter_pace(&sweep->stage, ~source))) {
        sweep->order[count++] = k;
      }
    }
    ends[pace] = count;
  }
  sweep->steady = ends[WITH_STATE];
  sweep->determined = ends[WITH_OUTCOME];
  int first = sweep->steady >= LEAST_WORTH_SUMMING ? sweep->steady : 0;
  int second = sweep->determined - first >= LEAST_WORTH_SUMMING ? sweep->determined : first;
  sweep->state_part = part_of(sweep, 0, first);
  sweep->outcome_part = part_of(sweep, first, second);
  sweep->scanned_part = part_of(sweep, second, sweep->dimension);
  return second == 0 || resize(&sweep->sums, 0, 2 * sweep->groups, sizeof(PartialSums));
}

void read_coordinates(Sweep *sweep, int from, int to) {
  for (int k = from; k < to; k++) {
    int source = sweep->outgoing[sweep->order[k]];
    sweep->point[k] = source >= 0 ? sweep->stage.lp->x[source] : sweep->stage.parameter[~source];
  }
}

bool update_partial_sums(Sweep *sweep) {
  for (int p = 0; p < 2 * sweep->groups && sweep->sums != NULL; p++) {
    const Pool *pool = sweep->pools[p];
    PartialSums *sums = sweep->sums + p;
    if (sums->capacity < pool->capacity) {
      if (!resize(&sums->at_state, sums->capacity, pool->capacity, sizeof(double)) ||
          !resize(&sums->at_outcome, sums->capacity, pool->capacity, sizeof(double))) {
        return false;
      }
      sums->capacity = pool->capacity;
    }
    int known = sums->drops == pool->drops ? sums->known : 0;
    if (known < pool->size) {
      pool_sum(pool, NULL, sweep->state_part, known, sums->at_state);
    }
    sums->known = pool->size;
    sums->drops = pool->drops;
    pool_sum(pool, sums->at_state, sweep->outcome_part, 0, sums->at_outcome);
    sweep->stage.lp->work += ((int64_t)(pool->size - known) * sweep->state_part.count +
                              (int64_t)pool->size * sweep->outcome_part.count) /
                             LANES;
  }
  return true;
}

void write_exit(Sweep *sweep) {
  for (int k = 0; k < sweep->dimension; k++) {
    sweep->exit_state[sweep->order[k]] = sweep->point[k];
  }
  for (int g = 0; g < sweep->groups; g++) {
    sweep->exit_state[sweep->dimension + g] =
        sweep->stage.lp->x[sweep->stage.columns + g] / sweep->group_weight[g];
  }
}
