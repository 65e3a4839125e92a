/* Solves a two-stage SMPS program by SCIP's Benders decomposition, and prints JSON like Coppice's. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The OR-Tools artifact holds the library without its headers. */
typedef struct Scip Scip;
enum { OKAY = 1 };
int SCIPcreate(Scip **scip);
int SCIPincludeDefaultPlugins(Scip *scip);
void SCIPsetMessagehdlrQuiet(Scip *scip, unsigned quiet);
int SCIPsetBoolParam(Scip *scip, const char *name, unsigned value);
int SCIPsetRealParam(Scip *scip, const char *name, double value);
int SCIPreadProb(Scip *scip, const char *file, const char *extension);
int SCIPgetNActiveBenders(Scip *scip);
int SCIPsolve(Scip *scip);
int SCIPgetStatus(Scip *scip);
const char *SCIPstatusName(int status);
double SCIPgetPrimalbound(Scip *scip);
double SCIPgetDualbound(Scip *scip);
int SCIPmajorVersion(void);
int SCIPminorVersion(void);

static void require(int holds, const char *message, const char *subject) {
  if (!holds) {
    fprintf(stderr, "scip-benders: %s%s\n", message, subject);
    exit(2);
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static const char *status_of(Scip *scip) {
  const char *name = SCIPstatusName(SCIPgetStatus(scip));
  if (strstr(name, "optimal") || strstr(name, "gap limit")) return "optimal";
  if (strstr(name, "time limit")) return "time_limit";
  if (!strcmp(name, "infeasible") || !strcmp(name, "unbounded")) return name;
  fprintf(stderr, "scip-benders: %s\n", name);
  return "error";
}

static void print_finite(const char *key, double value) {
  if (value > -1e20 && value < 1e20) printf(", \"%s\": %.17g", key, value);
}

static void read_program(Scip *scip, const char *const *paths, int count) {
  static const char *const extensions[] = {"cor", "tim", "sto"};
  require(count == 1 || count == 3, "give a stem, or the core, time and stoch files in order", "");
  for (int k = 0; k < 3; k++) {
    char beside[4096];
    snprintf(beside, sizeof beside, "%s.%s", paths[0], extensions[k]);
    const char *file = count == 3 ? paths[k] : beside;
    require(SCIPreadProb(scip, file, extensions[k]) == OKAY, "SCIP cannot read ", file);
  }
  require(SCIPgetNActiveBenders(scip) > 0, "SCIP did not decompose ", paths[0]);
}

int main(int count, char **arguments) {
  if (count == 2 && !strcmp(arguments[1], "--version")) {
    printf("SCIP %d.%d\n", SCIPmajorVersion(), SCIPminorVersion());
    return 0;
  }
  const char *paths[3];
  int given = 0;
  double limit = 1e20, gap = 1e-6;
  for (int k = 1; k < count; k++) {
    if (!strcmp(arguments[k], "--time-limit") && k + 1 < count) {
      limit = atof(arguments[++k]);
    } else if (!strcmp(arguments[k], "--gap") && k + 1 < count) {
      gap = atof(arguments[++k]);
    } else {
      require(arguments[k][0] != '-' && given < 3, "unsupported argument ", arguments[k]);
      paths[given++] = arguments[k];
    }
  }
  Scip *scip;
  require(SCIPcreate(&scip) == OKAY && SCIPincludeDefaultPlugins(scip) == OKAY &&
              SCIPsetBoolParam(scip, "reading/storeader/usebenders", 1) == OKAY,
          "SCIP does not start", "");
  SCIPsetMessagehdlrQuiet(scip, 1);
  read_program(scip, paths, given);
  require(SCIPsetRealParam(scip, "limits/time", limit) == OKAY &&
              SCIPsetRealParam(scip, "limits/gap", gap) == OKAY,
          "bad time limit or gap", "");
  double start = now();
  require(SCIPsolve(scip) == OKAY, "SCIP failed on ", paths[0]);
  double seconds = now() - start, primal = SCIPgetPrimalbound(scip), dual = SCIPgetDualbound(scip);
  printf("{\"status\": \"%s\", \"bound_kind\": \"exact\", \"seconds\": %.6f", status_of(scip), seconds);
  print_finite("objective", primal);
  print_finite("lower_bound", dual < primal ? dual : primal);
  print_finite("upper_bound", dual < primal ? primal : dual);
  printf("}\n");
  return 0;
}
