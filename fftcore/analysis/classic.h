/* The arithmetic of GStreamer's spectrum element: the last 2 bands - 2 samples
 * under its Hamming window, |X / length|^2 in dB, and the plain mean of those
 * dB values. It is in double precision, so that only that element's own
 * rounding tells the two apart. */
#pragma once

#include "analysis/loops.h"
#include "analysis/samples.h"

#include <fftcore/anylength.h>

typedef struct
{
  size_t bands, length;
  /* With fewer channels than inputs there is one, the mean of them all. */
  size_t inputs, channels;
  const fftcore_decoder *decoder;
  const fftcore_loops *loops, *float_loops;
  fftcore_anylength_f64 *transform;
  double *window, *work, *row;
  /* [channel][length], with the oldest sample at `oldest`. */
  double *rings;
  size_t oldest;
  /* [channel][band], over `frames` transforms. */
  double *level_sums, *phase_sums;
  size_t frames;
  /* Results of fftcore_classic_close (), [channel][band]. */
  float *levels, *phases;
} fftcore_classic;

/* `gain` scales the samples as fftcore reads them. */
fftcore_classic *fftcore_classic_new (
    size_t bands, size_t inputs, bool mix, double gain, fftcore_error *error);
void fftcore_classic_free (fftcore_classic *self);

void fftcore_classic_feed (fftcore_classic *self, const fftcore_audio *audio,
    size_t first, size_t count);

/* Adds the transform of the latest samples to the sums. */
void fftcore_classic_transform (
    fftcore_classic *self, bool levels, bool phases, double threshold);

/* Takes the means and clears the sums. */
void fftcore_classic_close (fftcore_classic *self);
