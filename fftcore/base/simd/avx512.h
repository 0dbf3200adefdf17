/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector layer for AVX-512. scalar.h defines the verbs. */
#pragma once

#include "base/template.h"

#include <immintrin.h>

/* Transposes the 128-bit quarters of four vectors that lie `step` apart. */
INLINE void
transpose_quarters (__m512d *rows, int step)
{
  __m512d mixed[4];

  UNROLL
  for (int k = 0; k < 2; k++) {
    const __m512d a = rows[2 * k * step], b = rows[(2 * k + 1) * step];

    mixed[k] = _mm512_shuffle_f64x2 (a, b, 0x88);
    mixed[k + 2] = _mm512_shuffle_f64x2 (a, b, 0xdd);
  }
  UNROLL
  for (int k = 0; k < 2; k++) {
    const __m512d a = mixed[2 * k], b = mixed[2 * k + 1];

    rows[k * step] = _mm512_shuffle_f64x2 (a, b, 0x88);
    rows[(k + 2) * step] = _mm512_shuffle_f64x2 (a, b, 0xdd);
  }
}

#if FFTCORE_PRECISION == 32

#define VEC_LANES 8
typedef __m512 vec;
#define vec_mul_subadd _mm512_fmaddsub_ps
#define vec_mul_addsub _mm512_fmsubadd_ps
#define vec_real_parts _mm512_moveldup_ps
#define vec_imag_parts _mm512_movehdup_ps

/* A lane is as wide as a double, so the shuffles of doubles move lanes. */
INLINE void
vec_transpose (vec *rows)
{
  __m512d columns[8];

  UNROLL
  for (int k = 0; k < 8; k += 2) {
    columns[k] = _mm512_unpacklo_pd ((__m512d) rows[k], (__m512d) rows[k + 1]);
    columns[k + 1] =
        _mm512_unpackhi_pd ((__m512d) rows[k], (__m512d) rows[k + 1]);
  }
  transpose_quarters (columns, 2);
  transpose_quarters (columns + 1, 2);
  UNROLL
  for (int k = 0; k < 8; k++)
    rows[k] = (vec) columns[k];
}

#else

#define VEC_LANES 4
typedef __m512d vec;
#define vec_mul_subadd _mm512_fmaddsub_pd
#define vec_mul_addsub _mm512_fmsubadd_pd
#define vec_real_parts _mm512_movedup_pd
#define vec_imag_parts(a) _mm512_unpackhi_pd (a, a)

INLINE void
vec_transpose (vec *rows)
{
  transpose_quarters (rows, 1);
}

#endif

#define VEC_HAS_MANY_REGISTERS 1

#include "base/simd/operators.h"
