/* Creates and edits an LP, keeping its basis and inverse wherever that is cheap. */
#include <stdlib.h>
#include <string.h>

#include "simplex.h"

#define BY_ROW(name) resize(&lp->name, old, capacity, sizeof *lp->name)
#define BY_VARIABLE(name) resize(&lp->name, lp->n + old, lp->n + capacity, sizeof *lp->name)
#define MARKS(name) resize(&lp->name, mark_words(old), mark_words(capacity), sizeof(Marks))

/* What an entry of A costs a pivot with factors, in entries of an inverse, which vectors update. */
#define FACTOR_COST 16

/* Gives up the inverse if it has outgrown the matrix. The next solve then factors the basis. */
static bool choose_basis_form(Simplex *lp, int entries) {
  if (lp->factors != NULL || (int64_t)lp->m * lp->m <= FACTOR_COST * ((int64_t)entries + lp->m)) {
    return true;
  }
  Factors *factors = calloc(1, sizeof *factors);
  if (factors == NULL || !factors_reserve(factors, lp->capacity)) {
    factors_free(factors);
    return false;
  }
  free(lp->inverse);
  lp->inverse = NULL;
  lp->factors = factors;
  lp->stale_inverse = true;
  if (lp->column != NULL) {
    memset(lp->column, 0, lp->capacity * sizeof *lp->column);
  }
  return true;
}

static bool reserve_inverse(Simplex *lp, size_t capacity) {
  double *inverse = calloc(capacity * capacity, sizeof *inverse);
  if (inverse == NULL) {
    return false;
  }
  for (int i = 0; i < lp->m && lp->inverse != NULL; i++) {
    memcpy(inverse + i * capacity, lp->inverse + (size_t)i * lp->capacity, lp->m * sizeof *inverse);
  }
  free(lp->inverse);
  lp->inverse = inverse;
  return true;
}

static bool reserve_rows(Simplex *lp, int rows) {
  if (rows <= lp->capacity) {
    return true;
  }
  size_t old = lp->capacity;
  size_t capacity = padded(rows + (old == 0 ? 0 : rows / 4));
  /* A stride of a large power of two would put a whole row of the inverse in one cache set. */
  capacity += capacity % 32 == 0 ? LANES : 0;
  if (!(resize(&lp->row_start, old + 1, capacity + 1, sizeof(int)) && BY_ROW(head) &&
        BY_ROW(basic_value) && BY_ROW(weight) && BY_ROW(pending) && BY_ROW(activity) &&
        BY_ROW(rho) && BY_ROW(column) && BY_ROW(tau) && BY_ROW(rho_support) &&
        BY_ROW(column_support) && BY_VARIABLE(cost) && BY_VARIABLE(lower) && BY_VARIABLE(upper) &&
        BY_VARIABLE(x) && BY_VARIABLE(reduced) && BY_VARIABLE(price_tolerance) &&
        BY_VARIABLE(status) && BY_VARIABLE(position) && BY_VARIABLE(alpha) &&
        BY_VARIABLE(alpha_support) && BY_VARIABLE(in_alpha) && BY_VARIABLE(breakpoints) &&
        MARKS(pending_rows) && MARKS(shortlist) &&
        (lp->factors ? factors_reserve(lp->factors, (int)capacity) : reserve_inverse(lp, capacity)))) {
    return false;
  }
  lp->capacity = (int)capacity;
  return true;
}

static bool reserve_entries(Simplex *lp, int entries) {
  if (entries <= lp->entry_capacity) {
    return true;
  }
  int capacity = entries + entries / 4;
  if (!resize(&lp->row_column, lp->entry_capacity, capacity, sizeof(int)) ||
      !resize(&lp->row_value, lp->entry_capacity, capacity, sizeof(double))) {
    return false;
  }
  lp->entry_capacity = capacity;
  return true;
}

/* Writes a row's entries from `start` on, in ascending order. */
static void write_row(Simplex *lp, int start, int count, const int *column, const double *value) {
  for (int e = 0; e < count; e++) {
    int at = start + e;
    for (; at > start && lp->row_column[at - 1] > column[e]; at--) {
      lp->row_column[at] = lp->row_column[at - 1];
      lp->row_value[at] = lp->row_value[at - 1];
    }
    lp->row_column[at] = column[e];
    lp->row_value[at] = value[e];
  }
}

static bool index_columns(Simplex *lp) {
  int entries = lp->row_start[lp->m];
  if (!resize(&lp->column_start, 0, lp->n + 1, sizeof(int)) ||
      !resize(&lp->column_row, 0, entries, sizeof(int)) ||
      !resize(&lp->column_value, 0, entries, sizeof(double)) ||
      !resize(&lp->in_later_rows, 0, lp->n, sizeof(bool))) {
    return false;
  }
  for (int e = 0; e < entries; e++) {
    lp->column_start[lp->row_column[e] + 2]++;
  }
  for (int j = 0; j < lp->n; j++) {
    lp->column_start[j + 2] += lp->column_start[j + 1];
  }
  for (int i = 0; i < lp->m; i++) {
    for (int e = lp->row_start[i]; e < lp->row_start[i + 1]; e++) {
      int at = lp->column_start[lp->row_column[e] + 1]++;
      lp->column_row[at] = i;
      lp->column_value[at] = lp->row_value[e];
    }
  }
  lp->indexed = lp->m;
  return true;
}

/* The bounds are those of the columns and then those of the rows. */
Simplex *simplex_new(int n, int m, const double *cost, const double *lower, const double *upper,
                     const int *start, const int *column, const double *value) {
  Simplex *lp = calloc(1, sizeof *lp);
  if (lp == NULL) {
    return NULL;
  }
  lp->n = n;
  lp->m = m;
  if (!choose_basis_form(lp, start[m]) || !reserve_rows(lp, m + 1) || !reserve_entries(lp, start[m] + 1)) {
    simplex_free(lp);
    return NULL;
  }
  memcpy(lp->cost, cost, n * sizeof *cost);
  memcpy(lp->lower, lower, (n + m) * sizeof *lower);
  memcpy(lp->upper, upper, (n + m) * sizeof *upper);
  memcpy(lp->row_start, start, (m + 1) * sizeof *start);
  for (int i = 0; i < m; i++) {
    write_row(lp, start[i], start[i + 1] - start[i], column + start[i], value + start[i]);
  }
  if (!index_columns(lp)) {
    simplex_free(lp);
    return NULL;
  }
  memset(lp->status, AT_LOWER, n);
  lp->stale_inverse = true;
  return lp;
}

void simplex_free(Simplex *lp) {
  if (lp == NULL) {
    return;
  }
  void *arrays[] = {lp->row_start,   lp->row_column,    lp->row_value,      lp->column_start,
                    lp->column_row,  lp->column_value,  lp->in_later_rows,  lp->cost,
                    lp->lower,       lp->upper,         lp->x,              lp->reduced,
                    lp->status,      lp->position,      lp->head,           lp->price_tolerance,
                    lp->basic_value, lp->weight,        lp->inverse,        lp->pending,
                    lp->activity,    lp->rho,           lp->alpha,          lp->column,
                    lp->tau,         lp->rho_support,   lp->alpha_support,  lp->column_support,
                    lp->in_alpha,    lp->breakpoints,   lp->pending_rows,   lp->shortlist};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
    free(arrays[k]);
  }
  factors_free(lp->factors);
  free(lp);
}

/* Returns where a column's entry is, or would be inserted, in a row. */
static int find_entry(const Simplex *lp, int row, int column) {
  int from = lp->row_start[row];
  for (int to = lp->row_start[row + 1]; from < to;) {
    int middle = (from + to) / 2;
    if (lp->row_column[middle] < column) {
      from = middle + 1;
    } else {
      to = middle;
    }
  }
  return from;
}

double later_entry(const Simplex *lp, int row, int column) {
  int e = find_entry(lp, row, column);
  return e < lp->row_start[row + 1] && lp->row_column[e] == column ? lp->row_value[e] : 0;
}

void move_nonbasic(Simplex *lp, int j, double value) {
  double step = value - lp->x[j];
  lp->x[j] = value;
  if (step == 0) {
    return;
  }
  if (j >= lp->n) {
    add_pending(lp, j - lp->n, -step);
    return;
  }
  for (int e = lp->column_start[j]; e < lp->column_start[j + 1]; e++) {
    add_pending(lp, lp->column_row[e], step * lp->column_value[e]);
  }
  for (int i = lp->in_later_rows[j] ? lp->indexed : lp->m; i < lp->m; i++) {
    add_pending(lp, i, step * later_entry(lp, i, j));
  }
}

/* Puts a nonbasic variable at a bound: the one where it is, or else the one its price favours. */
void place_nonbasic(Simplex *lp, int j) {
  double lower = lp->lower[j], upper = lp->upper[j];
  int old = lp->status[j];
  int status;
  if (lower == upper) {
    status = FIXED;
  } else if (lower > -UNLIMITED && upper < UNLIMITED) {
    status = old == AT_LOWER || old == AT_UPPER ? old : lp->reduced[j] < 0 ? AT_UPPER : AT_LOWER;
  } else {
    status = lower > -UNLIMITED ? AT_LOWER : upper < UNLIMITED ? AT_UPPER : FREE;
  }
  if (status != old) {
    lp->status[j] = (signed char)status;
    if (dual_infeasibility(lp, j) > 0) {
      lp->maybe_dual_infeasible = true;
      lp->duals_checked = false;
    }
  }
  move_nonbasic(lp, j, status == FREE ? 0 : status == AT_UPPER ? upper : lower);
}

void simplex_set_bounds(Simplex *lp, int j, double lower, double upper) {
  lp->lower[j] = lower;
  lp->upper[j] = upper;
  if (lp->status[j] != BASIC && !lp->stale_inverse) {
    place_nonbasic(lp, j);
  }
}

void simplex_set_cost(Simplex *lp, int j, double cost) {
  lp->stale_duals |= lp->cost[j] != cost;
  lp->cost[j] = cost;
}

static bool write_entry(Simplex *lp, int row, int column, double value) {
  int e = find_entry(lp, row, column);
  if (e < lp->row_start[row + 1] && lp->row_column[e] == column) {
    lp->row_value[e] = value;
    for (int at = lp->column_start[column]; at < lp->column_start[column + 1]; at++) {
      lp->column_value[at] = lp->column_row[at] == row ? value : lp->column_value[at];
    }
    return true;
  }
  int entries = lp->row_start[lp->m];
  if (!reserve_entries(lp, entries + 1)) {
    return false;
  }
  memmove(lp->row_column + e + 1, lp->row_column + e, (entries - e) * sizeof(int));
  memmove(lp->row_value + e + 1, lp->row_value + e, (entries - e) * sizeof(double));
  lp->row_column[e] = column;
  lp->row_value[e] = value;
  for (int i = row + 1; i <= lp->m; i++) {
    lp->row_start[i]++;
  }
  return index_columns(lp);
}

bool simplex_set_entry(Simplex *lp, int row, int column, double value) {
  double change = value - later_entry(lp, row, column);
  if (change == 0) {
    return true;
  }
  if (!write_entry(lp, row, column, value)) {
    return false;
  }
  lp->stale_duals = true;
  if (lp->stale_inverse) {
    return true;
  }
  if (lp->status[column] != BASIC) {
    add_pending(lp, row, change * lp->x[column]);
    return true;
  }
  /* The changed column takes its own place in the basis, unless that is nearly singular. */
  int position = lp->position[column];
  add_pending(lp, row, change * lp->basic_value[position]);
  if (lp->factors != NULL) {
    lp->stale_factors = true;
    return true;
  }
  dense_column(lp, column);
  lp->stale_inverse = magnitude(lp->column[position]) < 1e-3;
  if (!lp->stale_inverse) {
    dense_rho(lp, position);
    dense_update(lp, position);
  }
  return true;
}

/* The new row's logical is basic, so the inverse only gets a border. */
bool simplex_add_row(Simplex *lp, double lower, double upper, int count, const int *column,
                     const double *value) {
  int m = lp->m, start = lp->row_start[m], logical = lp->n + m;
  if ((m == lp->capacity && !choose_basis_form(lp, start)) || !reserve_rows(lp, m + 1) ||
      !reserve_entries(lp, start + count)) {
    return false;
  }
  write_row(lp, start, count, column, value);
  lp->row_start[m + 1] = start + count;
  lp->lower[logical] = lower;
  lp->upper[logical] = upper;
  lp->status[logical] = BASIC;
  lp->reduced[logical] = 0;
  lp->price_tolerance[logical] = NEGLIGIBLE_PRICE;
  lp->position[logical] = m;
  lp->head[m] = logical;
  lp->pending[m] = 0;
  int basics = 0;
  double activity = 0;
  for (int e = 0; e < count; e++) {
    int j = column[e];
    lp->in_later_rows[j] = true;
    if (lp->status[j] == BASIC && !lp->stale_inverse) {
      lp->rho_support[basics] = lp->position[j];
      lp->rho[basics++] = value[e];
      activity += value[e] * lp->basic_value[lp->position[j]];
    } else {
      activity += value[e] * lp->x[j];
    }
  }
  lp->basic_value[m] = activity;
  lp->weight[m] = (lp->factors ? sparse_border : dense_border)(lp, basics);
  lp->m++;
  return true;
}

/* Takes a basic logical out of the basis by moving the last of `size` positions into its place. */
static void vacate(Simplex *lp, int logical, int size) {
  int position = lp->position[logical], last = size - 1;
  for (int i = 0; i < lp->m && lp->factors == NULL; i++) {
    double *inverse = lp->inverse + (size_t)i * lp->capacity;
    inverse[position] = inverse[last];
    inverse[last] = 0;
  }
  lp->head[position] = lp->head[last];
  lp->position[lp->head[position]] = position;
  lp->weight[position] = lp->weight[last];
  lp->basic_value[position] = lp->basic_value[last];
  lp->basic_value[last] = 0;
}

static void move_row(Simplex *lp, int from, int to, int start, int count) {
  int source = lp->n + from, target = lp->n + to;
  memmove(lp->row_column + lp->row_start[to], lp->row_column + start, count * sizeof(int));
  memmove(lp->row_value + lp->row_start[to], lp->row_value + start, count * sizeof(double));
  if (lp->factors == NULL) {
    memcpy(lp->inverse + (size_t)to * lp->capacity, lp->inverse + (size_t)from * lp->capacity,
           padded(lp->m) * sizeof(double));
  }
  lp->row_start[to + 1] = lp->row_start[to] + count;
  lp->pending[to] = lp->pending[from];
  mark(lp->pending_rows, to);
  lp->lower[target] = lp->lower[source];
  lp->upper[target] = lp->upper[source];
  lp->x[target] = lp->x[source];
  lp->reduced[target] = lp->reduced[source];
  lp->price_tolerance[target] = lp->price_tolerance[source];
  lp->status[target] = lp->status[source];
  lp->position[target] = lp->position[source];
  if (lp->status[target] == BASIC && !lp->stale_inverse) {
    lp->head[lp->position[target]] = target;
  }
}

/* The rows are ascending. */
bool simplex_delete_rows(Simplex *lp, int count, const int *rows) {
  if (count == 0) {
    return true;
  }
  for (int k = 0; k < count; k++) {
    lp->stale_inverse |= lp->status[lp->n + rows[k]] != BASIC;
  }
  for (int k = 0; k < count && !lp->stale_inverse; k++) {
    vacate(lp, lp->n + rows[k], lp->m - k);
  }
  int deleted = 0;
  for (int i = rows[0], start = lp->row_start[i]; i < lp->m; i++) {
    int end = lp->row_start[i + 1];
    if (deleted < count && rows[deleted] == i) {
      deleted++;
    } else {
      move_row(lp, i, i - deleted, start, end - start);
    }
    start = end;
  }
  for (int k = 0; k < count; k++) {
    unmark(lp->pending_rows, --lp->m);
  }
  lp->stale_factors = lp->factors != NULL;
  lp->work += lp->factors ? lp->row_start[lp->m] - lp->row_start[rows[0]] : lp->m * count;
  return rows[0] >= lp->indexed || index_columns(lp);
}
