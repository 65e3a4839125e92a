/* host_library.h on Linux and macOS. */
#define _GNU_SOURCE

#include "host_library.h"

#ifndef _WIN32

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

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

/* Returns the address that should stand in for an import, or 0. */
static uintptr_t stand_in(const char *name) {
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
    if (symbol->st_shndx != SHN_UNDEF || symbol->st_name == 0) continue;
    uintptr_t replacement = stand_in(names + symbol->st_name);
    uintptr_t slot = map->l_addr + relocations[k].r_offset;
    if (replacement != 0 && mprotect((void *)(slot & -page), page, PROT_READ | PROT_WRITE) == 0) {
      *(uintptr_t *)slot = replacement;
    }
  }
}

static void silence(void *library) {
  struct link_map *map;
  if (dlinfo(library, RTLD_DI_LINKMAP, &map) != 0) return;
  replace_imports(map, DT_RELA, DT_RELASZ);
  replace_imports(map, DT_JMPREL, DT_PLTRELSZ);
}

#else

static void silence(void *library) { (void)library; }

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
      silence(library);
    }
  }
  (*env)->ReleaseStringUTFChars(env, path, file);
  return library;
}

AnyFunction find_function(void *library, const char *name) {
  return (AnyFunction)(uintptr_t)dlsym(library, name);
}

int64_t monotonic_nanoseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

#endif
