/* The vector layer for SSE2. scalar.h defines the verbs. */
#pragma once

#include "base/template.h"

#include <emmintrin.h>

#if FFTCORE_PRECISION == 32

#define VEC_LANES 2
typedef __m128 vec;

INLINE vec
vec_mirror (vec low, vec high)
{
  return _mm_shuffle_ps (high, low, _MM_SHUFFLE (3, 2, 1, 0));
}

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

#endif

#include "base/simd/operators.h"
