/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interpolates a microphone's response in log frequency. */
#include "spectrum/response.h"

#include <math.h>

/* The last point at or below a frequency, which is not the last of all. */
static const fftcore_response_point *
point_below (const fftcore_response *response, double hz)
{
  const fftcore_response_point *low = response->points,
                               *high = low + response->count - 1;

  while (high - low > 1) {
    const fftcore_response_point *middle = low + (high - low) / 2;

    *(middle->hz <= hz ? &low : &high) = middle;
  }
  return low;
}

static double
decibels_at (const fftcore_response *response, double hz)
{
  const fftcore_response_point *low = response->points,
                               *high = low + response->count - 1;

  if (hz <= low->hz)
    return low->decibels;
  if (hz >= high->hz)
    return high->decibels;
  low = point_below (response, hz);
  high = low + 1;
  return low->decibels
      + (high->decibels - low->decibels) * log1p ((hz - low->hz) / low->hz)
      / log1p ((high->hz - low->hz) / low->hz);
}

double
fftcore_response_level (
    const fftcore_response *response, double from, double to)
{
  double most = -INFINITY;

  if (!response->count || to < response->points->hz
      || from > response->points[response->count - 1].hz)
    return most;
  for (const fftcore_response_point *point = point_below (response, from);
       point < response->points + response->count && point->hz < to; point++)
    if (point->hz >= from)
      most = fmax (most, point->decibels);
  return most > -INFINITY ? most : decibels_at (response, (from + to) / 2);
}

double
fftcore_response_gain (const fftcore_response *response, double hz)
{
  const double weight = fftcore_weighting_gain (response->weighting, hz);

  return response->count ? weight * pow (10, -decibels_at (response, hz) / 10)
                         : weight;
}
