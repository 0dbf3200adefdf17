/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses a pitch for each frame among the peaks of its correlation, by the
 * best path through those of several frames. */
#pragma once

#include "music/correlation.h"

#define FFTCORE_CANDIDATES 8
/* Frames that come after one before it is decided. */
#define FFTCORE_CONTOUR_DELAY 2

typedef struct
{
  /* A lag in steps, its base-2 logarithm, and the correlation there. */
  float lag, octave, height;
} fftcore_candidate_period;

typedef struct
{
  size_t count;
  fftcore_candidate_period periods[FFTCORE_CANDIDATES];
  /* State `count` is that there is no pitch. For each state, the merit of the
   * best path to it, and the state of the frame before on that path. */
  float totals[FFTCORE_CANDIDATES + 1];
  unsigned char came_from[FFTCORE_CANDIDATES + 1];
} fftcore_contour_frame;

/* Start it zeroed, but for the range of lags. */
typedef struct
{
  double shortest, longest;
  fftcore_contour_frame frames[FFTCORE_CONTOUR_DELAY + 1];
  size_t added;
  /* dB above a level that counts as silence. */
  double peak;
} fftcore_contour;

/* Adds a frame, and returns the period of the one so many before it. That has a
 * lag of 0 if there is no pitch. */
fftcore_candidate_period fftcore_contour_add (
    fftcore_contour *self, const fftcore_correlation *correlation);
