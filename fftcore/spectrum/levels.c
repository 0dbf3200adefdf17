/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Smooths power and converts its unit. */
#include "spectrum/levels.h"

#include <math.h>
#include <string.h>

/* Density is mean square over bandwidth. Power is amplitude squared: twice the
 * mean square, except at DC and Nyquist. */
static void
build_density_factors (
    fftcore_levels *levels, fftcore_arena *arena, const fftcore_stage *stage)
{
  const bool banded = stage->bands.count > 0;

  levels->factors = fftcore_arena_array (
      arena, levels->count, fftcore_real_size (levels->precision));
  for (size_t k = 0; levels->factors && k < levels->count; k++) {
    const bool at_end = !banded && (k == 0 || k == levels->count - 1);
    const double hz = banded
        ? fftcore_band_area (&stage->bands, k, INFINITY)
        : stage->periodogram->bandwidth * stage->periodogram->spacing;

    fftcore_real_set (
        levels->factors, k, levels->precision, (at_end ? 1 : 0.5) / hz);
  }
}

/* The part of a step that an exponential with this time constant does in a hop.
 */
static double
share_per_hop (unsigned hop, unsigned rate, uint64_t nanoseconds)
{
  return nanoseconds ? -expm1 (-1e9 * hop / rate / (double) nanoseconds) : 1;
}

bool
fftcore_levels_init (fftcore_levels *levels, fftcore_arena *arena,
    const fftcore_level_settings *settings, const fftcore_stage *stage,
    const fftcore_format *format, unsigned hop)
{
  *levels = (fftcore_levels){
    .settings = *settings,
    .precision = format->precision,
    .loops = fftcore_loops_for (format->precision),
    .channels = stage->channels,
    .count = stage->count,
    .rise = share_per_hop (hop, format->rate, settings->attack),
    .fall = share_per_hop (hop, format->rate, settings->release),
  };
  if (settings->attack || settings->release)
    levels->smoothed = fftcore_arena_array (arena,
        stage->channels * stage->count, fftcore_real_size (format->precision));
  if (settings->output == FFTCORE_OUTPUT_PSD)
    build_density_factors (levels, arena, stage);
  if (settings->output == FFTCORE_OUTPUT_FEATURES) {
    levels->factors = fftcore_arena_array (
        arena, levels->count, fftcore_real_size (levels->precision));
    if (levels->factors)
      fftcore_fill (levels->factors, levels->precision,
          settings->model->per_decibel, levels->count);
  }
  return !arena->failed;
}

void
fftcore_levels_continue (fftcore_levels *levels, const fftcore_levels *previous)
{
  const size_t values = levels->channels * levels->count;

  if (levels->smoothed && previous && previous->smoothed)
    fftcore_convert (levels->smoothed, levels->precision, previous->smoothed,
        previous->precision, values);
  else if (levels->smoothed)
    memset (
        levels->smoothed, 0, values * fftcore_real_size (levels->precision));
}

const void *
fftcore_levels_smooth (
    fftcore_levels *levels, size_t channel, const void *power)
{
  void *state = fftcore_real_at (
      levels->smoothed, channel * levels->count, levels->precision);

  levels->loops->smooth (
      state, power, levels->count, levels->rise, levels->fall);
  return state;
}

void
fftcore_levels_write (const fftcore_levels *levels, void *to, const void *power)
{
  switch (levels->settings.output) {
    case FFTCORE_OUTPUT_DB:
      levels->loops->decibels (
          to, power, levels->count, levels->settings.threshold);
      break;
    case FFTCORE_OUTPUT_MAGNITUDE:
      levels->loops->square_root (to, power, levels->count);
      break;
    case FFTCORE_OUTPUT_PSD:
      levels->loops->multiply (to, power, levels->factors, levels->count);
      break;
    case FFTCORE_OUTPUT_FEATURES:
      if (levels->settings.model->adds_floor) {
        levels->loops->add_constant (
            to, power, levels->settings.model->floor, levels->count);
        power = to;
      }
      levels->loops->decibels (
          to, power, levels->count, levels->settings.threshold);
      levels->loops->shift_and_multiply (to, to, levels->settings.model->shift,
          levels->factors, levels->count);
      break;
    default:
      memcpy (to, power, levels->count * fftcore_real_size (levels->precision));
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
