/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The verbs that GCC and Clang give any vector type as operators. An
 * instruction set's header includes this once it has defined vec. */
#pragma once

#include <string.h>

/* Code that plain C can do without may use them directly, and also the zips. */
#define VEC_HAS_OPERATORS 1

/* Only x86 has arithmetic that reads memory. */
#ifdef __SSE2__
#define VEC_KEEP_IN_REGISTER(a) __asm__("" : "+v"(a))
#else
#define VEC_KEEP_IN_REGISTER(a) ((void) (a))
#endif

INLINE vec
vec_load (const real *from)
{
  vec a;
  memcpy (&a, from, sizeof a);
  return a;
}

INLINE vec
vec_load_aligned (const real *from)
{
  return *(const vec *) from;
}

INLINE void
vec_store (real *to, vec a)
{
  memcpy (to, &a, sizeof a);
}

INLINE vec
vec_splat (real x)
{
  return x - (vec){ 0 };
}

INLINE vec
vec_pair (real re, real im)
{
  vec a = { 0 };

  UNROLL
  for (int part = 0; part < 2 * VEC_LANES; part++)
    a[part] = part % 2 ? im : re;
  return a;
}

/* The indices of a shuffle: F (k, x) for each lane k. */
#define INDICES_1(F, k, x) F (k, x)
#define INDICES_2(F, k, x) INDICES_1 (F, k, x), INDICES_1 (F, k + 1, x)
#define INDICES_4(F, k, x) INDICES_2 (F, k, x), INDICES_2 (F, k + 2, x)
#define INDICES_8(F, k, x) INDICES_4 (F, k, x), INDICES_4 (F, k + 4, x)
#define EACH_LANE(F, x) JOIN (INDICES, VEC_LANES) (F, 0, x)
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector (a, b, __VA_ARGS__)
#else
typedef real_bits vec_indices __attribute__ ((vector_size (sizeof (vec))));
#define SHUFFLE(a, b, ...) \
  __builtin_shuffle (a, b, (vec_indices){ __VA_ARGS__ })
#endif

#define SWAPPED(k, unused) 2 * (k) + 1, 2 * (k)
#define REVERSED(k, unused) \
  2 * (VEC_LANES - 1 - (k)), 2 * (VEC_LANES - 1 - (k)) + 1
#define DOUBLED(k, part) 2 * (k) + part, 2 * (k) + part
#ifndef vec_swap
#define vec_swap(a) SHUFFLE (a, a, EACH_LANE (SWAPPED, ))
#endif
#define vec_reverse(a) SHUFFLE (a, a, EACH_LANE (REVERSED, ))
#ifndef vec_real_parts
#define vec_real_parts(a) SHUFFLE (a, a, EACH_LANE (DOUBLED, 0))
#define vec_imag_parts(a) SHUFFLE (a, a, EACH_LANE (DOUBLED, 1))
#endif

/* These two stay within each 128 bits, which makes them one instruction.
 * Unzipping puts one part of a's lane k at UNZIPPED (k), and b's LANES_IN_128
 * further on. Zipping puts real ZIPPED (k, half) of a and of b in lane k. */
#define LANES_IN_128 (64 / FFTCORE_PRECISION)
#define UNZIPPED(k) ((k) + (k) / LANES_IN_128 * LANES_IN_128)
#define ZIPPED(k, half) (UNZIPPED (k) + LANES_IN_128 * (half))
#define ZIP(k, half) ZIPPED (k, half), ZIPPED (k, half) + 2 * VEC_LANES
/* The lane of a, or then of b, that real j is unzipped from. */
#define UNZIP_LANE(j) \
  ((j) / LANES_IN_128 / 2 * LANES_IN_128 + (j) % LANES_IN_128 \
      + (j) / LANES_IN_128 % 2 * VEC_LANES)
#define UNZIP(k, part) \
  2 * UNZIP_LANE (2 * (k)) + part, 2 * UNZIP_LANE (2 * (k) + 1) + part
#define vec_zip(a, b, half) SHUFFLE (a, b, EACH_LANE (ZIP, half))
#define vec_unzip(a, b, part) SHUFFLE (a, b, EACH_LANE (UNZIP, part))

/* The same, with the pairs of both vecs in reverse. */
#define ZIP_BACKWARDS(k, half) ZIP (VEC_LANES - 1 - (k), 1 - (half))
#define UNZIP_BACKWARDS(k, part) \
  2 * (2 * VEC_LANES - 1 - UNZIP_LANE (2 * (k))) + part, \
      2 * (2 * VEC_LANES - 1 - UNZIP_LANE (2 * (k) + 1)) + part
#define vec_zip_backwards(a, b, half) \
  SHUFFLE (a, b, EACH_LANE (ZIP_BACKWARDS, half))
#define vec_unzip_backwards(a, b, part) \
  SHUFFLE (a, b, EACH_LANE (UNZIP_BACKWARDS, part))

INLINE vec
vec_add (vec a, vec b)
{
  return a + b;
}

INLINE vec
vec_sub (vec a, vec b)
{
  return a - b;
}

INLINE vec
vec_mul (vec a, vec b)
{
  return a * b;
}

/* Clang fuses a product that is used twice only under this rule. */
INLINE vec
vec_mul_add (vec a, vec b, vec c)
{
#ifdef __clang__
#pragma clang fp contract(on)
#endif
  return a * b + c;
}

#define vec_negate(a) (-(a))

/* For sets with no instruction that adds and subtracts by turns. */
#ifndef vec_mul_subadd
INLINE vec
vec_mul_subadd (vec a, vec b, vec c)
{
  return a * b + c * vec_pair (-1, 1);
}

INLINE vec
vec_mul_addsub (vec a, vec b, vec c)
{
  return a * b - c * vec_pair (-1, 1);
}
#endif

/* Where a vec is one complex number, no lane has anywhere to go. */
#if VEC_LANES == 1
INLINE void
vec_transpose (vec *rows)
{
  (void) rows;
}
#endif
