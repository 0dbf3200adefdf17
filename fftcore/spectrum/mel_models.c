/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of models, and the way back from their values to dB. */
#include "spectrum/mel_models.h"

#include <float.h>
#include <math.h>

#define LN_PER_DECIBEL 0.23025850929940456840

const fftcore_model fftcore_models[] = {
  [FFTCORE_MODEL_WHISPER] = { .rate = 16000,
      .full_scale = 1,
      .size = 400,
      .hop = 160,
      .center = true,
      .padding = FFTCORE_PAD_REFLECTION,
      .ending = FFTCORE_END_BEFORE_LAST_FIT,
      .window = "hann",
      .bands = 80,
      .scale = FFTCORE_SCALE_SLANEY,
      .has_unit_area = true,
      .per_decibel = 1.0 / 40,
      .shift = 40,
      .floor = 1e-10 },
  [FFTCORE_MODEL_KALDI] = { .full_scale = 32768,
      .size = 25,
      .hop = 10,
      .in_milliseconds = true,
      .pads_to_power_of_two = true,
      .ending = FFTCORE_END_AT_LAST_FIT,
      .window = "povey",
      .window_exponent = 0.85,
      .removes_mean = true,
      .emphasis = 0.97,
      .bands = 23,
      .min_frequency = 20,
      .scale = FFTCORE_SCALE_MEL,
      .is_straight_on_scale = true,
      .per_decibel = LN_PER_DECIBEL,
      .floor = FLT_EPSILON },
  [FFTCORE_MODEL_LIBROSA] = { .full_scale = 1,
      .size = 2048,
      .hop = 512,
      .center = true,
      .ending = FFTCORE_END_AT_LAST_FIT,
      .window = "hann",
      .bands = 128,
      .scale = FFTCORE_SCALE_SLANEY,
      .has_unit_area = true },
  [FFTCORE_MODEL_TORCHAUDIO] = { .full_scale = 1,
      .size = 400,
      .hop = 200,
      .center = true,
      .padding = FFTCORE_PAD_REFLECTION,
      .ending = FFTCORE_END_AT_LAST_FIT,
      .window = "hann",
      .bands = 128,
      .scale = FFTCORE_SCALE_MEL,
      .rounds_nyquist = true },
  [FFTCORE_MODEL_SHERPA_ONNX] = { .full_scale = 1,
      .size = 25,
      .hop = 10,
      .in_milliseconds = true,
      .pads_to_power_of_two = true,
      .center = true,
      .centres_on_hop = true,
      .padding = FFTCORE_PAD_FOLDING,
      .ending = FFTCORE_END_AT_HALF_HOP,
      .window = "povey",
      .window_exponent = 0.85,
      .removes_mean = true,
      .emphasis = 0.97,
      .bands = 80,
      .min_frequency = 20,
      .top_margin = 400,
      .scale = FFTCORE_SCALE_MEL,
      .is_straight_on_scale = true,
      .per_decibel = LN_PER_DECIBEL,
      .floor = FLT_EPSILON },
  /* It emphasises the stream and not each frame. Those differ only in a frame's
   * first sample, where the window is 0. */
  [FFTCORE_MODEL_NEMO] = { .rate = 16000,
      .full_scale = 1,
      .size = 400,
      .hop = 160,
      .pads_to_power_of_two = true,
      .center = true,
      .centres_transform = true,
      .padding = FFTCORE_PAD_DECAY,
      .ending = FFTCORE_END_AT_WHOLE_HOP,
      .window = "symmetric-hann",
      .window_exponent = 1,
      .emphasis = 0.97,
      .bands = 80,
      .scale = FFTCORE_SCALE_SLANEY,
      .has_unit_area = true,
      .per_decibel = LN_PER_DECIBEL,
      .floor = 0x1p-24,
      .adds_floor = true },
};

/* A sine's bin is half the window's sum, which is about half its size. */
void
fftcore_model_shifts (const fftcore_model *model, float *shifts,
    const fftcore_bands *bands, unsigned size)
{
  for (size_t band = 0; band < bands->count; band++) {
    const double width =
        fftcore_band_top (bands, band) - fftcore_band_bottom (bands, band);

    shifts[band] = (float) (-20 * log10 (model->full_scale * size / 4)
        + (model->has_unit_area && width > 0 ? 10 * log10 (width / 2) : 0));
  }
}

void
fftcore_model_decibels (const fftcore_model *model, float *to,
    const float *features, const float *shifts, size_t channels, size_t bands)
{
  for (size_t k = 0; k < channels * bands; k++)
    to[k] = shifts[k % bands]
        + (model->per_decibel != 0 ? features[k] / (float) model->per_decibel
                    - (float) model->shift
                                   : 10 * log10f (features[k]));
}
