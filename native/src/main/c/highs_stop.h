/*
 * Carries a request to stop, which Java may make at any moment, into a run of HiGHS.
 *
 * HiGHS has an interrupt callback, but presolve, sub-MIPs and the LPs of a search only look at the
 * time limit, which they copy when they start. So HiGHS is given a clock of ours. During a run it
 * stands still, and after a request it leaps past the limit.
 *
 * HiGHS looks at that clock or calls back about once for each iteration of any LP. These ticks are
 * the same in every run, so they serve to count its work.
 */
#ifndef COPPICE_HIGHS_STOP_H
#define COPPICE_HIGHS_STOP_H

#include <jni.h>
#include <stdbool.h>
#include <stdint.h>

/* The time limit that goes with that clock. */
#define STANDING_LIMIT_SECONDS 1000

typedef struct Run {
  JNIEnv *env;
  jobject stop;
  /* A Highs.Listener or NULL, the last bound that it was told, and the ticks that it was not. */
  jobject listener;
  double bound;
  int64_t ticks;
  int64_t next_poll, seconds;
  bool stopped;
  /* The BooleanSupplier may run another instance. */
  struct Run *outer;
} Run;

void stop_link(JNIEnv *env);

/* Between these, the calling thread is in a run that the BooleanSupplier `stop` can end. */
void run_begin(Run *run, JNIEnv *env, jobject stop, jobject listener);
void run_end(Run *run);

/* Returns whether this thread is in a run that must end. Java is asked at most every 10 ms. */
bool run_is_stopped(void);

/* Counts a callback, and returns the run if it has a listener that still cares. */
Run *run_tick(void);

/* Tells a run's listener of a bound or NaN, and of a point unless that is NULL. */
void run_tell(Run *run, double bound, const double *point, int32_t columns);

/* Returns what HiGHS's clock must show on this thread, or 0 outside a run. */
int64_t run_seconds(void);

#endif
