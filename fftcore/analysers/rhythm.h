/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds onsets, beats and the tempo in the mean of the channels. Only
 * fftcore_rhythm_new () allocates. Positions count samples from the start of
 * the run. */
#pragma once

#include "frames/framing.h"
#include "frames/readers.h"

typedef struct fftcore_rhythm fftcore_rhythm;

typedef struct
{
  /* Beats a minute. */
  double min_tempo, max_tempo;
} fftcore_rhythm_settings;

typedef struct
{
  /* 0 if there is none. `confidence` is from 0 to 1. */
  double tempo, confidence;
} fftcore_pulse;

/* What one frame has found. */
typedef struct
{
  /* Above 0 if there is an onset. */
  double onset_strength;
  fftcore_pulse beat;
  uint64_t onset_position, beat_position;
  bool saw_non_finite;
} fftcore_rhythm_events;

/* The format has single precision, and a rate from 4 to 768 kHz. */
fftcore_rhythm *fftcore_rhythm_new (const fftcore_format *format,
    const fftcore_rhythm_settings *settings, fftcore_error *error);
void fftcore_rhythm_free (fftcore_rhythm *self);

/* Starts a new run. With `all`, the stream's tempo starts anew too. */
void fftcore_rhythm_reset (fftcore_rhythm *self, bool all);

/* Takes samples from `first` on, up to the end of a frame at most, and returns
 * how many. NULL audio is silence. */
size_t fftcore_rhythm_feed (fftcore_rhythm *self, const fftcore_audio *audio,
    size_t first, size_t count, double sensitivity,
    fftcore_rhythm_events *events);

/* Of the stream so far. */
fftcore_pulse fftcore_rhythm_tempo (const fftcore_rhythm *self);
