/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Numbers that describe the shape of a spectrum. docs/analysis.md has the
 * formulas. */
#pragma once

#include "base/cpu.h"
#include "base/precision.h"

typedef enum
{
  FFTCORE_MEAN,
  FFTCORE_VARIANCE,
  FFTCORE_CENTROID,
  FFTCORE_SPREAD,
  FFTCORE_SKEWNESS,
  FFTCORE_KURTOSIS,
  FFTCORE_ENTROPY,
  FFTCORE_FLATNESS,
  FFTCORE_CREST,
  FFTCORE_FLUX,
  FFTCORE_SLOPE,
  FFTCORE_DECREASE,
  FFTCORE_ROLLOFF,
  FFTCORE_DESCRIPTOR_COUNT
} fftcore_descriptor;

typedef struct
{
  /* `magnitudes` holds those of the spectrum before, and gets this one's. */
  void (*describe) (double *values, const float *power, float *magnitudes,
      size_t bins, double bin_spacing);
} fftcore_describer;

FFTCORE_DISPATCH (fftcore_describer, fftcore_describer_f32)
