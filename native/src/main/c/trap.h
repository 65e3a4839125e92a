/*
 * Catches the C++ exceptions that leave HiGHS's C API, and would otherwise end the process.
 *
 * A C++ `catch` will not do: MinGW's misses the exceptions of HiGHS for Windows, which Microsoft's
 * compiler built, and elsewhere it would tie this layer to a C++ runtime of its own. So the calling
 * function names a handler in its unwind table, as a C++ compiler would, and that handler jumps
 * back once HiGHS's destructors have run.
 */
#ifndef COPPICE_TRAP_H
#define COPPICE_TRAP_H

#include <setjmp.h>

typedef struct Trap {
  jmp_buf resume;
  /* The compiler's name for the type of the exception, or NULL if there was none. */
  const char *volatile thrown;
  /* HiGHS calls Java, which may call another instance. */
  struct Trap *outer;
} Trap;

#if defined(_WIN32)
#define NAME_HANDLER __asm__ volatile(".seh_handler trap_handler, @except")
#elif defined(__APPLE__)
#define NAME_HANDLER __asm__ volatile(".cfi_personality 0x9b, _trap_handler")
#else
#define NAME_HANDLER __asm__ volatile(".cfi_personality 0x1b, trap_handler")
#endif

/* Runs a statement, and sets `type` as Trap.thrown. The function may call C++ in no other way. */
#define TRAP(type, ...)             \
  do {                              \
    Trap trap;                      \
    trap_enter(&trap);              \
    if (setjmp(trap.resume) == 0) { \
      NAME_HANDLER;                 \
      __VA_ARGS__;                  \
    }                               \
    type = trap_leave(&trap);       \
  } while (0)

/* Finds the C++ runtime that a library uses. */
void trap_link(void *library);

void trap_enter(Trap *trap);
const char *trap_leave(Trap *trap);

#endif
