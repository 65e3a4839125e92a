#include "highs_stop.h"

#include <stddef.h>

#include "host_library.h"

#define POLL_NANOSECONDS 10000000

static jmethodID stop_requested;
static _Thread_local Run *current;

void stop_link(JNIEnv *env) {
  jclass supplier = (*env)->FindClass(env, "java/util/function/BooleanSupplier");
  if (supplier != NULL) stop_requested = (*env)->GetMethodID(env, supplier, "getAsBoolean", "()Z");
}

void run_begin(Run *run, JNIEnv *env, jobject stop) {
  *run = (Run){.env = env,
               .stop = stop,
               .next_poll = monotonic_nanoseconds() + POLL_NANOSECONDS,
               .seconds = 1,
               .outer = current};
  current = run;
}

void run_end(Run *run) { current = run->outer; }

static Run *polled(void) {
  Run *run = current;
  if (run == NULL || monotonic_nanoseconds() < run->next_poll) return run;
  if (!run->stopped) {
    JNIEnv *env = run->env;
    jboolean requested = (*env)->CallBooleanMethod(env, run->stop, stop_requested);
    run->stopped = (*env)->ExceptionCheck(env) || requested;
  }
  /* The clock leaps again and again, since an LP that starts after a leap times itself afresh. */
  if (run->stopped) run->seconds += 2 * STANDING_LIMIT_SECONDS;
  run->next_poll = monotonic_nanoseconds() + POLL_NANOSECONDS;
  return run;
}

bool run_is_stopped(void) {
  const Run *run = polled();
  return run != NULL && run->stopped;
}

int64_t run_seconds(void) {
  const Run *run = polled();
  return run == NULL ? 0 : run->seconds;
}
