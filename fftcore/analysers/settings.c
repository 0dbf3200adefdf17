/* Checks the settings of the stages against each other. */
#include "analysers/settings.h"

#include "frames/windows.h"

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

bool
fftcore_settings_resolve (fftcore_settings *settings, fftcore_error *error)
{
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
      error);
}
