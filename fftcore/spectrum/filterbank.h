/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Weighs a periodogram's bins, and sums them into bands if there are any. */
#pragma once

#include "spectrum/periodogram.h"

typedef struct
{
  /* The bins or bands that it fills. */
  size_t first, count;
  /* NULL without bands. */
  fftcore_band_span *spans;
  /* Per bin, or for the bins in `spans`, one band after the other. */
  void *weights;
  bool may_overflow;
} fftcore_filterbank;

/* With no portion, it measures all. */
bool fftcore_filterbank_init (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    const fftcore_response *response, const fftcore_portion *portion);

/* Samples a model's triangles at the bins' centres. Returns how many of them
 * fall between two bins. */
size_t fftcore_filterbank_init_sampled (fftcore_filterbank *bank,
    fftcore_arena *arena, const fftcore_periodogram *source,
    const fftcore_bands *bands, const fftcore_model *model);

void fftcore_filterbank_apply (const fftcore_filterbank *bank,
    const fftcore_periodogram *source, void *to);
