/* A natural logarithm without branches or tables, so that loops over it
 * vectorise. It is good to a few units in the last place. */
#pragma once

#include "base/template.h"

#if FFTCORE_PRECISION == 32
#define MANTISSA_BITS 23
#define EXPONENT_BIAS 127
#define SERIES_TERMS 4
#else
#define MANTISSA_BITS 52
#define EXPONENT_BIAS 1023
#define SERIES_TERMS 10
#endif

typedef union
{
  real value;
  real_bits bits;
} real_view;

/* x is positive. With x = m 2^e, m within a factor of sqrt 2 of 1, and
 * s = (m - 1) / (m + 1):  ln x = e ln 2 + 2 (s + s^3/3 + s^5/5 + ...). */
INLINE real
logarithm (real x)
{
  const real_bits unit = (real_bits) 1 << MANTISSA_BITS;
  const real_view one = { 1 }, root_half = { (real) 0.70710678118654752440 };
  /* The low bits of this number count whole units: a cheap conversion. */
  const real_view counter = { (real) unit };
  const real_bits shifted = (real_view){ x }.bits + (one.bits - root_half.bits);
  const real m =
      (real_view){ .bits = (shifted & (unit - 1)) + root_half.bits }.value;
  const real e =
      (real_view){ .bits = shifted >> MANTISSA_BITS | counter.bits }.value
      - (counter.value + EXPONENT_BIAS);
  const real s = (m - 1) / (m + 1);
  real series = (real) 2 / (2 * SERIES_TERMS - 1);

  UNROLL
  for (int term = SERIES_TERMS - 2; term >= 0; term--)
    series = series * (s * s) + (real) 2 / (real) (2 * term + 1);
  return e * (real) 0.69314718055994530942 + s * series;
}
