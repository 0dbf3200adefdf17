/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mel features of speech and audio models, each as a row of data. */
#pragma once

#include "frames/framer.h"
#include "spectrum/bands.h"

/* The values of a public enum: add new models at the end. */
typedef enum
{
  FFTCORE_MODEL_WHISPER,
  FFTCORE_MODEL_KALDI,
  FFTCORE_MODEL_LIBROSA,
  FFTCORE_MODEL_TORCHAUDIO,
  FFTCORE_MODEL_SHERPA_ONNX,
  FFTCORE_MODEL_NEMO
} fftcore_model_id;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in stage order. */
typedef struct
{
  /* If not 0, it takes only mono at this rate. */
  unsigned rate;
  /* What a full-scale sample is worth. */
  double full_scale;

  /* In samples, or else in milliseconds, rounded down. */
  unsigned size, hop;
  bool in_milliseconds, pads_to_power_of_two;
  /* A frame is centred on its position, or on the middle of its hop. Or the
   * transform is, with the window in the middle of that. */
  bool center, centres_on_hop, centres_transform;
  fftcore_padding padding;
  fftcore_ending ending;
  /* Periodic Hann, or with an exponent, symmetric Hann to that power. */
  const char *window;
  double window_exponent;
  bool removes_mean;
  double emphasis;

  unsigned bands;
  /* Hz: where the bands start, and how far below Nyquist they end. */
  double min_frequency, top_margin;
  fftcore_scale scale;
  /* Triangles are straight in Hz and have a height of 1, unless these say not.
   */
  bool is_straight_on_scale, has_unit_area;
  /* It takes the last bin to be at half the rate, rounded down. */
  bool rounds_nyquist;

  /* If `per_decibel` is not 0, a value is that times (dB + `shift`), for a
   * power of at least `floor`. Otherwise it is the power. */
  double per_decibel, shift, floor;
  /* The floor is added to every power. */
  bool adds_floor;
} fftcore_model;

extern const fftcore_model fftcore_models[];

/* A zero keeps the model's own value. */
typedef struct
{
  bool enabled;
  fftcore_model_id model;
  unsigned bands, size, hop;
  double min_frequency, max_frequency;
} fftcore_mel_settings;

/* For each band, the dB that bring a full-scale sine to about 0. */
void fftcore_model_shifts (const fftcore_model *model, float *shifts,
    const fftcore_bands *bands, unsigned size);
/* Turns [channel][band] features into dB, with those added. */
void fftcore_model_decibels (const fftcore_model *model, float *to,
    const float *features, const float *shifts, size_t channels, size_t bands);
