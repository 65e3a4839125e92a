/* Solves with a factored basis, and the updates that spare factoring it again. */
#include "factors.h"

/* What a visit to a rank costs besides its entries, in the time of one entry. */
#define WORK_PER_RANK 6

/* Takes a rank's value out of the ranks that depend on it, and returns the work. */
ALWAYS_INLINE int eliminate(Factors *factors, const Lines *lines, int k) {
  double *restrict values = factors->values;
  Marks *restrict marks = factors->marks;
  double value = values[k];
  if (magnitude(value) <= NOISE) {
    values[k] = 0;
    return WORK_PER_RANK;
  }
  const int *restrict index = lines->index;
  const double *restrict entry = lines->value;
  int start = lines->start[k], end = lines->start[k + 1];
  for (int e = start; e < end; e++) {
    values[index[e]] -= value * entry[e];
    mark(marks, index[e]);
  }
  return WORK_PER_RANK + end - start;
}

/* Returns the next word from `word` on, by steps of `step`, that has a rank to visit; or `end`. */
ALWAYS_INLINE int next_word(const Marks *marks, const Marks *nonempty, int word, int step, int end) {
  while (word != end && (marks[word] & nonempty[word]) == 0) {
    word += step;
  }
  return word;
}

ALWAYS_INLINE void ascend(Factors *factors, const Triangle *triangle) {
  int work = 0, words = mark_words(factors->factored);
  const Lines lines = triangle->lines;
  const Marks *marks = factors->marks, *nonempty = triangle->nonempty;
  for (int word = -1; (word = next_word(marks, nonempty, word + 1, 1, words)) < words;) {
    for (Marks ahead = nonempty[word], bits; (bits = marks[word] & ahead) != 0;) {
      int k = lowest_mark(word, bits);
      ahead &= ~(Marks)1 << (k & 63);
      work += eliminate(factors, &lines, k);
    }
  }
  factors->work += work + words / 2;
}

ALWAYS_INLINE void descend(Factors *factors, const Triangle *triangle) {
  int work = 0, words = mark_words(factors->factored);
  const Lines lines = triangle->lines;
  const Marks *marks = factors->marks, *nonempty = triangle->nonempty;
  for (int word = words; (word = next_word(marks, nonempty, word - 1, -1, -1)) >= 0;) {
    for (Marks ahead = nonempty[word], bits; (bits = marks[word] & ahead) != 0;) {
      int k = highest_mark(word, bits);
      ahead &= ((Marks)1 << (k & 63)) - 1;
      work += eliminate(factors, &lines, k);
    }
  }
  factors->work += work + words / 2;
}

ALWAYS_INLINE double gather(const Factors *factors, const Eta *eta) {
  const int *index = factors->eta_entries.index;
  const double *entry = factors->eta_entries.value, *values = factors->values;
  double even = 0, odd = 0;
  int e = eta->start;
  for (; e + 1 < eta->end; e += 2) {
    even += entry[e] * values[index[e]];
    odd += entry[e + 1] * values[index[e + 1]];
  }
  return e < eta->end ? even + odd + entry[e] * values[index[e]] : even + odd;
}

ALWAYS_INLINE void scatter(Factors *factors, const Eta *eta, double value) {
  const int *restrict index = factors->eta_entries.index;
  const double *restrict entry = factors->eta_entries.value;
  double *restrict values = factors->values;
  Marks *restrict marks = factors->marks;
  for (int e = eta->start; e < eta->end; e++) {
    values[index[e]] -= value * entry[e];
    mark(marks, index[e]);
  }
}

/* Applies an eta in the direction in which it spreads its rank's value. Returns the work. */
ALWAYS_INLINE int spread(Factors *factors, const Eta *eta, double scale) {
  double value = factors->values[eta->rank] *= scale;
  if (magnitude(value) <= NOISE) {
    return 2;
  }
  scatter(factors, eta, value);
  return WORK_PER_RANK + eta->end - eta->start;
}

/* Applies an eta in the direction in which its rank collects the others. Returns the work. */
ALWAYS_INLINE int collect(Factors *factors, const Eta *eta, double scale) {
  double value = (factors->values[eta->rank] - gather(factors, eta)) * scale;
  factors->values[eta->rank] = value;
  if (value != 0) {
    mark(factors->marks, eta->rank);
  }
  return WORK_PER_RANK + (eta->end - eta->start) * 2 / 3;
}

void factors_solve(Factors *factors) {
  ascend(factors, &factors->lower_columns);
  descend(factors, &factors->upper_columns);
  int64_t work = 0;
  for (const Eta *eta = factors->etas; eta < factors->etas + factors->eta_count; eta++) {
    work += eta->scale != 0 ? spread(factors, eta, eta->scale) : collect(factors, eta, -1);
  }
  factors->eta_work += work;
  factors->work += work;
}

void factors_solve_transposed(Factors *factors) {
  int64_t work = 0;
  for (int k = factors->eta_count - 1; k >= 0; k--) {
    const Eta *eta = factors->etas + k;
    work += eta->scale != 0 ? collect(factors, eta, eta->scale) : spread(factors, eta, -1);
  }
  factors->eta_work += work;
  factors->work += work;
  ascend(factors, &factors->upper_rows);
  descend(factors, &factors->lower_rows);
}

/* Returns a new eta that has room for its entries, or NULL. */
static Eta *open_eta(Factors *factors, int rank, double scale, int entries) {
  int count = factors->eta_count;
  if (count == factors->eta_capacity) {
    if (!resize(&factors->etas, count, 2 * count + 16, sizeof(Eta))) {
      return NULL;
    }
    factors->eta_capacity = 2 * count + 16;
  }
  if (!lines_reserve(&factors->eta_entries, entries)) {
    return NULL;
  }
  factors->work += entries;
  factors->etas[count] = (Eta){rank, factors->eta_entries.count, 0, scale};
  return factors->etas + factors->eta_count++;
}

bool factors_replace(Factors *factors, int position, int count, const int *support,
                     const double *column) {
  Eta *eta = open_eta(factors, factors->position_rank[position], 1 / column[position], count);
  if (eta == NULL) {
    return false;
  }
  for (int s = 0; s < count; s++) {
    if (support[s] != position) {
      lines_add(&factors->eta_entries, factors->position_rank[support[s]], column[support[s]]);
    }
  }
  eta->end = factors->eta_entries.count;
  return true;
}

/* To L and U, the new rank is a row and a column of the identity. */
bool factors_append(Factors *factors, int count, const int *positions, const double *entries) {
  int rank = factors->size;
  Eta *eta = open_eta(factors, rank, 0, count);
  if (eta == NULL) {
    return false;
  }
  for (int s = 0; s < count; s++) {
    lines_add(&factors->eta_entries, factors->position_rank[positions[s]], entries[s]);
  }
  eta->end = factors->eta_entries.count;
  factors->row_rank[rank] = factors->rank_row[rank] = rank;
  factors->position_rank[rank] = factors->rank_position[rank] = rank;
  factors->reciprocal[rank] = 1;
  factors->size++;
  return true;
}
