/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The verbs of pairs.h on a vec of real parts and one of imaginary parts. They
 * need no shuffles, and no sign has to be multiplied in. */
#pragma once

#include "transform/vector/pairs.h"

typedef struct
{
  vec re, im;
} split;

/* Where column c lies among the reals of a part. */
#define PLACE_OF(c) \
  (UNZIPPED ((c) % VEC_LANES) + (c) / VEC_LANES * LANES_IN_128)

INLINE split
split_unzip (vec low, vec high)
{
  return (split){ vec_unzip (low, high, 0), vec_unzip (low, high, 1) };
}

/* From pairs in memory, and back. */
INLINE split
split_load (const real *from, bool backwards)
{
  const vec low = vec_load (from), high = vec_load (from + VEC_REALS);

  if (backwards)
    return (split){ vec_unzip_backwards (low, high, 0),
      vec_unzip_backwards (low, high, 1) };
  return split_unzip (low, high);
}

INLINE void
split_store (real *to, split a, bool backwards)
{
  vec_store (to,
      backwards ? vec_zip_backwards (a.re, a.im, 0) : vec_zip (a.re, a.im, 0));
  vec_store (to + VEC_REALS,
      backwards ? vec_zip_backwards (a.re, a.im, 1) : vec_zip (a.re, a.im, 1));
}

/* A table is split already. */
INLINE split
split_load_table (const real *from)
{
  return (
      split){ vec_load_aligned (from), vec_load_aligned (from + VEC_REALS) };
}

INLINE split
split_add (split a, split b)
{
  return (split){ a.re + b.re, a.im + b.im };
}

INLINE split
split_subtract (split a, split b)
{
  return (split){ a.re - b.re, a.im - b.im };
}

INLINE split
split_scale (split a, real factor)
{
  return (split){ a.re * factor, a.im * factor };
}

INLINE split
split_conjugate (split a)
{
  return (split){ a.re, -a.im };
}

INLINE split
split_conjugate_difference (split a, split b)
{
  return (split){ a.re - b.re, b.im - a.im };
}

INLINE split
split_quarter_turn (split x, real factor, bool inverse)
{
  return inverse ? (split){ -(x.im * factor), x.re * factor }
                 : (split){ x.im * factor, -(x.re * factor) };
}

INLINE void
split_fork (split *sum, split *difference, split x, real factor)
{
  pairs_fork (&sum->re, &difference->re, x.re, factor);
  pairs_fork (&sum->im, &difference->im, x.im, factor);
}

INLINE void
split_fork_turned (split *sum, split *difference, split x, bool inverse)
{
  const split turned = split_quarter_turn (x, 1, inverse);

  *difference = split_subtract (*sum, turned);
  *sum = split_add (*sum, turned);
}

INLINE split
split_multiply (split x, vec w_re, vec w_im, bool inverse)
{
  return inverse
      ? (split){ x.re * w_re + x.im * w_im, x.im * w_re - x.re * w_im }
      : (split){ x.re * w_re - x.im * w_im, x.im * w_re + x.re * w_im };
}

INLINE split
split_multiply_lanes (split x, split w, bool inverse)
{
  return split_multiply (x, w.re, w.im, inverse);
}
