/* The pivots of a tableau: on violated bounds first, and then on the most violated cut. */
#include <string.h>

#include "tableau.h"

/* By how much a basic variable may miss a bound. */
#define BOUND_TOLERANCE 5e-9
/* A cut that is violated by this share of the future only would come and go for ever. */
#define CUT_SHARE 1e-9
/* A smaller pivot would spoil the tableau, and a smaller entry is left over from cancellation. */
#define LEAST_ENTERING_RATE 1e-7
#define CANCELLED 1e-13
/* Ratios this close count as tied, and the largest pivot among them is taken (Harris, 1973). */
#define TIED 1e-10

#define EACH_PART for (int p = 0; p < PARTS; p++)

typedef double Parts __attribute__((vector_size(PARTS * sizeof(double)), may_alias));

ALWAYS_INLINE double padded_dot(const double *first, const double *second, int count) {
  Parts sums = {0};
  for (int k = 0; k < count; k += PARTS) {
    sums += *(const Parts *)(first + k) * *(const Parts *)(second + k);
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

ALWAYS_INLINE void add_row(double *target, double factor, const double *source, int count) {
  for (int k = 0; k < count; k += PARTS) {
    *(Parts *)(target + k) += factor * *(const Parts *)(source + k);
  }
}

ALWAYS_INLINE double cut_at_state(const Tableau *t, const Screen *cuts, int member) {
  return padded_dot(screen_row(cuts, member), t->state, cuts->stride);
}

/* Moves from the question's point to the vertex of the basis. */
ALWAYS_INLINE void place_vertex(Tableau *t, const Question *question) {
  const double *point = question->point;
  memcpy(t->state, point + t->variables, t->dimension * sizeof *point);
  for (int column = 0; column < t->columns; column++) {
    t->scratch[column] = tableau_bound(t, column) - point[t->column_variable[column]];
  }
  for (int row = 1; row < t->rows; row++) {
    t->value[row] = point[t->row_variable[row]] + padded_dot(tableau_row(t, row), t->scratch, t->stride);
  }
}

/* Returns the row that is furthest out of bounds by the steepest edge, or 0. The future's waits. */
ALWAYS_INLINE int choose_row(const Tableau *t) {
  int chosen = 0;
  double best = 0;
  for (int row = 1; row < t->rows; row++) {
    int j = t->row_variable[row];
    double value = t->value[row], excess = larger(t->lower[j] - value, value - t->upper[j]);
    if (excess > BOUND_TOLERANCE && excess * excess > best && j != t->variables - 1) {
      double merit =
          excess * excess / (1 + padded_dot(tableau_row(t, row), tableau_row(t, row), t->stride));
      chosen = merit > best ? row : chosen;
      best = larger(merit, best);
    }
  }
  return chosen;
}

/*
 * Returns the column that can push a row in a direction at the least cost, or -1. The row's `*price`
 * is taken off the reduced costs, and rises to where that column's vanishes.
 */
ALWAYS_INLINE int choose_column(Tableau *t, int row, double direction, double *price) {
  const double *restrict entries = tableau_row(t, row), *restrict reduced = t->entries;
  const double *restrict side = t->side;
  double *restrict rates = t->scratch, ties[PARTS], tie = UNLIMITED, least = *price;
  EACH_PART { ties[p] = UNLIMITED; }
  for (int k = 0; k < t->stride; k += PARTS) {
    _Pragma("GCC unroll 1") EACH_PART {
      double push = direction * entries[k + p];
      double rate = side[k + p] == 0 ? magnitude(push) : side[k + p] * push;
      double room = larger(side[k + p] * reduced[k + p], least * rate);
      double ratio = (room + TIED) / larger(rate, CANCELLED);
      rates[k + p] = rate;
      ties[p] = smaller(rate > LEAST_ENTERING_RATE ? ratio : UNLIMITED, ties[p]);
    }
  }
  EACH_PART { tie = smaller(ties[p], tie); }
  int chosen = -1;
  double largest = LEAST_ENTERING_RATE;
  for (int column = 0; column < t->columns; column++) {
    if ((rates[column] > largest) & (side[column] * reduced[column] <= tie * rates[column])) {
      largest = rates[column];
      chosen = column;
    }
  }
  if (chosen >= 0) {
    *price = larger(least, side[chosen] * reduced[chosen] / largest);
    /* A tie may have left it just on the wrong side, which a small pivot would magnify. */
    t->entries[chosen] = *price * direction * entries[chosen];
  }
  return chosen;
}

/* Swaps a row's variable, which stops at `target`, with a column's. */
ALWAYS_INLINE void pivot(Tableau *t, int row, int column, double target) {
  int stride = t->stride, rows = t->rows;
  double *own = tableau_row(t, row), *values = t->value, scale = 1 / own[column];
  double step = (target - values[row]) * scale;
  own[column] = -1;
  for (int k = 0; k < stride; k += PARTS) {
    *(Parts *)(own + k) *= -scale;
  }
  double *entries = t->entries;
  for (int other = 0; other < rows; other++, entries += stride) {
    double entry = entries[column];
    if (magnitude(entry) > CANCELLED && other != row) {
      add_row(entries, entry, own, stride);
      entries[column] = entry * scale;
      values[other] += entry * step;
    }
  }
  values[row] = tableau_bound(t, column) + step;
}

/* Lets a row's variable leave the basis on a side. A cut that becomes slack leaves the LP. */
ALWAYS_INLINE void exchange_at(Tableau *t, int row, int column, double side) {
  int leaving = t->row_variable[row], entering = t->column_variable[column];
  bool is_cut = leaving >= t->variables;
  pivot(t, row, column, is_cut ? 0 : side > 0 ? t->lower[leaving] : t->upper[leaving]);
  t->column_variable[column] = leaving;
  t->side[column] = side;
  if (!is_cut) {
    t->where[leaving] = ~column;
  }
  if (entering >= t->variables) {
    if (row == --t->rows) {
      return;
    }
    memcpy(tableau_row(t, row), tableau_row(t, t->rows), t->stride * sizeof(double));
    t->value[row] = t->value[t->rows];
    entering = t->row_variable[t->rows];
  }
  t->row_variable[row] = entering;
  if (entering < t->variables) {
    t->where[entering] = row;
  }
}

/* One step of the dual simplex method, which brings a row to the bound that it misses. */
ALWAYS_INLINE bool mend_row(Tableau *t, int row) {
  double side = t->value[row] < t->lower[t->row_variable[row]] ? 1 : -1, price = 0;
  int column = choose_column(t, row, side, &price);
  if (column >= 0) {
    exchange_at(t, row, column, side);
  }
  t->pivots++;
  return column >= 0;
}

/* Returns the row that stops a column's move before `*step`, which it shortens; or 0. */
ALWAYS_INLINE int choose_blocking(Tableau *t, int column, double direction, double *step) {
  int *restrict near = t->near_rows, count = 0;
  double *restrict rooms = t->rooms, longest = *step;
  for (int row = 1; row < t->rows; row++) {
    int j = t->row_variable[row];
    double rate = direction * tableau_row(t, row)[column];
    if (j < t->variables - 1) {
      double rising = t->upper[j] - t->value[row], falling = t->value[row] - t->lower[j];
      rooms[count] = larger(rate > 0 ? rising : falling, 0);
      near[count] = row;
      double speed = magnitude(rate);
      count += (speed > LEAST_ENTERING_RATE) & (rooms[count] < longest * speed);
    }
  }
  double tie = longest, largest = 0;
  for (int k = 0; k < count; k++) {
    tie = smaller(tie, (rooms[k] + TIED) / magnitude(tableau_row(t, near[k])[column]));
  }
  int chosen = 0;
  for (int k = 0; k < count; k++) {
    double rate = magnitude(tableau_row(t, near[k])[column]);
    if (rate > largest && rooms[k] <= tie * rate) {
      largest = rate;
      chosen = near[k];
      *step = rooms[k] / rate;
    }
  }
  return chosen;
}

/* Moves a column's variable to its other bound. */
ALWAYS_INLINE void flip_column(Tableau *t, int column, double range) {
  for (int row = 1; row < t->rows; row++) {
    t->value[row] += t->side[column] * range * tableau_row(t, row)[column];
  }
  t->side[column] = -t->side[column];
}

/*
 * Raises the row of a cut, or of the future, to its bound. Its price rises from one breakpoint to the
 * next, and the vertex follows by primal pivots. A dual pivot would leap to where the cut holds,
 * which may be far outside the bounds and cost the tableau half its digits.
 */
ALWAYS_INLINE bool raise_row(Tableau *t, int row, double bound, int limit) {
  int variable = t->row_variable[row];
  for (double price = 0; t->pivots++ < limit;) {
    int column = choose_column(t, row, 1, &price);
    if (column < 0) {
      return false;
    }
    int j = t->column_variable[column];
    double rate = tableau_row(t, row)[column], direction = rate > 0 ? 1 : -1;
    double range = j < t->variables ? t->upper[j] - t->lower[j] : UNLIMITED;
    double needed = (bound - t->value[row]) / magnitude(rate), step = smaller(needed, range);
    int blocking = choose_blocking(t, column, direction, &step);
    if (blocking > 0) {
      exchange_at(t, blocking, column, direction * tableau_row(t, blocking)[column] < 0 ? 1 : -1);
      row = row < t->rows && t->row_variable[row] == variable ? row : blocking;
    } else if (range < needed) {
      flip_column(t, column, range);
    } else {
      exchange_at(t, row, column, 1);
      return true;
    }
  }
  return false;
}

ALWAYS_INLINE void add_variable(const Tableau *t, double *row, double factor, int variable) {
  int where = t->where[variable];
  if (where >= 0) {
    add_row(row, factor, tableau_row(t, where), t->stride);
  } else {
    row[~where] += factor;
  }
}

/* Appends the row of a cut's slack, which is negative. */
ALWAYS_INLINE int add_cut(Tableau *t, const Screen *cuts, int member, double slack) {
  int row = t->rows++;
  double *entries = tableau_row(t, row);
  const double *slope = screen_row(cuts, member);
  memset(entries, 0, t->stride * sizeof *entries);
  add_variable(t, entries, 1, t->variables - 1);
  for (int k = 0; k < t->dimension; k++) {
    if (t->outgoing[k] >= 0 && slope[k] != 0) {
      add_variable(t, entries, -slope[k], t->outgoing[k]);
    }
  }
  t->row_variable[row] = t->variables + member;
  t->value[row] = slack;
  return row;
}

/* Returns the highest candidate from `first` on that lies above `*level`, and raises that; or -1. */
ALWAYS_INLINE int highest_candidate(const Tableau *t, const Screen *cuts, int first, double *level) {
  int chosen = -1;
  for (int k = first; k < t->candidate_count; k++) {
    double value = cut_at_state(t, cuts, t->candidates[k]);
    chosen = value > *level ? t->candidates[k] : chosen;
    *level = larger(value, *level);
  }
  return chosen;
}

/* Adds the screen's cuts above a level to the candidates, and returns where they start. */
ALWAYS_INLINE int find_candidates(Tableau *t, const Question *question, double level) {
  Finalists found;
  for (int p = 0; p < PLACES; p++) {
    found.values[p] = (float)(level - 1e-6 * magnitude(level));
    found.members[p] = -1;
  }
  screen_offsets(question->cuts, t->state, &t->offsets);
  screen_search(question->cuts, question->shelves, &t->offsets, &found);
  if (t->candidate_count > MOST_CANDIDATES - PLACES) {
    t->candidate_count = MOST_CANDIDATES / 2;
  }
  int first = t->candidate_count;
  for (int p = 0; p < PLACES; p++) {
    if (found.members[p] >= 0) {
      t->candidates[t->candidate_count++] = found.members[p];
    }
  }
  return first;
}

/* Returns the row of a cut that the vertex violates, or 0. */
ALWAYS_INLINE int add_violated_cut(Tableau *t, const Question *question) {
  for (int k = 0; k < t->dimension; k++) {
    if (t->outgoing[k] >= 0) {
      t->state[k] = tableau_value(t, t->outgoing[k]);
    }
  }
  const Screen *cuts = question->cuts;
  double future = tableau_value(t, t->variables - 1);
  double level = future + question->cut_tolerance + BOUND_TOLERANCE + CUT_SHARE * magnitude(future);
  int member = highest_candidate(t, cuts, 0, &level);
  if (member < 0) {
    member = highest_candidate(t, cuts, find_candidates(t, question, level), &level);
  }
  return member < 0 ? 0 : add_cut(t, cuts, member, future - level);
}

/* Follows `tableau_start`, and tries the candidates that it is given first. */
ALWAYS_INLINE void tableau_solve_body(Tableau *t, const Question *question, bool *solved) {
  place_vertex(t, question);
  t->pivots = 0;
  int limit = 200 + 20 * t->variables, future = t->variables - 1;
  for (*solved = true; *solved; *solved &= t->pivots < limit) {
    int row = choose_row(t);
    if (row > 0) {
      *solved = mend_row(t, row);
    } else if ((row = add_violated_cut(t, question)) > 0) {
      *solved = raise_row(t, row, 0, limit);
    } else if (tableau_value(t, future) < t->lower[future] - BOUND_TOLERANCE) {
      *solved = raise_row(t, t->where[future], t->lower[future], limit);
    } else {
      return;
    }
  }
}
WIDELY_VECTORIZED(tableau_solve, (Tableau * t, const Question *question, bool *solved),
                  (t, question, solved))
