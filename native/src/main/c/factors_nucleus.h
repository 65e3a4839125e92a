/* What the two phases of factoring share. Until the end, L and U name rows and positions. */
#ifndef COPPICE_FACTORS_NUCLEUS_H
#define COPPICE_FACTORS_NUCLEUS_H

#include "factors.h"

/* Eliminates what has no rank yet, for as long as there are pivots. Fails for lack of memory. */
bool eliminate_nucleus(Factors *factors, const Lines *columns);

/* Gives a pivot the next rank, with the entries that L and U have gained since the last. */
ALWAYS_INLINE void close_rank(Factors *factors, int row, int position, double pivot) {
  int rank = factors->factored++;
  factors->row_rank[row] = factors->position_rank[position] = rank;
  factors->rank_row[rank] = row;
  factors->rank_position[rank] = position;
  factors->reciprocal[rank] = 1 / pivot;
  factors->lower_columns.lines.start[rank + 1] = factors->lower_columns.lines.count;
  factors->upper_rows.lines.start[rank + 1] = factors->upper_rows.lines.count;
}

#endif
