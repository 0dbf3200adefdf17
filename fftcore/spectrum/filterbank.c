/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out each bin's share in each band. */
#include "spectrum/filterbank.h"

#include <math.h>

/* A bin reaches halfway to its neighbours. Sharing it by area means that a band
 * narrower than a bin is never empty. */
static double
share_of (const fftcore_periodogram *source, const fftcore_bands *bands,
    size_t band, double hz, const fftcore_portion *portion)
{
  const double from = fmax (hz - source->spacing / 2, 0),
               to = fmin (hz + source->spacing / 2,
                   (double) (source->bins - 1) * source->spacing);
  const double middle = (fmax (from, fftcore_band_bottom (bands, band))
                            + fmin (to, fftcore_band_top (bands, band)))
      / 2;

  if (from >= to)
    return 0;
  return (fftcore_band_area (bands, band, to)
             - fftcore_band_area (bands, band, from))
      / (to - from)
      * (portion ? fftcore_ladder_share (portion->ladder, portion->rung, middle)
                 : 1);
}

/* Returns how many weights the spans take. */
static size_t
list_spans (fftcore_filterbank *bank, const fftcore_bands *bands,
    const fftcore_periodogram *source, double low, double high)
{
  const double spacing = source->spacing;
  size_t total = 0;

  for (size_t band = 0; band < bands->count; band++) {
    const double bottom = fmax (fftcore_band_bottom (bands, band), low),
                 top = fmin (fftcore_band_top (bands, band), high);

    bank->first += top < low;
    if (bottom > top)
      continue;

    const size_t first = (size_t) lround (bottom / spacing),
                 count = fftcore_round_up (
                     fftcore_max (fftcore_min ((size_t) lround (top / spacing),
                                      source->bins - 1),
                         first)
                         - first + 1,
                     source->loops->band_block);
    bank->spans[bank->count++] =
        (fftcore_band_span){ (uint32_t) first, (uint32_t) count };
    total += count;
  }
  return total;
}

static bool
allocate (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    const fftcore_portion *portion)
{
  size_t total = source->bins;

  *bank = (fftcore_filterbank){ .count = bands->count ? 0 : source->bins };
  if (bands->count) {
    bank->spans =
        fftcore_arena_array (arena, bands->count, sizeof *bank->spans);
    if (!bank->spans)
      return false;
    total = list_spans (bank, bands, source, portion ? portion->low : 0,
        portion ? portion->high : INFINITY);
  }
  bank->weights = fftcore_arena_array (
      arena, total, fftcore_real_size (source->transform.precision));
  return bank->weights != NULL;
}

size_t
fftcore_filterbank_init_sampled (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    const fftcore_model *model)
{
  size_t at = 0, empty = 0;

  if (!allocate (bank, arena, source, bands, NULL))
    return 0;
  for (size_t band = 0; band < bands->count; band++) {
    const double gain = model->has_unit_area ? 2
            / (fftcore_band_top (bands, band)
                - fftcore_band_bottom (bands, band))
                                             : 1;
    double most = 0;

    for (size_t k = 0; k < bank->spans[band].count; k++) {
      const double height = fftcore_band_height (bands, band,
          (double) (bank->spans[band].first + k) * source->spacing,
          model->is_straight_on_scale);

      fftcore_real_set (
          bank->weights, at++, source->transform.precision, gain * height);
      most = fmax (most, height);
    }
    /* A bin on a triangle's foot may round to just inside it. */
    empty += most < 1e-9;
  }
  return empty;
}

/* Weighting, sharing and the noise bandwidth fold into one factor per share. */
bool
fftcore_filterbank_init (fftcore_filterbank *bank, fftcore_arena *arena,
    const fftcore_periodogram *source, const fftcore_bands *bands,
    const fftcore_response *response, const fftcore_portion *portion)
{
  const fftcore_precision precision = source->transform.precision;
  size_t at = 0;

  if (!allocate (bank, arena, source, bands, portion))
    return false;
  bank->may_overflow = response->count > 0;
  for (size_t bin = 0; !bands->count && bin < source->bins; bin++)
    fftcore_real_set (bank->weights, bin, precision,
        fftcore_response_gain (response, (double) bin * source->spacing));
  for (size_t band = 0; bands->count && band < bank->count; band++) {
    for (size_t k = 0; k < bank->spans[band].count; k++) {
      const double hz =
          (double) (bank->spans[band].first + k) * source->spacing;

      fftcore_real_set (bank->weights, at++, precision,
          share_of (source, bands, bank->first + band, hz, portion)
              * fftcore_response_gain (response, hz) / source->bandwidth);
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
  if (bank->may_overflow)
    source->loops->limit (to, bank->count);
}
