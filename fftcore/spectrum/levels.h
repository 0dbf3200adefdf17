/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Smooths a stage's power, and writes it in the unit that was asked for. */
#pragma once

#include "spectrum/stage.h"

typedef enum
{
  FFTCORE_OUTPUT_DB,
  FFTCORE_OUTPUT_MAGNITUDE,
  FFTCORE_OUTPUT_POWER,
  FFTCORE_OUTPUT_PSD,
  FFTCORE_OUTPUT_PHASE,
  FFTCORE_OUTPUT_COMPLEX,
  /* As a model defines them. */
  FFTCORE_OUTPUT_FEATURES
} fftcore_output;

typedef struct
{
  fftcore_output output;
  double threshold;
  /* Nanoseconds. */
  uint64_t attack, release;
  /* For features. */
  const fftcore_model *model;
} fftcore_level_settings;

typedef struct
{
  fftcore_level_settings settings;
  fftcore_precision precision;
  const fftcore_loops *loops;
  size_t channels, count;
  /* Turn power into density, or dB into features. */
  void *factors;
  /* [channel][count], if there is smoothing. */
  void *smoothed;
  double rise, fall;
} fftcore_levels;

bool fftcore_levels_init (fftcore_levels *levels, fftcore_arena *arena,
    const fftcore_level_settings *settings, const fftcore_stage *stage,
    const fftcore_format *format, unsigned hop);

/* Carries smoothing over from levels with the same channels and frequencies, or
 * starts it from silence. */
void fftcore_levels_continue (
    fftcore_levels *levels, const fftcore_levels *previous);

/* Returns the channel's power after this frame. There must be smoothing. */
const void *fftcore_levels_smooth (
    fftcore_levels *levels, size_t channel, const void *power);

void fftcore_levels_write (
    const fftcore_levels *levels, void *to, const void *power);

/* A value of any level output, in dB. */
double fftcore_level_to_decibels (fftcore_output output, double value);

static inline size_t
fftcore_frame_bytes (size_t channels, size_t bins, fftcore_output output,
    fftcore_precision precision)
{
  return channels * bins * (output == FFTCORE_OUTPUT_COMPLEX ? 2 : 1)
      * fftcore_real_size (precision);
}

static inline bool
fftcore_is_level (fftcore_output output)
{
  return output != FFTCORE_OUTPUT_PHASE && output != FFTCORE_OUTPUT_COMPLEX;
}
