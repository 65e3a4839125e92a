/* Prepares a sweep's outcomes: what really varies, and in which order to solve them. */
#include "sweep.h"

/* The next outcome is the nearest of this many, which keeps planning linear. */
#define WINDOW 256

/* A number that all outcomes share has been applied with the first, and need not be looked at. */
void drop_constant_slots(Sweep *sweep) {
  int count = sweep->slot_count, kept = 0;
  double *varies = sweep->mean;
  for (int s = 0; s < count; s++) {
    varies[s] = 0;
    for (int k = 1; k < sweep->outcomes && varies[s] == 0; k++) {
      varies[s] = sweep->numbers[(size_t)k * count + s] != sweep->numbers[s];
    }
  }
  size_t written = 0;
  for (size_t at = 0; at < (size_t)sweep->outcomes * count; at++) {
    sweep->numbers[written] = sweep->numbers[at];
    written += varies[at % count] != 0;
  }
  for (int s = 0; s < count; s++) {
    if (varies[s] != 0) {
      sweep->slots[kept++] = sweep->slots[s];
    }
  }
  sweep->slot_count = kept;
}

/* Returns the distance between two outcomes, or anything from `enough` up. */
static double distance(const Sweep *sweep, int first, int second, double enough) {
  const double *from = sweep->numbers + (size_t)first * sweep->slot_count;
  const double *to = sweep->numbers + (size_t)second * sweep->slot_count;
  double sum = 0;
  for (int s = 0; s < sweep->slot_count && sum < enough; s++) {
    sum += from[s] == to[s] ? 0 : smaller(magnitude(from[s] - to[s]), sweep->stage.loose);
  }
  return sum;
}

static void swap(int *tour, int first, int second) {
  int outcome = tour[first];
  tour[first] = tour[second];
  tour[second] = outcome;
}

/* Orders the outcomes from `from` up to `to`: from nearest neighbour to nearest, from the rim. */
void plan_tour(Sweep *sweep, int from, int to) {
  int *tour = sweep->tour, rim = from;
  double furthest = 0;
  for (int k = from; k < to; k++) {
    tour[k] = k;
    double far = distance(sweep, from, k, UNLIMITED);
    rim = far > furthest ? k : rim;
    furthest = larger(far, furthest);
  }
  swap(tour, from, rim);
  for (int next = from + 1; next < to - 1; next++) {
    int nearest = next;
    double least = UNLIMITED;
    for (int k = next; k < to && k < next + WINDOW; k++) {
      double far = distance(sweep, tour[next - 1], tour[k], least);
      nearest = far < least ? k : nearest;
      least = smaller(far, least);
    }
    swap(tour, next, nearest);
  }
}
