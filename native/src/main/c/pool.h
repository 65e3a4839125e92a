/* Pools of cuts, stored so that finding the highest at a state is one pass of vector arithmetic. */
#ifndef COPPICE_POOL_H
#define COPPICE_POOL_H

#include "arrays.h"

/* Two vectors of cuts, so that one's additions need not wait for the other's; and a cache line. */
#define BLOCK (2 * LANES)
#define MOST_HIGHEST 16

typedef struct {
  int dimension, size, capacity;
  /* How many times cuts have been dropped, which moves the others. */
  int drops;
  /* In blocks of cuts: their intercepts, and then their slopes coordinate by coordinate. */
  double *numbers, *allocation;
  /* The caller's name for each cut, ascending. */
  int *ids;
} Pool;

/* Some coordinates of a state, and their values in that order. NULL stands for 0, 1, 2 and so on. */
typedef struct {
  int count;
  const int *coordinates;
  const double *values;
} Part;

/* The highest cuts above a floor, at most `wanted` of them, from the highest down. */
typedef struct {
  double floor;
  int wanted, count;
  int members[MOST_HIGHEST];
  double values[MOST_HIGHEST];
} Highest;

bool pool_add(Pool *pool, int id, int dimension, double intercept, const double *slope);
void pool_drop(Pool *pool, int count, const int *ids);
void pool_clear(Pool *pool);
/*
 * Each adds the cuts' terms in a part of the state to `base`, or to the intercepts if that is NULL.
 * The first writes the sums, from the block of cut `from` on, and the second keeps the highest.
 */
void pool_sum(const Pool *pool, const double *base, Part part, int from, double *sums);
void pool_scan(const Pool *pool, const double *base, Part part, Highest *highest);

/* Returns where a cut's intercept is. Its slopes follow, BLOCK apart. */
ALWAYS_INLINE double *pool_cut(const Pool *pool, int member) {
  return pool->numbers + (size_t)(member / BLOCK) * BLOCK * (pool->dimension + 1) + member % BLOCK;
}

#endif
