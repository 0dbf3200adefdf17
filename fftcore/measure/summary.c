/* Sums frames, and closes the sums into a report. */
#include "measure/summary.h"

#include "base/denormals.h"

#include <float.h>
#include <math.h>
#include <string.h>

bool
fftcore_summary_init (fftcore_summary *summary, fftcore_arena *arena,
    const fftcore_summary_settings *settings, const fftcore_stage *stage,
    const fftcore_levels *levels, fftcore_weighting weighting, unsigned rate)
{
  const size_t bins = stage->periodogram->bins, count = stage->count;
  /* Bytes for a value per channel. */
  const size_t floats = stage->channels * sizeof (float), doubles = 2 * floats;
  fftcore_report *report = &summary->report;

  *summary = (fftcore_summary){
    .settings = *settings,
    .stage = stage,
    .float_loops = fftcore_loops_for (FFTCORE_SINGLE),
    .describer = fftcore_describer_f32 (0),
    .mean =
        fftcore_arena_array (arena, fftcore_max (bins, count), sizeof (float)),
    .threshold = levels->settings.threshold,
    .hold_length = (double) settings->peak_hold * rate / 1e9,
  };

  fftcore_peak_finder_init (&summary->finder, arena, stage->periodogram,
      weighting, levels->settings.threshold, settings->peaks);
  summary->bin_sums = fftcore_arena_array (arena, bins, doubles);
  report->magnitude = fftcore_arena_array (arena, count, floats);
  report->totals = fftcore_arena_array (arena, 1, floats);
  if (stage->is_shaped || levels->smoothed)
    summary->shaped_sums = fftcore_arena_array (arena, count, doubles);
  if (settings->peak_hold) {
    report->hold = fftcore_arena_array (arena, count, floats);
    summary->hold_until = fftcore_arena_array (arena, count, doubles);
  }
  if (settings->peaks) {
    report->peak_frequencies =
        fftcore_arena_array (arena, settings->peaks, floats);
    report->peak_levels = fftcore_arena_array (arena, settings->peaks, floats);
  }
  if (settings->descriptors) {
    summary->last_magnitudes = fftcore_arena_array (arena, bins, floats);
    report->descriptors =
        fftcore_arena_array (arena, FFTCORE_DESCRIPTOR_COUNT, floats);
  }
  return !arena->failed;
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
  const size_t bins = summary->stage->channels * summary->finder.bins;
  const size_t count = summary->stage->channels * summary->stage->count;

  summary->frames = previous->frames;
  copy_or_zero (summary->bin_sums, previous->bin_sums, bins * sizeof (double));
  copy_or_zero (summary->shaped_sums,
      previous->shaped_sums ? previous->shaped_sums : previous->bin_sums,
      count * sizeof (double));
  copy_or_zero (summary->last_magnitudes, previous->last_magnitudes,
      bins * sizeof (float));
  copy_or_zero (
      summary->report.hold, previous->report.hold, count * sizeof (float));
  copy_or_zero (
      summary->hold_until, previous->hold_until, count * sizeof (double));
}

void
fftcore_summary_add (
    fftcore_summary *summary, size_t channel, const void *shaped)
{
  const fftcore_periodogram *source = summary->stage->periodogram;
  const size_t count = summary->stage->count;

  source->loops->accumulate (
      summary->bin_sums + channel * source->bins, source->power, source->bins);
  if (summary->shaped_sums)
    source->loops->accumulate (
        summary->shaped_sums + channel * count, shaped, count);
  summary->frames += channel == 0;
}

static void
list_peaks (fftcore_summary *summary, size_t channel)
{
  const size_t peaks = summary->settings.peaks;
  fftcore_tone tones[FFTCORE_MAX_PEAKS];

  fftcore_find_peaks (
      &summary->finder, summary->mean, tones, fftcore_max (peaks, 1));
  if (channel == 0 || tones->level > summary->report.strongest.level)
    summary->report.strongest = *tones;
  for (size_t k = 0; k < peaks; k++) {
    summary->report.peak_frequencies[channel * peaks + k] =
        (float) tones[k].frequency;
    summary->report.peak_levels[channel * peaks + k] = (float) tones[k].level;
  }
}

static void
describe (fftcore_summary *summary, size_t channel)
{
  const size_t bins = summary->finder.bins;
  double values[FFTCORE_DESCRIPTOR_COUNT];

  summary->describer->describe (values, summary->mean,
      summary->last_magnitudes + channel * bins, bins,
      summary->finder.bin_spacing);
  for (size_t k = 0; k < FFTCORE_DESCRIPTOR_COUNT; k++)
    summary->report.descriptors[k * summary->stage->channels + channel] =
        (float) fmin (fmax (values[k], -FLT_MAX), FLT_MAX);
}

static void
add_up (fftcore_summary *summary, size_t channel)
{
  const fftcore_stage *stage = summary->stage;
  const double power = summary->float_loops->sum (summary->mean, stage->count)
      / (stage->bands.count ? 1 : stage->periodogram->bandwidth);
  const double level =
      fmax (fftcore_level_to_decibels (FFTCORE_OUTPUT_POWER, power),
          summary->threshold);

  summary->report.totals[channel] = (float) level;
  if (channel == 0 || level > summary->report.total)
    summary->report.total = level;
}

static void
hold_maxima (fftcore_summary *summary, double now)
{
  const double duration = summary->hold_length;

  for (size_t k = 0; k < summary->stage->channels * summary->stage->count;
       k++) {
    if (summary->report.magnitude[k] >= summary->report.hold[k]
        || now > summary->hold_until[k]) {
      summary->report.hold[k] = summary->report.magnitude[k];
      summary->hold_until[k] = now + duration;
    }
    /* peak_hold may have been shortened since. */
    summary->hold_until[k] = fmin (summary->hold_until[k], now + duration);
  }
}

void
fftcore_summary_close (fftcore_summary *summary, int64_t position)
{
  const size_t bins = summary->finder.bins, count = summary->stage->count;
  const fftcore_loops *loops = summary->float_loops;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  for (size_t channel = 0; channel < summary->stage->channels; channel++) {
    loops->take_mean (summary->mean, summary->bin_sums + channel * bins, bins,
        (double) summary->frames);
    list_peaks (summary, channel);
    if (summary->report.descriptors)
      describe (summary, channel);
    if (summary->shaped_sums)
      loops->take_mean (summary->mean, summary->shaped_sums + channel * count,
          count, (double) summary->frames);
    loops->decibels (summary->report.magnitude + channel * count, summary->mean,
        count, summary->threshold);
    add_up (summary, channel);
  }
  if (summary->report.hold)
    hold_maxima (summary, (double) position);
  summary->frames = 0;
  fftcore_restore_denormals (mode);
}
