/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How long the partials of a sound stay where they are. Those of notes do,
 * those of speech glide, and noise has none. */
#pragma once

#include "spectrum/periodogram.h"

typedef struct
{
  size_t first, count;
  /* How far each bin stood out from its neighbours the time before. */
  float *earlier;
  double likeness, energy, earlier_energy;
} fftcore_steadiness;

bool fftcore_steadiness_init (fftcore_steadiness *self, fftcore_arena *arena,
    const fftcore_periodogram *source);
void fftcore_steadiness_reset (fftcore_steadiness *self);

/* Takes magnitudes, ten times a second. Returns a figure for the last seconds,
 * which is about 0 for noise, 0.2 for speech, and above 0.5 for most music. */
double fftcore_steadiness_add (
    fftcore_steadiness *self, const float *magnitudes);
