/* Works out each bin's share in each band. */
#include "spectrum/filterbank.h"

#include <math.h>

/* A bin reaches halfway to its neighbours. Sharing it by area means that a band
 * narrower than a bin is never empty. */
static double
share_of (const fftcore_periodogram *source, const fftcore_bands *bands,
    size_t band, double hz)
{
  const double from = fmax (hz - source->spacing / 2, 0),
               to = fmin (hz + source->spacing / 2,
                   (double) (source->bins - 1) * source->spacing);

  return from < to ? (fftcore_band_area (bands, band, to)
                         - fftcore_band_area (bands, band, from))
          / (to - from)
                   : 0;
}

/* Weighting, sharing and the noise bandwidth fold into one factor per share. */
bool
fftcore_filterbank_init (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    fftcore_weighting weighting)
{
  const fftcore_precision precision = source->transform.precision;
  size_t total = bands->count ? 0 : source->bins, at = 0;

  *bank = (fftcore_filterbank){ .count = bands->count ? bands->count
                                                      : source->bins };
  if (bands->count
      && !(bank->spans =
               fftcore_arena_array (arena, bands->count, sizeof *bank->spans)))
    return false;
  for (size_t band = 0; band < bands->count; band++) {
    const size_t first =
        (size_t) lround (fftcore_band_bottom (bands, band) / source->spacing);
    const size_t last =
        (size_t) lround (fftcore_band_top (bands, band) / source->spacing);

    bank->spans[band] = (fftcore_band_span){ (uint32_t) first,
      (uint32_t) fftcore_round_up (last - first + 1, FFTCORE_BAND_BLOCK) };
    total += bank->spans[band].count;
  }
  bank->weights =
      fftcore_arena_array (arena, total, fftcore_real_size (precision));
  if (!bank->weights)
    return false;
  for (size_t bin = 0; !bands->count && bin < source->bins; bin++)
    fftcore_real_set (bank->weights, bin, precision,
        fftcore_weighting_gain (weighting, (double) bin * source->spacing));
  for (size_t band = 0; band < bands->count; band++) {
    for (size_t k = 0; k < bank->spans[band].count; k++) {
      const double hz =
          (double) (bank->spans[band].first + k) * source->spacing;

      fftcore_real_set (bank->weights, at++, precision,
          share_of (source, bands, band, hz)
              * fftcore_weighting_gain (weighting, hz) / source->bandwidth);
    }
  }
  return true;
}

void
fftcore_filterbank_apply (
    const fftcore_filterbank *bank, const fftcore_periodogram *source, void *to)
{
  if (bank->spans)
    source->loops->sum_bands (
        to, source->power, bank->spans, bank->weights, bank->count);
  else
    source->loops->multiply (to, source->power, bank->weights, bank->count);
}
