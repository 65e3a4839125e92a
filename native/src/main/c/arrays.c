#include "arrays.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

bool resize(void *array, size_t old_count, size_t count, size_t size) {
  char *old;
  memcpy(&old, array, sizeof old);
  old_count = old == NULL ? 0 : old_count;
  char *grown = realloc(old, (count + 1) * size);
  if (grown == NULL) {
    return false;
  }
  if (count >= old_count) {
    memset(grown + old_count * size, 0, (count + 1 - old_count) * size);
  }
  memcpy(array, &grown, sizeof grown);
  return true;
}

bool lines_reserve(Lines *lines, int more) {
  int64_t needed = (int64_t)lines->count + more, capacity = needed + needed / 2 + 1;
  if (needed < lines->capacity) {
    return true;
  }
  if (capacity > INT_MAX || !resize(&lines->index, lines->capacity, capacity, sizeof(int)) ||
      !resize(&lines->value, lines->capacity, capacity, sizeof(double))) {
    return false;
  }
  lines->capacity = (int)capacity;
  return true;
}

/* `to` has room for size + 2 starts. */
bool lines_transpose(const Lines *from, int size, Lines *to) {
  int entries = from->start[size];
  to->count = 0;
  if (!lines_reserve(to, entries)) {
    return false;
  }
  int *restrict start = to->start;
  memset(start, 0, (size + 2) * sizeof *start);
  for (int e = 0; e < entries; e++) {
    start[from->index[e] + 2]++;
  }
  for (int k = 0; k < size; k++) {
    start[k + 2] += start[k + 1];
  }
  for (int k = 0, e = 0; e < entries; k++) {
    for (int end = from->start[k + 1]; e < end; e++) {
      int at = start[from->index[e] + 1]++;
      to->index[at] = k;
      to->value[at] = from->value[e];
    }
  }
  to->count = entries;
  return true;
}

void lines_free(Lines *lines) {
  free(lines->start);
  free(lines->index);
  free(lines->value);
}
