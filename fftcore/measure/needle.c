/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean of the readings that lie near their median. */
#include "measure/needle.h"

#include <math.h>
#include <string.h>

#define LEAST_CONFIDENCE 0.8
#define MOST_MISSES 16
/* Half a semitone. */
#define NEAR 1.03

static double
median_of (const fftcore_needle *self)
{
  double median = 0;

  for (size_t k = 0; k < self->count; k++) {
    size_t below = 0;

    for (size_t other = 0; other < self->count; other++)
      below += self->readings[other] < self->readings[k];
    median =
        below <= self->count / 2 ? fmax (median, self->readings[k]) : median;
  }
  return median;
}

double
fftcore_needle_add (fftcore_needle *self, double hz, double confidence)
{
  double sum = 0, count = 0;

  if (hz > 0 && confidence >= LEAST_CONFIDENCE) {
    memmove (self->readings + 1, self->readings,
        sizeof self->readings - sizeof (double));
    self->readings[0] = hz;
    self->count += self->count < FFTCORE_NEEDLE_READINGS;
    self->misses = 0;
  } else if (++self->misses > MOST_MISSES) {
    self->count = 0;
  }

  const double median = median_of (self);
  for (size_t k = 0; k < self->count; k++) {
    if (self->readings[k] < median * NEAR
        && self->readings[k] > median / NEAR) {
      sum += self->readings[k];
      count++;
    }
  }
  /* One reading alone is mostly the pluck. */
  return count > 1 ? sum / count : 0;
}
