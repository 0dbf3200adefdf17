/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The gain that each frequency gets: a weighting, less a microphone's own. */
#pragma once

#include "spectrum/weighting.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct
{
  double hz, decibels;
} fftcore_response_point;

typedef struct
{
  fftcore_weighting weighting;
  /* The microphone's response, at rising frequencies above 0. It must outlive
   * all that is built with it. */
  const fftcore_response_point *points;
  size_t count;
} fftcore_response;

static inline bool
fftcore_response_is_flat (const fftcore_response *response)
{
  return response->weighting == FFTCORE_WEIGHTING_NONE && !response->count;
}

/* The greatest of the points from one frequency to another, or else the level
 * between the nearest two. -INFINITY beyond the first and the last. */
double fftcore_response_level (
    const fftcore_response *response, double from, double to);

/* The factor on power. */
double fftcore_response_gain (const fftcore_response *response, double hz);
