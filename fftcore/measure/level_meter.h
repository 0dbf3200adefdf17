/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sound level meter on a stage's windows: the level with Fast time weighting,
 * its maximum, and the equivalent continuous level. */
#pragma once

#include "spectrum/filterbank.h"
#include "spectrum/stage.h"

typedef struct
{
  bool enabled;
  /* In place of that of the spectra. Their correction and offset apply. */
  fftcore_weighting weighting;
  /* A change of this starts the maximum and the equivalent level anew. */
  unsigned resets;
} fftcore_meter_settings;

/* One channel's, as powers. `energy` is summed over samples. */
typedef struct
{
  double fast, greatest, energy;
} fftcore_meter_reading;

typedef struct
{
  fftcore_meter_settings settings;
  const fftcore_stage *stage;
  /* One for each of the stage's sources. */
  fftcore_filterbank *banks;
  void *weighted;
  /* The part of a step that the Fast level does in a hop. */
  double share;
  unsigned hop;
  fftcore_meter_reading *readings;
  /* Those that the frames stand for. The owner counts them. */
  uint64_t samples;
} fftcore_level_meter;

bool fftcore_level_meter_init (fftcore_level_meter *self, fftcore_arena *arena,
    const fftcore_meter_settings *settings, const fftcore_stage *stage,
    fftcore_response response, unsigned hop, unsigned rate);

/* Takes over from a meter of the same channels and weighting, if `previous` is
 * one. */
void fftcore_level_meter_continue (
    fftcore_level_meter *self, const fftcore_level_meter *previous);

/* Adds the power that the stage has just measured. */
void fftcore_level_meter_add (fftcore_level_meter *self, size_t channel);

/* Writes the three levels in dB, each as [channel], one after the other. */
void fftcore_level_meter_read (
    const fftcore_level_meter *self, float *levels, double threshold);
