/* Gaussian elimination of the part of a basis that is not triangular (Markowitz, 1957). */
#include "factors_nucleus.h"

#include <stdlib.h>
#include <string.h>

/* A pivot is at least this share of its column's largest entry, each taken against its row. */
#define THRESHOLD 0.05
/* The pivot is the best of this many of the shortest columns (Zlatev, 1980). */
#define SEARCHED_COLUMNS 4
#define WORK_PER_ENTRY 3

/* Where a line lies in its store. One that outgrows its room moves to the end. */
typedef struct {
  int start, count, room;
} Span;

typedef struct {
  Span span;
  /* Its neighbours among the columns of the same length. */
  int previous, next;
} Column;

typedef struct {
  /* Its columns, eliminated ones included, and how many of them are not. */
  Span span;
  int live;
  /* The step in which it last had a multiplier, and the last column that had an entry in it. */
  int step, seen;
  double multiplier, scale;
} Row;

typedef struct {
  Factors *factors;
  Column *columns;
  Row *rows;
  Lines column_store, row_store;
  /* By length: the first column of it, or -1. None is shorter than `shortest`. */
  int *first, shortest, longest;
  int visits;
} Nucleus;

static void link_column(Nucleus *nucleus, int j) {
  Column *column = nucleus->columns + j;
  int length = column->span.count;
  column->previous = -1;
  column->next = nucleus->first[length];
  if (column->next >= 0) {
    nucleus->columns[column->next].previous = j;
  }
  nucleus->first[length] = j;
  nucleus->shortest = length < nucleus->shortest ? length : nucleus->shortest;
  nucleus->longest = length > nucleus->longest ? length : nucleus->longest;
}

static void unlink_column(Nucleus *nucleus, int j) {
  const Column *column = nucleus->columns + j;
  *(column->previous >= 0 ? &nucleus->columns[column->previous].next
                          : nucleus->first + column->span.count) = column->next;
  if (column->next >= 0) {
    nucleus->columns[column->next].previous = column->previous;
  }
}

static bool append(Lines *store, Span *span, int index, double value) {
  if (span->count == span->room) {
    int room = 2 * span->room + 4;
    if (!lines_reserve(store, room)) {
      return false;
    }
    memcpy(store->index + store->count, store->index + span->start, span->count * sizeof(int));
    memcpy(store->value + store->count, store->value + span->start, span->count * sizeof(double));
    *span = (Span){store->count, span->count, room};
    store->count += room;
  }
  store->index[span->start + span->count] = index;
  store->value[span->start + span->count++] = value;
  return true;
}

/* Copies the entries whose row and position have no rank. */
static bool load(Nucleus *nucleus, const Lines *columns) {
  const Factors *factors = nucleus->factors;
  Lines *store = &nucleus->column_store;
  for (int j = 0; j < factors->size; j++) {
    if (factors->position_rank[j] >= 0) {
      continue;
    }
    if (!lines_reserve(store, columns->start[j + 1] - columns->start[j])) {
      return false;
    }
    int start = store->count;
    for (int e = columns->start[j]; e < columns->start[j + 1]; e++) {
      Row *row = nucleus->rows + columns->index[e];
      if (factors->row_rank[columns->index[e]] < 0) {
        lines_add(store, columns->index[e], columns->value[e]);
        row->live++;
        row->scale = larger(row->scale, magnitude(columns->value[e]));
      }
    }
    nucleus->columns[j].span = (Span){start, store->count - start, store->count - start};
    link_column(nucleus, j);
  }
  int entries = 0;
  for (Row *row = nucleus->rows; row < nucleus->rows + factors->size; row++) {
    if (row->live > 0) {
      row->span = (Span){entries, 0, row->live + 2};
      row->scale = 1 / row->scale;
      entries += row->span.room;
    }
  }
  if (!lines_reserve(&nucleus->row_store, entries)) {
    return false;
  }
  nucleus->row_store.count = entries;
  for (int j = 0; j < factors->size; j++) {
    Span span = nucleus->columns[j].span;
    for (int e = span.start; e < span.start + span.count; e++) {
      Span *row = &nucleus->rows[store->index[e]].span;
      nucleus->row_store.index[row->start + row->count++] = j;
    }
  }
  return true;
}

/* Returns a column's stable entry in the shortest row, or -1 if it has none. */
static int best_entry(const Nucleus *nucleus, Span span) {
  const int *index = nucleus->column_store.index;
  const double *value = nucleus->column_store.value;
  double largest = 0, best_size = 0;
  for (int e = span.start; e < span.start + span.count; e++) {
    largest = larger(largest, magnitude(value[e]) * nucleus->rows[index[e]].scale);
  }
  int best = -1, fewest = nucleus->factors->size + 1;
  for (int e = span.start; e < span.start + span.count; e++) {
    const Row *row = nucleus->rows + index[e];
    double size = magnitude(value[e]) * row->scale;
    if (size >= THRESHOLD * largest && magnitude(value[e]) >= LEAST_FACTOR_PIVOT &&
        (row->live < fewest || (row->live == fewest && size > best_size))) {
      best = e;
      fewest = row->live;
      best_size = size;
    }
  }
  return best;
}

/* Returns the entry that promises the least fill, or -1, and writes its column. */
static int choose_pivot(Nucleus *nucleus, int *position) {
  int chosen = -1, searched = 0;
  int64_t least = INT64_MAX;
  while (nucleus->shortest < nucleus->longest && nucleus->first[nucleus->shortest] < 0) {
    nucleus->shortest++;
  }
  for (int length = nucleus->shortest; length <= nucleus->longest; length++) {
    for (int j = nucleus->first[length]; j >= 0; j = nucleus->columns[j].next) {
      int e = best_entry(nucleus, nucleus->columns[j].span);
      nucleus->factors->factor_work += 10 + WORK_PER_ENTRY * length;
      if (e < 0) {
        continue;
      }
      int64_t fill = (int64_t)(length - 1) * (nucleus->rows[nucleus->column_store.index[e]].live - 1);
      if (fill < least) {
        least = fill;
        chosen = e;
        *position = j;
      }
      if (++searched == SEARCHED_COLUMNS || fill < length) {
        return chosen;
      }
    }
  }
  return chosen;
}

/* Moves a column's entry in the pivot's row to U, and subtracts that multiple of L's column. */
static bool update_column(Nucleus *nucleus, int j, int pivot_row, int step) {
  Factors *factors = nucleus->factors;
  Lines *store = &nucleus->column_store;
  Span *span = &nucleus->columns[j].span;
  unlink_column(nucleus, j);
  int at = span->start, last = span->start + --span->count, visit = ++nucleus->visits;
  while (store->index[at] != pivot_row) {
    at++;
  }
  double entry = store->value[at];
  store->index[at] = store->index[last];
  store->value[at] = store->value[last];
  const Lines *lower = &factors->lower_columns.lines;
  int from = lower->start[factors->factored], missing = 0;
  if (magnitude(entry) > NOISE) {
    lines_add(&factors->upper_rows.lines, j, entry);
    missing = lower->count - from;
  }
  for (int e = span->start; e < last && missing > 0; e++) {
    Row *row = nucleus->rows + store->index[e];
    if (row->step == step) {
      double difference = store->value[e] - entry * row->multiplier;
      store->value[e] = magnitude(difference) > NOISE * magnitude(store->value[e]) ? difference : 0;
      row->seen = visit;
      missing--;
    }
  }
  for (int e = from; missing > 0; e++) {
    Row *row = nucleus->rows + lower->index[e];
    if (row->seen != visit) {
      if (!append(store, span, lower->index[e], -entry * row->multiplier) ||
          !append(&nucleus->row_store, &row->span, j, 0)) {
        return false;
      }
      row->live++;
      missing--;
    }
  }
  link_column(nucleus, j);
  factors->factor_work += 20 + WORK_PER_ENTRY * span->count;
  return true;
}

static bool pivot_on(Nucleus *nucleus, int position, int entry) {
  Factors *factors = nucleus->factors;
  const Lines *store = &nucleus->column_store;
  Span span = nucleus->columns[position].span;
  int pivot_row = store->index[entry], step = factors->factored + 1;
  double pivot = store->value[entry];
  Span across = nucleus->rows[pivot_row].span;
  if (!lines_reserve(&factors->lower_columns.lines, span.count) ||
      !lines_reserve(&factors->upper_rows.lines, across.count)) {
    return false;
  }
  unlink_column(nucleus, position);
  for (int e = span.start; e < span.start + span.count; e++) {
    Row *row = nucleus->rows + store->index[e];
    row->live--;
    if (e != entry && store->value[e] != 0) {
      row->multiplier = store->value[e] / pivot;
      row->step = step;
      lines_add(&factors->lower_columns.lines, store->index[e], row->multiplier);
    }
  }
  for (int e = across.start; e < across.start + across.count; e++) {
    int j = nucleus->row_store.index[e];
    if (j != position && factors->position_rank[j] < 0 &&
        !update_column(nucleus, j, pivot_row, step)) {
      return false;
    }
  }
  close_rank(factors, pivot_row, position, pivot);
  return true;
}

bool eliminate_nucleus(Factors *factors, const Lines *columns) {
  size_t size = factors->size, left = size - factors->factored;
  Nucleus nucleus = {.factors = factors,
                     .columns = calloc(size, sizeof(Column)),
                     .rows = calloc(size, sizeof(Row)),
                     .first = malloc((left + 1) * sizeof(int)),
                     .shortest = (int)left};
  bool fits = nucleus.columns && nucleus.rows && nucleus.first;
  if (fits) {
    memset(nucleus.first, -1, (left + 1) * sizeof(int));
    fits = load(&nucleus, columns);
  }
  for (int position = 0, entry; fits && (entry = choose_pivot(&nucleus, &position)) >= 0;) {
    fits = pivot_on(&nucleus, position, entry);
  }
  free(nucleus.columns);
  free(nucleus.rows);
  free(nucleus.first);
  lines_free(&nucleus.column_store);
  lines_free(&nucleus.row_store);
  return fits;
}
