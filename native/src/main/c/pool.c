#include "pool.h"

#include <stdlib.h>

/* A scan takes two blocks at a time, so that one's additions need not wait for the other's. */
#define STRIDE (2 * LANES)

/* Makes sure that the cuts after the last, up to a whole stride, are never the highest. */
static void pad(Pool *pool) {
  for (int member = pool->size; member % STRIDE != 0; member++) {
    *pool_cut(pool, member) = -UNLIMITED;
  }
}

bool pool_add(Pool *pool, int id, int dimension, double intercept, const double *slope) {
  pool->dimension = dimension;
  if (pool->size == pool->capacity) {
    size_t old = pool->capacity, capacity = old + STRIDE + old / (2 * STRIDE) * STRIDE;
    if (!resize(&pool->numbers, old * (dimension + 1), capacity * (dimension + 1), sizeof(double)) ||
        !resize(&pool->ids, old, capacity, sizeof(int))) {
      return false;
    }
    pool->capacity = (int)capacity;
  }
  double *cut = pool_cut(pool, pool->size);
  cut[0] = intercept;
  for (int k = 0; k < dimension; k++) {
    cut[(k + 1) * LANES] = slope[k];
  }
  pool->ids[pool->size++] = id;
  pad(pool);
  return true;
}

/* The ids are ascending. */
void pool_drop(Pool *pool, int count, const int *ids) {
  int dropped = 0;
  for (int member = 0; member < pool->size; member++) {
    if (dropped < count && pool->ids[member] == ids[dropped]) {
      dropped++;
      continue;
    }
    pool->ids[member - dropped] = pool->ids[member];
    for (int k = 0; k <= pool->dimension; k++) {
      pool_cut(pool, member - dropped)[k * LANES] = pool_cut(pool, member)[k * LANES];
    }
  }
  pool->size -= dropped;
  pad(pool);
}

void pool_clear(Pool *pool) {
  free(pool->numbers);
  free(pool->ids);
}

/* Few blocks beat all before them, so the branch that looks closer is seldom taken. */
ALWAYS_INLINE void pool_scan_body(const Pool *pool, const double *state, Highest *highest) {
  int dimension = pool->dimension, best = -1;
  double best_value = -UNLIMITED;
  for (int start = (pool->size + STRIDE - 1) / STRIDE * STRIDE - STRIDE; start >= 0;
       start -= STRIDE) {
    const Vector *first = (const Vector *)(pool->numbers + (size_t)start * (dimension + 1));
    const Vector *second = first + dimension + 1;
    Vector low = first[0], high = second[0];
    for (int k = 0; k < dimension; k++) {
      low += state[k] * first[k + 1];
      high += state[k] * second[k + 1];
    }
    Mask above = (low > best_value) | (high > best_value);
    if (__builtin_expect(((above[0] | above[2]) | (above[1] | above[3])) != 0, 0)) {
      for (int lane = STRIDE - 1; lane >= 0; lane--) {
        double value = lane < LANES ? low[lane] : high[lane - LANES];
        best = value > best_value ? start + lane : best;
        best_value = larger(value, best_value);
      }
    }
  }
  highest->member = best;
  highest->value = best_value;
}
VECTORIZED(pool_scan, (const Pool *pool, const double *state, Highest *highest),
           (pool, state, highest))
