/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the strongest tones in a power spectrum, between its bins. */
#pragma once

#include "measure/lobes.h"
#include "spectrum/stage.h"

#define FFTCORE_MAX_PEAKS 256

/* No tone is 0 Hz at the threshold. */
typedef struct
{
  double frequency, level;
} fftcore_tone;

typedef struct fftcore_candidate fftcore_candidate;

typedef struct
{
  fftcore_response response;
  const fftcore_loops *loops;
  size_t bins;
  /* Tones count from `low` up to `high`, in bins. */
  double low, high;
  double bin_spacing, threshold, threshold_power;
  /* A bin has at least this part of the power of its tone. */
  double least_share;
  fftcore_lobes lobes;
  /* NULL without weighting. */
  float *weights, *weighted;
  fftcore_candidate *candidates;
} fftcore_peak_finder;

bool fftcore_peak_finder_init (fftcore_peak_finder *finder,
    fftcore_arena *arena, const fftcore_source *window,
    const fftcore_response *response, double threshold, size_t peaks);

/* `power` is unweighted, since a slope would pull the peaks aside; tones are
 * weighted once found. Fills `count` tones, strongest first. */
void fftcore_find_peaks (fftcore_peak_finder *finder, const float *power,
    fftcore_tone *tones, size_t count);

/* Merges the tones of a shorter window into those of longer ones. Where ranges
 * overlap, a tone that is listed already is left out. */
void fftcore_merge_peaks (const fftcore_peak_finder *finder,
    const fftcore_tone *found, fftcore_tone *tones, size_t count);
