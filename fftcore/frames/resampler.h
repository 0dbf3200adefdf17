/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes the mean of a stream's channels to another rate, 5 ms at a time, with a
 * windowed sinc. Output sample k lies at k times the ratio of the rates. */
#pragma once

#include "frames/framer.h"

typedef struct
{
  fftcore_framer framer;
  unsigned from_rate, to_rate;
  /* [phase][tap] */
  float *filters;
  size_t taps;
  float *mixed;
  /* Output samples so far, and the most that one step gives. */
  uint64_t made;
  size_t most;
  fftcore_filter_place *places;
} fftcore_resampler;

bool fftcore_resampler_init (fftcore_resampler *self, fftcore_arena *arena,
    const fftcore_format *format, unsigned to_rate);
void fftcore_resampler_reset (fftcore_resampler *self);

/* Once the framer is ready. Returns how many samples it wrote, and gives the
 * mean square of the input since the last step. */
size_t fftcore_resampler_step (
    fftcore_resampler *self, float *to, double *mean_square);
