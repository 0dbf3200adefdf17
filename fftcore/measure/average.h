/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mean and the greatest power of each value over a stream of level frames.
 */
#pragma once

#include "spectrum/levels.h"

typedef struct
{
  size_t count;
  double *means, *maxima;
  /* Of all frames so far. */
  double weight;
} fftcore_average;

bool fftcore_average_init (
    fftcore_average *average, fftcore_arena *arena, size_t count);

void fftcore_average_reset (fftcore_average *average);

/* `values` are in the unit `output`. A NaN counts as silence. */
void fftcore_average_add (fftcore_average *average, const void *values,
    fftcore_precision precision, fftcore_output output, double weight);
