/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Complex arithmetic on a vec of pairs. */
#pragma once

#include FFTCORE_VECTOR_HEADER

#include <stdbool.h>

/* Compilers like to load a value anew for each instruction that uses it, and
 * loads are what wide vectors run out of first. */
INLINE vec
pairs_load (const real *from, bool backwards)
{
  vec a = vec_load (from);

  VEC_KEEP_IN_REGISTER (a);
  return backwards ? vec_reverse (a) : a;
}

INLINE void
pairs_store (real *to, vec a, bool backwards)
{
  vec_store (to, backwards ? vec_reverse (a) : a);
}

/* Tables are aligned, which lets SSE read them as part of its arithmetic. */
INLINE vec
pairs_load_table (const real *from)
{
  return vec_load_aligned (from);
}

#define pairs_add vec_add
#define pairs_subtract vec_sub

INLINE vec
pairs_scale (vec a, real factor)
{
  return vec_mul (a, vec_splat (factor));
}

INLINE vec
pairs_conjugate (vec a)
{
  return vec_mul (a, vec_pair (1, -1));
}

/* conj (a - b) */
INLINE vec
pairs_conjugate_difference (vec a, vec b)
{
  return pairs_conjugate (vec_sub (a, b));
}

/* -i factor x, or its negative for the inverse. The product fuses into the
 * addition that follows. */
INLINE vec
pairs_quarter_turn (vec x, real factor, bool inverse)
{
  return vec_mul (vec_swap (x),
      inverse ? vec_pair (-factor, factor) : vec_pair (factor, -factor));
}

/* Turns *sum into itself plus a b, and *difference into it minus a b. */
INLINE void
fork_product (vec *sum, vec *difference, vec a, vec b)
{
  *difference = vec_mul_add (vec_negate (a), b, *sum);
  *sum = vec_mul_add (a, b, *sum);
}

/* The same with factor x. */
INLINE void
pairs_fork (vec *sum, vec *difference, vec x, real factor)
{
  fork_product (sum, difference, x, vec_splat (factor));
}

/* The same with a quarter turn of x. */
INLINE void
pairs_fork_turned (vec *sum, vec *difference, vec x, bool inverse)
{
  fork_product (sum, difference, vec_swap (x),
      inverse ? vec_pair (-1, 1) : vec_pair (1, -1));
}

/* x w, or x conj(w) for the inverse, with each part of w given twice over. */
INLINE vec
pairs_multiply (vec x, vec w_re, vec w_im, bool inverse)
{
  const vec cross = vec_mul (vec_swap (x), w_im);

  return inverse ? vec_mul_addsub (x, w_re, cross)
                 : vec_mul_subadd (x, w_re, cross);
}

INLINE vec
pairs_multiply_lanes (vec x, vec w, bool inverse)
{
  return pairs_multiply (x, vec_real_parts (w), vec_imag_parts (w), inverse);
}
