#include "measure/summary.h"

#include "base/denormals.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* An array per channel if it is wanted. Clears `ok` if memory runs out. */
static void *
allocate_if (bool wanted, const fftcore_summary *summary, size_t count,
    size_t size, bool *ok)
{
  void *array =
      wanted && *ok ? fftcore_allocate (summary->channels * count, size) : NULL;

  *ok = *ok && (array || !wanted);
  return array;
}

bool
fftcore_summary_init (fftcore_summary *summary, const fftcore_levels *levels,
    const double *window)
{
  const fftcore_config *config = levels->config;

  *summary = (fftcore_summary){
    .levels = levels,
    .float_loops = fftcore_loops_for (FFTCORE_SINGLE),
    .describer = fftcore_choose_describer (),
    .channels = fftcore_output_channels (config),
    .mean = fftcore_allocate (
        fftcore_max (levels->bins, levels->count), sizeof (float)),
  };

  bool ok = summary->mean
      && fftcore_peak_finder_init (&summary->finder, config, window);
  summary->bin_sums =
      allocate_if (true, summary, levels->bins, sizeof (double), &ok);
  summary->shaped_sums = allocate_if (fftcore_levels_are_shaped (levels),
      summary, levels->count, sizeof (double), &ok);
  summary->magnitude =
      allocate_if (true, summary, levels->count, sizeof (float), &ok);
  summary->hold = allocate_if (
      config->peak_hold, summary, levels->count, sizeof (float), &ok);
  summary->hold_until = allocate_if (
      config->peak_hold, summary, levels->count, sizeof (double), &ok);
  summary->peak_frequencies =
      allocate_if (config->peaks, summary, config->peaks, sizeof (float), &ok);
  summary->peak_levels =
      allocate_if (config->peaks, summary, config->peaks, sizeof (float), &ok);
  summary->last_magnitudes = allocate_if (
      config->descriptors, summary, levels->bins, sizeof (float), &ok);
  summary->descriptors = allocate_if (config->descriptors, summary,
      FFTCORE_DESCRIPTOR_COUNT, sizeof (float), &ok);
  return ok;
}

void
fftcore_summary_clear (fftcore_summary *summary)
{
  fftcore_peak_finder_clear (&summary->finder);
  fftcore_free (summary->mean);
  fftcore_free (summary->bin_sums);
  fftcore_free (summary->shaped_sums);
  fftcore_free (summary->magnitude);
  fftcore_free (summary->hold);
  fftcore_free (summary->hold_until);
  fftcore_free (summary->peak_frequencies);
  fftcore_free (summary->peak_levels);
  fftcore_free (summary->last_magnitudes);
  fftcore_free (summary->descriptors);
}

static void
copy_or_zero (void *to, const void *from, size_t bytes)
{
  if (to && from)
    memcpy (to, from, bytes);
  else if (to)
    memset (to, 0, bytes);
}

void
fftcore_summary_continue (
    fftcore_summary *summary, const fftcore_summary *previous)
{
  const size_t bins = summary->channels * summary->levels->bins;
  const size_t count = summary->channels * summary->levels->count;

  summary->frames = previous->frames;
  copy_or_zero (summary->bin_sums, previous->bin_sums, bins * sizeof (double));
  copy_or_zero (summary->shaped_sums,
      previous->shaped_sums ? previous->shaped_sums : previous->bin_sums,
      count * sizeof (double));
  copy_or_zero (summary->last_magnitudes, previous->last_magnitudes,
      bins * sizeof (float));
  copy_or_zero (summary->hold, previous->hold, count * sizeof (float));
  copy_or_zero (
      summary->hold_until, previous->hold_until, count * sizeof (double));
}

void
fftcore_summary_reset (fftcore_summary *summary)
{
  fftcore_summary_continue (summary, &(fftcore_summary){ 0 });
}

void
fftcore_summary_add (
    fftcore_summary *summary, size_t channel, const void *shaped)
{
  const fftcore_levels *levels = summary->levels;

  levels->loops->accumulate (
      summary->bin_sums + channel * levels->bins, levels->power, levels->bins);
  if (summary->shaped_sums)
    levels->loops->accumulate (
        summary->shaped_sums + channel * levels->count, shaped, levels->count);
  summary->frames += channel == 0;
}

static void
list_peaks (fftcore_summary *summary, size_t channel)
{
  const size_t peaks = summary->levels->config->peaks;
  fftcore_tone tones[FFTCORE_MAX_PEAKS];

  fftcore_find_peaks (
      &summary->finder, summary->mean, tones, fftcore_max (peaks, 1));
  if (channel == 0 || tones->level > summary->strongest.level)
    summary->strongest = *tones;
  for (size_t k = 0; k < peaks; k++) {
    summary->peak_frequencies[channel * peaks + k] = (float) tones[k].frequency;
    summary->peak_levels[channel * peaks + k] = (float) tones[k].level;
  }
}

static void
describe (fftcore_summary *summary, size_t channel)
{
  const size_t bins = summary->levels->bins;
  double values[FFTCORE_DESCRIPTOR_COUNT];

  summary->describer->describe (values, summary->mean,
      summary->last_magnitudes + channel * bins, bins,
      summary->finder.bin_spacing);
  for (size_t k = 0; k < FFTCORE_DESCRIPTOR_COUNT; k++)
    summary->descriptors[k * summary->channels + channel] =
        (float) fmin (fmax (values[k], -FLT_MAX), FLT_MAX);
}

static void
hold_maxima (fftcore_summary *summary, double now)
{
  const fftcore_config *config = summary->levels->config;
  const double duration = (double) config->peak_hold * config->rate / 1e9;

  for (size_t k = 0; k < summary->channels * summary->levels->count; k++) {
    if (summary->magnitude[k] >= summary->hold[k]
        || now > summary->hold_until[k]) {
      summary->hold[k] = summary->magnitude[k];
      summary->hold_until[k] = now + duration;
    }
    /* peak_hold may have been shortened since. */
    summary->hold_until[k] = fmin (summary->hold_until[k], now + duration);
  }
}

void
fftcore_summary_close (fftcore_summary *summary, int64_t position)
{
  const fftcore_levels *levels = summary->levels;
  const fftcore_loops *loops = summary->float_loops;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  for (size_t channel = 0; channel < summary->channels; channel++) {
    loops->take_mean (summary->mean, summary->bin_sums + channel * levels->bins,
        levels->bins, (double) summary->frames);
    list_peaks (summary, channel);
    if (summary->descriptors)
      describe (summary, channel);
    if (summary->shaped_sums)
      loops->take_mean (summary->mean,
          summary->shaped_sums + channel * levels->count, levels->count,
          (double) summary->frames);
    loops->decibels (summary->magnitude + channel * levels->count,
        summary->mean, levels->count, levels->config->threshold);
  }
  if (summary->hold)
    hold_maxima (summary, (double) position);
  summary->frames = 0;
  fftcore_restore_denormals (mode);
}
