/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Averages the power of frames, and works out what a message says of them. */
#pragma once

#include "measure/clipping.h"
#include "measure/descriptors.h"
#include "measure/level_meter.h"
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
  fftcore_meter_settings meter;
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
  /* Of the samples: dBFS and a count, for all channels and as [channel]. */
  double sample_peak;
  uint64_t clipped;
  float *sample_peaks, *clipped_counts;
  /* dB, [channel]: the Fast levels, their maxima and the equivalent levels. */
  float *meter;
  /* With `integrate`: Hz, or 0 if there is none. */
  double cut_off;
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
  /* One for each channel of the audio, of which several may make up a result.
   */
  fftcore_clipping *clipping;
  /* Zeroed unless it is enabled. */
  fftcore_level_meter meter;
  /* With `integrate`: the power of all channels in the frames that reach past
   * an end of the run. The step there is a click, which would hide a cut-off.
   */
  double *padded_sums;
  bool frame_is_padded;
  fftcore_report report;
} fftcore_summary;

bool fftcore_summary_init (fftcore_summary *summary, fftcore_arena *arena,
    const fftcore_summary_settings *settings, const fftcore_stage *stage,
    const fftcore_levels *levels, const fftcore_response *response,
    unsigned hop, unsigned rate);

/* Takes over from a summary with the same channels and frequencies, or starts
 * anew from a zeroed one. */
void fftcore_summary_continue (
    fftcore_summary *summary, const fftcore_summary *previous);

/* Adds the power that the stage has just measured, and what became of it. */
void fftcore_summary_add (
    fftcore_summary *summary, size_t channel, const void *shaped);

/* Adds `count` samples of each channel of the audio. */
void fftcore_summary_scan (
    fftcore_summary *summary, fftcore_rows rows, size_t count, bool has_8_bits);

/* Fills the report from the frames so far, which end at sample `position`. They
 * hold the power of `worth` frames, which is fewer where some see padding. */
void fftcore_summary_close (
    fftcore_summary *summary, int64_t position, double worth);
