/* What the binding to HiGHS needs from the operating system. */
#ifndef COPPICE_HOST_LIBRARY_H
#define COPPICE_HOST_LIBRARY_H

#include <jni.h>
#include <stdbool.h>
#include <stdint.h>

typedef void (*AnyFunction)(void);

/* Opens a library. Unless the process had it open already, it is kept from printing, as HiGHS
 * prints some debugging lines whatever its options say, and is given the clock of highs_stop.h.
 * Only the library's own imports are changed, so the host's streams and clocks stay as they are.
 * Returns NULL and sets the reason on failure. */
void *open_library(JNIEnv *env, jstring path, jstring *reason);

bool clock_is_replaced(void);

AnyFunction find_function(void *library, const char *name);

int64_t monotonic_nanoseconds(void);

#endif
