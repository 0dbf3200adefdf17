/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares the level just below each frequency with the greatest above it. */
#include "measure/cut_off.h"

#include <math.h>
#include <stdbool.h>

/* An edge falls this far, less any slope or resonance just before it. Where an
 * instrument's partials may end, it must fall further. */
#define LEAST_DROP_DB 14
#define PARTIALS_END 8000
#define LEAST_LOW_DROP_DB 20
/* It does so within this many Hz to each side, or a part of its frequency. */
#define HALF_WIDTH 300
#define HALF_WIDTH_PART 0.04
#define LOWEST 2000
/* Every converter and resampler filters above this part of Nyquist. */
#define HIGHEST_PART 0.925
/* Further below the strongest bin, all counts as equally silent. */
#define RANGE_DB 110
#define TONE_DB 40

typedef struct
{
  const float *levels;
  size_t bins;
  double floor;
} spectrum;

/* Of the levels in dB, so that a single tone hardly lifts it. */
static double
mean_level (const spectrum *self, size_t from, size_t count)
{
  double sum = 0;

  for (size_t k = from; k < from + count; k++)
    sum +=
        fmax (self->levels[k < self->bins ? k : self->bins - 1], self->floor);
  return sum / (double) count;
}

/* The skirts of a lone tone fall as steeply as an edge. */
static bool
has_tone (const spectrum *self, size_t from, size_t count, double mean)
{
  for (size_t k = from; k < from + count; k++)
    if (self->levels[k] > mean + TONE_DB)
      return true;
  return false;
}

double
fftcore_find_cut_off (const float *levels, size_t bins, double spacing)
{
  spectrum self = { levels, bins, -INFINITY };
  /* About 50 Hz, so that the work does not grow with the window. */
  const size_t step = (size_t) fmax (50 / spacing, 1);
  size_t seen_from = bins;
  double above = -INFINITY;

  /* Not fmax (), which in this loop crashes GCC 12 for ARM. */
  for (size_t k = 0; k < bins; k++)
    if (levels[k] - RANGE_DB > self.floor)
      self.floor = levels[k] - RANGE_DB;
  for (size_t edge = bins - 1; (double) edge * spacing >= LOWEST;
       edge -= step) {
    const size_t half =
        (size_t) fmin (HALF_WIDTH / spacing, HALF_WIDTH_PART * (double) edge);

    if (half == 0)
      break;
    for (; seen_from >= edge + half + step; seen_from -= step)
      above = fmax (above, mean_level (&self, seen_from - step, 2 * step));

    const double below = mean_level (&self, edge - 3 * half, 2 * half),
                 earlier = mean_level (&self, edge - 6 * half, 2 * half);
    if (above == -INFINITY || has_tone (&self, edge - 6 * half, 5 * half, below)
        || below - above - fabs (earlier - below)
            < ((double) edge * spacing < PARTIALS_END ? LEAST_LOW_DROP_DB
                                                      : LEAST_DROP_DB))
      continue;

    /* The span that was measured may reach over the edge. The edge itself is
     * where the level, going down in frequency, gets halfway to the top. */
    const double top = fmax (below, earlier);
    size_t place = edge + half;
    while (place > edge - 5 * half
        && mean_level (&self, place, step) < fmax ((top + above) / 2, top - 20))
      place--;
    return (double) place < HIGHEST_PART * (double) bins
        ? ((double) place + (double) step / 2) * spacing
        : 0;
  }
  return 0;
}
