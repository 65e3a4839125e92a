/* host_library.h on Windows. */
#include "host_library.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "highs_stop.h"

static bool clock_replaced;

static int print_nothing(void) { return 0; }

static int64_t standing_counter(void) {
  int64_t seconds = run_seconds();
  LARGE_INTEGER ticks;
  if (seconds == 0) {
    QueryPerformanceCounter(&ticks);
    return ticks.QuadPart;
  }
  QueryPerformanceFrequency(&ticks);
  return seconds * ticks.QuadPart;
}

/* Returns what should stand in for an import, or NULL. */
static AnyFunction stand_in(const char *name) {
  if (strcmp(name, "_Query_perf_counter") == 0) return (AnyFunction)standing_counter;
  /* printf and fprintf both end here, and Coppice has HiGHS write no files. */
  if (strcmp(name, "__stdio_common_vfprintf") == 0) return (AnyFunction)print_nothing;
  return NULL;
}

static void replace_imports(char *image) {
  const IMAGE_NT_HEADERS *headers = (void *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
  DWORD table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
  if (table == 0) return;
  for (const IMAGE_IMPORT_DESCRIPTOR *from = (void *)(image + table); from->Name != 0; from++) {
    if (from->OriginalFirstThunk == 0) continue;
    const IMAGE_THUNK_DATA *import = (void *)(image + from->OriginalFirstThunk);
    for (AnyFunction *slot = (void *)(image + from->FirstThunk); *slot != NULL; slot++, import++) {
      if (IMAGE_SNAP_BY_ORDINAL(import->u1.Ordinal)) continue;
      const IMAGE_IMPORT_BY_NAME *named = (void *)(image + import->u1.AddressOfData);
      AnyFunction replacement = stand_in((const char *)named->Name);
      DWORD protection;
      if (replacement != NULL && VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &protection)) {
        *slot = replacement;
        clock_replaced |= replacement == (AnyFunction)standing_counter;
        VirtualProtect(slot, sizeof *slot, protection, &protection);
      }
    }
  }
}

static jstring describe_last_error(JNIEnv *env) {
  DWORD error = GetLastError();
  /* In English whatever the system's language, since NativeLibraries looks for these words. */
  if (error == ERROR_MOD_NOT_FOUND) return (*env)->NewStringUTF(env, "a DLL was not found");
  wchar_t text[512];
  DWORD length = FormatMessageW(
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
      NULL, error, 0, text, ARRAYSIZE(text), NULL);
  return (*env)->NewString(env, text, (jsize)length);
}

void *open_library(JNIEnv *env, jstring path, jstring *reason) {
  jsize length = (*env)->GetStringLength(env, path);
  wchar_t *file = calloc((size_t)length + 1, sizeof *file);
  if (file == NULL) {
    *reason = (*env)->NewStringUTF(env, "out of memory");
    return NULL;
  }
  (*env)->GetStringRegion(env, path, 0, length, file);
  HMODULE library;
  if (!GetModuleHandleExW(0, file, &library)) {
    /* Its dependencies may be beside it, beside java.exe or in System32, and nowhere else. */
    library = LoadLibraryExW(file, NULL,
                             LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    if (library == NULL) {
      *reason = describe_last_error(env);
    } else {
      replace_imports((char *)library);
      /* The library now points into this one, which must outlive its class loader. */
      HMODULE self;
      GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                         (const wchar_t *)(uintptr_t)print_nothing, &self);
    }
  }
  free(file);
  return library;
}

bool clock_is_replaced(void) { return clock_replaced; }

AnyFunction find_function(void *library, const char *name) {
  return (AnyFunction)GetProcAddress(library, name);
}

int64_t monotonic_nanoseconds(void) { return (int64_t)GetTickCount64() * 1000000; }

#endif
