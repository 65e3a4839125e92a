/* What the entry points of org.coppice.simplex.Jni have in common. */
#ifndef COPPICE_SIMPLEX_JNI_H
#define COPPICE_SIMPLEX_JNI_H

#include <jni.h>
#include <stdbool.h>
#include <stdint.h>

#define ENTRY(type, name) JNIEXPORT type JNICALL Java_org_coppice_simplex_Jni_##name
#define CALL JNIEnv *env __attribute__((unused)), jclass owner __attribute__((unused))
#define POINTER(type, handle) ((type *)(intptr_t)(handle))
#define HANDLE(pointer) ((jlong)(intptr_t)(pointer))

/* Arrays are pinned only for edits, which are short and call nothing in the JVM. */
#define PIN(array) (*env)->GetPrimitiveArrayCritical(env, array, NULL)
#define UNPIN(array, pointer)                                                                      \
  if (pointer != NULL)                                                                             \
  (*env)->ReleasePrimitiveArrayCritical(env, array, pointer, JNI_ABORT)
#define UNPIN_CHANGED(array, pointer)                                                              \
  if (pointer != NULL)                                                                             \
  (*env)->ReleasePrimitiveArrayCritical(env, array, pointer, 0)

/* A call from Java, and its BooleanSupplier that says when to stop. An exception says so too. */
typedef struct {
  JNIEnv *env;
  jobject stop;
} Caller;

bool ask_java(void *caller);

#endif
