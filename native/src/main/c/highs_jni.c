/* The native half of org.coppice.highs.Jni. Highs.java checks handles, lengths and indices. */
#include <jni.h>
#include <stdlib.h>
#include <string.h>

#include "highs_api.h"
#include "highs_stop.h"
#include "host_library.h"
#include "trap.h"

#define UNUSED __attribute__((unused))
#define NATIVE(result, name, ...)                                     \
  JNIEXPORT result JNICALL Java_org_coppice_highs_Jni_##name(         \
      JNIEnv *env UNUSED, jclass owner UNUSED, __VA_ARGS__)

typedef struct {
  void *highs;
  /* The type of the exception that HiGHS threw, after which `highs` is gone. Or NULL. */
  const char *thrown;
  /* Those of the last run that no listener has heard of. */
  int64_t ticks;
} Instance;

static HighsApi api;

static Instance *instance_of(jlong handle) { return (Instance *)(intptr_t)handle; }

static void destroy_highs(Instance *instance) {
  const char *ignored UNUSED;
  if (instance->highs != NULL) TRAP(ignored, api.destroy(instance->highs));
  instance->highs = NULL;
}

/* An exception leaves an edit or a solve half done, so the instance's memory is freed at once. */
static void throw_in_java(JNIEnv *env, Instance *instance) {
  destroy_highs(instance);
  if ((*env)->ExceptionCheck(env)) return;
  int memory = strstr(instance->thrown, "bad_alloc") != NULL;
  char message[200] = "no native memory for HiGHS";
  if (!memory) {
    strcpy(message, "HiGHS threw a C++ exception of the type ");
    strncat(message, instance->thrown, sizeof message - strlen(message) - 1);
  }
  jclass type = (*env)->FindClass(
      env, memory ? "java/lang/OutOfMemoryError" : "org/coppice/highs/HighsException");
  if (type != NULL) (*env)->ThrowNew(env, type, message);
}

/*
 * Every call into HiGHS goes through here. The expression finds the instance as `highs`, and is
 * evaluated only if `ready`. Then `release` runs, since a thread that pins arrays may not throw.
 * An instance that has thrown throws the same from then on, so no cleanup hides the reason.
 */
#define CALL_IF(ready, expression, release)                                           \
  ({                                                                                  \
    Instance *const volatile called = instance_of(handle);                            \
    void *highs = called->highs;                                                      \
    volatile __typeof__(expression) result = STATUS_ERROR;                            \
    if (called->thrown == NULL && (ready)) TRAP(called->thrown, result = expression); \
    release;                                                                          \
    if (called->thrown != NULL) throw_in_java(env, called);                           \
    result;                                                                           \
  })

#define CALL(expression) CALL_IF(1, expression, (void)0)

/* Pins Java arrays for one short HiGHS call, so that nothing is copied or allocated. */
typedef struct {
  JNIEnv *env;
  int count;
  int failed;
  jarray arrays[9];
  void *data[9];
} Pins;

/* Not inlined, since its variables would then have to outlive a jump to a trap. */
__attribute__((noinline)) static void *pin(Pins *pins, jarray array) {
  if (array == NULL || pins->failed) return NULL;
  void *data = (*pins->env)->GetPrimitiveArrayCritical(pins->env, array, NULL);
  if (data == NULL) {
    pins->failed = 1;
    return NULL;
  }
  pins->arrays[pins->count] = array;
  pins->data[pins->count++] = data;
  return data;
}

static void unpin(Pins *pins) {
  while (pins->count-- > 0) {
    (*pins->env)->ReleasePrimitiveArrayCritical(pins->env, pins->arrays[pins->count],
                                                pins->data[pins->count], 0);
  }
}

#define CALL_PINNED(pins, expression) CALL_IF(!pins.failed, expression, unpin(&pins))

/* HiGHS calls this at every iteration of an LP, and between the nodes of a search. */
static void call_back(int type, const char *message UNUSED, const void *out, CallbackIn *in,
                      void *highs) {
  Run *heard = run_tick();
  /* The layout of `out` differs between versions, so its fields are asked for by name. */
  if (heard != NULL && type == MIP_INTERRUPT) {
    const double *bound = api.getCallbackDataOutItem(out, "mip_dual_bound");
    if (bound != NULL && *bound > heard->bound) run_tell(heard, heard->bound = *bound, NULL, 0);
  } else if (heard != NULL && type == MIP_IMPROVING_SOLUTION) {
    const double *point = api.getCallbackDataOutItem(out, "mip_solution");
    run_tell(heard, __builtin_nan(""), point, api.getNumCol(highs));
  }
  if (in != NULL && type != MIP_IMPROVING_SOLUTION) in->user_interrupt = run_is_stopped();
}

/* Returns null on success, or else the reason. */
NATIVE(jstring, link, jstring path) {
  jstring reason = NULL;
  void *library = open_library(env, path, &reason);
  if (library == NULL) return reason;

#define LINK_FUNCTION(result, name, parameters)                           \
  api.name = (result(*) parameters)find_function(library, "Highs_" #name); \
  if (api.name == NULL) return (*env)->NewStringUTF(env, "it has no function Highs_" #name);
  HIGHS_FUNCTIONS(LINK_FUNCTION)

  if (api.getSizeofHighsInt(NULL) != sizeof(int32_t)) {
    return (*env)->NewStringUTF(env, "it was built with 64-bit indices");
  }
  trap_link(library);
  stop_link(env);
  return NULL;
}

JNIEXPORT jstring JNICALL Java_org_coppice_highs_Jni_version(JNIEnv *env, jclass owner UNUSED) {
  return (*env)->NewStringUTF(env, api.version());
}

static void open_highs(Instance *instance) {
  void *highs = instance->highs = api.create();
  api.setBoolOptionValue(highs, "output_flag", 0);
  /* No trap could catch what a thread of HiGHS's own throws. */
  api.setIntOptionValue(highs, "threads", 1);
  if (clock_is_replaced()) api.setDoubleOptionValue(highs, "time_limit", STANDING_LIMIT_SECONDS);
  api.setCallback(highs, call_back, highs);
  api.startCallback(highs, SIMPLEX_INTERRUPT);
  api.startCallback(highs, IPM_INTERRUPT);
  api.startCallback(highs, MIP_INTERRUPT);
  api.startCallback(highs, MIP_IMPROVING_SOLUTION);
}

JNIEXPORT jlong JNICALL Java_org_coppice_highs_Jni_create(JNIEnv *env, jclass owner UNUSED) {
  Instance *volatile instance = calloc(1, sizeof(Instance));
  if (instance == NULL) return 0;
  TRAP(instance->thrown, open_highs(instance));
  if (instance->thrown == NULL) return (jlong)(intptr_t)instance;
  throw_in_java(env, instance);
  free(instance);
  return 0;
}

NATIVE(void, destroy, jlong handle) {
  destroy_highs(instance_of(handle));
  free(instance_of(handle));
}

static const char *text_of(JNIEnv *env, jstring string) {
  return (*env)->ExceptionCheck(env) ? NULL : (*env)->GetStringUTFChars(env, string, NULL);
}

static void release_text(JNIEnv *env, jstring string, const char *text) {
  if (text != NULL) (*env)->ReleaseStringUTFChars(env, string, text);
}

static jint option_type(void *highs, const char *name) {
  int32_t type;
  return api.getOptionType(highs, name, &type) == STATUS_ERROR ? STATUS_ERROR : type;
}

/* Returns the option's type, or STATUS_ERROR if there is no such option. */
NATIVE(jint, optionType, jlong handle, jstring name) {
  const char *text = text_of(env, name);
  return CALL_IF(text, option_type(highs, text), release_text(env, name, text));
}

NATIVE(jint, setNumberOption, jlong handle, jstring name, jboolean integer, jdouble value) {
  const char *text = text_of(env, name);
  return CALL_IF(text,
                 integer ? api.setIntOptionValue(highs, text, (int32_t)value)
                         : api.setDoubleOptionValue(highs, text, value),
                 release_text(env, name, text));
}

NATIVE(jint, setTextOption, jlong handle, jstring name, jstring value) {
  const char *name_text = text_of(env, name), *value_text = text_of(env, value);
  return CALL_IF(name_text && value_text, api.setStringOptionValue(highs, name_text, value_text),
                 (release_text(env, value, value_text), release_text(env, name, name_text)));
}

NATIVE(jint, passModel, jlong handle, jint columns, jint rows, jdoubleArray cost,
       jdoubleArray lower, jdoubleArray upper, jdoubleArray row_lower, jdoubleArray row_upper,
       jintArray start, jintArray index, jdoubleArray value) {
  Pins pins = {.env = env};
  double *c = pin(&pins, cost), *l = pin(&pins, lower), *u = pin(&pins, upper);
  double *rl = pin(&pins, row_lower), *ru = pin(&pins, row_upper), *v = pin(&pins, value);
  int32_t *s = pin(&pins, start), *i = pin(&pins, index);
  return CALL_PINNED(pins, api.passMip(highs, columns, rows, s[rows], ROW_WISE, MINIMIZE, 0.0, c, l,
                                       u, rl, ru, s, i, v, NULL));
}

NATIVE(jint, columnCount, jlong handle) { return CALL(api.getNumCol(highs)); }

NATIVE(jint, rowCount, jlong handle) { return CALL(api.getNumRow(highs)); }

NATIVE(jint, changeBounds, jlong handle, jboolean of_rows, jint count, jintArray set,
       jdoubleArray lower, jdoubleArray upper) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  double *l = pin(&pins, lower), *u = pin(&pins, upper);
  return CALL_PINNED(pins, (of_rows ? api.changeRowsBoundsBySet : api.changeColsBoundsBySet)(
                               highs, count, s, l, u));
}

NATIVE(jint, changeCosts, jlong handle, jint count, jintArray set, jdoubleArray cost) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  double *c = pin(&pins, cost);
  return CALL_PINNED(pins, api.changeColsCostBySet(highs, count, s, c));
}

NATIVE(jint, changeIntegrality, jlong handle, jint count, jintArray set, jintArray kinds) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set), *k = pin(&pins, kinds);
  return CALL_PINNED(pins, api.changeColsIntegralityBySet(highs, count, s, k));
}

NATIVE(jint, changeCoefficient, jlong handle, jint row, jint column, jdouble value) {
  return CALL(api.changeCoeff(highs, row, column, value));
}

NATIVE(jint, addRows, jlong handle, jint count, jdoubleArray lower, jdoubleArray upper,
       jintArray start, jintArray index, jdoubleArray value) {
  Pins pins = {.env = env};
  double *l = pin(&pins, lower), *u = pin(&pins, upper), *v = pin(&pins, value);
  int32_t *s = pin(&pins, start), *i = pin(&pins, index);
  return CALL_PINNED(pins, api.addRows(highs, count, l, u, s[count], s, i, v));
}

NATIVE(jint, deleteRows, jlong handle, jint count, jintArray set) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  return CALL_PINNED(pins, api.deleteRowsBySet(highs, count, s));
}

static jint run_highs(void *highs, const Run *run) {
  int32_t status = api.run(highs), model_status = api.getModelStatus(highs);
  if (model_status == MEMORY_LIMIT) return model_status;
  if (!run->stopped) return status == STATUS_ERROR ? STATUS_ERROR : model_status;
  /* The leaps would count against the next run. A verdict may rest on an LP that was cut short. */
  api.zeroAllClocks(highs);
  return INTERRUPTED;
}

/* Returns the model status, or STATUS_ERROR. */
NATIVE(jint, run, jlong handle, jobject stop, jobject listener) {
  Run run;
  run_begin(&run, env, stop, listener);
  jint status = CALL(run_highs(highs, &run));
  run_end(&run);
  instance_of(handle)->ticks = run.ticks;
  if (status == MEMORY_LIMIT) {
    /* HiGHS has caught this one itself. */
    instance_of(handle)->thrown = "bad_alloc";
    throw_in_java(env, instance_of(handle));
  }
  return status;
}

NATIVE(jlong, ticks, jlong handle) { return instance_of(handle)->ticks; }

NATIVE(jint, clearSolver, jlong handle) { return CALL(api.clearSolver(highs)); }

NATIVE(jdouble, objective, jlong handle) { return CALL(api.getObjectiveValue(highs)); }

static double mip_bound(void *highs) {
  double bound = -__builtin_inf();
  api.getDoubleInfoValue(highs, "mip_dual_bound", &bound);
  return bound;
}

NATIVE(jdouble, mipBound, jlong handle) { return CALL(mip_bound(highs)); }

NATIVE(jint, readSolution, jlong handle, jdoubleArray primal, jdoubleArray activity,
       jdoubleArray duals) {
  Pins pins = {.env = env};
  double *p = pin(&pins, primal), *a = pin(&pins, activity), *d = pin(&pins, duals);
  return CALL_PINNED(pins, api.getSolution(highs, p, NULL, a, d));
}

/* One array holds the columns' statuses, then the rows'. */
NATIVE(jint, transferBasis, jlong handle, jboolean into_highs, jintArray statuses) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, statuses);
  return CALL_PINNED(pins, into_highs ? api.setBasis(highs, s, s + api.getNumCol(highs))
                                      : api.getBasis(highs, s, s + api.getNumCol(highs)));
}

/* Without a factorisation, as after interior point, getBasisInverseCol fails cleanly but
 * getBasicVariables crashes. So at least one column is read first. */
static jint read_inverse(void *highs, int32_t count, const int32_t *set, int32_t *basic,
                         double *inverse) {
  size_t rows = (size_t)api.getNumRow(highs);
  for (int32_t k = 0; k < count; k++) {
    if (api.getBasisInverseCol(highs, set[k], inverse + k * rows, NULL, NULL) == STATUS_ERROR) {
      return STATUS_ERROR;
    }
  }
  return count > 0 ? api.getBasicVariables(highs, basic) : STATUS_ERROR;
}

NATIVE(jint, readInverse, jlong handle, jint count, jintArray set, jintArray basic,
       jdoubleArray inverse) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set), *b = pin(&pins, basic);
  double *i = pin(&pins, inverse);
  return CALL_PINNED(pins, read_inverse(highs, count, s, b, i));
}
