/* Pools of cuts, stored so that finding the highest at a state is one pass of vector arithmetic. */
#ifndef COPPICE_POOL_H
#define COPPICE_POOL_H

#include "simplex.h"

typedef struct {
  int dimension, size, capacity;
  /* In blocks of LANES cuts: their intercepts, and then their slopes coordinate by coordinate. */
  double *numbers;
  /* The caller's name for each cut, ascending. */
  int *ids;
} Pool;

/* A pool's highest cut at a state. */
typedef struct {
  int member;
  double value;
} Highest;

bool pool_add(Pool *pool, int id, int dimension, double intercept, const double *slope);
void pool_drop(Pool *pool, int count, const int *ids);
void pool_clear(Pool *pool);
void pool_scan(const Pool *pool, const double *state, Highest *highest);

/* Returns where a cut's intercept is. Its slopes follow, LANES apart. */
ALWAYS_INLINE double *pool_cut(const Pool *pool, int member) {
  return pool->numbers + (size_t)(member / LANES) * LANES * (pool->dimension + 1) + member % LANES;
}

#endif
