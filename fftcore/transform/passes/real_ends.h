/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a real transform reads and writes: plainly, or with a window before
 * it and a square after it, which then need no passes of their own. */
#pragma once

#include "transform/passes/values.h"

typedef struct
{
  real *to;
  const real *from;
  /* A constant once inlined. The window is only for power. */
  bool is_power;
  const real *window;
} real_ends;

INLINE vec
load_samples (real_ends ends, size_t at)
{
  const vec samples = pairs_load (ends.from + at, false);

  if (ends.is_power)
    return vec_mul (samples, pairs_load_table (ends.window + at));
  return samples;
}

INLINE vec
power_of (vec re, vec im)
{
  return re * re + im * im;
}

/* The lanes of `b` go backwards. */
INLINE void
store_powers (real *up, VALUE a, real *down, VALUE b)
{
#if SPLIT
#define UP(k, unused) PLACE_OF (2 * (k)), PLACE_OF (2 * (k) + 1)
#define DOWN(k, unused) \
  PLACE_OF (LANES - 1 - 2 * (k)), PLACE_OF (LANES - 2 - 2 * (k))
  const vec rising = power_of (a.re, a.im), falling = power_of (b.re, b.im);

  vec_store (up, SHUFFLE (rising, rising, EACH_LANE (UP, )));
  vec_store (down, SHUFFLE (falling, falling, EACH_LANE (DOWN, )));
#else
#define UP(k, unused) UNZIPPED (k)
#define DOWN(k, unused) UNZIPPED (VEC_LANES - 1 - (k)) + LANES_IN_128
  typedef real half_vec __attribute__ ((
      vector_size (sizeof (vec) / 2), aligned (sizeof (real)), may_alias));
  const vec mixed = power_of (vec_unzip (a, b, 0), vec_unzip (a, b, 1));
  const union
  {
    vec whole;
    half_vec halves[2];
  } sorted = { SHUFFLE (mixed, mixed, EACH_LANE (UP, ), EACH_LANE (DOWN, )) };

  *(half_vec *) up = sorted.halves[0];
  *(half_vec *) down = sorted.halves[1];
#endif
}

/* a + b are the bins from `up`. The conjugates of a - b are the bins from
 * `down`, backwards. */
INLINE void
store_bins (real_ends ends, ptrdiff_t up, ptrdiff_t down, VALUE a, VALUE b)
{
  if (ends.is_power) {
    store_powers (ends.to + up, VERB (add) (a, b), ends.to + down,
        VERB (subtract) (a, b));
  } else {
    VERB (store) (ends.to + 2 * up, VERB (add) (a, b), false);
    VERB (store) (ends.to + 2 * down, VERB (conjugate_difference) (a, b), true);
  }
}

/* The last joins down the columns from `first`, once they are gathered. Row d
 * has the bins first + width d, and the rows past the middle are mirror images.
 */
INLINE void
join_into_bins (
    real_ends ends, VALUE *v, ptrdiff_t first, ptrdiff_t width, int rows)
{
  const int quarter = rows / 4;

  UNROLL
  for (int step = 0; step < quarter; step++) {
    const int k = join_at (step, rows);

    VERB (join_half) (v, rows, k, false);
    const VERB (odd) odd = VERB (join_odd) (
        v[k + 2 * quarter], v[k + 3 * quarter], rows, k, false);

    rejoin_decoded (rows);
    UNROLL
    for (int row = k; row < rows / 2; row += quarter)
      store_bins (ends, row * width + first,
          (rows / 2 - row) * width - (first + LANES - 1), v[row],
          row == k ? odd.sum : odd.turned);
  }
}

INLINE void
store_bin (real_ends ends, int bin, real re, real im)
{
  if (ends.is_power) {
    ends.to[bin] = re * re + im * im;
  } else {
    ends.to[2 * bin] = re;
    ends.to[2 * bin + 1] = im;
  }
}
