/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Places bands on each scale. */
#include "spectrum/bands.h"

#include "base/memory.h"

#include <math.h>

/* Nominal centres such as 20 Hz are within this of the exact ones (19.95). */
#define NOMINAL_SLACK 1.01

/* Mel is HTK's formula and Bark is Traunmueller's, each without the constants
 * that make no difference to equal steps. */
static double
to_scale (fftcore_scale scale, double hz)
{
  switch (scale) {
    case FFTCORE_SCALE_LOG:
      return log (hz);
    case FFTCORE_SCALE_MEL:
      return log1p (hz / 700);
    case FFTCORE_SCALE_BARK:
      return hz / (1960 + hz);
    case FFTCORE_SCALE_SLANEY:
      return hz < 1000 ? 3 * hz / 200 : 15 + 27 * log (hz / 1000) / log (6.4);
    default:
      return hz;
  }
}

static double
from_scale (fftcore_scale scale, double value)
{
  switch (scale) {
    case FFTCORE_SCALE_LOG:
      return exp (value);
    case FFTCORE_SCALE_MEL:
      return 700 * expm1 (value);
    case FFTCORE_SCALE_BARK:
      return 1960 * value / (1 - value);
    case FFTCORE_SCALE_SLANEY:
      return value < 15 ? 200 * value / 3 : 1000 * pow (6.4, (value - 15) / 27);
    default:
      return value;
  }
}

static void
place_on_scale (
    fftcore_bands *bands, fftcore_scale scale, double low, double high)
{
  const double origin = to_scale (scale, low);
  const double step = (to_scale (scale, high) - origin)
      / (double) (bands->count + bands->triangular);

  for (size_t k = 0; k < bands->count; k++) {
    bands->centres[k] = from_scale (
        scale, origin + step * ((double) k + (bands->triangular ? 1 : 0.5)));
    if (k > 0)
      bands->edges[k] = bands->triangular
          ? (bands->centres[k - 1] + bands->centres[k]) / 2
          : from_scale (scale, origin + step * (double) k);
  }
  bands->scale = scale;
  bands->step = step;
  bands->edges[0] = low;
  bands->edges[bands->count] = high;
}

/* IEC 61260: an octave is a ratio of 10^0.3. 1 kHz is a centre if the number of
 * bands per octave is odd, and an edge if it is even. */
static double
octave_frequency (const fftcore_banding *banding, double index)
{
  const unsigned count = banding->per_octave;

  return banding->scale == FFTCORE_SCALE_NOTE
      ? banding->tuning * exp2 (index / count)
      : 1000 * pow (10, 0.3 * (index + (count % 2 ? 0 : 0.5)) / count);
}

static double
octave_step (const fftcore_banding *banding)
{
  return log (octave_frequency (banding, 1) / octave_frequency (banding, 0));
}

static double
octave_index (const fftcore_banding *banding, double hz)
{
  const unsigned count = banding->per_octave;

  return banding->scale == FFTCORE_SCALE_NOTE
      ? log2 (hz / banding->tuning) * count
      : log10 (hz / 1000) / 0.3 * count - (count % 2 ? 0 : 0.5);
}

static void
place_octaves (fftcore_bands *bands, const fftcore_banding *banding,
    double first, double nyquist)
{
  for (size_t k = 0; k <= bands->count; k++) {
    bands->edges[k] =
        fmin (octave_frequency (banding, first + (double) k - 0.5), nyquist);
    if (k < bands->count)
      bands->centres[k] =
          fmin (octave_frequency (banding, first + (double) k), nyquist);
  }
  bands->scale = FFTCORE_SCALE_LOG;
  bands->step = octave_step (banding);
}

bool
fftcore_bands_init (fftcore_bands *bands, fftcore_arena *arena,
    const fftcore_banding *banding, unsigned rate, fftcore_error *error)
{
  const unsigned per_octave = banding->per_octave;
  const double nyquist = rate / 2.0;
  const double low = banding->min_frequency,
               high = fmin (banding->max_frequency, nyquist);
  double first = 0, count = banding->count;

  *bands = (fftcore_bands){ 0 };
  if (!banding->count && !per_octave)
    return true;
  /* Any closer, and the edges of many bands could not be told apart. */
  if (!(low * (1 + 1e-6) + 1e-6 < high))
    return fftcore_refuse (error,
        "min-frequency=%g must be below max-frequency=%g and below half the "
        "sample rate, %g Hz.",
        low, banding->max_frequency, nyquist);
  if (low < 1e-6 && (per_octave || banding->scale == FFTCORE_SCALE_LOG))
    return fftcore_refuse (error,
        "min-frequency=%g cannot be used with %s, which never reaches 0 Hz.",
        low,
        banding->scale == FFTCORE_SCALE_NOTE ? "scale=note"
            : per_octave                     ? "bands-per-octave"
                                             : "scale=log");
  if (per_octave) {
    first = ceil (octave_index (banding, low / NOMINAL_SLACK));
    count = floor (octave_index (banding, fmin (high * NOMINAL_SLACK, nyquist)))
        - first + 1;
    if (count < 1 || count > FFTCORE_MAX_BANDS)
      return fftcore_refuse (error,
          "bands-per-octave=%u has %g bands between min-frequency=%g and "
          "max-frequency=%g, and there must be 1 to %d.",
          per_octave, count, low, high, FFTCORE_MAX_BANDS);
  }

  bands->count = (size_t) count;
  bands->triangular = !per_octave
      && (banding->scale == FFTCORE_SCALE_MEL
          || banding->scale == FFTCORE_SCALE_SLANEY);
  bands->centres =
      fftcore_arena_array (arena, 2 * bands->count + 1, sizeof (double));
  if (!bands->centres)
    return false;
  bands->edges = bands->centres + bands->count;
  if (per_octave)
    place_octaves (bands, banding, first, nyquist);
  else
    place_on_scale (bands, banding->scale, low, high);
  return true;
}

double
fftcore_bands_spacing (const fftcore_bands *bands, double hz)
{
  /* A whole step could run off the end of the scale. */
  const double part = 1.0 / 1024;

  return (from_scale (
              bands->scale, to_scale (bands->scale, hz) + part * bands->step)
             - hz)
      / part;
}

double
fftcore_band_bottom (const fftcore_bands *bands, size_t band)
{
  return bands->triangular && band > 0 ? bands->centres[band - 1]
                                       : bands->edges[band];
}

double
fftcore_band_top (const fftcore_bands *bands, size_t band)
{
  return bands->triangular && band + 1 < bands->count ? bands->centres[band + 1]
                                                      : bands->edges[band + 1];
}

double
fftcore_band_area (const fftcore_bands *bands, size_t band, double hz)
{
  const double bottom = fftcore_band_bottom (bands, band),
               top = fftcore_band_top (bands, band);
  const double centre = bands->centres[band];

  hz = fmin (fmax (hz, bottom), top);
  if (!bands->triangular)
    return hz - bottom;
  if (hz <= centre)
    return pow (hz - bottom, 2) / (centre - bottom) / 2;
  return (top - bottom - pow (top - hz, 2) / (top - centre)) / 2;
}

double
fftcore_band_height (
    const fftcore_bands *bands, size_t band, double hz, bool on_scale)
{
  const fftcore_scale scale = on_scale ? bands->scale : FFTCORE_SCALE_LINEAR;
  const double centre = to_scale (scale, bands->centres[band]),
               foot = to_scale (scale,
                   hz < bands->centres[band] ? fftcore_band_bottom (bands, band)
                                             : fftcore_band_top (bands, band));

  return fmax ((to_scale (scale, hz) - foot) / (centre - foot), 0);
}
