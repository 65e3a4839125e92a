#include "pool.h"

#include <stdlib.h>
#include <string.h>

/* Makes sure that the cuts after the last, up to a whole block, are never the highest. */
static void pad(Pool *pool) {
  for (int member = pool->size; member % BLOCK != 0; member++) {
    *pool_cut(pool, member) = -UNLIMITED;
  }
}

/* Moves the cuts to where they have a quarter more room, and each block starts a cache line. */
static bool make_room(Pool *pool) {
  size_t capacity = (pool->size + pool->size / 4) / BLOCK * BLOCK + BLOCK, line = BLOCK * sizeof(double);
  size_t used = (pool->size + BLOCK - 1) / BLOCK * line * (pool->dimension + 1);
  double *allocation = calloc(capacity * (pool->dimension + 1) + BLOCK, sizeof(double));
  if (allocation == NULL || !resize(&pool->ids, pool->size, capacity, sizeof(int))) {
    free(allocation);
    return false;
  }
  double *numbers = allocation + (line - (uintptr_t)allocation % line) / sizeof(double);
  if (used > 0) {
    memcpy(numbers, pool->numbers, used);
  }
  free(pool->allocation);
  pool->allocation = allocation;
  pool->numbers = numbers;
  pool->capacity = (int)capacity;
  return true;
}

bool pool_add(Pool *pool, int id, int dimension, double intercept, const double *slope) {
  pool->dimension = dimension;
  if (pool->size == pool->capacity && !make_room(pool)) {
    return false;
  }
  double *cut = pool_cut(pool, pool->size);
  cut[0] = intercept;
  for (int k = 0; k < dimension; k++) {
    cut[(k + 1) * BLOCK] = slope[k];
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
      pool_cut(pool, member - dropped)[k * BLOCK] = pool_cut(pool, member)[k * BLOCK];
    }
  }
  pool->size -= dropped;
  pool->drops++;
  pad(pool);
  if (pool->capacity > 2 * (pool->size + BLOCK)) {
    make_room(pool);
  }
}

void pool_clear(Pool *pool) {
  free(pool->allocation);
  free(pool->ids);
}

ALWAYS_INLINE void sum_block(const Pool *pool, const double *base, Part part, int start, Vector *low,
                             Vector *high) {
  const Vector *block = (const Vector *)(pool->numbers + (size_t)start * (pool->dimension + 1));
  const Vector *first = base != NULL ? (const Vector *)(base + start) : block;
  *low = first[0];
  *high = first[1];
  for (int k = 0; k < part.count; k++) {
    const Vector *slopes = block + 2 + 2 * (part.coordinates != NULL ? part.coordinates[k] : k);
    *low += part.values[k] * slopes[0];
    *high += part.values[k] * slopes[1];
  }
}

ALWAYS_INLINE void pool_sum_body(const Pool *pool, const double *base, Part part, int from,
                                 double *sums) {
  for (int start = from / BLOCK * BLOCK; start < pool->size; start += BLOCK) {
    Vector low, high;
    sum_block(pool, base, part, start, &low, &high);
    *(Vector *)(sums + start) = low;
    *(Vector *)(sums + start + LANES) = high;
  }
}
VECTORIZED(pool_sum, (const Pool *pool, const double *base, Part part, int from, double *sums),
           (pool, base, part, from, sums))

/* Takes in a cut that lies above the floor, and returns the floor from now on. */
ALWAYS_INLINE double rank_cut(Highest *highest, int member, double value) {
  highest->count += highest->count < highest->wanted;
  int place = highest->count - 1;
  for (; place > 0 && highest->values[place - 1] < value; place--) {
    highest->values[place] = highest->values[place - 1];
    highest->members[place] = highest->members[place - 1];
  }
  highest->values[place] = value;
  highest->members[place] = member;
  return highest->count == highest->wanted ? highest->values[highest->count - 1] : highest->floor;
}

/* Few blocks reach the floor, so the branch that looks closer is seldom taken. */
ALWAYS_INLINE void scan_blocks(const Pool *pool, const double *base, Part part, Highest *highest) {
  double floor = highest->floor;
  highest->count = 0;
  for (int start = (pool->size + BLOCK - 1) / BLOCK * BLOCK - BLOCK; start >= 0; start -= BLOCK) {
    Vector low, high;
    sum_block(pool, base, part, start, &low, &high);
    Mask above = (low > floor) | (high > floor);
    if (__builtin_expect(((above[0] | above[2]) | (above[1] | above[3])) != 0, 0)) {
      for (int lane = BLOCK - 1; lane >= 0; lane--) {
        double value = lane < LANES ? low[lane] : high[lane - LANES];
        floor = value > floor ? rank_cut(highest, start + lane, value) : floor;
      }
    }
  }
}

ALWAYS_INLINE void pool_scan_body(const Pool *pool, const double *base, Part part, Highest *highest) {
  if (base == NULL && part.coordinates == NULL) {
    scan_blocks(pool, NULL, (Part){part.count, NULL, part.values}, highest);
  } else {
    scan_blocks(pool, base, part, highest);
  }
}
VECTORIZED(pool_scan, (const Pool *pool, const double *base, Part part, Highest *highest),
           (pool, base, part, highest))
