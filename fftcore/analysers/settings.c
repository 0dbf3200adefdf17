#include "analysers/settings.h"

#include "base/memory.h"
#include "frames/windows.h"

#include <fftcore/textbook.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

bool
fftcore_refuse (fftcore_error *error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  vsnprintf (error->text, sizeof error->text, format, arguments);
  va_end (arguments);
  error->out_of_memory = false;
  return false;
}

bool
fftcore_out_of_memory (fftcore_error *error, size_t channels, size_t length)
{
  fftcore_refuse (error,
      "There is not enough memory for %zu channels at a transform length of "
      "%zu.",
      channels, length);
  error->out_of_memory = true;
  return false;
}

bool
fftcore_check_points (size_t channels, size_t length, fftcore_error *error)
{
  const uint64_t points = (uint64_t) channels * length;

  return points <= FFTCORE_MAX_POINTS
      || fftcore_refuse (error,
          "%zu channels at a transform length of %zu make %" PRIu64
          " points, and the limit is %" PRIu64 " (2^26).",
          channels, length, points, FFTCORE_MAX_POINTS);
}

unsigned
fftcore_effective_hop (const fftcore_framing *framing)
{
  return framing->hop == 0
      ? framing->size / 2
      : (unsigned) fftcore_min (framing->hop, framing->size);
}

size_t
fftcore_framing_reach (const fftcore_framing *framing)
{
  return fftcore_max (framing->size - fftcore_framing_lead (framing),
      fftcore_effective_hop (framing));
}

size_t
fftcore_transform_length (const fftcore_config *config)
{
  return fftcore_next_power_of_two (
      (size_t) config->framing.size * config->zero_pad);
}

/* The first setting, if any, that works on power. */
static const char *
setting_that_needs_levels (const fftcore_config *config)
{
  if (config->banding.per_octave)
    return "bands-per-octave";
  if (config->banding.count)
    return "bands";
  if (config->channel_mode == FFTCORE_CHANNELS_POWER_MEAN)
    return "channel-mode=power-mean";
  if (config->weighting != FFTCORE_WEIGHTING_NONE)
    return "weighting";
  if (config->attack)
    return "attack";
  return config->release ? "release" : NULL;
}

bool
fftcore_config_resolve (fftcore_config *config, fftcore_error *error)
{
  const char *setting = setting_that_needs_levels (config);

  if (setting && !fftcore_is_level (config->output))
    return fftcore_refuse (error,
        "%s works on levels, so it cannot be used with output=%s.", setting,
        config->output == FFTCORE_OUTPUT_PHASE ? "phase" : "complex");
  config->framing.hop = fftcore_effective_hop (&config->framing);
  config->framing.window_param = fftcore_window_param (&config->framing);
  return fftcore_check_points (
      config->channels, fftcore_transform_length (config), error);
}
