/*
 * Linked into the JNI layer with --wrap. If COPPICE_FAIL_ALLOCATIONS is set, the first allocation
 * of each chain of callers fails, so repeating a solve takes it through every way of failing.
 */
#include <execinfo.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { DEPTH = 8, SLOTS = 1 << 20 };

static atomic_bool has_failed[SLOTS];

static bool fails(void) {
  if (getenv("COPPICE_FAIL_ALLOCATIONS") == NULL) return false;
  void *callers[DEPTH];
  uint64_t hash = 0;
  /* The last frame may be Java's, which moves when it is compiled. */
  for (int k = backtrace(callers, DEPTH) - 2; k >= 0; k--) {
    hash = (hash + (uintptr_t)callers[k] - (uintptr_t)fails) * 0x9e3779b97f4a7c15;
  }
  return !atomic_exchange(&has_failed[(hash >> 40) % SLOTS], true);
}

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);

void *__wrap_malloc(size_t size) { return fails() ? NULL : __real_malloc(size); }

void *__wrap_calloc(size_t count, size_t size) {
  return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size) { return fails() ? NULL : __real_realloc(old, size); }
