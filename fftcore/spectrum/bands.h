/* Where bands lie, and how much of each bin belongs to each. */
#pragma once

#include "base/loops.h"

typedef struct
{
  size_t count;
  /* Hz. There is one more edge than there are bands. */
  double *centres, *edges;
  /* Mel: each band rises from the centre below to its own and falls to the one
   * above. The inner edges are where two triangles cross. */
  bool triangular;
  fftcore_band_span *spans;
  /* The shares of the bins in `spans`, one band after the other. */
  double *shares;
  size_t share_count;
} fftcore_bands;

bool fftcore_bands_init (
    fftcore_bands *bands, const fftcore_config *config, fftcore_error *error);
void fftcore_bands_clear (fftcore_bands *bands);

/* The area under a band, in Hz. */
double fftcore_band_width (const fftcore_bands *bands, size_t band);
