/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Roots of unity in long double, so that twiddles round only once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct
{
  long double re, im;
} fftcore_root;

/* Any n-th root as the product of entries from two tables of about sqrt(n),
 * which is much quicker than a sine and a cosine each. */
typedef struct
{
  size_t n;
  unsigned fine_bits;
  fftcore_root *fine, *coarse;
} fftcore_roots;

bool fftcore_roots_init (fftcore_roots *roots, size_t n);
void fftcore_roots_clear (fftcore_roots *roots);

/* exp(-2 pi i k / n), for k < n. */
static inline fftcore_root
fftcore_roots_get (const fftcore_roots *roots, size_t k)
{
  const fftcore_root a = roots->coarse[k >> roots->fine_bits];
  const fftcore_root b =
      roots->fine[k & (((size_t) 1 << roots->fine_bits) - 1)];

  return (fftcore_root){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}

/* (1 - i w^k) / 2, which takes the transform of packed reals apart: see
 * vector/unpacking.h. */
static inline fftcore_root
fftcore_roots_unpacking (const fftcore_roots *roots, size_t k)
{
  const fftcore_root w = fftcore_roots_get (roots, k);

  return (fftcore_root){ (1 + w.im) / 2, -w.re / 2 };
}
