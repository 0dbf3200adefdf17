/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A logarithm without branches or tables, so that loops over it vectorise. It
 * is good to a few units in the last place. */
#pragma once

#include "base/template.h"

/* SERIES is atanh (s) / s by powers of s^2. That of floats is a fit at
 * Chebyshev's nodes, which needs a term less than Taylor's. */
#if FFTCORE_PRECISION == 32
#define MANTISSA_BITS 23
#define EXPONENT_UNIT 0x1p23
#define SERIES 1.000000119, 0.333261146, 0.206480941
#else
#define MANTISSA_BITS 52
#define EXPONENT_BIAS 1023
#define EXPONENT_UNIT 1
#define SERIES \
  1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, \
      1.0 / 17, 1.0 / 19
#endif

typedef union
{
  real value;
  real_bits bits;
} real_view;

/* With x = m 2^e and m within a factor of sqrt 2 of 1, the ratio is
 * (m - 1) / (m + 1), and ln x = e ln 2 + 2 atanh (ratio). */
typedef struct
{
  real ratio;
  /* e times EXPONENT_UNIT, which saves floats a shift. */
  real exponent;
} log_argument;

/* From an exponent field with no bias, which may have wrapped below zero. */
INLINE real
exponent_of (real_bits field)
{
#if FFTCORE_PRECISION == 32
  return (real) (int32_t) field;
#else
  /* Few vectors convert 64-bit integers, but this number's low bits count
   * units. */
  const real_view counter = { 0x1p52 }, one = { 1 };

  return (real_view){ .bits =
                          (field + one.bits) >> MANTISSA_BITS | counter.bits }
             .value
      - (counter.value + EXPONENT_BIAS);
#endif
}

/* x is positive; zero counts as half the least normal number. */
INLINE log_argument
log_reduce (real x)
{
  const real_view whole = { x }, root_half = { (real) 0.70710678118654752440 };
  const real_bits field = (whole.bits - root_half.bits) >> MANTISSA_BITS
          << MANTISSA_BITS;
  const real m = (real_view){ .bits = whole.bits - field }.value;

  return (log_argument){ (m - 1) / (m + 1), exponent_of (field) };
}

/* factor ln x */
INLINE real
log_finish (log_argument x, double factor)
{
  static const double terms[] = { SERIES };
  const int last = sizeof terms / sizeof *terms - 1;
  real series = (real) (2 * factor * terms[last]);

  UNROLL
  for (int term = last - 1; term >= 0; term--)
    series = series * (x.ratio * x.ratio) + (real) (2 * factor * terms[term]);
  return x.ratio * series
      + x.exponent * (real) (factor * 0.69314718055994530942 / EXPONENT_UNIT);
}

INLINE real
logarithm (real x, double factor)
{
  return log_finish (log_reduce (x), factor);
}
