/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The formula of each frequency weighting. */
#include "spectrum/weighting.h"

static double
square (double x)
{
  return x * x;
}

/* The power responses of first-order filters, with ff the frequency squared. */
static double
high_pass (double ff, double corner)
{
  return ff / (ff + square (corner));
}

static double
low_pass (double ff, double corner)
{
  return square (corner) / (ff + square (corner));
}

static double
response_c (double ff)
{
  return square (high_pass (ff, 20.598997) * low_pass (ff, 12194.217));
}

static double
response_d (double ff)
{
  const double resonance = (square (1037918.48 - ff) + 1080768.16 * ff)
      / (square (9837328 - ff) + 11723776 * ff);

  return ff * resonance / ((ff + 79919.29) * (ff + 1345600));
}

static double
response_itu_468 (double ff)
{
  const double even =
      ((-4.737338981378384e-24 * ff + 2.043828333606125e-15) * ff
          - 1.363894795463638e-7)
          * ff
      + 1;
  const double odd = (1.306612257412824e-19 * ff - 2.118150887518656e-11) * ff
      + 5.559488023498642e-4;

  return ff / (square (even) + ff * square (odd));
}

static double
response (fftcore_weighting weighting, double ff)
{
  switch (weighting) {
    case FFTCORE_WEIGHTING_A:
      return response_c (ff) * high_pass (ff, 107.65265)
          * high_pass (ff, 737.86223);
    case FFTCORE_WEIGHTING_B:
      return response_c (ff) * high_pass (ff, 158.48932);
    case FFTCORE_WEIGHTING_C:
      return response_c (ff);
    case FFTCORE_WEIGHTING_D:
      return response_d (ff);
    case FFTCORE_WEIGHTING_ITU_468:
      return response_itu_468 (ff);
    default:
      return 1;
  }
}

double
fftcore_weighting_gain (fftcore_weighting weighting, double frequency)
{
  return response (weighting, square (frequency))
      / response (weighting, square (1000));
}
