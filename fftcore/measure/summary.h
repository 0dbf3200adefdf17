/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Averages the power of frames, and works out what a message says of them. */
#pragma once

#include "measure/descriptors.h"
#include "measure/peaks.h"
#include "spectrum/levels.h"

typedef struct
{
  bool enabled, descriptors;
  /* A whole run is one summary, in which every sample weighs the same. */
  bool integrate;
  /* Nanoseconds. */
  uint64_t peak_hold;
  unsigned peaks;
} fftcore_summary_settings;

/* Arrays that are off are NULL. */
typedef struct
{
  fftcore_tone strongest;
  /* dB: the power of all bands or bins, in the loudest channel and in each. */
  double total;
  float *totals;
  /* dB, [channel][count] */
  float *magnitude, *hold;
  /* [channel][peak] */
  float *peak_frequencies, *peak_levels;
  /* [descriptor][channel] */
  float *descriptors;
} fftcore_report;

/* What one window has measured. */
typedef struct
{
  /* [channel][bin] */
  double *sums;
  size_t frames;
  fftcore_peak_finder finder;
} fftcore_tally;

typedef struct
{
  fftcore_summary_settings settings;
  const fftcore_stage *stage;
  const fftcore_loops *float_loops;
  const fftcore_describer *describer;
  double threshold;
  size_t frames;
  /* One for each of the stage's sources. */
  fftcore_tally *tallies;
  /* [channel][count], unless that is the first tally. */
  double *shaped_sums;
  float *mean;
  float *last_magnitudes;
  /* In samples: how long a maximum stands, and for each, up to where. */
  double hold_length, *hold_until;
  fftcore_report report;
} fftcore_summary;

bool fftcore_summary_init (fftcore_summary *summary, fftcore_arena *arena,
    const fftcore_summary_settings *settings, const fftcore_stage *stage,
    const fftcore_levels *levels, const fftcore_response *response,
    unsigned rate);

/* Takes over from a summary with the same channels and frequencies, or starts
 * anew from a zeroed one. */
void fftcore_summary_continue (
    fftcore_summary *summary, const fftcore_summary *previous);

/* Adds the power that the stage has just measured, and what became of it. */
void fftcore_summary_add (
    fftcore_summary *summary, size_t channel, const void *shaped);

/* Fills the report from the frames so far, which end at sample `position`. They
 * hold the power of `worth` frames, which is fewer where some see padding. */
void fftcore_summary_close (
    fftcore_summary *summary, int64_t position, double worth);
