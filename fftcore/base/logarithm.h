/* A natural logarithm without branches or tables, so that loops over it
 * vectorise. It is good to a few units in the last place. */
#pragma once

#include "base/template.h"

#if FFTCORE_PRECISION == 32
#define MANTISSA_BITS 23
#define EXPONENT_BIAS 127
#else
#define MANTISSA_BITS 52
#define EXPONENT_BIAS 1023
#endif

typedef union
{
  real value;
  real_bits bits;
} real_view;

#if FFTCORE_PRECISION == 32
/* The polynomial with the least relative error, which spares a division. */
INLINE real
logarithm_near_one (real m)
{
  const real t = m - 1, t2 = t * t;
  /* In pairs, which need not wait for each other. */
  const real low = (-0.499999831F + 0.333339333F * t)
      + t2 * (-0.250025835F + 0.199634757F * t);
  const real high = (-0.165517919F + 0.148837022F * t)
      + t2 * (-0.144268567F + 0.0897944397F * t);

  return t + t2 * (low + t2 * t2 * high);
}
#else
#define SERIES_TERMS 10

/* With s = (m - 1) / (m + 1),  ln m = 2 (s + s^3/3 + s^5/5 + ...). */
INLINE real
logarithm_near_one (real m)
{
  const real s = (m - 1) / (m + 1);
  real series = (real) 2 / (2 * SERIES_TERMS - 1);

  UNROLL
  for (int term = SERIES_TERMS - 2; term >= 0; term--)
    series = series * (s * s) + (real) 2 / (real) (2 * term + 1);
  return s * series;
}
#endif

/* x is positive, and is m 2^e with m within a factor of sqrt 2 of 1. */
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

  return e * (real) 0.69314718055994530942 + logarithm_near_one (m);
}
