/* The entry points for screens and tableaux. The Java side has checked every length and index. */
#include "simplex_jni.h"
#include "tableau.h"

ENTRY(jlong, createScreen)(CALL, jdoubleArray origins) {
  int dimension = (*env)->GetArrayLength(env, origins);
  double *origin = PIN(origins);
  Screen *screen = origin ? screen_new(dimension, origin) : NULL;
  UNPIN(origins, origin);
  return HANDLE(screen);
}

ENTRY(void, destroyScreen)(CALL, jlong handle) { screen_free(POINTER(Screen, handle)); }

ENTRY(jboolean, setFunction)(CALL, jlong handle, jint member, jint shelf, jint tag,
                             jdouble intercept, jdoubleArray slopes) {
  double *slope = PIN(slopes);
  bool set = slope && screen_set(POINTER(Screen, handle), member, shelf, tag, intercept, slope);
  UNPIN(slopes, slope);
  return set;
}

ENTRY(jdouble, readFunction)(CALL, jlong handle, jint member, jdoubleArray slope) {
  const Screen *screen = POINTER(Screen, handle);
  (*env)->SetDoubleArrayRegion(env, slope, 0, screen->dimension, screen_row(screen, member));
  return screen_row(screen, member)[screen->dimension];
}

ENTRY(jboolean, retainFunctions)(CALL, jlong handle, jintArray members) {
  int count = (*env)->GetArrayLength(env, members), *member = PIN(members);
  bool retained = member && screen_retain(POINTER(Screen, handle), count, member);
  UNPIN(members, member);
  return retained;
}

ENTRY(jboolean, searchScreen)(CALL, jlong handle, jlong shelves, jdoubleArray points,
                              jintArray finalists) {
  const Screen *screen = POINTER(Screen, handle);
  Offsets offsets = {.coordinates = aligned_resize(NULL, 0, screen->dimension * sizeof(int)),
                     .offsets = aligned_resize(NULL, 0, screen->dimension * sizeof(float))};
  double *point = PIN(points);
  bool ready = point && offsets.coordinates && offsets.offsets;
  if (ready) {
    screen_offsets(screen, point, &offsets);
  }
  UNPIN(points, point);
  if (ready) {
    Finalists found;
    for (int p = 0; p < PLACES; p++) {
      found.values[p] = -__builtin_inff();
      found.members[p] = -1;
    }
    screen_search(screen, (uint64_t)shelves, &offsets, &found);
    (*env)->SetIntArrayRegion(env, finalists, 0, PLACES, (jint *)found.members);
  }
  aligned_free(offsets.coordinates);
  aligned_free(offsets.offsets);
  return ready;
}

/* The cells' means are the first half of the moves. `tags` goes on with the table by tag. */
ENTRY(jboolean, assignFunctions)(CALL, jlong handle, jdoubleArray points, jint first, jint open,
                                 jintArray starts, jintArray coordinates, jfloatArray amounts,
                                 jintArray tags, jintArray choices) {
  int count = (*env)->GetArrayLength(env, choices);
  int mask = (*env)->GetArrayLength(env, tags) - count - 1;
  double *point = PIN(points);
  int *start = PIN(starts), *coordinate = PIN(coordinates), *tag = PIN(tags), *chosen = PIN(choices);
  float *amount = PIN(amounts);
  bool done = point && start && coordinate && amount && tag && chosen;
  if (done) {
    Moves means = {start, coordinate, amount}, typical = {start + count, coordinate, amount};
    Cells cells = {count, first, open, means, typical, tag, tag + count, mask};
    done = screen_assign(POINTER(Screen, handle), point, &cells, chosen);
  }
  UNPIN(amounts, amount);
  UNPIN_CHANGED(choices, chosen);
  UNPIN(tags, tag);
  UNPIN(coordinates, coordinate);
  UNPIN(starts, start);
  UNPIN(points, point);
  return done;
}

ENTRY(jboolean, blendFunctions)(CALL, jlong handle, jintArray members, jdoubleArray weights,
                                jdoubleArray sums) {
  int count = (*env)->GetArrayLength(env, members), *member = PIN(members);
  double *weight = PIN(weights), *sum = PIN(sums);
  if (member && weight && sum) {
    screen_blend(POINTER(Screen, handle), count, member, weight, sum);
  }
  UNPIN_CHANGED(sums, sum);
  UNPIN(weights, weight);
  UNPIN(members, member);
  return member && weight && sum;
}

ENTRY(jlong, createTableau)(CALL, jint columns, jdoubleArray lowers, jdoubleArray uppers,
                            jintArray outgoings) {
  int variables = (*env)->GetArrayLength(env, lowers);
  int dimension = (*env)->GetArrayLength(env, outgoings), *outgoing = PIN(outgoings);
  double *lower = PIN(lowers), *upper = PIN(uppers);
  Tableau *tableau = outgoing && lower && upper
                         ? tableau_new(variables, columns, lower, upper, dimension, outgoing)
                         : NULL;
  UNPIN(uppers, upper);
  UNPIN(lowers, lower);
  UNPIN(outgoings, outgoing);
  return HANDLE(tableau);
}

ENTRY(void, destroyTableau)(CALL, jlong handle) { tableau_free(POINTER(Tableau, handle)); }

ENTRY(jboolean, startTableau)(CALL, jlong handle, jintArray orders, jdoubleArray entries) {
  int *order = PIN(orders);
  double *entry = PIN(entries);
  if (order && entry) {
    tableau_start(POINTER(Tableau, handle), order, entry);
  }
  UNPIN(entries, entry);
  UNPIN(orders, order);
  return order && entry;
}

/* Returns the number of cuts that the optimum rests on, or -1. */
ENTRY(jint, solveTableau)(CALL, jlong handle, jlong screen, jlong shelves, jdoubleArray point,
                          jdouble tolerance, jintArray hints, jdoubleArray answer,
                          jintArray resting) {
  Tableau *t = POINTER(Tableau, handle);
  int hinted = (*env)->GetArrayLength(env, hints);
  t->candidate_count = hinted < MOST_CANDIDATES / 2 ? hinted : MOST_CANDIDATES / 2;
  (*env)->GetIntArrayRegion(env, hints, 0, t->candidate_count, (jint *)t->candidates);
  (*env)->GetDoubleArrayRegion(env, point, 0, t->variables + t->dimension, t->exchange);
  Question question = {POINTER(Screen, screen), (uint64_t)shelves, t->exchange, tolerance};
  bool solved;
  tableau_solve(t, &question, &solved);
  if (!solved) {
    return -1;
  }
  int count = tableau_read(t, question.cuts, t->exchange, t->resting);
  (*env)->SetDoubleArrayRegion(env, answer, 0, 2 * t->variables + t->dimension + 2, t->exchange);
  (*env)->SetIntArrayRegion(env, resting, 0, count, (jint *)t->resting);
  return count;
}
