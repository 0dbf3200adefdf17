/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where bands lie, and what shape they have. */
#pragma once

#include "base/errors.h"
#include "base/memory.h"

#define FFTCORE_MAX_BANDS 8192

typedef enum
{
  FFTCORE_SCALE_LOG,
  FFTCORE_SCALE_LINEAR,
  FFTCORE_SCALE_MEL,
  FFTCORE_SCALE_BARK,
  /* Base-2 bands per octave; the other scales make those base-10. */
  FFTCORE_SCALE_NOTE,
  /* Another mel scale, which only models use. */
  FFTCORE_SCALE_SLANEY
} fftcore_scale;

/* With no count and none per octave, there are no bands. */
typedef struct
{
  unsigned count, per_octave;
  fftcore_scale scale;
  double min_frequency, max_frequency, tuning;
} fftcore_banding;

typedef struct
{
  size_t count;
  /* Hz. There is one more edge than there are bands. */
  double *centres, *edges;
  /* Mel: each band rises from the centre below to its own and falls to the one
   * above. The inner edges are where two triangles cross. */
  bool triangular;
  /* The centres are this far apart on this scale. */
  double step;
  fftcore_scale scale;
} fftcore_bands;

bool fftcore_bands_init (fftcore_bands *bands, fftcore_arena *arena,
    const fftcore_banding *banding, unsigned rate, fftcore_error *error);

/* Hz between the centres of neighbouring bands, around a frequency. */
double fftcore_bands_spacing (const fftcore_bands *bands, double hz);

/* Where a band's shape begins and ends, and its area up to a frequency. */
double fftcore_band_bottom (const fftcore_bands *bands, size_t band);
double fftcore_band_top (const fftcore_bands *bands, size_t band);
double fftcore_band_area (const fftcore_bands *bands, size_t band, double hz);
/* A triangle at a frequency, with sides that are straight in Hz or on its
 * scale. */
double fftcore_band_height (
    const fftcore_bands *bands, size_t band, double hz, bool on_scale);
