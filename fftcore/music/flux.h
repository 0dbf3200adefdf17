/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How much the spectrum rises from one frame to the next few: Böck and Widmer's
 * SuperFlux, with a floor that follows the level. */
#pragma once

#include "spectrum/filterbank.h"

/* Bass, low middle, middle, presence and treble. */
#define FFTCORE_REGISTERS 5
#define FFTCORE_FLUX_SPAN 3

typedef struct
{
  /* Its `power` is left with the magnitudes of the last frame. */
  fftcore_periodogram periodogram;
  fftcore_bands bands;
  fftcore_filterbank bank;
  /* The first band of each register, and the end of the last. */
  size_t registers[FFTCORE_REGISTERS + 1];
  /* `widened` is a ring of earlier frames, in which each band has the greatest
   * of itself and its neighbours. */
  float *magnitudes, *widened, *rises;
  double peak;
  size_t frames;

  /* Of the last frame: the mean rise of all bands, and of each register's. */
  double total;
  float by_register[FFTCORE_REGISTERS];
} fftcore_flux;

/* About 100 frames a second, each of which ends with its hop. */
fftcore_framing fftcore_flux_framing (unsigned rate);

bool fftcore_flux_init (fftcore_flux *self, fftcore_arena *arena,
    const fftcore_format *format, fftcore_error *error);
void fftcore_flux_reset (fftcore_flux *self);
void fftcore_flux_measure (fftcore_flux *self, fftcore_rows rows);
