/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The recent past of a framer's samples at its rate, at half of it, at a
 * quarter and so on. Sample k of tier d lies at position k 2^d of the run. */
#pragma once

#include "base/loops.h"
#include "frames/framer.h"

#define FFTCORE_MAX_TIERS 40

typedef struct
{
  /* The samples before `end` that stay at hand. */
  size_t history;
  /* One row of `capacity` reals per channel, holding `origin` up to `end`. */
  void *rows;
  size_t capacity;
  int64_t origin, end;
} fftcore_tier;

/* Start it zeroed. */
typedef struct
{
  const fftcore_loops *loops;
  fftcore_precision precision;
  size_t channels, count;
  fftcore_tier tiers[FFTCORE_MAX_TIERS];
} fftcore_pyramid;

/* Call this for all that will be read, and then fftcore_pyramid_init (). */
void fftcore_pyramid_keep (
    fftcore_pyramid *pyramid, unsigned tier, size_t history);
bool fftcore_pyramid_init (fftcore_pyramid *pyramid, fftcore_arena *arena,
    const fftcore_format *format);

/* Starts before the framer's next frame, from silence or from what `previous`
 * has kept. */
void fftcore_pyramid_start (fftcore_pyramid *pyramid,
    const fftcore_framer *framer, const fftcore_pyramid *previous);

/* Takes in the ready frame and the samples ahead of it. Each tier then ends
 * less than FFTCORE_HALVING_REACH of its own samples before those do. */
void fftcore_pyramid_advance (
    fftcore_pyramid *pyramid, const fftcore_framer *framer);

fftcore_rows fftcore_pyramid_rows (
    const fftcore_pyramid *pyramid, unsigned tier, int64_t first);
