/* The entry points of org.coppice.simplex.Jni. The Java side has checked every length and index. */
#include <stdlib.h>
#include <string.h>

#include "simplex_jni.h"
#include "sweep.h"

/* The statuses of a basis are numbered as in HiGHS, so that either can start from the other's. */
enum { SHARED_LOWER, SHARED_BASIC, SHARED_UPPER, SHARED_ZERO };

/* Returns a copy of a whole array, or NULL. */
static void *copy(JNIEnv *env, jarray array, size_t size) {
  size_t bytes = (*env)->GetArrayLength(env, array) * size;
  void *target = malloc(bytes + size), *source = PIN(array);
  if (target != NULL && source != NULL) {
    memcpy(target, source, bytes);
  } else {
    free(target);
    target = NULL;
  }
  UNPIN(array, source);
  return target;
}

ENTRY(jlong, create)(CALL, jint n, jint m, jdoubleArray costs, jdoubleArray lowers,
                     jdoubleArray uppers, jintArray starts, jintArray columns, jdoubleArray values) {
  double *cost = PIN(costs), *lower = PIN(lowers), *upper = PIN(uppers), *value = PIN(values);
  int *start = PIN(starts), *column = PIN(columns);
  Simplex *lp = cost && lower && upper && value && start && column
                    ? simplex_new(n, m, cost, lower, upper, start, column, value)
                    : NULL;
  UNPIN(columns, column);
  UNPIN(starts, start);
  UNPIN(values, value);
  UNPIN(uppers, upper);
  UNPIN(lowers, lower);
  UNPIN(costs, cost);
  return HANDLE(lp);
}

ENTRY(void, destroy)(CALL, jlong handle) { simplex_free(POINTER(Simplex, handle)); }

ENTRY(void, setBounds)(CALL, jlong handle, jint variable, jdouble lower, jdouble upper) {
  simplex_set_bounds(POINTER(Simplex, handle), variable, lower, upper);
}

ENTRY(void, setCost)(CALL, jlong handle, jint column, jdouble cost) {
  simplex_set_cost(POINTER(Simplex, handle), column, cost);
}

ENTRY(jboolean, setEntry)(CALL, jlong handle, jint row, jint column, jdouble value) {
  return simplex_set_entry(POINTER(Simplex, handle), row, column, value);
}

ENTRY(jboolean, addRow)(CALL, jlong handle, jdouble lower, jdouble upper, jint from, jint to,
                        jintArray columns, jdoubleArray values) {
  int *column = PIN(columns);
  double *value = PIN(values);
  bool added = column && value &&
               simplex_add_row(POINTER(Simplex, handle), lower, upper, to - from, column + from,
                               value + from);
  UNPIN(values, value);
  UNPIN(columns, column);
  return added;
}

ENTRY(jboolean, deleteRows)(CALL, jlong handle, jint count, jintArray rows) {
  int *row = PIN(rows);
  bool deleted = row && simplex_delete_rows(POINTER(Simplex, handle), count, row);
  UNPIN(rows, row);
  return deleted;
}

/* Returns the optimal value, or NaN. */
ENTRY(jdouble, solve)(CALL, jlong handle, jdoubleArray primal, jdoubleArray activities,
                      jdoubleArray duals) {
  Simplex *lp = POINTER(Simplex, handle);
  bool crossed = false;
  for (int j = 0; j < lp->n + lp->m; j++) {
    crossed |= !(lp->lower[j] <= lp->upper[j]);
  }
  if (crossed || simplex_solve(lp) != OPTIMAL) {
    return __builtin_nan("");
  }
  (*env)->SetDoubleArrayRegion(env, primal, 0, lp->n, lp->x);
  (*env)->SetDoubleArrayRegion(env, activities, 0, lp->m, lp->activity);
  (*env)->SetDoubleArrayRegion(env, duals, 0, lp->m, lp->reduced + lp->n);
  return lp->objective;
}

ENTRY(void, readBasis)(CALL, jlong handle, jintArray statuses) {
  Simplex *lp = POINTER(Simplex, handle);
  int *shared = PIN(statuses);
  if (shared != NULL) {
    for (int j = 0; j < lp->n + lp->m; j++) {
      int own = lp->status[j];
      shared[j] = own == BASIC      ? SHARED_BASIC
                  : own == AT_UPPER ? SHARED_UPPER
                  : own == FREE     ? SHARED_ZERO
                                    : SHARED_LOWER;
    }
    (*env)->ReleasePrimitiveArrayCritical(env, statuses, shared, 0);
  }
}

/* Any statuses will do: inverting repairs what is not a basis. */
ENTRY(void, setBasis)(CALL, jlong handle, jintArray statuses) {
  Simplex *lp = POINTER(Simplex, handle);
  int *shared = PIN(statuses);
  for (int j = 0; j < lp->n + lp->m && shared != NULL; j++) {
    lp->status[j] = shared[j] == SHARED_BASIC   ? BASIC
                    : shared[j] == SHARED_UPPER ? AT_UPPER
                                                : AT_LOWER;
  }
  UNPIN(statuses, shared);
  lp->stale_inverse = true;
}

ENTRY(jint, entryCount)(CALL, jlong handle) {
  Simplex *lp = POINTER(Simplex, handle);
  return lp->row_start[lp->m];
}

ENTRY(void, readModel)(CALL, jlong handle, jdoubleArray cost, jdoubleArray lower,
                       jdoubleArray upper, jintArray start, jintArray column, jdoubleArray value) {
  Simplex *lp = POINTER(Simplex, handle);
  (*env)->SetDoubleArrayRegion(env, cost, 0, lp->n, lp->cost);
  (*env)->SetDoubleArrayRegion(env, lower, 0, lp->n + lp->m, lp->lower);
  (*env)->SetDoubleArrayRegion(env, upper, 0, lp->n + lp->m, lp->upper);
  (*env)->SetIntArrayRegion(env, start, 0, lp->m + 1, (jint *)lp->row_start);
  (*env)->SetIntArrayRegion(env, column, 0, lp->row_start[lp->m], (jint *)lp->row_column);
  (*env)->SetDoubleArrayRegion(env, value, 0, lp->row_start[lp->m], lp->row_value);
}

ENTRY(jlong, createPools)(CALL, jint count) { return HANDLE(calloc(count + 1, sizeof(Pool))); }

ENTRY(void, destroyPools)(CALL, jlong handle, jint count) {
  for (int k = 0; k < count; k++) {
    pool_clear(POINTER(Pool, handle) + k);
  }
  free(POINTER(Pool, handle));
}

ENTRY(jboolean, addCut)(CALL, jlong handle, jint pool, jint id, jdouble intercept,
                        jdoubleArray slopes) {
  int dimension = (*env)->GetArrayLength(env, slopes);
  double *slope = PIN(slopes);
  bool added = slope && pool_add(POINTER(Pool, handle) + pool, id, dimension, intercept, slope);
  UNPIN(slopes, slope);
  return added;
}

ENTRY(void, dropCuts)(CALL, jlong handle, jint pool, jintArray ids) {
  int count = (*env)->GetArrayLength(env, ids), *id = PIN(ids);
  if (id != NULL) {
    pool_drop(POINTER(Pool, handle) + pool, count, id);
  }
  UNPIN(ids, id);
}

/* The sweep takes the LP over, even if this fails. */
ENTRY(jlong, createSweep)(CALL, jlong simplex, jlong pools, jintArray poolNumbers,
                          jdoubleArray weights, jintArray outgoing, jint incoming,
                          jintArray stateStart, jintArray stateIndex, jdoubleArray stateValue,
                          jdouble constant, jintArray slots, jdoubleArray numbers,
                          jdoubleArray probabilities, jint mostIdleSolves, jint mostRows,
                          jlong spareBytes, jdouble loose, jdouble relativeTolerance, jdouble feasibilityTolerance) {
  Simplex *lp = POINTER(Simplex, simplex);
  Sweep *sweep = calloc(1, sizeof *sweep);
  if (sweep == NULL) {
    simplex_free(lp);
    return 0;
  }
  int groups = (*env)->GetArrayLength(env, weights);
  *sweep = (Sweep){.lp = lp,
                   .columns = lp->n - groups,
                   .rows = lp->m,
                   .constant = constant,
                   .loose = loose,
                   .incoming = incoming,
                   .state_start = copy(env, stateStart, sizeof(int)),
                   .state_index = copy(env, stateIndex, sizeof(int)),
                   .state_value = copy(env, stateValue, sizeof(double)),
                   .groups = groups,
                   .dimension = (*env)->GetArrayLength(env, outgoing),
                   .pools = calloc(2 * groups + 1, sizeof(Pool *)),
                   .group_weight = copy(env, weights, sizeof(double)),
                   .outgoing = copy(env, outgoing, sizeof(int)),
                   .most_idle_solves = mostIdleSolves,
                   .most_rows = mostRows,
                   .spare_bytes = (size_t)spareBytes,
                   .relative_cut_tolerance = relativeTolerance,
                   .feasibility_tolerance = feasibilityTolerance,
                   .outcomes = (*env)->GetArrayLength(env, probabilities),
                   .slot_count = (*env)->GetArrayLength(env, slots) / 3,
                   .slots = copy(env, slots, sizeof(int)),
                   .numbers = copy(env, numbers, sizeof(double)),
                   .probability = copy(env, probabilities, sizeof(double))};
  for (int k = 0; k < 2 * groups && sweep->pools != NULL; k++) {
    jint number;
    (*env)->GetIntArrayRegion(env, poolNumbers, k, 1, &number);
    sweep->pools[k] = POINTER(Pool, pools) + number;
  }
  if (!(sweep->state_start && sweep->state_index && sweep->state_value && sweep->pools &&
        sweep->group_weight && sweep->outgoing && sweep->slots && sweep->numbers &&
        sweep->probability && sweep_prepare(sweep))) {
    sweep_free(sweep);
    return 0;
  }
  return HANDLE(sweep);
}

ENTRY(void, destroySweep)(CALL, jlong handle) { sweep_free(POINTER(Sweep, handle)); }

ENTRY(void, readTour)(CALL, jlong handle, jintArray tour) {
  Sweep *sweep = POINTER(Sweep, handle);
  (*env)->SetIntArrayRegion(env, tour, 0, sweep->outcomes, (jint *)sweep->tour);
}

/* A run of a sweep returns to Java after this much work, so that it can be stopped in time. */
#define MOST_WORK 20000000

/*
 * Solves the tour from place `from` towards `to`, either way round, `bunch` outcomes at their mean
 * at a time. Returns the place that it has reached, complemented if it declined there. If `only`
 * is not negative, that one outcome is solved instead.
 */
ENTRY(jint, runSweep)(CALL, jlong handle, jdoubleArray state, jdouble tolerance, jint only,
                      jint from, jint to, jint bunch, jdoubleArray sums, jdoubleArray slope,
                      jdoubleArray exits) {
  Sweep *sweep = POINTER(Sweep, handle);
  int width = sweep->dimension + sweep->groups, place = from;
  (*env)->GetDoubleArrayRegion(env, state, 0, sweep->incoming, sweep->state);
  sweep->cut_tolerance = tolerance;
  sweep_begin(sweep);
  bool solved = true;
  while (place != to && solved && sweep->lp->work < MOST_WORK) {
    int next = to > place ? (to - place > bunch ? place + bunch : to) : (place - 1) / bunch * bunch;
    int low = next < place ? next : place, outcome = only >= 0 ? only : sweep->tour[low];
    double weight = 1;
    const double *numbers = only >= 0 ? sweep->numbers + (size_t)only * sweep->slot_count
                                      : sweep_mean(sweep, low, place + next - low, &weight);
    solved = sweep_solve(sweep, numbers == sweep->mean ? -1 : outcome, numbers, weight, exits != NULL);
    if (solved && exits != NULL) {
      (*env)->SetDoubleArrayRegion(env, exits, only >= 0 ? 0 : outcome * width, width,
                                   sweep->exit_state);
    }
    place = solved ? next : place;
  }
  sweep_end(sweep);
  double totals[] = {sweep->value, sweep->cost, sweep->solves, sweep->solves_without_pivots,
                     (double)sweep->lp->work};
  (*env)->SetDoubleArrayRegion(env, sums, 0, sizeof totals / sizeof *totals, totals);
  (*env)->SetDoubleArrayRegion(env, slope, 0, sweep->incoming, sweep->slope);
  return solved ? place : ~place;
}

ALWAYS_INLINE void add_two_body(double *sums, double a, const double *first, double b,
                                const double *second, int count) {
  int k = 0;
  for (; k + LANES <= count; k += LANES) {
    *(Vector *)(sums + k) += a * *(const Vector *)(first + k) + b * *(const Vector *)(second + k);
  }
  for (; k < count; k++) {
    sums[k] += a * first[k] + b * second[k];
  }
}
VECTORIZED(add_two,
           (double *sums, double a, const double *first, double b, const double *second, int count),
           (sums, a, first, b, second, count))

ENTRY(jboolean, addTwo)(CALL, jdoubleArray sums, jdouble a, jdoubleArray firsts, jdouble b,
                        jdoubleArray seconds, jint from, jint to) {
  double *sum = PIN(sums), *first = PIN(firsts), *second = PIN(seconds);
  bool pinned = sum && first && second;
  if (pinned) {
    add_two(sum + from, a, first + from, b, second + from, to - from);
  }
  UNPIN(seconds, second);
  UNPIN(firsts, first);
  UNPIN_CHANGED(sums, sum);
  return pinned;
}
