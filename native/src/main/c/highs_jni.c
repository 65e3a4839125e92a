/* The native half of org.coppice.highs.Jni. Highs.java checks handles, lengths and indices. */
#include <jni.h>
#include <stdlib.h>

#include "highs_api.h"
#include "host_library.h"

#define UNUSED __attribute__((unused))
#define NATIVE(result, name, ...)                                     \
  JNIEXPORT result JNICALL Java_org_coppice_highs_Jni_##name(         \
      JNIEnv *env UNUSED, jclass owner UNUSED, __VA_ARGS__)

#define POLL_NANOSECONDS 10000000

typedef struct {
  void *highs;
  /* What the interrupt callback needs during a run. */
  JNIEnv *env;
  jobject stop;
  int64_t next_poll;
  int stopped;
} Instance;

static HighsApi api;
static JavaVM *machine;
static jmethodID stop_requested;

static Instance *instance_of(jlong handle) { return (Instance *)(intptr_t)handle; }

static void *highs_of(jlong handle) { return instance_of(handle)->highs; }

/* Pins Java arrays for one short HiGHS call, so that nothing is copied or allocated. */
typedef struct {
  JNIEnv *env;
  int count;
  int failed;
  jarray arrays[9];
  void *data[9];
} Pins;

static void *pin(Pins *pins, jarray array) {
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

static jint unpin(Pins *pins, jint status) {
  while (pins->count-- > 0) {
    (*pins->env)->ReleasePrimitiveArrayCritical(pins->env, pins->arrays[pins->count],
                                                pins->data[pins->count], 0);
  }
  return status;
}

#define CALL_PINNED(pins, call) unpin(&pins, pins.failed ? STATUS_ERROR : (call))

static int is_calling_thread(const Instance *instance) {
  void *env;
  return (*machine)->GetEnv(machine, &env, JNI_VERSION_1_8) == JNI_OK && env == instance->env;
}

/* HiGHS calls this at every iteration. Java is asked rarely, and only on its own thread. */
static void poll_stop(int type UNUSED, const char *message UNUSED, const void *out UNUSED,
                      CallbackIn *in, void *user) {
  Instance *instance = user;
  if (in == NULL || instance->stop == NULL) return;
  if (!instance->stopped && monotonic_nanoseconds() >= instance->next_poll &&
      is_calling_thread(instance)) {
    JNIEnv *env = instance->env;
    jboolean requested = (*env)->CallBooleanMethod(env, instance->stop, stop_requested);
    instance->stopped = (*env)->ExceptionCheck(env) || requested;
    instance->next_poll = monotonic_nanoseconds() + POLL_NANOSECONDS;
  }
  in->user_interrupt = instance->stopped;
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
  (*env)->GetJavaVM(env, &machine);
  jclass supplier = (*env)->FindClass(env, "java/util/function/BooleanSupplier");
  if (supplier != NULL) stop_requested = (*env)->GetMethodID(env, supplier, "getAsBoolean", "()Z");
  return NULL;
}

JNIEXPORT jstring JNICALL Java_org_coppice_highs_Jni_version(JNIEnv *env, jclass owner UNUSED) {
  return (*env)->NewStringUTF(env, api.version());
}

JNIEXPORT jlong JNICALL Java_org_coppice_highs_Jni_create(JNIEnv *env UNUSED, jclass owner UNUSED) {
  Instance *instance = calloc(1, sizeof(Instance));
  if (instance == NULL) return 0;
  instance->highs = api.create();
  api.setBoolOptionValue(instance->highs, "output_flag", 0);
  api.setCallback(instance->highs, poll_stop, instance);
  api.startCallback(instance->highs, SIMPLEX_INTERRUPT);
  api.startCallback(instance->highs, IPM_INTERRUPT);
  api.startCallback(instance->highs, MIP_INTERRUPT);
  return (jlong)(intptr_t)instance;
}

NATIVE(void, destroy, jlong handle) {
  api.destroy(highs_of(handle));
  free(instance_of(handle));
}

/* Returns the option's type, or STATUS_ERROR if there is no such option. */
NATIVE(jint, optionType, jlong handle, jstring name) {
  const char *text = (*env)->GetStringUTFChars(env, name, NULL);
  if (text == NULL) return STATUS_ERROR;
  int32_t type;
  if (api.getOptionType(highs_of(handle), text, &type) == STATUS_ERROR) type = STATUS_ERROR;
  (*env)->ReleaseStringUTFChars(env, name, text);
  return type;
}

NATIVE(jint, setNumberOption, jlong handle, jstring name, jboolean integer, jdouble value) {
  const char *text = (*env)->GetStringUTFChars(env, name, NULL);
  if (text == NULL) return STATUS_ERROR;
  jint status = integer ? api.setIntOptionValue(highs_of(handle), text, (int32_t)value)
                        : api.setDoubleOptionValue(highs_of(handle), text, value);
  (*env)->ReleaseStringUTFChars(env, name, text);
  return status;
}

NATIVE(jint, setTextOption, jlong handle, jstring name, jstring value) {
  const char *name_text = (*env)->GetStringUTFChars(env, name, NULL);
  if (name_text == NULL) return STATUS_ERROR;
  const char *value_text = (*env)->GetStringUTFChars(env, value, NULL);
  jint status = STATUS_ERROR;
  if (value_text != NULL) {
    status = api.setStringOptionValue(highs_of(handle), name_text, value_text);
    (*env)->ReleaseStringUTFChars(env, value, value_text);
  }
  (*env)->ReleaseStringUTFChars(env, name, name_text);
  return status;
}

NATIVE(jint, passModel, jlong handle, jint columns, jint rows, jdoubleArray cost,
       jdoubleArray lower, jdoubleArray upper, jdoubleArray row_lower, jdoubleArray row_upper,
       jintArray start, jintArray index, jdoubleArray value) {
  Pins pins = {.env = env};
  double *c = pin(&pins, cost), *l = pin(&pins, lower), *u = pin(&pins, upper);
  double *rl = pin(&pins, row_lower), *ru = pin(&pins, row_upper), *v = pin(&pins, value);
  int32_t *s = pin(&pins, start), *i = pin(&pins, index);
  return CALL_PINNED(pins, api.passMip(highs_of(handle), columns, rows, s[rows], ROW_WISE, MINIMIZE,
                                       0.0, c, l, u, rl, ru, s, i, v, NULL));
}

NATIVE(jint, columnCount, jlong handle) { return api.getNumCol(highs_of(handle)); }

NATIVE(jint, rowCount, jlong handle) { return api.getNumRow(highs_of(handle)); }

NATIVE(jint, changeBounds, jlong handle, jboolean of_rows, jint count, jintArray set,
       jdoubleArray lower, jdoubleArray upper) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  double *l = pin(&pins, lower), *u = pin(&pins, upper);
  return CALL_PINNED(pins, (of_rows ? api.changeRowsBoundsBySet : api.changeColsBoundsBySet)(
                               highs_of(handle), count, s, l, u));
}

NATIVE(jint, changeCosts, jlong handle, jint count, jintArray set, jdoubleArray cost) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  double *c = pin(&pins, cost);
  return CALL_PINNED(pins, api.changeColsCostBySet(highs_of(handle), count, s, c));
}

NATIVE(jint, changeIntegrality, jlong handle, jint count, jintArray set, jintArray kinds) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set), *k = pin(&pins, kinds);
  return CALL_PINNED(pins, api.changeColsIntegralityBySet(highs_of(handle), count, s, k));
}

NATIVE(jint, changeCoefficient, jlong handle, jint row, jint column, jdouble value) {
  return api.changeCoeff(highs_of(handle), row, column, value);
}

NATIVE(jint, addRows, jlong handle, jint count, jdoubleArray lower, jdoubleArray upper,
       jintArray start, jintArray index, jdoubleArray value) {
  Pins pins = {.env = env};
  double *l = pin(&pins, lower), *u = pin(&pins, upper), *v = pin(&pins, value);
  int32_t *s = pin(&pins, start), *i = pin(&pins, index);
  return CALL_PINNED(pins, api.addRows(highs_of(handle), count, l, u, s[count], s, i, v));
}

NATIVE(jint, deleteRows, jlong handle, jint count, jintArray set) {
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, set);
  return CALL_PINNED(pins, api.deleteRowsBySet(highs_of(handle), count, s));
}

/* Returns the model status, or STATUS_ERROR. */
NATIVE(jint, run, jlong handle, jobject stop) {
  Instance *instance = instance_of(handle);
  instance->env = env;
  instance->stop = stop;
  instance->next_poll = monotonic_nanoseconds() + POLL_NANOSECONDS;
  instance->stopped = 0;
  jint status = api.run(instance->highs);
  instance->stop = NULL;
  return status == STATUS_ERROR ? STATUS_ERROR : api.getModelStatus(instance->highs);
}

NATIVE(jint, clearSolver, jlong handle) { return api.clearSolver(highs_of(handle)); }

NATIVE(jdouble, objective, jlong handle) { return api.getObjectiveValue(highs_of(handle)); }

NATIVE(jdouble, mipBound, jlong handle) {
  double bound = -__builtin_inf();
  api.getDoubleInfoValue(highs_of(handle), "mip_dual_bound", &bound);
  return bound;
}

NATIVE(jint, readSolution, jlong handle, jdoubleArray primal, jdoubleArray activity,
       jdoubleArray duals) {
  Pins pins = {.env = env};
  double *p = pin(&pins, primal), *a = pin(&pins, activity), *d = pin(&pins, duals);
  return CALL_PINNED(pins, api.getSolution(highs_of(handle), p, NULL, a, d));
}

/* One array holds the columns' statuses, then the rows'. */
NATIVE(jint, transferBasis, jlong handle, jboolean into_highs, jintArray statuses) {
  void *highs = highs_of(handle);
  int32_t columns = api.getNumCol(highs);
  Pins pins = {.env = env};
  int32_t *s = pin(&pins, statuses);
  return CALL_PINNED(pins, into_highs ? api.setBasis(highs, s, s + columns)
                                      : api.getBasis(highs, s, s + columns));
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
  return CALL_PINNED(pins, read_inverse(highs_of(handle), count, s, b, i));
}
