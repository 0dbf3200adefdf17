/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lists a spectrum's maxima, and tells tones from their side lobes. */
#include "measure/peaks.h"

#include <math.h>
#include <string.h>

/* A tone must stand 6 dB above all that stronger tones could have leaked. */
#define LEAKAGE_MARGIN 2
/* Room for the slope of a weighting between a bin and its tone. */
#define WEIGHTING_SLACK 0.5
#define SCAN_BLOCK 32
/* So many tones outside a window's range may explain leakage within it. */
#define MAX_OUTSIDERS 32

struct fftcore_candidate
{
  double position, amplitude, weighted_power;
  /* The amplitude in its bin, less what may be leakage. */
  double excess;
};

bool
fftcore_peak_finder_init (fftcore_peak_finder *finder, fftcore_arena *arena,
    const fftcore_source *window, const fftcore_response *response,
    double threshold, size_t peaks)
{
  const fftcore_periodogram *source = window->periodogram;
  /* A window may only help its neighbours, with no tones of its own to find. */
  const bool has_range = window->low < window->high;

  *finder = (fftcore_peak_finder){
    .response = *response,
    .loops = fftcore_loops_for (FFTCORE_SINGLE),
    .bins = source->bins,
    .low = has_range ? window->low / source->spacing : 0,
    /* A tone on the border must not fall between two windows. */
    .high = has_range ? window->high / source->spacing + 1 : 0,
    .bin_spacing = source->spacing,
    .threshold = threshold,
    .threshold_power = pow (10, threshold / 10),
  };
  if (!fftcore_response_is_flat (response)) {
    finder->weights =
        fftcore_arena_array (arena, 2 * finder->bins, sizeof (float));
    if (!finder->weights)
      return false;
    finder->weighted = finder->weights + finder->bins;
    for (size_t bin = 0; bin < finder->bins; bin++)
      finder->weights[bin] = (float) fftcore_response_gain (
          response, (double) bin * finder->bin_spacing);
  }
  /* At most every other bin is a maximum. One tone needs only the best so far.
   */
  finder->candidates = fftcore_arena_array (
      arena, peaks > 1 ? finder->bins / 2 + 1 : 1, sizeof (fftcore_candidate));
  if (!finder->candidates
      || !fftcore_lobes_init (&finder->lobes, arena, source->shape,
          source->size, source->transform.length, peaks > 1))
    return false;
  finder->least_share = 0.99 * pow (finder->lobes.gains[FFTCORE_LOBE_STEPS], 2)
      * (finder->weights ? WEIGHTING_SLACK : 1);
  return true;
}

/* DC and Nyquist go back on the scale of the other bins, to compare shapes. */
static double
height (const fftcore_peak_finder *finder, const float *power, size_t bin)
{
  if (bin >= finder->bins)
    return 0;
  return bin == 0 || bin == finder->bins - 1 ? 4.0 * power[bin] : power[bin];
}

static fftcore_candidate
interpolate (const fftcore_peak_finder *finder, const float *power, size_t bin)
{
  const size_t spacing = finder->lobes.spacing;
  double position = (double) bin, gain = 1;

  if (bin > 0 && bin < finder->bins - 1) {
    const double below = height (finder, power, bin - spacing),
                 above = height (finder, power, bin + spacing);
    const double offset = fftcore_lobes_locate (
        &finder->lobes, sqrt (fmax (below, above) / power[bin]), &gain);

    position = fmin (fmax (position + copysign (offset, above - below), 0),
        (double) (finder->bins - 1));
  }

  const double in_bin = sqrt ((double) power[bin]), amplitude = in_bin / gain;
  const double weight = finder->weights ? fftcore_response_gain (
                            &finder->response, position * finder->bin_spacing)
                                        : 1;
  return (fftcore_candidate){ position, amplitude,
    amplitude * amplitude * weight, in_bin };
}

static bool
is_in_range (const fftcore_peak_finder *finder, fftcore_candidate candidate)
{
  return candidate.position >= finder->low && candidate.position < finder->high;
}

/* The bins that a tone in range can peak in. */
static size_t
first_bin (const fftcore_peak_finder *finder)
{
  return (size_t) fmin (finder->low, (double) finder->bins);
}

static size_t
end_bin (const fftcore_peak_finder *finder)
{
  return (size_t) fmin (finder->high + 2, (double) finder->bins);
}

/* Lists the local maxima whose weighted power is above `least`, or only the
 * strongest in range. Most blocks have none, and are passed over as vectors. */
static size_t
list_candidates (fftcore_peak_finder *finder, const float *power,
    const float *weighted, double least, bool only_strongest)
{
  const size_t last = only_strongest ? end_bin (finder) : finder->bins;
  size_t count = 0;

  for (size_t block = only_strongest ? first_bin (finder) : 0; block < last;
       block += SCAN_BLOCK) {
    const size_t end = fftcore_min (block + SCAN_BLOCK, last);

    if (finder->loops->largest (weighted + block, end - block) <= least)
      continue;
    for (size_t bin = block; bin < end; bin++) {
      const double here = height (finder, power, bin);

      if (weighted[bin] <= least || here <= height (finder, power, bin - 1)
          || here < height (finder, power, bin + 1))
        continue;

      const fftcore_candidate candidate = interpolate (finder, power, bin);
      if (!only_strongest) {
        finder->candidates[count++] = candidate;
      } else if (is_in_range (finder, candidate)
          && (count == 0
              || candidate.weighted_power
                  > finder->candidates->weighted_power)) {
        *finder->candidates = candidate;
        count = 1;
        least = fmax (least, finder->least_share * candidate.weighted_power);
      }
    }
  }
  return count;
}

/* Drops the candidates that a tone explains, itself included. A real tone also
 * leaks from its mirror images below DC and above Nyquist. */
static size_t
remove_leakage (
    fftcore_peak_finder *finder, size_t count, fftcore_candidate tone)
{
  const double length = 2 * (double) (finder->bins - 1);
  size_t kept = 0;

  for (size_t k = 0; k < count; k++) {
    fftcore_candidate other = finder->candidates[k];
    const double to_image = fmin (other.position + tone.position,
        length - other.position - tone.position);

    other.excess -= LEAKAGE_MARGIN * tone.amplitude
        * (fftcore_lobes_leakage (
               &finder->lobes, other.position - tone.position)
            + fftcore_lobes_leakage (&finder->lobes, to_image));
    if (other.excess > 0)
      finder->candidates[kept++] = other;
  }
  return kept;
}

static size_t
keep_in_range (fftcore_peak_finder *finder, size_t count)
{
  size_t kept = 0;

  for (size_t k = 0; k < count; k++)
    if (is_in_range (finder, finder->candidates[k]))
      finder->candidates[kept++] = finder->candidates[k];
  return kept;
}

static fftcore_candidate
strongest (const fftcore_candidate *candidates, size_t count)
{
  size_t best = 0;

  for (size_t k = 1; k < count; k++)
    if (candidates[k].weighted_power > candidates[best].weighted_power)
      best = k;
  return candidates[best];
}

void
fftcore_find_peaks (fftcore_peak_finder *finder, const float *power,
    fftcore_tone *tones, size_t count)
{
  const float *weighted = finder->weights ? finder->weighted : power;
  const double audible = finder->least_share * finder->threshold_power;
  size_t left = 0;

  if (finder->weights)
    finder->loops->multiply (
        finder->weighted, power, finder->weights, finder->bins);
  if (count == 1)
    left = list_candidates (finder, power, weighted,
        fmax (audible,
            finder->least_share
                * finder->loops->largest (weighted + first_bin (finder),
                    end_bin (finder) - first_bin (finder))),
        true);
  /* The highest bin may be no maximum, but the flank of one at DC or Nyquist.
   */
  if (left == 0)
    left = list_candidates (finder, power, weighted, audible, count == 1);

  for (size_t k = 0; k < count; k++)
    tones[k] = (fftcore_tone){ 0, finder->threshold };
  for (size_t k = 0, outsiders = 0; k < count && left > 0;) {
    const fftcore_candidate tone = strongest (finder->candidates, left);

    if (tone.weighted_power <= finder->threshold_power)
      break;
    if (is_in_range (finder, tone))
      tones[k++] = (fftcore_tone){ tone.position * finder->bin_spacing,
        10 * log10 (tone.weighted_power) };
    else if (++outsiders == MAX_OUTSIDERS)
      left = keep_in_range (finder, left);
    if (k < count)
      left = remove_leakage (finder, left, tone);
  }
}

void
fftcore_merge_peaks (const fftcore_peak_finder *finder,
    const fftcore_tone *found, fftcore_tone *tones, size_t count)
{
  for (const fftcore_tone *tone = found;
       tone < found + count && tone->level > finder->threshold; tone++) {
    const bool may_repeat =
        tone->frequency < (finder->low + 1) * finder->bin_spacing;
    bool is_new = true;
    size_t rank = 0;

    for (size_t k = 0; k < count && tones[k].level > finder->threshold; k++) {
      is_new &= !may_repeat
          || fabs (tones[k].frequency - tone->frequency)
              >= finder->bin_spacing / 2;
      rank += tones[k].level >= tone->level;
    }
    if (is_new && rank < count) {
      memmove (
          tones + rank + 1, tones + rank, (count - rank - 1) * sizeof *tones);
      tones[rank] = *tone;
    }
  }
}
