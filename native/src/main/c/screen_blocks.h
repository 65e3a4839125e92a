/* Vector arithmetic on one block of a screen. */
#ifndef COPPICE_SCREEN_BLOCKS_H
#define COPPICE_SCREEN_BLOCKS_H

#include "screen.h"

#define FLOATS 8
#define EACH_VECTOR _Pragma("GCC unroll 4") for (int v = 0; v < PLACES / FLOATS; v++)

typedef float Floats __attribute__((vector_size(FLOATS * sizeof(float)), aligned(4), may_alias));
typedef int Integers __attribute__((vector_size(FLOATS * sizeof(int)), aligned(4), may_alias));
typedef Floats Values[PLACES / FLOATS];

/* Writes what one block's functions come to after some moves from where they have `base`. */
ALWAYS_INLINE void move_block(const float *block, const float *base, int count,
                              const int *coordinates, const float *amounts, Values values) {
  EACH_VECTOR { values[v] = ((const Floats *)base)[v]; }
  for (int k = 0; k < count; k++) {
    const Floats *slopes = (const Floats *)(block + (coordinates[k] + 1) * PLACES);
    EACH_VECTOR { values[v] += amounts[k] * slopes[v]; }
  }
}

ALWAYS_INLINE void keep_higher(const Floats *values, const Integers *members, Floats *best_values,
                               Integers *best_members) {
  Integers higher = *values > *best_values;
  *best_members = (*members & higher) | (*best_members & ~higher);
  *best_values = (Floats)(((Integers)*values & higher) | ((Integers)*best_values & ~higher));
}

ALWAYS_INLINE void keep_finalists(Values values, const int *members, Finalists *found) {
  EACH_VECTOR {
    keep_higher(values + v, (const Integers *)members + v, (Floats *)found->values + v,
                (Integers *)found->members + v);
  }
}

#endif
