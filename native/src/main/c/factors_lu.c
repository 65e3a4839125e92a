/* Factors a basis. Most of an LP's basis is triangular, and needs no arithmetic. */
#include <stdlib.h>
#include <string.h>

#include "factors_nucleus.h"

/* What a row and an entry cost in all the passes over them, in the time of one multiplication. */
#define WORK_PER_ROW 40
#define WORK_PER_ENTRY 14

#define BY_RANK(name) resize(&factors->name, old, capacity + 2, sizeof *factors->name)
#define MARKS(name) resize(&factors->name, old_words, mark_words(capacity), sizeof(Marks))
#define TRIANGLE(name) (BY_RANK(name.lines.start) && MARKS(name.nonempty))

bool factors_reserve(Factors *factors, int capacity) {
  size_t old = factors->capacity + 2, old_words = mark_words(factors->capacity);
  if (!(BY_RANK(row_rank) && BY_RANK(rank_row) && BY_RANK(position_rank) &&
        BY_RANK(rank_position) && TRIANGLE(lower_columns) && TRIANGLE(lower_rows) &&
        TRIANGLE(upper_columns) && TRIANGLE(upper_rows) && BY_RANK(reciprocal) && BY_RANK(values) &&
        MARKS(marks))) {
    return false;
  }
  factors->capacity = capacity;
  return true;
}

void factors_free(Factors *factors) {
  if (factors == NULL) {
    return;
  }
  Triangle *parts[] = {&factors->lower_columns, &factors->lower_rows, &factors->upper_columns,
                       &factors->upper_rows};
  for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
    lines_free(&parts[k]->lines);
    free(parts[k]->nonempty);
  }
  lines_free(&factors->eta_entries);
  void *arrays[] = {factors->row_rank,   factors->rank_row, factors->position_rank,
                    factors->rank_position, factors->reciprocal, factors->etas,
                    factors->values,     factors->marks,    factors};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
    free(arrays[k]);
  }
}

/*
 * Takes the lines of one kind, rows or columns, that have a single entry left, until there is none.
 * The pivot's line of the other kind goes into a factor as it is.
 */
ALWAYS_INLINE void take_singletons(Factors *factors, const Lines *own, const Lines *other,
                                   bool of_columns, int *restrict left, int *restrict waiting) {
  const int *own_rank = of_columns ? factors->position_rank : factors->row_rank;
  const int *other_rank = of_columns ? factors->row_rank : factors->position_rank;
  Lines *factor = of_columns ? &factors->upper_rows.lines : &factors->lower_columns.lines;
  int count = 0;
  for (int k = 0; k < factors->size; k++) {
    left[k] = of_columns || own_rank[k] < 0 ? own->start[k + 1] - own->start[k] : 0;
    waiting[count] = k;
    count += left[k] == 1;
  }
  /* A row that is left has lost no entry yet: a column singleton had none in it. */
  for (int next = 0; next < count; next++) {
    int line = waiting[next], e = own->start[line];
    if (left[line] != 1) {
      continue;
    }
    while (other_rank[own->index[e]] >= 0) {
      e++;
    }
    double pivot = own->value[e];
    if (magnitude(pivot) < LEAST_FACTOR_PIVOT) {
      continue;
    }
    int crossing = own->index[e];
    double scale = of_columns ? 1 : 1 / pivot;
    for (e = other->start[crossing]; e < other->start[crossing + 1]; e++) {
      int k = other->index[e];
      if (k != line && own_rank[k] < 0) {
        lines_add(factor, k, scale * other->value[e]);
        waiting[count] = k;
        count += --left[k] == 1;
      }
    }
    close_rank(factors, of_columns ? crossing : line, of_columns ? line : crossing, pivot);
  }
}

/* Gives the rows or positions without a pivot the last ranks. */
static void list_left_over(const Factors *factors, const int *rank_of, int *at_rank) {
  for (int k = 0, rank = factors->factored; k < factors->size; k++) {
    if (rank_of[k] < 0) {
      at_rank[rank++] = k;
    }
  }
}

/* Numbers the entries of L and U by rank, and takes D out of them. */
static void normalize(Factors *factors) {
  const Lines lower = factors->lower_columns.lines, upper = factors->upper_rows.lines;
  const double *reciprocal = factors->reciprocal;
  for (int k = 0; k < factors->size; k++) {
    for (int e = lower.start[k]; e < lower.start[k + 1]; e++) {
      lower.index[e] = factors->row_rank[lower.index[e]];
      lower.value[e] *= reciprocal[lower.index[e]] / reciprocal[k];
    }
    for (int e = upper.start[k]; e < upper.start[k + 1]; e++) {
      upper.index[e] = factors->position_rank[upper.index[e]];
      upper.value[e] *= reciprocal[k];
    }
  }
}

static void mark_nonempty(Triangle *triangle, int size) {
  const int *start = triangle->lines.start;
  for (int word = 0; word < mark_words(size); word++) {
    Marks bits = 0;
    for (int k = 64 * word, end = k + 64 < size ? k + 64 : size; k < end; k++) {
      bits |= (Marks)(start[k] < start[k + 1]) << (k & 63);
    }
    triangle->nonempty[word] = bits;
  }
}

static bool transpose(Triangle *from, int size, Triangle *to) {
  if (!lines_transpose(&from->lines, size, &to->lines)) {
    return false;
  }
  mark_nonempty(from, size);
  mark_nonempty(to, size);
  return true;
}

static bool eliminate_all(Factors *factors, const Lines *rows) {
  int size = factors->size;
  /* The columns of U are written last, so they can hold those of the basis until then. */
  Lines *columns = &factors->upper_columns.lines;
  int *scratch = malloc((2 * (size_t)size + 2) * sizeof *scratch);
  bool done = scratch != NULL && lines_transpose(rows, size, columns) &&
              lines_reserve(&factors->lower_columns.lines, rows->count) &&
              lines_reserve(&factors->upper_rows.lines, rows->count);
  if (done) {
    take_singletons(factors, columns, rows, true, scratch, scratch + size);
    take_singletons(factors, rows, columns, false, scratch, scratch + size);
  }
  free(scratch);
  return done && (factors->factored == size || eliminate_nucleus(factors, columns));
}

int factors_build(Factors *factors, int size, const Lines *rows) {
  factors->size = size;
  factors->factored = factors->eta_count = factors->eta_entries.count = 0;
  factors->lower_columns.lines.count = factors->upper_rows.lines.count = 0;
  factors->eta_work = 0;
  factors->factor_work = (int64_t)WORK_PER_ROW * size + (int64_t)WORK_PER_ENTRY * rows->count;
  memset(factors->row_rank, -1, size * sizeof(int));
  memset(factors->position_rank, -1, size * sizeof(int));
  if (!eliminate_all(factors, rows)) {
    return -1;
  }
  factors->work += factors->factor_work;
  if (factors->factored < size) {
    list_left_over(factors, factors->row_rank, factors->rank_row);
    list_left_over(factors, factors->position_rank, factors->rank_position);
    return factors->factored;
  }
  normalize(factors);
  return transpose(&factors->lower_columns, size, &factors->lower_rows) &&
                 transpose(&factors->upper_rows, size, &factors->upper_columns)
             ? size
             : -1;
}
