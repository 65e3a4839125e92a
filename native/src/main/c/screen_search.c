/* Searches a screen. A search only proposes functions, so its rounding never enters a bound. */
#include "screen_blocks.h"

void screen_offsets(const Screen *screen, const double *point, Offsets *offsets) {
  int count = 0;
  for (int k = 0; k < screen->dimension; k++) {
    double offset = point[k] - screen->origin[k];
    offsets->coordinates[count] = k;
    offsets->offsets[count] = (float)offset;
    count += magnitude(offset) > 1e-9;
  }
  offsets->count = count;
}

ALWAYS_INLINE void screen_search_body(const Screen *screen, uint64_t shelves, const Offsets *point,
                                      Finalists *found) {
  for (; shelves != 0; shelves &= shelves - 1) {
    const Shelf *shelf = screen->shelves + __builtin_ctzll(shelves);
    for (int place = 0; place < shelf->size; place += PLACES) {
      const float *block = screen_block(screen, shelf, place);
      Values values;
      move_block(block, block, point->count, point->coordinates, point->offsets, values);
      keep_finalists(values, shelf->members + place, found);
    }
  }
}
WIDELY_VECTORIZED(screen_search,
                  (const Screen *screen, uint64_t shelves, const Offsets *point, Finalists *found),
                  (screen, shelves, point, found))

/* Adds up some members, each times its weight, in full precision. */
ALWAYS_INLINE void screen_blend_body(const Screen *screen, int count, const int *members,
                                     const double *weights, double *sum) {
  for (int k = 0; k < count; k++) {
    const double *row = screen_row(screen, members[k]);
    for (int j = 0; j <= screen->dimension; j++) {
      sum[j] += weights[k] * row[j];
    }
  }
}
VECTORIZED(screen_blend,
           (const Screen *screen, int count, const int *members, const double *weights,
            double *restrict sum),
           (screen, count, members, weights, sum))
