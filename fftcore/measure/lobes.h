/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a window makes of a pure tone. Distances are in bins of the transform.
 */
#pragma once

#include "base/precision.h"

#define FFTCORE_LOBE_STEPS 64

typedef struct
{
  /* A peak is compared with the bins this far to each side: as far as the main
   * lobe allows, since a flat top says little about where the tone is. */
  size_t spacing;
  /* For a tone at each step from 0 to spacing / 2 off a bin, as amplitudes: the
   * nearer neighbour over that bin, and that bin over the tone. */
  double ratios[FFTCORE_LOBE_STEPS + 1], gains[FFTCORE_LOBE_STEPS + 1];
  /* The most leakage at or beyond each distance, or NULL. */
  double *envelope;
  size_t envelope_count;
  double envelope_steps_per_bin;
} fftcore_lobes;

bool fftcore_lobes_init (fftcore_lobes *lobes, fftcore_arena *arena,
    const double *window, size_t size, size_t length, bool with_envelope);

/* From the ratio of a neighbour to the peak, how far towards it the tone is. */
double fftcore_lobes_locate (
    const fftcore_lobes *lobes, double ratio, double *gain);

/* An upper bound on the amplitude that a tone of 1 has at a distance. */
double fftcore_lobes_leakage (const fftcore_lobes *lobes, double distance);
