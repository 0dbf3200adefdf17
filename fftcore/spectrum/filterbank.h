/* Weighs a periodogram's bins, and sums them into bands if there are any. */
#pragma once

#include "spectrum/periodogram.h"

typedef struct
{
  size_t count;
  /* NULL without bands. */
  fftcore_band_span *spans;
  /* Per bin, or for the bins in `spans`, one band after the other. */
  void *weights;
} fftcore_filterbank;

bool fftcore_filterbank_init (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    fftcore_weighting weighting);

void fftcore_filterbank_apply (const fftcore_filterbank *bank,
    const fftcore_periodogram *source, void *to);
