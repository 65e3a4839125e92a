/* The part of the HiGHS C API that Coppice calls, as a table filled in when it is loaded. */
#ifndef COPPICE_HIGHS_API_H
#define COPPICE_HIGHS_API_H

#include <stdint.h>

/* The leading field of HiGHS's callback input; nothing else of it is touched. */
typedef struct {
  int user_interrupt;
} CallbackIn;

typedef void (*Callback)(int, const char *, const void *, CallbackIn *, void *);

enum { SIMPLEX_INTERRUPT = 1, IPM_INTERRUPT = 2, MIP_IMPROVING_SOLUTION = 4, MIP_INTERRUPT = 6 };
enum { STATUS_ERROR = -1, ROW_WISE = 2, MINIMIZE = 1 };
enum { INTERRUPTED = 17, MEMORY_LIMIT = 18 };

#define HIGHS_FUNCTIONS(F)                                                                        \
  F(void *, create, (void))                                                                       \
  F(void, destroy, (void *))                                                                      \
  F(const char *, version, (void))                                                                \
  F(int32_t, getSizeofHighsInt, (const void *))                                                   \
  F(int32_t, getOptionType, (const void *, const char *, int32_t *))                              \
  F(int32_t, setBoolOptionValue, (void *, const char *, int32_t))                                 \
  F(int32_t, setIntOptionValue, (void *, const char *, int32_t))                                  \
  F(int32_t, setDoubleOptionValue, (void *, const char *, double))                                \
  F(int32_t, setStringOptionValue, (void *, const char *, const char *))                          \
  F(int32_t, setCallback, (void *, Callback, void *))                                             \
  F(int32_t, startCallback, (void *, int32_t))                                                    \
  F(const void *, getCallbackDataOutItem, (const void *, const char *))                           \
  F(int32_t, passMip,                                                                             \
    (void *, int32_t, int32_t, int32_t, int32_t, int32_t, double, const double *, const double *, \
     const double *, const double *, const double *, const int32_t *, const int32_t *,            \
     const double *, const int32_t *))                                                            \
  F(int32_t, getNumCol, (const void *))                                                           \
  F(int32_t, getNumRow, (const void *))                                                           \
  F(int32_t, changeRowsBoundsBySet,                                                               \
    (void *, int32_t, const int32_t *, const double *, const double *))                           \
  F(int32_t, changeColsBoundsBySet,                                                               \
    (void *, int32_t, const int32_t *, const double *, const double *))                           \
  F(int32_t, changeColsCostBySet, (void *, int32_t, const int32_t *, const double *))             \
  F(int32_t, changeColsIntegralityBySet, (void *, int32_t, const int32_t *, const int32_t *))     \
  F(int32_t, changeCoeff, (void *, int32_t, int32_t, double))                                     \
  F(int32_t, addRows,                                                                             \
    (void *, int32_t, const double *, const double *, int32_t, const int32_t *, const int32_t *,  \
     const double *))                                                                             \
  F(int32_t, deleteRowsBySet, (void *, int32_t, const int32_t *))                                 \
  F(int32_t, run, (void *))                                                                       \
  F(int32_t, zeroAllClocks, (const void *))                                                       \
  F(int32_t, clearSolver, (void *))                                                               \
  F(int32_t, getModelStatus, (const void *))                                                      \
  F(double, getObjectiveValue, (const void *))                                                    \
  F(int32_t, getDoubleInfoValue, (const void *, const char *, double *))                          \
  F(int32_t, getSolution, (const void *, double *, double *, double *, double *))                 \
  F(int32_t, getBasis, (const void *, int32_t *, int32_t *))                                      \
  F(int32_t, setBasis, (void *, const int32_t *, const int32_t *))                                \
  F(int32_t, getBasicVariables, (const void *, int32_t *))                                        \
  F(int32_t, getBasisInverseCol, (const void *, int32_t, double *, int32_t *, int32_t *))

#define DECLARE_FUNCTION(result, name, parameters) result(*name) parameters;
typedef struct {
  HIGHS_FUNCTIONS(DECLARE_FUNCTION)
} HighsApi;

#endif
