/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Many CPUs take a hundred cycles over a denormal number, and fading audio is
 * full of them. These calls bracket arithmetic that treats them as zero. */
#pragma once

#include <stdint.h>

typedef uint64_t fftcore_fp_mode;

#if defined(__SSE2__)
#include <xmmintrin.h>
/* MXCSR: flush-to-zero and denormals-are-zero. */
#define FFTCORE_FLUSH_BITS 0x8040U
#define FFTCORE_GET_FP_MODE(mode) ((mode) = _mm_getcsr ())
#define FFTCORE_SET_FP_MODE(mode) _mm_setcsr ((unsigned) (mode))
#elif defined(__aarch64__)
/* FPCR.FZ */
#define FFTCORE_FLUSH_BITS (1U << 24)
#define FFTCORE_GET_FP_MODE(mode) __asm__ volatile("mrs %0, fpcr" : "=r"(mode))
#define FFTCORE_SET_FP_MODE(mode) \
  __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory")
#else
#define FFTCORE_FLUSH_BITS 0U
#define FFTCORE_GET_FP_MODE(mode) ((mode) = 0)
#define FFTCORE_SET_FP_MODE(mode) ((void) (mode))
#endif

/* Writing the mode is slow, so a nested pair of calls only reads it. */
static inline fftcore_fp_mode
fftcore_flush_denormals (void)
{
  fftcore_fp_mode found;

  FFTCORE_GET_FP_MODE (found);
  if (~found & FFTCORE_FLUSH_BITS)
    FFTCORE_SET_FP_MODE (found | FFTCORE_FLUSH_BITS);
  return found;
}

static inline void
fftcore_restore_denormals (fftcore_fp_mode found)
{
  if (~found & FFTCORE_FLUSH_BITS)
    FFTCORE_SET_FP_MODE (found);
}
