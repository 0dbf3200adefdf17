/* Averages the power of frames, and works out what a message says of them. */
#pragma once

#include "measure/descriptors.h"
#include "measure/peaks.h"
#include "spectrum/levels.h"

typedef struct
{
  const fftcore_levels *levels;
  const fftcore_loops *float_loops;
  const fftcore_describer *describer;
  size_t channels;
  size_t frames;
  /* [channel][bin], as measured, and [channel][count] if then shaped. */
  double *bin_sums, *shaped_sums;
  float *mean;
  fftcore_peak_finder finder;
  float *last_magnitudes;
  /* For each value in `hold`, the position up to which it stands. */
  double *hold_until;

  /* Results of fftcore_summary_close (). Arrays that are off are NULL. */
  fftcore_tone strongest;
  /* dB, [channel][count] */
  float *magnitude, *hold;
  /* [channel][peak] */
  float *peak_frequencies, *peak_levels;
  /* [descriptor][channel] */
  float *descriptors;
} fftcore_summary;

bool fftcore_summary_init (fftcore_summary *summary,
    const fftcore_levels *levels, const double *window);
void fftcore_summary_clear (fftcore_summary *summary);
void fftcore_summary_reset (fftcore_summary *summary);

/* Takes over from a summary with the same channels and frequencies. */
void fftcore_summary_continue (
    fftcore_summary *summary, const fftcore_summary *previous);

/* Adds the levels' current power, and what fftcore_levels_shape () made of it.
 */
void fftcore_summary_add (
    fftcore_summary *summary, size_t channel, const void *shaped);

/* Fills the results from the frames so far, which end at sample `position`. */
void fftcore_summary_close (fftcore_summary *summary, int64_t position);
