/* Numbers that describe the shape of a spectrum. docs/analysis.md has the
 * formulas. */
#pragma once

#include "analysis/dispatch.h"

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

struct fftcore_describer
{
  /* `magnitudes` holds those of the spectrum before, and gets this one's. */
  void (*describe) (double *values, const float *power, float *magnitudes,
      size_t bins, double bin_spacing);
};
