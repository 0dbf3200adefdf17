/* From a transform to calibrated levels: power, then weighting, bands and
 * smoothing where they are on, then the unit that was asked for. */
#pragma once

#include "frames/windows.h"
#include "spectrum/bands.h"

typedef struct
{
  const fftcore_config *config;
  const fftcore_loops *loops;
  /* Of the transform, and of the result: fewer or more if there are bands. */
  size_t bins, count;
  double power_gain;
  fftcore_bands bands;
  /* Per bin, or per share of a band. NULL if power is left as it is. */
  void *weights;
  /* Turns power into density, for FFTCORE_OUTPUT_PSD. */
  void *density_factors;
  /* [channel][count], if there is smoothing. */
  void *smoothed;
  double rise, fall;
  void *power, *scratch;
} fftcore_levels;

/* `config` must outlive the levels. */
bool fftcore_levels_init (fftcore_levels *levels, const fftcore_config *config,
    fftcore_window_gains gains, fftcore_error *error);
void fftcore_levels_clear (fftcore_levels *levels);
void fftcore_levels_reset (fftcore_levels *levels);

/* Carries smoothing over from levels with the same channels and frequencies. */
void fftcore_levels_continue (
    fftcore_levels *levels, const fftcore_levels *previous);

/* Whether fftcore_levels_shape () changes anything. */
bool fftcore_levels_are_shaped (const fftcore_levels *levels);

/* Sets levels->power from a transform, or adds to it for a mean of channels. */
void fftcore_levels_measure (
    fftcore_levels *levels, const void *pairs, bool add);

/* Returns `count` powers. An overloaded frame bypasses the smoothing, which
 * would otherwise remember one wild sample for minutes. */
const void *fftcore_levels_shape (
    fftcore_levels *levels, size_t channel, bool overloaded);

void fftcore_levels_write (
    const fftcore_levels *levels, void *to, const void *power);

/* A value of any level output, in dB. */
double fftcore_level_to_decibels (fftcore_output output, double value);
