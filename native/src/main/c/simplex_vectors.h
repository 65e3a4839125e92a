/*
 * Vector arithmetic for any processor. Multiplications and additions are never fused, and the source
 * fixes the order of every sum, so a result does not depend on the instructions that computed it.
 */
#ifndef COPPICE_SIMPLEX_VECTORS_H
#define COPPICE_SIMPLEX_VECTORS_H

#include <stdint.h>

#define LANES 4
#define UNLIMITED __builtin_inf()
#define ALWAYS_INLINE static inline __attribute__((always_inline))

typedef double Vector __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

/*
 * Defines a function from `name##_body`, twice: the AVX2 copy runs where the processor has it.
 * GCC does not align the stack for AVX on Windows, so there is only the plain copy there.
 */
#if defined(__x86_64__) && !defined(_WIN32)
#define VECTORIZED(name, parameters, arguments)                                                    \
  __attribute__((target("avx2"))) static void name##_avx2 parameters { name##_body arguments; }    \
  void name parameters {                                                                           \
    if (__builtin_cpu_supports("avx2")) {                                                          \
      name##_avx2 arguments;                                                                       \
    } else {                                                                                       \
      name##_body arguments;                                                                       \
    }                                                                                              \
  }
/* The same with a third copy for AVX-512, for loops whose lanes do not meet. */
#define WIDELY_VECTORIZED(name, parameters, arguments)                                             \
  __attribute__((target("avx512f"))) static void name##_avx512 parameters {                        \
    name##_body arguments;                                                                         \
  }                                                                                                \
  __attribute__((target("avx2"))) static void name##_avx2 parameters { name##_body arguments; }    \
  void name parameters {                                                                           \
    if (__builtin_cpu_supports("avx512f")) {                                                       \
      name##_avx512 arguments;                                                                     \
    } else if (__builtin_cpu_supports("avx2")) {                                                   \
      name##_avx2 arguments;                                                                       \
    } else {                                                                                       \
      name##_body arguments;                                                                       \
    }                                                                                              \
  }
#else
#define WIDELY_VECTORIZED VECTORIZED
#define VECTORIZED(name, parameters, arguments)                                                    \
  void name parameters { name##_body arguments; }
#endif

ALWAYS_INLINE int padded(int count) { return (count + LANES - 1) / LANES * LANES; }

ALWAYS_INLINE double magnitude(double value) { return __builtin_fabs(value); }

ALWAYS_INLINE double larger(double first, double second) { return first > second ? first : second; }

ALWAYS_INLINE double smaller(double first, double second) { return first < second ? first : second; }

/* Returns a bit for each lane in which a comparison holds. */
ALWAYS_INLINE int lanes_of(const Mask *mask) {
#ifdef __x86_64__
  typedef double Half __attribute__((vector_size(2 * sizeof(double))));
  Vector signs = (Vector)*mask;
  return __builtin_ia32_movmskpd((Half){signs[0], signs[1]}) |
         __builtin_ia32_movmskpd((Half){signs[2], signs[3]}) << 2;
#else
  return (int)(((*mask)[0] & 1) | ((*mask)[1] & 2) | ((*mask)[2] & 4) | ((*mask)[3] & 8));
#endif
}

ALWAYS_INLINE double dot(const double *first, const double *second, int count) {
  Vector sums = {0};
  int k = 0;
  for (; k + LANES <= count; k += LANES) {
    sums += *(const Vector *)(first + k) * *(const Vector *)(second + k);
  }
  for (; k < count; k++) {
    sums[0] += first[k] * second[k];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Adds a multiple of `source` to `target`. Both are padded to whole vectors. */
ALWAYS_INLINE void add_multiple(double *target, double factor, const double *source, int count) {
  for (int k = 0; k < count; k += LANES) {
    *(Vector *)(target + k) += factor * *(const Vector *)(source + k);
  }
}

#endif
