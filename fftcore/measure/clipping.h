/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The greatest sample of a channel, and how many of its samples were clipped.
 */
#pragma once

#include "base/loops.h"

/* Start it zeroed. */
typedef struct
{
  double peak;
  /* Samples in runs of three or more at full scale. */
  uint64_t clipped;
  /* How many such samples the last call ended with, up to three. */
  unsigned run;
} fftcore_clipping;

/* `has_8_bits` says that full scale is 127/128. */
void fftcore_clipping_scan (fftcore_clipping *self, const fftcore_loops *loops,
    const void *samples, fftcore_precision precision, size_t count,
    bool has_8_bits);
