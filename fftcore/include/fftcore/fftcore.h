/* fftcore: fast Fourier transforms of power-of-two length, in place.
 * SPDX-License-Identifier: LGPL-2.1-or-later
 *
 *     fftcore_plan_f32 *plan = fftcore_plan_f32_new (1024, FFTCORE_REAL);
 *     float data[1024 + 2] = { ... };
 *     fftcore_forward_f32 (plan, data);    // 513 (re, im) pairs
 *     fftcore_plan_f32_free (plan);
 *
 * Input and output are in natural order. Forward uses exp(-2 pi i jk / n).
 * Neither direction scales, so a round trip multiplies by n.
 *
 * A plan is immutable and may be shared by threads. A transform takes no lock,
 * no heap and at most 32 KiB of stack. Any naturally aligned pointer works;
 * 64 bytes is fastest. Denormal numbers may count as zero, and the caller's
 * floating-point mode is left as found. Nothing aborts or prints.
 */
#ifndef FFTCORE_FFTCORE_H
#define FFTCORE_FFTCORE_H

#include <stddef.h>

#if !defined(_WIN32)
#define FFTCORE_API __attribute__ ((visibility ("default")))
#elif defined(FFTCORE_BUILDING)
#define FFTCORE_API __declspec(dllexport)
#else
#define FFTCORE_API
#endif

/* Of this header. A later version keeps all that an earlier one has. */
#define FFTCORE_VERSION_MAJOR 0
#define FFTCORE_VERSION_MINOR 3
#define FFTCORE_VERSION_MICRO 0
#define FFTCORE_CHECK_VERSION(major, minor, micro) \
  (FFTCORE_VERSION_MAJOR * 10000 + FFTCORE_VERSION_MINOR * 100 \
          + FFTCORE_VERSION_MICRO \
      >= (major) *10000 + (minor) *100 + (micro))

#define FFTCORE_MAX_LENGTH ((size_t) 1 << 24)

#ifdef __cplusplus
extern "C" {
#endif

typedef enum
{
  /* n (re, im) pairs. */
  FFTCORE_COMPLEX,
  /* n samples in a buffer of n + 2, which become n/2 + 1 pairs. The inverse
   * ignores the imaginary parts of the first and the last pair. */
  FFTCORE_REAL
} fftcore_kind;

typedef struct fftcore_plan_f32 fftcore_plan_f32;
typedef struct fftcore_plan_f64 fftcore_plan_f64;

/* n is a power of two up to FFTCORE_MAX_LENGTH, from 1 for complex data and 2
 * for real. Otherwise the result is NULL and errno is EINVAL. Out of memory
 * gives NULL and ENOMEM. */
FFTCORE_API fftcore_plan_f32 *fftcore_plan_f32_new (
    size_t n, fftcore_kind kind);
FFTCORE_API fftcore_plan_f64 *fftcore_plan_f64_new (
    size_t n, fftcore_kind kind);

/* NULL is allowed. */
FFTCORE_API void fftcore_plan_f32_free (fftcore_plan_f32 *plan);
FFTCORE_API void fftcore_plan_f64_free (fftcore_plan_f64 *plan);

FFTCORE_API void fftcore_forward_f32 (
    const fftcore_plan_f32 *plan, float *data);
FFTCORE_API void fftcore_forward_f64 (
    const fftcore_plan_f64 *plan, double *data);

FFTCORE_API void fftcore_inverse_f32 (
    const fftcore_plan_f32 *plan, float *data);
FFTCORE_API void fftcore_inverse_f64 (
    const fftcore_plan_f64 *plan, double *data);

/* The instruction set that new plans use: "avx512", "avx2", "sse2", "neon" or
 * "scalar". It is the widest that the CPU has, unless the environment variable
 * FFTCORE_SIMD names a narrower one. */
FFTCORE_API const char *fftcore_simd_name (void);

#ifdef __cplusplus
}
#endif

#endif
