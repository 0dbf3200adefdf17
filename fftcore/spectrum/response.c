/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolates a microphone's response in log frequency. */
#include "spectrum/response.h"

#include <math.h>

static double
decibels_at (const fftcore_response *response, double hz)
{
  const fftcore_response_point *low = response->points,
                               *high = low + response->count - 1;

  if (hz <= low->hz)
    return low->decibels;
  if (hz >= high->hz)
    return high->decibels;
  while (high - low > 1) {
    const fftcore_response_point *middle = low + (high - low) / 2;

    *(middle->hz <= hz ? &low : &high) = middle;
  }
  return low->decibels
      + (high->decibels - low->decibels) * log1p ((hz - low->hz) / low->hz)
      / log1p ((high->hz - low->hz) / low->hz);
}

double
fftcore_response_gain (const fftcore_response *response, double hz)
{
  const double weight = fftcore_weighting_gain (response->weighting, hz);

  return response->count ? weight * pow (10, -decibels_at (response, hz) / 10)
                         : weight;
}
