/* Sets of small numbers, a bit for each, which are walked in order at a 64th of a full scan. */
#ifndef COPPICE_MARKS_H
#define COPPICE_MARKS_H

#include "simplex_vectors.h"

typedef uint64_t Marks;

ALWAYS_INLINE int mark_words(int count) { return (count + 63) / 64; }

ALWAYS_INLINE void mark(Marks *marks, int k) { marks[k >> 6] |= (Marks)1 << (k & 63); }

ALWAYS_INLINE void unmark(Marks *marks, int k) { marks[k >> 6] &= ~((Marks)1 << (k & 63)); }

ALWAYS_INLINE int lowest_mark(int word, Marks bits) { return 64 * word + __builtin_ctzll(bits); }

ALWAYS_INLINE int highest_mark(int word, Marks bits) {
  return 64 * word + 63 - __builtin_clzll(bits);
}

/* Runs a statement for each member k below `count`, ascending. It may unmark k, but not `break`. */
#define FOR_MARKED(k, marks, count)                                                                \
  for (int word_ = 0, words_ = mark_words(count), k; word_ < words_; word_++)                      \
    for (Marks bits_ = (marks)[word_]; bits_ != 0 && (k = lowest_mark(word_, bits_), 1);           \
         bits_ &= bits_ - 1)

#endif
