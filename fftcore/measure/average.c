/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a running mean, so that it can be read at any time. */
#include "measure/average.h"

#include <math.h>

/* Finite, so that a mean of such values is too. */
#define MOST_POWER 1e100

bool
fftcore_average_init (
    fftcore_average *average, fftcore_arena *arena, size_t count)
{
  *average = (fftcore_average){
    .count = count,
    .means = fftcore_arena_array (arena, count, sizeof (double)),
    .maxima = fftcore_arena_array (arena, count, sizeof (double)),
  };
  return !arena->failed;
}

void
fftcore_average_reset (fftcore_average *average)
{
  average->weight = 0;
  for (size_t k = 0; k < average->count; k++)
    average->means[k] = average->maxima[k] = 0;
}

static double
power_of (fftcore_output output, double value)
{
  const double power = output == FFTCORE_OUTPUT_DB
      ? exp (value * (log (10) / 10))
      : output == FFTCORE_OUTPUT_MAGNITUDE ? value * value
                                           : value;

  if (!(power > 0))
    return 0;
  return power < MOST_POWER ? power : MOST_POWER;
}

void
fftcore_average_add (fftcore_average *average, const void *values,
    fftcore_precision precision, fftcore_output output, double weight)
{
  average->weight += weight;

  const double share = average->weight > 0 ? weight / average->weight : 1;
  for (size_t k = 0; k < average->count; k++) {
    const double power =
        power_of (output, fftcore_real_get (values, k, precision));

    average->means[k] += share * (power - average->means[k]);
    average->maxima[k] =
        power > average->maxima[k] ? power : average->maxima[k];
  }
}
