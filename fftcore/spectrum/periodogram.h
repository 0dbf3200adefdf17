/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The calibrated power in each bin of one window's transform. */
#pragma once

#include "base/loops.h"
#include "frames/framer.h"
#include "spectrum/ladder.h"
#include "spectrum/mel_models.h"
#include "spectrum/response.h"
#include "transform/real_transform.h"

#define FFTCORE_MAX_ZERO_PAD 16

typedef enum
{
  FFTCORE_CHANNELS_SEPARATE,
  FFTCORE_CHANNELS_MIX,
  FFTCORE_CHANNELS_POWER_MEAN
} fftcore_channel_mode;

typedef enum
{
  FFTCORE_DETREND_NONE,
  FFTCORE_DETREND_CONSTANT
} fftcore_detrend;

/* How samples become power. */
typedef struct
{
  unsigned zero_pad;
  fftcore_algorithm algorithm;
  fftcore_channel_mode channel_mode;
  fftcore_detrend detrend;
  double offset;
  fftcore_response response;
  fftcore_banding banding;
  fftcore_ladder_settings ladder;
} fftcore_power_settings;

typedef struct
{
  const fftcore_loops *loops;
  fftcore_channel_mode channel_mode;
  fftcore_detrend detrend;
  /* The channels that make up one result. */
  size_t inputs;
  size_t size, bins;
  /* Hz between bins, and the window's noise bandwidth in bins. */
  double spacing, bandwidth;
  double gain;
  /* Pre-emphasis, or 0. The channels must then be separate. */
  double emphasis;
  /* Whether measuring must also leave the transform in transform.data. */
  bool keeps_transform;
  /* The window as it is defined, and as it is applied. */
  double *shape;
  void *window;
  /* The same with the gain in it, if the transform has a way to power. */
  float *gained_window;
  /* Whether any samples could take that beyond FFTCORE_POWER_LIMIT. */
  bool can_pass_limit;
  fftcore_real_transform transform;
  void *power, *scratch;
} fftcore_periodogram;

size_t fftcore_transform_length (size_t size, unsigned zero_pad);

bool fftcore_periodogram_init (fftcore_periodogram *self, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, fftcore_error *error);

/* Any window that the arena keeps, at any length and gain. */
bool fftcore_periodogram_init_plain (fftcore_periodogram *self,
    fftcore_arena *arena, const fftcore_format *format,
    const fftcore_power_settings *settings, double *shape, size_t size,
    size_t length, double gain);

/* Leaves one result's transform in transform.data. */
void fftcore_periodogram_transform (
    fftcore_periodogram *self, fftcore_rows rows, size_t channel);
/* Fills `power` with one result's. */
void fftcore_periodogram_measure (
    fftcore_periodogram *self, fftcore_rows rows, size_t channel);
