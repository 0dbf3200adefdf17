/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picks the peaks of the flux that stand out from what came before. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Frames from the start of a sound to the frame at which it is found. */
#define FFTCORE_ONSET_DELAY 3
#define FFTCORE_ONSET_MEMORY 200

/* Start it zeroed. */
typedef struct
{
  /* A ring of the latest flux, and the same values in rising order. */
  float recent[FFTCORE_ONSET_MEMORY], sorted[FFTCORE_ONSET_MEMORY];
  size_t frames, last_onset;
  double mean, top;
} fftcore_onsets;

/* Returns the strength of an onset, above 0 and up to 1, or 0 if there is none.
 */
double fftcore_onsets_add (
    fftcore_onsets *self, double flux, double sensitivity);
