#include "trap.h"

#include <stddef.h>
#include <stdint.h>

#include "host_library.h"

static const char UNKNOWN_TYPE[] = "unknown";

static _Thread_local Trap *innermost;

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define CPP_EXCEPTION 0xE06D7363

/* Follows ThrowInfo to its catchable types, and the first of those to its descriptor. */
static const char *thrown_type(const EXCEPTION_RECORD *record) {
  if (record->NumberParameters < 4 || record->ExceptionInformation[2] == 0) return UNKNOWN_TYPE;
  const int32_t *info = (const int32_t *)record->ExceptionInformation[2];
  const char *image = (const char *)record->ExceptionInformation[3];
  const int32_t *types = (const int32_t *)(image + info[3]);
  const int32_t *exact = (const int32_t *)(image + types[1]);
  return image + exact[1] + 2 * sizeof(void *);
}

/* Here longjmp itself runs the destructors of the frames that it leaves. */
EXCEPTION_DISPOSITION trap_handler(EXCEPTION_RECORD *record) {
  if (record->ExceptionCode != CPP_EXCEPTION) return ExceptionContinueSearch;
  innermost->thrown = thrown_type(record);
  longjmp(innermost->resume, 1);
}

void trap_link(void *library) { (void)library; }

static void prepare_thread(void) {}

#else

#include <unwind.h>

typedef struct {
  const void *methods;
  const char *name;
} TypeInfo;

/* Functions of the Itanium C++ ABI. A library that hides its runtime has none of them. */
static void *(*get_globals)(void);
static void *(*begin_catch)(void *);
static const TypeInfo *(*current_type)(void);
static void (*end_catch)(void);

static const char *dispose(struct _Unwind_Exception *exception) {
  if (begin_catch == NULL || current_type == NULL || end_catch == NULL) return UNKNOWN_TYPE;
  begin_catch(exception);
  const TypeInfo *type = current_type();
  end_catch();
  return type == NULL ? UNKNOWN_TYPE : type->name;
}

/* The unwinder calls this twice: to look for a handler, and after running the destructors. */
_Unwind_Reason_Code trap_handler(int version, _Unwind_Action actions, uint64_t language,
                                 struct _Unwind_Exception *exception) {
  (void)version;
  (void)language;
  if (actions & _UA_SEARCH_PHASE) return _URC_HANDLER_FOUND;
  if (!(actions & _UA_HANDLER_FRAME)) return _URC_CONTINUE_UNWIND;
  innermost->thrown = dispose(exception);
  longjmp(innermost->resume, 1);
}

void trap_link(void *library) {
  get_globals = (void *(*)(void))find_function(library, "__cxa_get_globals");
  begin_catch = (void *(*)(void *))find_function(library, "__cxa_begin_catch");
  current_type = (const TypeInfo *(*)(void))find_function(library, "__cxa_current_exception_type");
  end_catch = find_function(library, "__cxa_end_catch");
}

/* A thread's first throw would allocate its record of exceptions, and abort without memory. */
static void prepare_thread(void) {
  if (get_globals != NULL) get_globals();
}

#endif

void trap_enter(Trap *trap) {
  prepare_thread();
  trap->thrown = NULL;
  trap->outer = innermost;
  innermost = trap;
}

const char *trap_leave(Trap *trap) {
  innermost = trap->outer;
  return trap->thrown;
}
