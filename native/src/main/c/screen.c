/* Keeps a screen's functions, in both precisions. */
#include "screen.h"

#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

#define CACHE_LINE 64

/* Moves a block to a new one that starts a cache line. On failure the old one stays. */
void *aligned_resize(void *old, size_t kept_bytes, size_t bytes) {
  unsigned char *raw = calloc(bytes + CACHE_LINE, 1);
  if (raw == NULL) {
    return NULL;
  }
  unsigned char *block = raw + CACHE_LINE - (uintptr_t)raw % CACHE_LINE;
  block[-1] = (unsigned char)(block - raw);
#ifdef __SANITIZE_ADDRESS__
  /* The spare bytes would hide a short overrun. */
  ASAN_POISON_MEMORY_REGION(block + bytes, raw + CACHE_LINE - block);
#endif
  if (old != NULL) {
    memcpy(block, old, kept_bytes);
    aligned_free(old);
  }
  return block;
}

void aligned_free(void *block) {
  unsigned char *bytes = block;
  free(bytes == NULL ? NULL : bytes - bytes[-1]);
}

/* Moves the array whose pointer is at `array` from `kept` elements in use to room for `count`. */
static bool make_room(void *array, size_t kept, size_t count, size_t size) {
  void *block;
  memcpy(&block, array, sizeof block);
  block = aligned_resize(block, kept * size, count * size);
  if (block != NULL) {
    memcpy(array, &block, sizeof block);
  }
  return block != NULL;
}

Screen *screen_new(int dimension, const double *origin) {
  Screen *screen = calloc(1, sizeof *screen);
  if (screen == NULL || !make_room(&screen->origin, 0, dimension, sizeof(double))) {
    free(screen);
    return NULL;
  }
  screen->dimension = dimension;
  screen->stride = rounded_up(dimension + 1, PARTS);
  memcpy(screen->origin, origin, dimension * sizeof *origin);
  return screen;
}

void screen_free(Screen *screen) {
  if (screen == NULL) {
    return;
  }
  for (int s = 0; s < SHELVES; s++) {
    aligned_free(screen->shelves[s].numbers);
    aligned_free(screen->shelves[s].members);
  }
  aligned_free(screen->origin);
  aligned_free(screen->exact);
  aligned_free(screen->shelf_of);
  aligned_free(screen->place_of);
  aligned_free(screen->tags);
  free(screen);
}

static bool reserve_member(Screen *screen) {
  if (screen->size < screen->capacity) {
    return true;
  }
  int capacity = screen->size + screen->size / 4 + PLACES;
  if (!make_room(&screen->exact, screen->size, capacity, screen->stride * sizeof(double)) ||
      !make_room(&screen->shelf_of, screen->size, capacity, sizeof(int)) ||
      !make_room(&screen->tags, screen->size, capacity, sizeof(int)) ||
      !make_room(&screen->place_of, screen->size, capacity, sizeof(int))) {
    return false;
  }
  screen->capacity = capacity;
  return true;
}

/* Gives a member the next place of its shelf. A block's unused places are never the highest. */
static bool shelve(Screen *screen, int member) {
  Shelf *shelf = screen->shelves + screen->shelf_of[member];
  if (shelf->size == shelf->capacity) {
    int capacity = rounded_up(shelf->size + shelf->size / 4 + 1, PLACES);
    size_t bytes = (screen->dimension + 1) * sizeof(float);
    if (!make_room(&shelf->numbers, shelf->size, capacity, bytes) ||
        !make_room(&shelf->members, shelf->size, capacity, sizeof(int))) {
      return false;
    }
    shelf->capacity = capacity;
  }
  for (int p = 0; p < PLACES && shelf->size % PLACES == 0; p++) {
    screen_block(screen, shelf, shelf->size)[p] = -__builtin_inff();
  }
  screen->place_of[member] = shelf->size;
  shelf->members[shelf->size++] = member;
  return true;
}

static void write_single_precision(Screen *screen, int member) {
  int place = screen->place_of[member];
  const double *row = screen_row(screen, member);
  float *numbers =
      screen_block(screen, screen->shelves + screen->shelf_of[member], place) + place % PLACES;
  double at_origin = row[screen->dimension];
  for (int k = 0; k < screen->dimension; k++) {
    at_origin += row[k] * screen->origin[k];
    numbers[(k + 1) * PLACES] = (float)row[k];
  }
  numbers[0] = (float)at_origin;
}

/* Replaces a member where it stands, or adds one to a shelf if `member` is the size. */
bool screen_set(Screen *screen, int member, int shelf, int tag, double intercept,
                const double *slope) {
  if (member == screen->size) {
    if (!reserve_member(screen)) {
      return false;
    }
    screen->shelf_of[member] = shelf;
    if (!shelve(screen, member)) {
      return false;
    }
    screen->size++;
  }
  double *row = screen_row(screen, member);
  memcpy(row, slope, screen->dimension * sizeof *slope);
  row[screen->dimension] = intercept;
  screen->tags[member] = tag;
  write_single_precision(screen, member);
  return true;
}

/* Keeps only these members, which are ascending, and numbers them anew. */
bool screen_retain(Screen *screen, int count, const int *members) {
  for (int s = 0; s < SHELVES; s++) {
    screen->shelves[s].size = 0;
  }
  for (screen->size = 0; screen->size < count; screen->size++) {
    int member = screen->size;
    memmove(screen_row(screen, member), screen_row(screen, members[member]),
            screen->stride * sizeof(double));
    screen->shelf_of[member] = screen->shelf_of[members[member]];
    screen->tags[member] = screen->tags[members[member]];
    if (!shelve(screen, member)) {
      return false;
    }
    write_single_precision(screen, member);
  }
  return true;
}
