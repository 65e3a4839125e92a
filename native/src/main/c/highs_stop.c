#include "highs_stop.h"

#include <stddef.h>

#include "host_library.h"

#define POLL_NANOSECONDS 10000000

static jmethodID stop_requested, hear;
static _Thread_local Run *current;

void stop_link(JNIEnv *env) {
  jclass supplier = (*env)->FindClass(env, "java/util/function/BooleanSupplier");
  if (supplier != NULL) stop_requested = (*env)->GetMethodID(env, supplier, "getAsBoolean", "()Z");
  if (stop_requested == NULL) return;
  jclass listener = (*env)->FindClass(env, "org/coppice/highs/Highs$Listener");
  if (listener != NULL) hear = (*env)->GetMethodID(env, listener, "hear", "(JD[D)V");
}

void run_begin(Run *run, JNIEnv *env, jobject stop, jobject listener) {
  *run = (Run){.env = env,
               .stop = stop,
               .listener = listener,
               .bound = -__builtin_inf(),
               .next_poll = monotonic_nanoseconds() + POLL_NANOSECONDS,
               .seconds = 1,
               .outer = current};
  current = run;
}

void run_end(Run *run) { current = run->outer; }

void run_tell(Run *run, double bound, const double *point, int32_t columns) {
  JNIEnv *env = run->env;
  jdoubleArray copy = point == NULL ? NULL : (*env)->NewDoubleArray(env, columns);
  if (copy != NULL) (*env)->SetDoubleArrayRegion(env, copy, 0, columns, point);
  if (!(*env)->ExceptionCheck(env)) {
    (*env)->CallVoidMethod(env, run->listener, hear, (jlong)run->ticks, bound, copy);
  }
  run->ticks = 0;
  run->stopped = (*env)->ExceptionCheck(env);
  if (copy != NULL) (*env)->DeleteLocalRef(env, copy);
}

Run *run_tick(void) {
  Run *run = current;
  if (run != NULL) run->ticks++;
  return run == NULL || run->listener == NULL || run->stopped ? NULL : run;
}

static Run *polled(void) {
  Run *run = current;
  if (run == NULL || monotonic_nanoseconds() < run->next_poll) return run;
  if (!run->stopped && run->listener != NULL) run_tell(run, __builtin_nan(""), NULL, 0);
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
  run_tick();
  const Run *run = polled();
  return run == NULL ? 0 : run->seconds;
}
