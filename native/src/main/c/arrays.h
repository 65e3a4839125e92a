/* Arrays that grow. What returns false has run out of memory, and has left its array as it was. */
#ifndef COPPICE_ARRAYS_H
#define COPPICE_ARRAYS_H

#include <stdbool.h>
#include <stddef.h>

#include "simplex_vectors.h"

/* Resizes the array whose pointer is at `array`, and zeroes what is new. */
bool resize(void *array, size_t old_count, size_t count, size_t size);

/* The rows or the columns of a sparse matrix. Line k has the entries from start[k] on. */
typedef struct {
  int *start, *index;
  double *value;
  int count, capacity;
} Lines;

/* Makes room for `more` entries after the last. */
bool lines_reserve(Lines *lines, int more);
/* Writes the columns of a square matrix that is given by rows, or the other way round. */
bool lines_transpose(const Lines *from, int size, Lines *to);
void lines_free(Lines *lines);

ALWAYS_INLINE void lines_add(Lines *lines, int index, double value) {
  lines->index[lines->count] = index;
  lines->value[lines->count++] = value;
}

#endif
