#include "spectrum/levels.h"

#include "base/memory.h"
#include "base/precision.h"
#include "spectrum/weighting.h"

#include <math.h>
#include <string.h>

static double
bin_spacing (const fftcore_levels *levels)
{
  return levels->config->rate / (2.0 * (double) (levels->bins - 1));
}

static void *
allocate_reals (const fftcore_levels *levels, size_t count)
{
  return fftcore_allocate (
      count, fftcore_real_size (levels->config->precision));
}

static double
weight_of_bin (const fftcore_levels *levels, size_t bin)
{
  return fftcore_weighting_gain (
      levels->config->weighting, (double) bin * bin_spacing (levels));
}

/* Weighting, sharing and the noise bandwidth fold into one factor per share. */
static bool
build_weights (fftcore_levels *levels, double bandwidth_bins)
{
  const fftcore_precision precision = levels->config->precision;
  const fftcore_bands *bands = &levels->bands;
  size_t at = 0;

  if (!bands->count && levels->config->weighting == FFTCORE_WEIGHTING_NONE)
    return true;
  levels->weights =
      allocate_reals (levels, bands->count ? bands->share_count : levels->bins);
  if (!levels->weights)
    return false;
  for (size_t bin = 0; !bands->count && bin < levels->bins; bin++)
    fftcore_real_set (
        levels->weights, bin, precision, weight_of_bin (levels, bin));
  for (size_t band = 0; band < bands->count; band++)
    for (size_t k = 0; k < bands->spans[band].count; k++, at++)
      fftcore_real_set (levels->weights, at, precision,
          bands->shares[at]
              * weight_of_bin (levels, bands->spans[band].first + k)
              / bandwidth_bins);
  return true;
}

/* Density is mean square over bandwidth. Power is amplitude squared: twice the
 * mean square, except at DC and Nyquist. */
static bool
build_density_factors (fftcore_levels *levels, double bandwidth_bins)
{
  if (levels->config->output != FFTCORE_OUTPUT_PSD)
    return true;
  levels->density_factors = allocate_reals (levels, levels->count);
  for (size_t k = 0; levels->density_factors && k < levels->count; k++) {
    const bool banded = levels->bands.count > 0;
    const bool at_end = !banded && (k == 0 || k == levels->count - 1);
    const double hz = banded ? fftcore_band_width (&levels->bands, k)
                             : bandwidth_bins * bin_spacing (levels);

    fftcore_real_set (levels->density_factors, k, levels->config->precision,
        (at_end ? 1 : 0.5) / hz);
  }
  return levels->density_factors != NULL;
}

/* The part of a step that an exponential with this time constant does in a hop.
 */
static double
share_per_hop (const fftcore_config *config, uint64_t nanoseconds)
{
  return nanoseconds ? -expm1 (
             -1e9 * config->framing.hop / config->rate / (double) nanoseconds)
                     : 1;
}

static bool
build_smoothing (fftcore_levels *levels)
{
  const fftcore_config *config = levels->config;

  if (!config->attack && !config->release)
    return true;
  levels->rise = share_per_hop (config, config->attack);
  levels->fall = share_per_hop (config, config->release);
  levels->smoothed =
      allocate_reals (levels, fftcore_output_channels (config) * levels->count);
  return levels->smoothed != NULL;
}

bool
fftcore_levels_init (fftcore_levels *levels, const fftcore_config *config,
    fftcore_window_gains gains, fftcore_error *error)
{
  const size_t length = fftcore_transform_length (config);
  const double bandwidth_bins =
      gains.bandwidth * (double) length / config->framing.size;

  *levels = (fftcore_levels){
    .config = config,
    .loops = fftcore_loops_for (config->precision),
    .bins = length / 2 + 1,
    .power_gain = pow (2 / gains.sum, 2) * pow (10, config->offset / 10),
  };
  if (config->channel_mode == FFTCORE_CHANNELS_POWER_MEAN)
    levels->power_gain /= config->channels;
  if (fftcore_has_bands (&config->banding)
      && !fftcore_bands_init (&levels->bands, config, error))
    return false;
  levels->count = levels->bands.count ? levels->bands.count : levels->bins;
  /* The last band's padding reads past the last bin. */
  levels->power = allocate_reals (levels, levels->bins + FFTCORE_BAND_BLOCK);
  levels->scratch =
      allocate_reals (levels, fftcore_max (levels->bins, levels->count));
  return (levels->power && levels->scratch
             && build_weights (levels, bandwidth_bins)
             && build_density_factors (levels, bandwidth_bins)
             && build_smoothing (levels))
      || fftcore_out_of_memory (error, config->channels, length);
}

void
fftcore_levels_clear (fftcore_levels *levels)
{
  fftcore_bands_clear (&levels->bands);
  fftcore_free (levels->weights);
  fftcore_free (levels->density_factors);
  fftcore_free (levels->smoothed);
  fftcore_free (levels->power);
  fftcore_free (levels->scratch);
}

void
fftcore_levels_reset (fftcore_levels *levels)
{
  if (levels->smoothed)
    memset (levels->smoothed, 0,
        fftcore_output_channels (levels->config) * levels->count
            * fftcore_real_size (levels->config->precision));
}

void
fftcore_levels_continue (fftcore_levels *levels, const fftcore_levels *previous)
{
  if (levels->smoothed && previous->smoothed)
    fftcore_convert (levels->smoothed, levels->config->precision,
        previous->smoothed, previous->config->precision,
        fftcore_output_channels (levels->config) * levels->count);
}

bool
fftcore_levels_are_shaped (const fftcore_levels *levels)
{
  return levels->weights || levels->smoothed;
}

void
fftcore_levels_measure (fftcore_levels *levels, const void *pairs, bool add)
{
  const fftcore_precision precision = levels->config->precision;
  const size_t last = levels->bins - 1;
  void *to = add ? levels->scratch : levels->power;

  levels->loops->power (to, pairs, levels->bins, levels->power_gain);
  /* DC and Nyquist have no mirror image to make up for. */
  fftcore_real_set (to, 0, precision, fftcore_real_get (to, 0, precision) / 4);
  fftcore_real_set (
      to, last, precision, fftcore_real_get (to, last, precision) / 4);
  if (add)
    levels->loops->add (levels->power, levels->power, to, levels->bins);
}

const void *
fftcore_levels_shape (fftcore_levels *levels, size_t channel, bool overloaded)
{
  const void *power = levels->weights ? levels->scratch : levels->power;

  if (levels->bands.count)
    levels->loops->sum_bands (levels->scratch, levels->power,
        levels->bands.spans, levels->weights, levels->count);
  else if (levels->weights)
    levels->loops->multiply (
        levels->scratch, levels->power, levels->weights, levels->count);
  if (!levels->smoothed || overloaded)
    return power;

  void *state = fftcore_real_at (
      levels->smoothed, channel * levels->count, levels->config->precision);
  levels->loops->smooth (
      state, power, levels->count, levels->rise, levels->fall);
  return state;
}

void
fftcore_levels_write (const fftcore_levels *levels, void *to, const void *power)
{
  switch (levels->config->output) {
    case FFTCORE_OUTPUT_DB:
      levels->loops->decibels (
          to, power, levels->count, levels->config->threshold);
      break;
    case FFTCORE_OUTPUT_MAGNITUDE:
      levels->loops->square_root (to, power, levels->count);
      break;
    case FFTCORE_OUTPUT_PSD:
      levels->loops->multiply (
          to, power, levels->density_factors, levels->count);
      break;
    default:
      memcpy (to, power,
          levels->count * fftcore_real_size (levels->config->precision));
  }
}

double
fftcore_level_to_decibels (fftcore_output output, double value)
{
  if (output == FFTCORE_OUTPUT_DB)
    return value;
  return value > 0
      ? (output == FFTCORE_OUTPUT_MAGNITUDE ? 20 : 10) * log10 (value)
      : -INFINITY;
}
