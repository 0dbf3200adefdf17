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
  bands->edges[0] = low;
  bands->edges[bands->count] = high;
}

/* IEC 61260: an octave is a ratio of 10^0.3. 1 kHz is a centre if the number of
 * bands per octave is odd, and an edge if it is even. */
static double
octave_frequency (unsigned per_octave, double index)
{
  return 1000
      * pow (10, 0.3 * (index + (per_octave % 2 ? 0 : 0.5)) / per_octave);
}

static double
octave_index (unsigned per_octave, double hz)
{
  return log10 (hz / 1000) / 0.3 * per_octave - (per_octave % 2 ? 0 : 0.5);
}

static void
place_octaves (
    fftcore_bands *bands, unsigned per_octave, double first, double nyquist)
{
  for (size_t k = 0; k <= bands->count; k++) {
    bands->edges[k] =
        fmin (octave_frequency (per_octave, first + (double) k - 0.5), nyquist);
    if (k < bands->count)
      bands->centres[k] =
          fmin (octave_frequency (per_octave, first + (double) k), nyquist);
  }
}

static bool
place_bands (
    fftcore_bands *bands, const fftcore_config *config, fftcore_error *error)
{
  const fftcore_banding *banding = &config->banding;
  const unsigned per_octave = banding->per_octave;
  const double nyquist = config->rate / 2.0;
  const double low = banding->min_frequency,
               high = fmin (banding->max_frequency, nyquist);
  double first = 0, count = banding->count;

  /* Any closer, and the edges of many bands could not be told apart. */
  if (!(low * (1 + 1e-6) + 1e-6 < high))
    return fftcore_refuse (error,
        "min-frequency=%g must be below max-frequency=%g and below half the "
        "sample rate, %g Hz.",
        low, banding->max_frequency, nyquist);
  if (low < 1e-6 && (per_octave || banding->scale == FFTCORE_SCALE_LOG))
    return fftcore_refuse (error,
        "min-frequency=%g cannot be used with %s, which never reaches 0 Hz.",
        low, per_octave ? "bands-per-octave" : "scale=log");
  if (per_octave) {
    first = ceil (octave_index (per_octave, low / NOMINAL_SLACK));
    count =
        floor (octave_index (per_octave, fmin (high * NOMINAL_SLACK, nyquist)))
        - first + 1;
    if (count < 1 || count > FFTCORE_MAX_BANDS)
      return fftcore_refuse (error,
          "bands-per-octave=%u has %g bands between min-frequency=%g and "
          "max-frequency=%g, and there must be 1 to %d.",
          per_octave, count, low, high, FFTCORE_MAX_BANDS);
  }

  bands->count = (size_t) count;
  bands->triangular = !per_octave && banding->scale == FFTCORE_SCALE_MEL;
  bands->centres = fftcore_allocate (bands->count, sizeof (double));
  bands->edges = fftcore_allocate (bands->count + 1, sizeof (double));
  bands->spans = fftcore_allocate (bands->count, sizeof (fftcore_band_span));
  if (!bands->centres || !bands->edges || !bands->spans)
    return fftcore_out_of_memory (
        error, config->channels, fftcore_transform_length (config));
  if (per_octave)
    place_octaves (bands, per_octave, first, nyquist);
  else
    place_on_scale (bands, banding->scale, low, high);
  return true;
}

static double
band_bottom (const fftcore_bands *bands, size_t band)
{
  return bands->triangular && band > 0 ? bands->centres[band - 1]
                                       : bands->edges[band];
}

static double
band_top (const fftcore_bands *bands, size_t band)
{
  return bands->triangular && band + 1 < bands->count ? bands->centres[band + 1]
                                                      : bands->edges[band + 1];
}

/* The area under a band up to a frequency. */
static double
area_below (const fftcore_bands *bands, size_t band, double hz)
{
  const double bottom = band_bottom (bands, band), top = band_top (bands, band);
  const double centre = bands->centres[band];

  hz = fmin (fmax (hz, bottom), top);
  if (!bands->triangular)
    return hz - bottom;
  if (hz <= centre)
    return pow (hz - bottom, 2) / (centre - bottom) / 2;
  return (top - bottom - pow (top - hz, 2) / (top - centre)) / 2;
}

double
fftcore_band_width (const fftcore_bands *bands, size_t band)
{
  return area_below (bands, band, INFINITY);
}

/* A bin reaches halfway to its neighbours. Sharing it by area means that a band
 * narrower than a bin is never empty. */
static bool
share_bins (fftcore_bands *bands, double spacing, double nyquist)
{
  for (size_t band = 0; band < bands->count; band++) {
    const size_t first = (size_t) lround (band_bottom (bands, band) / spacing);
    const size_t last = (size_t) lround (band_top (bands, band) / spacing);
    const size_t count =
        fftcore_round_up (last - first + 1, FFTCORE_BAND_BLOCK);

    bands->spans[band] =
        (fftcore_band_span){ (uint32_t) first, (uint32_t) count };
    bands->share_count += count;
  }

  double *share = fftcore_allocate (bands->share_count, sizeof (double));
  bands->shares = share;
  for (size_t band = 0; share && band < bands->count; band++) {
    for (size_t k = 0; k < bands->spans[band].count; k++, share++) {
      const double hz = (double) (bands->spans[band].first + k) * spacing;
      const double from = fmax (hz - spacing / 2, 0),
                   to = fmin (hz + spacing / 2, nyquist);

      if (from < to)
        *share = (area_below (bands, band, to) - area_below (bands, band, from))
            / (to - from);
    }
  }
  return share != NULL;
}

bool
fftcore_bands_init (
    fftcore_bands *bands, const fftcore_config *config, fftcore_error *error)
{
  const size_t length = fftcore_transform_length (config);

  *bands = (fftcore_bands){ 0 };
  return place_bands (bands, config, error)
      && (share_bins (bands, config->rate / (double) length, config->rate / 2.0)
          || fftcore_out_of_memory (error, config->channels, length));
}

void
fftcore_bands_clear (fftcore_bands *bands)
{
  fftcore_free (bands->centres);
  fftcore_free (bands->edges);
  fftcore_free (bands->spans);
  fftcore_free (bands->shares);
}
