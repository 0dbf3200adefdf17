/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sums frames, and closes the sums into a report. */
#include "measure/summary.h"

#include "base/denormals.h"
#include "measure/cut_off.h"

#include <float.h>
#include <math.h>
#include <string.h>

static size_t
audio_channels (const fftcore_summary *summary)
{
  return summary->stage->channels * summary->stage->periodogram->inputs;
}

bool
fftcore_summary_init (fftcore_summary *summary, fftcore_arena *arena,
    const fftcore_summary_settings *settings, const fftcore_stage *stage,
    const fftcore_levels *levels, const fftcore_response *response,
    unsigned hop, unsigned rate)
{
  const size_t bins = stage->periodogram->bins, count = stage->count;
  /* Bytes for a value per channel. */
  const size_t floats = stage->channels * sizeof (float), doubles = 2 * floats;
  fftcore_report *report = &summary->report;
  size_t longest = count;

  *summary = (fftcore_summary){
    .settings = *settings,
    .stage = stage,
    .float_loops = fftcore_loops_for (FFTCORE_SINGLE),
    .describer = fftcore_describer_f32 (0),
    .tallies = fftcore_arena_array (
        arena, stage->source_count, sizeof (fftcore_tally)),
    .threshold = levels->settings.threshold,
    .hold_length = (double) settings->peak_hold * rate / 1e9,
  };

  for (size_t k = 0; summary->tallies && k < stage->source_count; k++) {
    fftcore_tally *tally = &summary->tallies[k];

    fftcore_peak_finder_init (&tally->finder, arena, &stage->sources[k],
        response, summary->threshold, settings->peaks);
    tally->sums = fftcore_arena_array (arena, tally->finder.bins, doubles);
    longest = fftcore_max (longest, tally->finder.bins);
  }
  summary->mean = fftcore_arena_array (arena, longest, sizeof (float));
  report->magnitude = fftcore_arena_array (arena, count, floats);
  report->totals = fftcore_arena_array (arena, 1, floats);
  report->sample_peaks = fftcore_arena_array (arena, 1, floats);
  report->clipped_counts = fftcore_arena_array (arena, 1, floats);
  summary->clipping = fftcore_arena_array (
      arena, audio_channels (summary), sizeof *summary->clipping);
  if (settings->integrate)
    summary->padded_sums = fftcore_arena_array (arena, bins, sizeof (double));
  if (settings->meter.enabled) {
    report->meter = fftcore_arena_array (arena, 3, floats);
    fftcore_level_meter_init (
        &summary->meter, arena, &settings->meter, stage, *response, hop, rate);
  }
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

/* A window that the previous summary did not have starts from no frames. */
static void
continue_tally (
    fftcore_tally *tally, size_t channels, const fftcore_summary *previous)
{
  const fftcore_tally *same = NULL;

  for (size_t k = 0;
       !same && previous->stage && k < previous->stage->source_count; k++)
    if (previous->tallies[k].finder.bins == tally->finder.bins
        && previous->tallies[k].finder.bin_spacing == tally->finder.bin_spacing)
      same = &previous->tallies[k];
  tally->frames = same ? same->frames : 0;
  copy_or_zero (tally->sums, same ? same->sums : NULL,
      channels * tally->finder.bins * sizeof (double));
}

void
fftcore_summary_continue (
    fftcore_summary *summary, const fftcore_summary *previous)
{
  const size_t bins =
      summary->stage->channels * summary->stage->periodogram->bins;
  const size_t count = summary->stage->channels * summary->stage->count;

  summary->frames = previous->frames;
  copy_or_zero (summary->clipping, previous->clipping,
      audio_channels (summary) * sizeof *summary->clipping);
  for (size_t k = 0; k < summary->stage->source_count; k++)
    continue_tally (&summary->tallies[k], summary->stage->channels, previous);
  copy_or_zero (summary->shaped_sums,
      previous->shaped_sums || !previous->stage ? previous->shaped_sums
                                                : previous->tallies->sums,
      count * sizeof (double));
  copy_or_zero (summary->padded_sums, previous->padded_sums,
      summary->stage->periodogram->bins * sizeof (double));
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
  const fftcore_stage *stage = summary->stage;
  const fftcore_loops *loops = stage->periodogram->loops;

  for (size_t k = 0; k < stage->source_count; k++) {
    const fftcore_periodogram *source = stage->sources[k].periodogram;

    loops->accumulate (summary->tallies[k].sums + channel * source->bins,
        source->power, source->bins);
    summary->tallies[k].frames += channel == 0;
  }
  if (summary->shaped_sums)
    loops->accumulate (
        summary->shaped_sums + channel * stage->count, shaped, stage->count);
  if (summary->padded_sums && summary->frame_is_padded)
    loops->accumulate (summary->padded_sums, stage->periodogram->power,
        stage->periodogram->bins);
  if (summary->meter.stage)
    fftcore_level_meter_add (&summary->meter, channel);
  summary->frames += channel == 0;
}

void
fftcore_summary_scan (
    fftcore_summary *summary, fftcore_rows rows, size_t count, bool has_8_bits)
{
  const fftcore_periodogram *source = summary->stage->periodogram;
  const fftcore_precision precision = source->transform.precision;

  for (size_t channel = 0; channel < audio_channels (summary); channel++)
    fftcore_clipping_scan (&summary->clipping[channel], source->loops,
        fftcore_real_at (rows.first, channel * rows.step, precision), precision,
        count, has_8_bits);
  summary->meter.samples += count;
}

static void
report_samples (fftcore_summary *summary)
{
  const size_t inputs = summary->stage->periodogram->inputs;
  fftcore_report *report = &summary->report;

  report->sample_peak = summary->threshold;
  report->clipped = 0;
  for (size_t channel = 0; channel < summary->stage->channels; channel++) {
    fftcore_clipping *input = summary->clipping + channel * inputs;
    double level = summary->threshold;
    uint64_t clipped = 0;

    for (size_t k = 0; k < inputs; k++) {
      level = fmax (level,
          fftcore_level_to_decibels (FFTCORE_OUTPUT_MAGNITUDE, input[k].peak));
      clipped += input[k].clipped;
      input[k] = (fftcore_clipping){ .run = input[k].run };
    }
    report->sample_peaks[channel] = (float) level;
    report->clipped_counts[channel] = (float) clipped;
    report->sample_peak = fmax (report->sample_peak, level);
    report->clipped += clipped;
  }
}

static void
find_cut_off (fftcore_summary *summary)
{
  const fftcore_periodogram *source = summary->stage->periodogram;

  for (size_t bin = 0; bin < source->bins; bin++) {
    double sum = -summary->padded_sums[bin];

    for (size_t channel = 0; channel < summary->stage->channels; channel++)
      sum += summary->tallies->sums[channel * source->bins + bin];
    summary->mean[bin] = (float) (10 * log10 (fmax (sum, 1e-30)));
    summary->padded_sums[bin] = 0;
  }
  summary->report.cut_off =
      fftcore_find_cut_off (summary->mean, source->bins, source->spacing);
}

/* Leaves the mean power of the shortest window in `mean`. */
static void
list_peaks (fftcore_summary *summary, size_t channel, double worth)
{
  const size_t peaks = summary->settings.peaks;
  const size_t wanted = fftcore_max (peaks, 1);
  fftcore_tone tones[FFTCORE_MAX_PEAKS], found[FFTCORE_MAX_PEAKS];

  for (size_t k = 0; k < wanted; k++)
    tones[k] = (fftcore_tone){ 0, summary->threshold };
  for (size_t k = summary->stage->source_count; k-- > 0;) {
    fftcore_tally *tally = &summary->tallies[k];
    const size_t bins = tally->finder.bins;

    summary->float_loops->take_mean (summary->mean,
        tally->sums + channel * bins, bins,
        (double) fftcore_max (tally->frames, 1)
            * (worth / (double) summary->frames));
    fftcore_find_peaks (&tally->finder, summary->mean, found, wanted);
    fftcore_merge_peaks (&tally->finder, found, tones, wanted);
  }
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
  const size_t bins = summary->stage->periodogram->bins;
  double values[FFTCORE_DESCRIPTOR_COUNT];

  summary->describer->describe (values, summary->mean,
      summary->last_magnitudes + channel * bins, bins,
      summary->stage->periodogram->spacing);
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
fftcore_summary_close (fftcore_summary *summary, int64_t position, double worth)
{
  const size_t count = summary->stage->count;
  const fftcore_loops *loops = summary->float_loops;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  if (summary->padded_sums)
    find_cut_off (summary);
  for (size_t channel = 0; channel < summary->stage->channels; channel++) {
    list_peaks (summary, channel, worth);
    if (summary->report.descriptors)
      describe (summary, channel);
    if (summary->shaped_sums)
      loops->take_mean (
          summary->mean, summary->shaped_sums + channel * count, count, worth);
    loops->decibels (summary->report.magnitude + channel * count, summary->mean,
        count, summary->threshold);
    add_up (summary, channel);
  }
  report_samples (summary);
  if (summary->meter.stage)
    fftcore_level_meter_read (
        &summary->meter, summary->report.meter, summary->threshold);
  if (summary->report.hold)
    hold_maxima (summary, (double) position);
  summary->frames = 0;
  for (size_t k = 0; k < summary->stage->source_count; k++)
    summary->tallies[k].frames = 0;
  fftcore_restore_denormals (mode);
}
