/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the settings of the stages against each other. */
#include "analysers/settings.h"

#include "frames/windows.h"

#include <math.h>

/* The first setting, if any, that works on power. */
static const char *
setting_that_needs_levels (const fftcore_settings *settings)
{
  const fftcore_power_settings *power = &settings->power;

  if (power->banding.scale == FFTCORE_SCALE_NOTE)
    return "scale=note";
  if (power->banding.per_octave)
    return "bands-per-octave";
  if (power->banding.count)
    return "bands";
  if (power->channel_mode == FFTCORE_CHANNELS_POWER_MEAN)
    return "channel-mode=power-mean";
  if (power->response.weighting != FFTCORE_WEIGHTING_NONE)
    return "weighting";
  if (power->response.count)
    return "correction-file";
  if (settings->levels.attack)
    return "attack";
  return settings->levels.release ? "release" : NULL;
}

static unsigned
samples_of (const fftcore_model *model, unsigned length, unsigned rate)
{
  return model->in_milliseconds ? (unsigned) ((uint64_t) length * rate / 1000)
                                : length;
}

/* Nothing is mended quietly, since a model would not match then. */
static bool
check_model (const fftcore_settings *settings, const fftcore_model *model,
    fftcore_error *error)
{
  const fftcore_format *format = &settings->format;
  const fftcore_framing *framing = &settings->framing;

  if (model->rate && (format->rate != model->rate || format->channels != 1))
    return fftcore_refuse (error,
        "This model takes mono at %u Hz, not %u channels at %u Hz: put "
        "audioconvert ! audioresample quality=10 before it, and set model "
        "before playing.",
        model->rate, format->channels, format->rate);
  if (framing->size < 2 || framing->size > FFTCORE_MAX_SIZE)
    return fftcore_refuse (error, "size=%u must be 2 to %d samples.",
        framing->size, FFTCORE_MAX_SIZE);
  if (framing->hop < 1 || framing->hop > framing->size)
    return fftcore_refuse (error, "hop=%u must be from 1 to size=%u.",
        framing->hop, framing->size);
  return settings->power.banding.max_frequency <= format->rate / 2.0
      || fftcore_refuse (error,
          "max-frequency=%g is above half the sample rate, %g Hz.",
          settings->power.banding.max_frequency, format->rate / 2.0);
}

static bool
resolve_model (fftcore_settings *settings, fftcore_error *error)
{
  const fftcore_mel_settings *mel = &settings->mel;
  const fftcore_model *model = &fftcore_models[mel->model];
  const unsigned rate = settings->format.rate;
  const double nyquist =
      model->rounds_nyquist ? floor (rate / 2.0) : rate / 2.0;

  settings->framing = (fftcore_framing){
    .size = mel->size ? mel->size : samples_of (model, model->size, rate),
    .hop = mel->hop ? mel->hop : samples_of (model, model->hop, rate),
    .center = model->center,
    .window = FFTCORE_WINDOW_HANN,
  };
  if (model->centres_on_hop)
    settings->framing.shift = (int) settings->framing.hop / 2;
  if (model->centres_transform)
    settings->framing.shift = -(int) (settings->framing.size % 2);
  settings->power = (fftcore_power_settings){
    .zero_pad = 1,
    .detrend =
        model->removes_mean ? FFTCORE_DETREND_CONSTANT : FFTCORE_DETREND_NONE,
    .banding = { .count = mel->bands ? mel->bands : model->bands,
        .scale = model->scale,
        .min_frequency =
            mel->min_frequency > 0 ? mel->min_frequency : model->min_frequency,
        .max_frequency = mel->max_frequency > 0
            ? mel->max_frequency
            : fmax (nyquist - model->top_margin, 0) },
  };
  settings->levels = model->per_decibel != 0
      ? (fftcore_level_settings){ .output = FFTCORE_OUTPUT_FEATURES,
          .threshold = 10 * log10 (model->floor),
          .model = model }
      : (fftcore_level_settings){ .output = FFTCORE_OUTPUT_POWER,
          .model = model };
  return check_model (settings, model, error);
}

bool
fftcore_settings_resolve (fftcore_settings *settings, fftcore_error *error)
{
  if (settings->mel.enabled && !resolve_model (settings, error))
    return false;

  const char *setting = setting_that_needs_levels (settings);
  fftcore_framing *framing = &settings->framing;
  fftcore_banding *banding = &settings->power.banding;
  fftcore_resolution *resolution = &settings->power.ladder.resolution;

  if (setting && !fftcore_is_level (settings->levels.output))
    return fftcore_refuse (error,
        "%s works on levels, so it cannot be used with output=%s.", setting,
        settings->levels.output == FFTCORE_OUTPUT_PHASE ? "phase" : "complex");
  if (banding->scale == FFTCORE_SCALE_NOTE && !banding->per_octave)
    banding->per_octave = 12;
  if (*resolution == FFTCORE_RESOLUTION_AUTO)
    *resolution = banding->per_octave ? FFTCORE_RESOLUTION_MULTI
                                      : FFTCORE_RESOLUTION_SINGLE;
  if (*resolution == FFTCORE_RESOLUTION_MULTI && !banding->per_octave
      && !banding->count)
    return fftcore_refuse (error,
        "resolution=multi needs bands: set bands, bands-per-octave or "
        "scale=note.");
  framing->hop = framing->hop
      ? (unsigned) fftcore_min (framing->hop, framing->size)
      : framing->size / 2;
  framing->window_param = fftcore_window_param (framing);
  return fftcore_check_points (settings->format.channels,
      fftcore_transform_length (framing->size, settings->power.zero_pad),
      settings->mel.enabled ? "size" : "size or zero-pad", error);
}
