/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which window serves which frequency. Rung j is a window of size 2^j samples.
 * Each frequency has a place on the ladder, and is shared between the two rungs
 * around that place. */
#pragma once

#include "frames/framing.h"
#include "spectrum/bands.h"

#define FFTCORE_MAX_RUNGS 24

typedef enum
{
  FFTCORE_RESOLUTION_AUTO,
  FFTCORE_RESOLUTION_SINGLE,
  FFTCORE_RESOLUTION_MULTI
} fftcore_resolution;

typedef struct
{
  fftcore_resolution resolution;
  double cycles;
  /* Nanoseconds. */
  uint64_t max_window;
  bool look_ahead;
} fftcore_ladder_settings;

typedef struct
{
  const fftcore_bands *bands;
  /* Seconds of the shortest window, and its noise bandwidth in its own bins. */
  double shortest, bandwidth;
  double cycles;
  unsigned rungs;
} fftcore_ladder;

/* The part of the spectrum that one of several windows measures. */
typedef struct
{
  const fftcore_ladder *ladder;
  unsigned rung;
  /* Hz. Its share is 0 outside. */
  double low, high;
} fftcore_portion;

/* It has one rung unless the resolution is multi. */
fftcore_ladder fftcore_ladder_for (const fftcore_ladder_settings *settings,
    const fftcore_bands *bands, double shortest, double bandwidth);

/* The part of the power at a frequency that a rung measures. */
double fftcore_ladder_share (
    const fftcore_ladder *ladder, unsigned rung, double hz);

/* The frequency, within the bands, below which places are above this one. It is
 * 0 if none is. */
double fftcore_ladder_crossing (const fftcore_ladder *ladder, double place);

/* The frequency below which even the top rung is too short, or 0. */
double fftcore_ladder_limit (const fftcore_ladder *ladder);
