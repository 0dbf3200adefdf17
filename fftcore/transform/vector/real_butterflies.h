/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* butterflies.h for real samples, forward. Every real of a vec is a transform
 * of its own. A block of n keeps the real part of bin k at k, up to n / 2, and
 * the imaginary part at n - k. Include it after butterflies.h for pairs and for
 * split values. */
#pragma once

#include "transform/vector/split.h"
#include "transform/vector/splitradix.h"

/* Join k makes the bins k, n/4 - k, n/4 + k and n/2 - k. */
INLINE int
real_join_count (int length)
{
  return length / 8 + 1;
}

INLINE int
real_join_of (int bin, int length)
{
  const int quarter = length / 4, k = bin % quarter;

  return 2 * k < quarter ? k : quarter - k;
}

INLINE split
get_bin (const vec *block, int length, int bin)
{
  return (split){ block[bin], block[length - bin] };
}

INLINE void
set_bin (vec *block, int length, int bin, split a)
{
  block[bin] = a.re;
  block[length - bin] = a.im;
}

/* Bin k is even + factor odd, and bin length / 2 - k the conjugate of their
 * difference. */
INLINE void
set_mirrored_bins (
    vec *v, int length, int k, split even, split odd, real factor)
{
  const vec scale = vec_splat (factor);

  set_bin (v, length, k,
      (split){ vec_mul_add (odd.re, scale, even.re),
          vec_mul_add (odd.im, scale, even.im) });
  set_bin (v, length, length / 2 - k,
      (split){ vec_mul_add (-odd.re, scale, even.re),
          vec_mul_add (odd.im, scale, -even.im) });
}

/* The odd quarters' first and middle bins are real. */
INLINE void
join_real_bins (vec *v, int length, int k)
{
  const int quarter = length / 4, half = length / 2;
  const vec a = v[half + k], b = v[half + quarter + k], first = v[0];

  if (k == 0) {
    v[0] = first + (a + b);
    v[half] = first - (a + b);
    v[half + quarter] = b - a;
  } else {
    set_mirrored_bins (v, length, k, get_bin (v, half, k),
        (split){ a + b, b - a }, (real) cosine_of (MAX_RADIX / 8));
  }
}

INLINE void
join_complex_bins (vec *v, int length, int k)
{
  const int quarter = length / 4, half = length / 2;
  const split_odd odd = split_factor_odd (get_bin (v + half, quarter, k),
      get_bin (v + half + quarter, quarter, k), length, k, false);
  const split low = get_bin (v, half, k), high = get_bin (v, half, quarter - k);

  set_mirrored_bins (v, length, k, low, odd.sum, odd.cosine);
  set_mirrored_bins (
      v, length, quarter + k, split_conjugate (high), odd.turned, odd.sine);
}

INLINE void
real_join (vec *v, int length, int k)
{
  if (length == 2)
    pairs_join (v, length, 0, false);
  else if (k == 0 || 8 * k == length)
    join_real_bins (v, length, k);
  else
    join_complex_bins (v, length, k);
}

INLINE void
real_gather (vec *v, int place, int radix)
{
  UNROLL
  for (int bits = 1; bits < MAX_RADIX_BITS; bits++) {
    const int length = 1 << bits,
              joins = ends_block (place, length, radix)
        ? real_join_count (length)
        : 0;

    UNROLL
    for (int k = 0; k < joins; k++)
      real_join (v + place + 1 - length, length, k);
  }
  if (place % 16 == 15)
    rejoin_decoded (radix);
}
