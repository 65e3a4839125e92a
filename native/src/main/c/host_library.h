/* What the binding to HiGHS needs from the operating system. */
#ifndef COPPICE_HOST_LIBRARY_H
#define COPPICE_HOST_LIBRARY_H

#include <jni.h>
#include <stdint.h>

typedef void (*AnyFunction)(void);

/* Opens a library, and keeps it from printing unless the process had it open already. HiGHS prints
 * some debugging lines whatever its options say. Only the library's own imports are changed, so the
 * host's streams stay as they are. Returns NULL and sets the reason on failure. */
void *open_library(JNIEnv *env, jstring path, jstring *reason);

AnyFunction find_function(void *library, const char *name);

int64_t monotonic_nanoseconds(void);

#endif
