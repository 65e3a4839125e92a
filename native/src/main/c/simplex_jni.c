/* The entry points of org.coppice.simplex.Jni. The Java side has checked every length and index. */
#include "simplex_jni.h"

#include "simplex.h"

/* The statuses of a basis are numbered as in HiGHS, so that either can start from the other's. */
enum { SHARED_LOWER, SHARED_BASIC, SHARED_UPPER, SHARED_ZERO };

ENTRY(jlong, create)(CALL, jint n, jint m, jdoubleArray costs, jdoubleArray lowers,
                     jdoubleArray uppers, jintArray starts, jintArray columns, jdoubleArray values) {
  double *cost = PIN(costs), *lower = PIN(lowers), *upper = PIN(uppers), *value = PIN(values);
  int *start = PIN(starts), *column = PIN(columns);
  Simplex *lp = cost && lower && upper && value && start && column
                    ? simplex_new(n, m, cost, lower, upper, start, column, value)
                    : NULL;
  UNPIN(columns, column);
  UNPIN(starts, start);
  UNPIN(values, value);
  UNPIN(uppers, upper);
  UNPIN(lowers, lower);
  UNPIN(costs, cost);
  return HANDLE(lp);
}

ENTRY(void, destroy)(CALL, jlong handle) { simplex_free(POINTER(Simplex, handle)); }

ENTRY(void, setBounds)(CALL, jlong handle, jint variable, jdouble lower, jdouble upper) {
  simplex_set_bounds(POINTER(Simplex, handle), variable, lower, upper);
}

ENTRY(void, setCost)(CALL, jlong handle, jint column, jdouble cost) {
  simplex_set_cost(POINTER(Simplex, handle), column, cost);
}

ENTRY(jboolean, setEntry)(CALL, jlong handle, jint row, jint column, jdouble value) {
  return simplex_set_entry(POINTER(Simplex, handle), row, column, value);
}

ENTRY(jboolean, addRow)(CALL, jlong handle, jdouble lower, jdouble upper, jint from, jint to,
                        jintArray columns, jdoubleArray values) {
  int *column = PIN(columns);
  double *value = PIN(values);
  bool added = column && value &&
               simplex_add_row(POINTER(Simplex, handle), lower, upper, to - from, column + from,
                               value + from);
  UNPIN(values, value);
  UNPIN(columns, column);
  return added;
}

ENTRY(jboolean, deleteRows)(CALL, jlong handle, jint count, jintArray rows) {
  int *row = PIN(rows);
  bool deleted = row && simplex_delete_rows(POINTER(Simplex, handle), count, row);
  UNPIN(rows, row);
  return deleted;
}

bool ask_java(void *caller) {
  JNIEnv *env = ((Caller *)caller)->env;
  jobject stop = ((Caller *)caller)->stop;
  jclass type = (*env)->GetObjectClass(env, stop);
  jmethodID method = (*env)->GetMethodID(env, type, "getAsBoolean", "()Z");
  (*env)->DeleteLocalRef(env, type);
  bool stops = method == NULL || (*env)->CallBooleanMethod(env, stop, method);
  return (*env)->ExceptionCheck(env) || stops;
}

/* Returns the optimal value, or NaN. */
ENTRY(jdouble, solve)(CALL, jlong handle, jobject stop, jdoubleArray primal, jdoubleArray activities,
                      jdoubleArray duals) {
  Simplex *lp = POINTER(Simplex, handle);
  Caller caller = {env, stop};
  start_work(lp, ask_java, &caller);
  bool crossed = false;
  for (int j = 0; j < lp->n + lp->m; j++) {
    crossed |= !(lp->lower[j] <= lp->upper[j]);
  }
  if (crossed || simplex_solve(lp) != OPTIMAL || lp->stopped) {
    return __builtin_nan("");
  }
  (*env)->SetDoubleArrayRegion(env, primal, 0, lp->n, lp->x);
  (*env)->SetDoubleArrayRegion(env, activities, 0, lp->m, lp->activity);
  (*env)->SetDoubleArrayRegion(env, duals, 0, lp->m, lp->reduced + lp->n);
  return lp->objective;
}

ENTRY(jdouble, bound)(CALL, jlong handle) { return POINTER(Simplex, handle)->bound; }

ENTRY(jlong, work)(CALL, jlong handle) { return POINTER(Simplex, handle)->work; }

ENTRY(void, readBasis)(CALL, jlong handle, jintArray statuses) {
  Simplex *lp = POINTER(Simplex, handle);
  int *shared = PIN(statuses);
  if (shared != NULL) {
    for (int j = 0; j < lp->n + lp->m; j++) {
      int own = lp->status[j];
      shared[j] = own == BASIC      ? SHARED_BASIC
                  : own == AT_UPPER ? SHARED_UPPER
                  : own == FREE     ? SHARED_ZERO
                                    : SHARED_LOWER;
    }
    (*env)->ReleasePrimitiveArrayCritical(env, statuses, shared, 0);
  }
}

/* Any statuses will do: inverting repairs what is not a basis. */
ENTRY(void, setBasis)(CALL, jlong handle, jintArray statuses) {
  Simplex *lp = POINTER(Simplex, handle);
  int *shared = PIN(statuses);
  for (int j = 0; j < lp->n + lp->m && shared != NULL; j++) {
    lp->status[j] = shared[j] == SHARED_BASIC   ? BASIC
                    : shared[j] == SHARED_UPPER ? AT_UPPER
                                                : AT_LOWER;
  }
  UNPIN(statuses, shared);
  lp->stale_inverse = true;
}

ENTRY(jint, entryCount)(CALL, jlong handle) {
  Simplex *lp = POINTER(Simplex, handle);
  return lp->row_start[lp->m];
}

ENTRY(void, readModel)(CALL, jlong handle, jdoubleArray cost, jdoubleArray lower,
                       jdoubleArray upper, jintArray start, jintArray column, jdoubleArray value) {
  Simplex *lp = POINTER(Simplex, handle);
  (*env)->SetDoubleArrayRegion(env, cost, 0, lp->n, lp->cost);
  (*env)->SetDoubleArrayRegion(env, lower, 0, lp->n + lp->m, lp->lower);
  (*env)->SetDoubleArrayRegion(env, upper, 0, lp->n + lp->m, lp->upper);
  (*env)->SetIntArrayRegion(env, start, 0, lp->m + 1, (jint *)lp->row_start);
  (*env)->SetIntArrayRegion(env, column, 0, lp->row_start[lp->m], (jint *)lp->row_column);
  (*env)->SetDoubleArrayRegion(env, value, 0, lp->row_start[lp->m], lp->row_value);
}

ALWAYS_INLINE void add_two_body(double *sums, double a, const double *first, double b,
                                const double *second, int count) {
  int k = 0;
  for (; k + LANES <= count; k += LANES) {
    *(Vector *)(sums + k) += a * *(const Vector *)(first + k) + b * *(const Vector *)(second + k);
  }
  for (; k < count; k++) {
    sums[k] += a * first[k] + b * second[k];
  }
}
VECTORIZED(add_two,
           (double *sums, double a, const double *first, double b, const double *second, int count),
           (sums, a, first, b, second, count))

ENTRY(jboolean, addTwo)(CALL, jdoubleArray sums, jdouble a, jdoubleArray firsts, jdouble b,
                        jdoubleArray seconds, jint from, jint to) {
  double *sum = PIN(sums), *first = PIN(firsts), *second = PIN(seconds);
  bool pinned = sum && first && second;
  if (pinned) {
    add_two(sum + from, a, first + from, b, second + from, to - from);
  }
  UNPIN(seconds, second);
  UNPIN(firsts, first);
  UNPIN_CHANGED(sums, sum);
  return pinned;
}
