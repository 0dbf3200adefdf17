/* What a set of 128-bit vectors adds, to keep real and imaginary parts apart.
 * These are the indices of two vecs, for SHUFFLE (). */
#pragma once

#include "base/simd/operators.h"

#define VEC_PREFERS_SPLIT 1

#if VEC_LANES == 2

/* One part of each pair, and one half of the pairs from their parts. */
#define UNZIP(part) 0 + part, 2 + part, 4 + part, 6 + part
#define UNZIP_BACKWARDS(part) 6 + part, 4 + part, 2 + part, 0 + part
#define ZIP(half) 2 * half, 2 * half + 4, 2 * half + 1, 2 * half + 5
#define ZIP_BACKWARDS(half) 2 * half + 1, 2 * half + 5, 2 * half, 2 * half + 4

INLINE void
vec_transpose_reals (vec *rows)
{
  vec low[2] = { SHUFFLE (rows[0], rows[1], ZIP (0)),
    SHUFFLE (rows[2], rows[3], ZIP (0)) };
  vec high[2] = { SHUFFLE (rows[0], rows[1], ZIP (1)),
    SHUFFLE (rows[2], rows[3], ZIP (1)) };

  vec_transpose (low);
  vec_transpose (high);
  rows[0] = low[0];
  rows[1] = low[1];
  rows[2] = high[0];
  rows[3] = high[1];
}

#else

#define UNZIP(part) 0 + part, 2 + part
#define UNZIP_BACKWARDS(part) 2 + part, 0 + part
#define ZIP UNZIP
#define ZIP_BACKWARDS UNZIP

INLINE void
vec_transpose_reals (vec *rows)
{
  const vec first = SHUFFLE (rows[0], rows[1], ZIP (0));

  rows[1] = SHUFFLE (rows[0], rows[1], ZIP (1));
  rows[0] = first;
}

#endif
