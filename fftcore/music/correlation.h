/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much the signal around a moment is like itself a lag later, from -1 to 1.
 * A longer lag gets a longer window. A periodic signal gives exactly 1 at its
 * period, whatever the window's taper does to it. */
#pragma once

#include "spectrum/periodogram.h"

/* Lags are counted in steps, of which a sample has so many. */
#define FFTCORE_LAG_STEPS 2
#define FFTCORE_MOST_LAG_WINDOWS 4

typedef struct
{
  /* It gives the lags from `first` up to `end`. */
  size_t length, first, end;
  /* The taper is half a sine wave. These are it times itself, and times the
   * cosine that goes with it. */
  float *square, *skew;
  /* The cosine and the sine of that wave's angle over each whole lag. */
  float *turn_cosines, *turn_sines;
  fftcore_periodogram periodogram;
} fftcore_lag_window;

typedef struct
{
  const fftcore_loops *loops;
  size_t count;
  fftcore_lag_window windows[FFTCORE_MOST_LAG_WINDOWS];
  float *squares, *norms, *products;

  /* By lag, up to `lags`. */
  float *values;
  size_t lags;
  /* The longest window, its transform, and the mean square in the shortest. */
  size_t length, span;
  double power;
} fftcore_correlation;

/* `longest` is a period in samples, at a rate of `scale` times 16 kHz. */
bool fftcore_correlation_init (fftcore_correlation *self, fftcore_arena *arena,
    size_t longest, size_t scale);

/* It takes half of `length` to each side of `middle`. Up to `span` after that,
 * any finite samples must follow. */
void fftcore_correlation_measure (
    fftcore_correlation *self, const float *middle, uint64_t frame);
