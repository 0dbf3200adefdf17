/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Correlates the fine shape of the spectrum with that of a moment before. */
#include "music/steadiness.h"

#include <math.h>
#include <string.h>

/* Above a mains hum, and below where partials get too dense. */
#define LOWEST_HZ 200
#define HIGHEST_HZ 1900
/* Bins to the foot of a partial. */
#define REACH 2
#define KEEP 0.98
#define SILENT_ENERGY 1e-7

bool
fftcore_steadiness_init (fftcore_steadiness *self, fftcore_arena *arena,
    const fftcore_periodogram *source)
{
  const size_t first = (size_t) (LOWEST_HZ / source->spacing),
               count = (size_t) (HIGHEST_HZ / source->spacing) - first;

  *self = (fftcore_steadiness){ first, count,
    .earlier = fftcore_arena_array (arena, count, sizeof (float)) };
  return !arena->failed;
}

void
fftcore_steadiness_reset (fftcore_steadiness *self)
{
  memset (self->earlier, 0, self->count * sizeof (float));
  self->likeness = self->energy = self->earlier_energy = 0;
}

double
fftcore_steadiness_add (fftcore_steadiness *self, const float *magnitudes)
{
  const float *bins = magnitudes + self->first;
  double likeness = 0, energy = 0;

  for (size_t k = 0; k < self->count; k++) {
    const float relief = sqrtf (bins[k])
        - (sqrtf (*(bins + k - REACH)) + sqrtf (bins[k + REACH])) / 2;

    likeness += relief * self->earlier[k];
    energy += relief * relief;
    self->earlier[k] = relief;
  }
  self->likeness = KEEP * self->likeness + likeness;
  self->energy = KEEP * self->energy + (energy + self->earlier_energy) / 2;
  self->earlier_energy = energy;
  return self->likeness / (self->energy + SILENT_ENERGY);
}
