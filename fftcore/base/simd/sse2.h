/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector layer for SSE2. scalar.h defines the verbs. */
#pragma once

#include "base/template.h"

#include <emmintrin.h>

#if FFTCORE_PRECISION == 32

#define VEC_LANES 2
typedef __m128 vec;
/* The shuffle of integers does not overwrite its input, which saves a copy. */
#define vec_swap(a) \
  ((vec) _mm_shuffle_epi32 ((__m128i) (a), _MM_SHUFFLE (2, 3, 0, 1)))

INLINE void
vec_transpose (vec *rows)
{
  const vec first = _mm_movelh_ps (rows[0], rows[1]);

  rows[1] = _mm_movehl_ps (rows[1], rows[0]);
  rows[0] = first;
}

#else

#define VEC_LANES 1
typedef __m128d vec;
#define vec_swap(a) \
  ((vec) _mm_shuffle_epi32 ((__m128i) (a), _MM_SHUFFLE (1, 0, 3, 2)))

#endif

#define VEC_SPLITS_SHORT_PASSES 1
#define VEC_SPLITS_LONG_PASSES 1

#include "base/simd/operators.h"
