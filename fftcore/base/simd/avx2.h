/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector layer for AVX2 with FMA. scalar.h defines the verbs. */
#pragma once

#include "base/template.h"

#include <immintrin.h>

INLINE void
transpose_halves (__m256d a, __m256d b, __m256d *low, __m256d *high)
{
  *low = _mm256_permute2f128_pd (a, b, 0x20);
  *high = _mm256_permute2f128_pd (a, b, 0x31);
}

#if FFTCORE_PRECISION == 32

#define VEC_LANES 4
typedef __m256 vec;
#define vec_mul_subadd _mm256_fmaddsub_ps
#define vec_mul_addsub _mm256_fmsubadd_ps
#define vec_real_parts _mm256_moveldup_ps
#define vec_imag_parts _mm256_movehdup_ps

/* A lane is as wide as a double, so the shuffles of doubles move lanes. */
INLINE void
vec_transpose (vec *rows)
{
  const __m256d a = (__m256d) rows[0], b = (__m256d) rows[1];
  const __m256d c = (__m256d) rows[2], d = (__m256d) rows[3];
  __m256d columns[4];

  transpose_halves (_mm256_unpacklo_pd (a, b), _mm256_unpacklo_pd (c, d),
      &columns[0], &columns[2]);
  transpose_halves (_mm256_unpackhi_pd (a, b), _mm256_unpackhi_pd (c, d),
      &columns[1], &columns[3]);
  UNROLL
  for (int k = 0; k < 4; k++)
    rows[k] = (vec) columns[k];
}

#else

#define VEC_LANES 2
typedef __m256d vec;
#define vec_mul_subadd _mm256_fmaddsub_pd
#define vec_mul_addsub _mm256_fmsubadd_pd
#define vec_real_parts _mm256_movedup_pd
#define vec_imag_parts(a) _mm256_unpackhi_pd (a, a)

INLINE void
vec_transpose (vec *rows)
{
  transpose_halves (rows[0], rows[1], &rows[0], &rows[1]);
}

#endif

/* The short passes' radices, when split, would be far beyond 16 registers. */
#define VEC_SPLITS_LONG_PASSES 1

#include "base/simd/operators.h"
