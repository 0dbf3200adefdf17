/* The verbs that GCC and Clang give any vector type as operators. An
 * instruction set's header includes this once it has defined vec. */
#pragma once

#include <string.h>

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

/* For sets with no instruction that adds and subtracts by turns. */
#ifndef VEC_HAS_ADDSUB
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
INLINE vec
vec_mirror (vec low, vec high)
{
  (void) low;
  return high;
}

INLINE void
vec_transpose (vec *rows)
{
  (void) rows;
}
#endif
