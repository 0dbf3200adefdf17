/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of GStreamer's spectrum element: the last 2 bands - 2 samples
 * under its Hamming window, |X / length|^2 in dB, and the plain mean of those
 * dB values. */
#pragma once

#include "base/errors.h"
#include "base/loops.h"
#include "frames/readers.h"
#include "transform/real_transform.h"

typedef struct
{
  fftcore_arena arena;
  size_t bands, length;
  /* With fewer channels than inputs there is one, the mean of them all. */
  size_t inputs, channels;
  const fftcore_reader *reader;
  const fftcore_loops *loops, *float_loops;
  fftcore_precision precision;
  fftcore_real_transform transform;
  void *window, *row;
  /* [channel][length], with the oldest sample at `oldest`. */
  void *rings;
  size_t oldest;
  /* [channel][band], over `frames` transforms. */
  double *level_sums, *phase_sums;
  size_t frames;
  /* Results of fftcore_stock_close (), [channel][band]. */
  float *levels, *phases;
} fftcore_stock;

/* Single precision is faster, and its rounding is far below any level
 * above -60 dB. Under that it would add to the stock element's own. */
static inline fftcore_precision
fftcore_stock_precision (double threshold)
{
  return threshold < -60 ? FFTCORE_DOUBLE : FFTCORE_SINGLE;
}

/* `gain` scales the samples as fftcore reads them. */
fftcore_stock *fftcore_stock_new (size_t bands, size_t inputs, bool mix,
    double gain, fftcore_precision precision, fftcore_error *error);
void fftcore_stock_free (fftcore_stock *self);

/* Takes over from one that differs only in precision. */
void fftcore_stock_continue (
    fftcore_stock *self, const fftcore_stock *previous);

void fftcore_stock_feed (fftcore_stock *self, const fftcore_audio *audio,
    size_t first, size_t count);

/* Adds the transform of the latest samples to the sums. */
void fftcore_stock_transform (
    fftcore_stock *self, bool levels, bool phases, double threshold);

/* Takes the means and clears the sums. */
void fftcore_stock_close (fftcore_stock *self);
