/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the pitch of the mean of the channels, every 10 ms. Only
 * fftcore_pitch_new () allocates. */
#pragma once

#include "frames/framing.h"
#include "frames/readers.h"

#define FFTCORE_PITCH_FRAMES_PER_SECOND 100

typedef struct fftcore_pitch fftcore_pitch;

typedef struct
{
  /* From 25 to 5000 Hz. */
  double min_frequency, max_frequency;
} fftcore_pitch_settings;

typedef struct
{
  /* Whether the next four are. `frame` counts from the start of the run. */
  bool is_ready;
  uint64_t frame;
  /* 0 Hz is no pitch. The level is in dB, with 0 for a full-scale sine. */
  double frequency, confidence, level;
  bool saw_non_finite;
} fftcore_pitch_reading;

/* The format has single precision, and a rate from 4 to 768 kHz. */
fftcore_pitch *fftcore_pitch_new (const fftcore_format *format,
    const fftcore_pitch_settings *settings, fftcore_error *error);
void fftcore_pitch_free (fftcore_pitch *self);
void fftcore_pitch_reset (fftcore_pitch *self);

/* Takes samples from `first` on, up to the next reading at most, and returns
 * how many. NULL audio is silence. */
size_t fftcore_pitch_feed (fftcore_pitch *self, const fftcore_audio *audio,
    size_t first, size_t count, fftcore_pitch_reading *reading);
