/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector layer in plain C, and its definition: every header in this folder
 * gives the same names. A vec holds VEC_LANES complex numbers as (re, im). */
#pragma once

#include "base/template.h"

#define VEC_LANES 1
/* Stops the compiler from reading a loaded vec from memory again. */
#define VEC_KEEP_IN_REGISTER(a) ((void) (a))

typedef struct
{
  real re, im;
} vec;

/* Pointers need no more than the alignment of a real. */
INLINE vec
vec_load (const real *from)
{
  return (vec){ from[0], from[1] };
}

/* This one may count on the alignment of a vec. */
#define vec_load_aligned vec_load

INLINE void
vec_store (real *to, vec a)
{
  to[0] = a.re;
  to[1] = a.im;
}

/* (x, x) and (re, im) in every lane. */
INLINE vec
vec_splat (real x)
{
  return (vec){ x, x };
}

INLINE vec
vec_pair (real re, real im)
{
  return (vec){ re, im };
}

/* Arithmetic goes part by part; it knows nothing of complex numbers. */
INLINE vec
vec_add (vec a, vec b)
{
  return (vec){ a.re + b.re, a.im + b.im };
}

INLINE vec
vec_sub (vec a, vec b)
{
  return (vec){ a.re - b.re, a.im - b.im };
}

INLINE vec
vec_mul (vec a, vec b)
{
  return (vec){ a.re * b.re, a.im * b.im };
}

INLINE vec
vec_negate (vec a)
{
  return (vec){ -a.re, -a.im };
}

/* a b + c */
INLINE vec
vec_mul_add (vec a, vec b, vec c)
{
  return vec_add (vec_mul (a, b), c);
}

/* a b - c in the real parts and a b + c in the imaginary parts. */
INLINE vec
vec_mul_subadd (vec a, vec b, vec c)
{
  return (vec){ a.re * b.re - c.re, a.im * b.im + c.im };
}

/* a b + c in the real parts and a b - c in the imaginary parts. */
INLINE vec
vec_mul_addsub (vec a, vec b, vec c)
{
  return (vec){ a.re * b.re + c.re, a.im * b.im - c.im };
}

/* (im, re), (re, re) and (im, im) of each lane. */
INLINE vec
vec_swap (vec a)
{
  return (vec){ a.im, a.re };
}

INLINE vec
vec_real_parts (vec a)
{
  return (vec){ a.re, a.re };
}

INLINE vec
vec_imag_parts (vec a)
{
  return (vec){ a.im, a.im };
}

/* The lanes from the last to the first. */
INLINE vec
vec_reverse (vec a)
{
  return a;
}

/* Transposes the square of lanes that VEC_LANES vecs form. */
INLINE void
vec_transpose (vec *rows)
{
  (void) rows;
}
