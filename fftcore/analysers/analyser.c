#include "analysers/analyser.h"

#include "base/denormals.h"
#include "base/memory.h"
#include "base/precision.h"

#include <string.h>

/* Below this the calibration, which divides by the window's sum, overflows. */
#define LEAST_WINDOW_SUM 1e-3

static bool
build_stages (fftcore_analyser *analyser, double *window,
    const fftcore_analyser *previous, fftcore_error *error)
{
  const fftcore_config *config = &analyser->config;
  const size_t size = config->framing.size,
               length = fftcore_transform_length (config);
  const fftcore_window_gains gains = fftcore_window_measure (window, size);

  if (!(gains.sum > LEAST_WINDOW_SUM))
    return fftcore_refuse (error,
        "window=%s with window-param=%g leaves nothing of size=%zu samples.",
        fftcore_windows[config->framing.window].name,
        config->framing.window_param, size);
  if (!fftcore_levels_init (&analyser->levels, config, gains, error))
    return false;
  if (!fftcore_framer_init (
          &analyser->framer, config, previous ? &previous->framer : NULL)
      || !fftcore_engine_init (
          &analyser->engine, length, config->precision, config->algorithm)
      || (config->summarise
          && !fftcore_summary_init (
              &analyser->summary, &analyser->levels, window)))
    return fftcore_out_of_memory (error, config->channels, length);

  /* The window then also turns the sum of the channels into their mean. */
  for (size_t k = 0; config->channel_mode == FFTCORE_CHANNELS_MIX && k < size;
       k++)
    window[k] /= config->channels;
  analyser->window = fftcore_table_from (window, size, config->precision);
  return analyser->window
      || fftcore_out_of_memory (error, config->channels, length);
}

fftcore_analyser *
fftcore_analyser_new (const fftcore_config *config,
    const fftcore_analyser *previous, fftcore_error *error)
{
  fftcore_config resolved = *config;

  if (!fftcore_config_resolve (&resolved, error))
    return NULL;

  fftcore_analyser *analyser = fftcore_allocate (1, sizeof *analyser);
  double *window = fftcore_window_new (&resolved.framing);
  bool built = false;

  if (analyser && window) {
    analyser->config = resolved;
    built = build_stages (analyser, window, previous, error);
  } else {
    fftcore_out_of_memory (
        error, config->channels, fftcore_transform_length (config));
  }
  fftcore_free (window);
  if (!built) {
    fftcore_analyser_free (analyser);
    return NULL;
  }
  if (previous && fftcore_analyser_same_layout (analyser, previous)) {
    fftcore_levels_continue (&analyser->levels, &previous->levels);
    if (config->summarise)
      fftcore_summary_continue (&analyser->summary, &previous->summary);
  }
  return analyser;
}

void
fftcore_analyser_free (fftcore_analyser *analyser)
{
  if (!analyser)
    return;
  fftcore_summary_clear (&analyser->summary);
  fftcore_levels_clear (&analyser->levels);
  fftcore_engine_clear (&analyser->engine);
  fftcore_framer_clear (&analyser->framer);
  fftcore_free (analyser->window);
  fftcore_free (analyser);
}

bool
fftcore_analyser_same_layout (
    const fftcore_analyser *a, const fftcore_analyser *b)
{
  const size_t bands = a->levels.bands.count;

  return fftcore_output_channels (&a->config)
      == fftcore_output_channels (&b->config)
      && a->levels.bins == b->levels.bins && bands == b->levels.bands.count
      && (bands == 0
          || memcmp (a->levels.bands.centres, b->levels.bands.centres,
                 bands * sizeof (double))
              == 0);
}

void
fftcore_analyser_reset (fftcore_analyser *analyser)
{
  fftcore_framer_reset (&analyser->framer);
  fftcore_levels_reset (&analyser->levels);
  if (analyser->config.summarise)
    fftcore_summary_reset (&analyser->summary);
}

/* Leaves the transform of the sum of `count` channels in engine.data. */
static void
transform (fftcore_analyser *analyser, size_t channel, size_t count)
{
  const fftcore_loops *loops = analyser->levels.loops;
  const fftcore_precision precision = analyser->config.precision;
  const size_t size = analyser->config.framing.size;
  const void *samples = fftcore_framer_frame (&analyser->framer, channel);
  void *data = analyser->engine.data;

  for (size_t k = 1; k < count; k++) {
    loops->add (data, samples,
        fftcore_framer_frame (&analyser->framer, channel + k), size);
    samples = data;
  }
  loops->multiply (data, samples, analyser->window, size);
  memset (fftcore_real_at (data, size, precision), 0,
      (analyser->engine.length - size) * fftcore_real_size (precision));
  fftcore_engine_forward (&analyser->engine);
}

static bool
is_overloaded (const fftcore_analyser *analyser, size_t channel, size_t count)
{
  if (!analyser->levels.smoothed
      || !(analyser->framer.flags & FFTCORE_SAW_OVERLOAD))
    return false;
  for (size_t k = channel; k < channel + count; k++)
    if (analyser->levels.loops->largest (
            fftcore_framer_frame (&analyser->framer, k),
            analyser->config.framing.size)
        >= FFTCORE_SAMPLE_LIMIT)
      return true;
  return false;
}

static void
analyse_channel (fftcore_analyser *analyser, size_t channel, void *row)
{
  const fftcore_config *config = &analyser->config;
  const size_t inputs = config->channels / fftcore_output_channels (config);
  fftcore_levels *levels = &analyser->levels;
  const void *pairs = analyser->engine.data;

  transform (analyser, channel,
      config->channel_mode == FFTCORE_CHANNELS_MIX ? inputs : 1);
  if (row && config->output == FFTCORE_OUTPUT_COMPLEX)
    memcpy (
        row, pairs, 2 * levels->bins * fftcore_real_size (config->precision));
  if (row && config->output == FFTCORE_OUTPUT_PHASE)
    levels->loops->phase (row, pairs, levels->bins);
  if (!fftcore_is_level (config->output) && !config->summarise)
    return;

  fftcore_levels_measure (levels, pairs, false);
  for (size_t k = 1;
       config->channel_mode == FFTCORE_CHANNELS_POWER_MEAN && k < inputs; k++) {
    transform (analyser, k, 1);
    fftcore_levels_measure (levels, pairs, true);
  }

  const void *shaped = fftcore_levels_shape (
      levels, channel, is_overloaded (analyser, channel, inputs));
  if (config->summarise)
    fftcore_summary_add (&analyser->summary, channel, shaped);
  if (row && fftcore_is_level (config->output))
    fftcore_levels_write (levels, row, shaped);
}

void
fftcore_analyser_take_frame (fftcore_analyser *analyser, void *output)
{
  const fftcore_config *config = &analyser->config;
  const size_t row_bytes = fftcore_frame_bytes (
      1, analyser->levels.count, config->output, config->precision);
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  for (size_t channel = 0; channel < fftcore_output_channels (config);
       channel++)
    analyse_channel (analyser, channel,
        output ? (char *) output + channel * row_bytes : NULL);
  fftcore_restore_denormals (mode);
  fftcore_framer_advance (&analyser->framer);
}
