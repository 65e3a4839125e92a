/*
 * Chooses a high function for each of many cells around a point, without trying every pair. A
 * function competes in the cell that has its tag, and every function in the first few cells. The
 * winners of the leading cells form a shortlist, which competes everywhere.
 */
#include "screen_blocks.h"

#define SHORTLIST (2 * PLACES)

typedef struct {
  int member;
  float value;
} Winner;

/* Returns a shelf's highest member after one of the moves from where its members have `base`. */
ALWAYS_INLINE Winner highest_after(const Screen *screen, const Shelf *shelf, const float *base,
                                   const Moves *moves, int move) {
  int from = moves->start[move], count = moves->start[move + 1] - from;
  Finalists found;
  for (int p = 0; p < PLACES; p++) {
    found.values[p] = -__builtin_inff();
    found.members[p] = shelf->members[0];
  }
  for (int place = 0; place < shelf->size; place += PLACES) {
    Values values;
    move_block(screen_block(screen, shelf, place), base + place, count, moves->coordinates + from,
               moves->amounts + from, values);
    keep_finalists(values, shelf->members + place, &found);
  }
  Floats *best_values = (Floats *)found.values;
  Integers *best_members = (Integers *)found.members;
  EACH_VECTOR { keep_higher(best_values + v, best_members + v, best_values, best_members); }
  int best = 0;
  for (int p = 1; p < FLOATS; p++) {
    best = found.values[p] > found.values[best] ? p : best;
  }
  return (Winner){found.members[best], found.values[best]};
}

/* On the first shelf, a member's place is its number. */
ALWAYS_INLINE float value_after(const Screen *screen, int member, const float *base,
                                const Moves *moves, int move) {
  const float *numbers = screen_block(screen, screen->shelves, member) + member % PLACES;
  float value = base[member];
  for (int k = moves->start[move]; k < moves->start[move + 1]; k++) {
    value += moves->amounts[k] * numbers[(moves->coordinates[k] + 1) * PLACES];
  }
  return value;
}

ALWAYS_INLINE void compete_by_tag(const Screen *screen, const float *base, const Cells *cells,
                                  Winner *winners) {
  for (int member = 0; member < screen->size; member++) {
    int tag = screen->tags[member], cell = cells->by_tag[tag & cells->tag_mask];
    if (cell >= cells->open && cells->tags[cell] == tag) {
      float value = value_after(screen, member, base, &cells->typical, cell);
      winners[cell] = value > winners[cell].value ? (Winner){member, value} : winners[cell];
    }
  }
}

/* Copies a member to the shortlist, unless it is there, with the slopes from `first` on. */
ALWAYS_INLINE void enlist(const Screen *screen, int member, const float *base, int first,
                          Shelf *shortlist, float *listed_base) {
  int known = member < 0;
  for (int k = 0; k < shortlist->size; k++) {
    known |= shortlist->members[k] == member;
  }
  if (known) {
    return;
  }
  int place = shortlist->size++;
  const float *source = screen_block(screen, screen->shelves, member) + member % PLACES;
  float *target = screen_block(screen, shortlist, place) + place % PLACES;
  for (int k = first + 1; k <= screen->dimension; k++) {
    target[k * PLACES] = source[k * PLACES];
  }
  shortlist->members[place] = member;
  listed_base[place] = base[member];
}

ALWAYS_INLINE void assign_body(const Screen *screen, const Offsets *point, const Cells *cells,
                               float *numbers, float *base, Winner *winners) {
  const Shelf *all = screen->shelves;
  for (int place = 0; place < all->size; place += PLACES) {
    const float *block = screen_block(screen, all, place);
    Values values;
    move_block(block, block, point->count, point->coordinates, point->offsets, values);
    EACH_VECTOR { ((Floats *)(base + place))[v] = values[v]; }
  }
  int open = all->size <= SHORTLIST ? cells->count : cells->open;
  for (int cell = 0; cell < cells->count; cell++) {
    winners[cell] = cell < open ? highest_after(screen, all, base, &cells->means, cell)
                                : (Winner){-1, -__builtin_inff()};
  }
  if (open == cells->count) {
    return;
  }
  compete_by_tag(screen, base, cells, winners);
  int members[SHORTLIST] = {0};
  float listed_base[SHORTLIST];
  Shelf shortlist = {.capacity = SHORTLIST, .numbers = numbers, .members = members};
  for (int k = 0; k < SHORTLIST; k++) {
    listed_base[k] = -__builtin_inff();
  }
  for (int cell = 0; cell < cells->count && shortlist.size < SHORTLIST; cell++) {
    enlist(screen, winners[cell].member, base, cells->first, &shortlist, listed_base);
  }
  for (int cell = open; cell < cells->count; cell++) {
    Winner listed = highest_after(screen, &shortlist, listed_base, &cells->means, cell);
    int own = winners[cell].member;
    if (own < 0 || listed.value > value_after(screen, own, base, &cells->means, cell)) {
      winners[cell] = listed;
    }
  }
}
WIDELY_VECTORIZED(assign,
                  (const Screen *screen, const Offsets *point, const Cells *cells, float *numbers,
                   float *base, Winner *winners),
                  (screen, point, cells, numbers, base, winners))

/* The screen has members, all on the first shelf. Fails only for lack of memory. */
bool screen_assign(const Screen *screen, const double *point, const Cells *cells, int *chosen) {
  size_t dimension = screen->dimension, listed = SHORTLIST * (dimension + 1);
  size_t based = screen->shelves->capacity;
  float *floats = aligned_resize(NULL, 0, (listed + based + dimension) * sizeof(float));
  int *coordinates = aligned_resize(NULL, 0, dimension * sizeof(int));
  Winner *winners = aligned_resize(NULL, 0, cells->count * sizeof(Winner));
  bool allocated = floats != NULL && coordinates != NULL && winners != NULL;
  if (allocated) {
    Offsets offsets = {.coordinates = coordinates, .offsets = floats + listed + based};
    screen_offsets(screen, point, &offsets);
    assign(screen, &offsets, cells, floats, floats + listed, winners);
    for (int cell = 0; cell < cells->count; cell++) {
      chosen[cell] = winners[cell].member;
    }
  }
  aligned_free(floats);
  aligned_free(coordinates);
  aligned_free(winners);
  return allocated;
}
