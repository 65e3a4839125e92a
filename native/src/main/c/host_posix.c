/* host_library.h on Linux and macOS. */
#define _GNU_SOURCE

#include "host_library.h"

#ifndef _WIN32

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "highs_stop.h"

static bool clock_replaced;

#ifdef __GLIBC__

#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

/* glibc 2.34 gave these functions new versions, which older systems lack. */
#if defined(__x86_64__)
#define FIRST_VERSION(name, on_x86) __asm__(".symver " #name "," #name "@GLIBC_" on_x86)
#else
#define FIRST_VERSION(name, on_x86) __asm__(".symver " #name "," #name "@GLIBC_2.17")
#endif
FIRST_VERSION(dlopen, "2.2.5");
FIRST_VERSION(dlsym, "2.2.5");
FIRST_VERSION(dlerror, "2.2.5");
FIRST_VERSION(dlinfo, "2.3.3");

static FILE *sink;

static int print_nothing(void) { return 0; }

static ssize_t discard(void *cookie, const char *text, size_t length) {
  (void)cookie;
  (void)text;
  return (ssize_t)length;
}

#define CLOCK "_ZNSt6chrono3_V212system_clock3nowEv"

/*
 * Two steps of a search can take minutes without heeding the clock, so functions that they call
 * are replaced too. A name spells out the parameters, so a version with others is left alone.
 */
#define INTERIOR_CHECK "_ZNK3ipx7Control14InterruptCheckEi"
#define CLIQUE_NEIGHBOURS \
  "_ZNK16HighsCliqueTable22partitionNeighbourhoodERSt6vectorIiSaIiEERlNS_9CliqueVarEPS5_i"
#define INTERIOR_OUT_OF_TIME 999

typedef int64_t (*Clock)(void);
typedef int (*InteriorCheck)(const void *, int);
typedef int (*CliqueNeighbours)(const void *, void *, int64_t *, uint32_t, void *, int);

static Clock real_clock;
static InteriorCheck real_interior_check;
static CliqueNeighbours real_clique_neighbours;

static int64_t standing_clock(void) {
  int64_t seconds = run_seconds();
  return seconds == 0 ? real_clock() : seconds * 1000000000;
}

/* The analytic centre comes from an interior point solve without callback or time limit. */
static int interior_check(const void *control, int iteration) {
  return run_is_stopped() ? INTERIOR_OUT_OF_TIME : real_interior_check(control, iteration);
}

/* Grouping columns into cliques is quadratic. Without candidates, each is a clique of its own. */
static int clique_neighbours(const void *table, void *found, int64_t *queries, uint32_t column,
                             void *candidates, int count) {
  return real_clique_neighbours(table, found, queries, column, candidates,
                                run_is_stopped() ? 0 : count);
}

/* Returns the address that should stand in for an import, or 0. */
static uintptr_t stand_in(const char *name) {
  if (strcmp(name, CLOCK) == 0) return (uintptr_t)standing_clock;
  if (strcmp(name, INTERIOR_CHECK) == 0) return (uintptr_t)interior_check;
  if (strcmp(name, CLIQUE_NEIGHBOURS) == 0) return (uintptr_t)clique_neighbours;
  static const char *const printers[] = {"printf",  "vprintf",      "puts",
                                         "putchar", "__printf_chk", "__vprintf_chk"};
  for (size_t k = 0; k < sizeof printers / sizeof *printers; k++) {
    if (strcmp(name, printers[k]) == 0) return (uintptr_t)print_nothing;
  }
  if (strcmp(name, "stdout") != 0) return 0;
  if (sink == NULL) sink = fopencookie(NULL, "w", (cookie_io_functions_t){.write = discard});
  return sink == NULL ? 0 : (uintptr_t)&sink;
}

static uintptr_t dynamic_value(const struct link_map *map, ElfW(Sxword) tag) {
  for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++) {
    if (entry->d_tag == tag) return entry->d_un.d_ptr;
  }
  return 0;
}

/* glibc has added the load address already, unless the dynamic section is read-only. */
static const void *dynamic_table(const struct link_map *map, ElfW(Sxword) tag) {
  uintptr_t address = dynamic_value(map, tag);
  return (const void *)(address < map->l_addr ? address + map->l_addr : address);
}

static void replace_imports(const struct link_map *map, ElfW(Sxword) table, ElfW(Sxword) size) {
  const ElfW(Sym) *symbols = dynamic_table(map, DT_SYMTAB);
  const char *names = dynamic_table(map, DT_STRTAB);
  const ElfW(Rela) *relocations = dynamic_table(map, table);
  size_t count = dynamic_value(map, size) / sizeof *relocations;
  uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
  for (size_t k = 0; k < count; k++) {
    const ElfW(Sym) *symbol = &symbols[ELF64_R_SYM(relocations[k].r_info)];
    if (symbol->st_name == 0) continue;
    uintptr_t replacement = stand_in(names + symbol->st_name);
    uintptr_t slot = map->l_addr + relocations[k].r_offset;
    if (replacement != 0 && mprotect((void *)(slot & -page), page, PROT_READ | PROT_WRITE) == 0) {
      *(uintptr_t *)slot = replacement;
      clock_replaced |= replacement == (uintptr_t)standing_clock;
    }
  }
}

static void redirect(void *library) {
  struct link_map *map;
  if (dlinfo(library, RTLD_DI_LINKMAP, &map) != 0) return;
  real_clock = (Clock)find_function(library, CLOCK);
  real_interior_check = (InteriorCheck)find_function(library, INTERIOR_CHECK);
  real_clique_neighbours = (CliqueNeighbours)find_function(library, CLIQUE_NEIGHBOURS);
  replace_imports(map, DT_RELA, DT_RELASZ);
  replace_imports(map, DT_JMPREL, DT_PLTRELSZ);
}

#else

static void redirect(void *library) { (void)library; }

#endif

void *open_library(JNIEnv *env, jstring path, jstring *reason) {
  const char *file = (*env)->GetStringUTFChars(env, path, NULL);
  if (file == NULL) return NULL;
  void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL | RTLD_NOLOAD);
  if (library == NULL) {
    library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) {
      *reason = (*env)->NewStringUTF(env, dlerror());
    } else {
      redirect(library);
    }
  }
  (*env)->ReleaseStringUTFChars(env, path, file);
  return library;
}

bool clock_is_replaced(void) { return clock_replaced; }

AnyFunction find_function(void *library, const char *name) {
  return (AnyFunction)(uintptr_t)dlsym(library, name);
}

int64_t monotonic_nanoseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

#endif
