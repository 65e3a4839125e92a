/*
 * A screen holds many affine functions, and finds the high ones at a point. It searches in single
 * precision, where the coordinates in which the point is at the origin cost nothing. Functions are
 * filed on shelves, so that a search can pass over those that are of no use to it.
 */
#ifndef COPPICE_SCREEN_H
#define COPPICE_SCREEN_H

#include <stdbool.h>
#include <stddef.h>

#include "simplex_vectors.h"

/* A search takes this many functions at a time, and finds the highest in each of the places. */
#define PLACES 32
#define SHELVES 64
/* Rows of doubles are padded to a multiple of this, and summed in as many parts. */
#define PARTS 8

typedef struct {
  int size, capacity;
  /* In blocks of PLACES functions: their values at the origin, then each coordinate's slopes. */
  float *numbers;
  int *members;
} Shelf;

typedef struct {
  int dimension, stride, size, capacity;
  double *origin;
  /* By member: its slopes and then its intercept, in full precision; and where it is filed. */
  double *exact;
  int *shelf_of, *place_of;
  /* By member: the cell in which it is likely to be high. */
  int *tags;
  Shelf shelves[SHELVES];
} Screen;

/* A point as a search wants it: where it is off the origin, and by how much. */
typedef struct {
  int count;
  int *coordinates;
  float *offsets;
} Offsets;

/* For each place of a block, the highest function met there; -1 if none was above `values`. */
typedef struct {
  float values[PLACES];
  int members[PLACES];
} Finalists;

/* Sparse changes to a point, one after another. */
typedef struct {
  const int *start, *coordinates;
  const float *amounts;
} Moves;

/* Regions around a point, the most important first. They differ from it from coordinate `first` on. */
typedef struct {
  int count, first;
  /* In this many, every function competes. At least one. */
  int open;
  /* Where each is priced, and a point in it that takes fewer moves. */
  Moves means, typical;
  /* Each one's tag; and by a tag's last bits, a cell that has them, or -1. */
  const int *tags, *by_tag;
  int tag_mask;
} Cells;

/* screen.c. What can fail does so only for lack of memory. */
void *aligned_resize(void *old, size_t kept_bytes, size_t bytes);
void aligned_free(void *block);
Screen *screen_new(int dimension, const double *origin);
void screen_free(Screen *screen);
bool screen_set(Screen *screen, int member, int shelf, int tag, double intercept,
                const double *slope);
bool screen_retain(Screen *screen, int count, const int *members);

/* screen_search.c */
void screen_offsets(const Screen *screen, const double *point, Offsets *offsets);
void screen_search(const Screen *screen, uint64_t shelves, const Offsets *point, Finalists *found);
void screen_blend(const Screen *screen, int count, const int *members, const double *weights,
                  double *restrict sum);

/* screen_assign.c */
bool screen_assign(const Screen *screen, const double *point, const Cells *cells, int *chosen);

ALWAYS_INLINE int rounded_up(int count, int unit) { return (count + unit - 1) / unit * unit; }

ALWAYS_INLINE double *screen_row(const Screen *screen, int member) {
  return screen->exact + (size_t)member * screen->stride;
}

/* Returns the block of a shelf that holds a place. */
ALWAYS_INLINE float *screen_block(const Screen *screen, const Shelf *shelf, int place) {
  return shelf->numbers + (size_t)(place / PLACES * PLACES) * (screen->dimension + 1);
}

#endif
