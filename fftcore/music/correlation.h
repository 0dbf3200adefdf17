/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much the signal around a moment is like itself a lag later, from -1 to 1.
 * A longer lag gets a longer window. A periodic signal gives exactly 1 at its
 * period, whatever the window's taper does to it. */
#pragma once

#include "base/loops.h"
#include "transform/real_transform.h"

/* Lags are counted in steps, of which a sample has so many. */
#define FFTCORE_LAG_STEPS 2
#define FFTCORE_MOST_LAG_WINDOWS 5

typedef struct
{
  /* It gives the lags from `first` up to `end`. */
  size_t length, first, end;
  /* The taper is half a sine wave, and `cosines` the cosine that goes with it.
   */
  float *taper, *cosines;
  /* The cosine and the sine of that wave's angle over each whole lag. */
  float *turn_cosines, *turn_sines;
  fftcore_real_transform forward, inverse;
} fftcore_lag_window;

typedef struct
{
  const fftcore_loops *loops;
  size_t count;
  fftcore_lag_window windows[FFTCORE_MOST_LAG_WINDOWS];
  float *squares, *norms;

  /* By lag, up to `lags`. */
  float *values;
  size_t lags;
  /* The longest window, and the mean square in the shortest. */
  size_t length;
  double power;
} fftcore_correlation;

/* `longest` is a period in samples, at a rate of `scale` times 16 kHz. */
bool fftcore_correlation_init (fftcore_correlation *self, fftcore_arena *arena,
    size_t longest, size_t scale);

/* It reads half of `length` to each side of `middle`. */
void fftcore_correlation_measure (
    fftcore_correlation *self, const float *middle);
