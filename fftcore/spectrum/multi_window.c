/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stage that has longer windows for lower bands. Each works at the lowest
 * rate that holds its frequencies, so its transform stays short. */
#include "spectrum/filterbank.h"
#include "spectrum/stage.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* With fewer samples, a window would lose its shape. */
#define LEAST_SAMPLES 64

typedef struct
{
  fftcore_portion portion;
  /* It has `size` samples on this tier of the pyramid. */
  unsigned tier;
  uint64_t size;
  fftcore_periodogram *periodogram;
  fftcore_filterbank bank;
} rung;

typedef struct
{
  fftcore_stage stage;
  fftcore_ladder ladder;
  fftcore_pyramid pyramid;
  bool is_centred;
  /* Those in use, as many as the stage has sources. */
  rung rungs[FFTCORE_MAX_RUNGS];
  void *shaped, *part;
} multi_window;

static fftcore_rows
rows_of (
    const multi_window *self, const rung *window, const fftcore_framer *framer)
{
  const int64_t size = (int64_t) window->size,
                centre = fftcore_framer_frame_start (framer)
      + framer->framing.size / 2 + (((int64_t) 1 << window->tier) >> 1);

  if (window == self->rungs)
    return fftcore_framer_frame (framer);
  return fftcore_pyramid_rows (&self->pyramid, window->tier,
      self->is_centred ? (centre >> window->tier) - size / 2
                       : self->pyramid.tiers[window->tier].end - size);
}

static const void *
measure (fftcore_stage *stage, const fftcore_framer *framer, size_t channel)
{
  multi_window *self = (multi_window *) stage;

  memset (
      self->shaped, 0, stage->count * fftcore_real_size (framer->precision));
  for (rung *window = self->rungs; window < self->rungs + stage->source_count;
       window++) {
    fftcore_periodogram *source = window->periodogram;
    void *bands =
        fftcore_real_at (self->shaped, window->bank.first, framer->precision);

    fftcore_periodogram_measure (
        source, rows_of (self, window, framer), channel);
    fftcore_filterbank_apply (&window->bank, source, self->part);
    source->loops->add (bands, bands, self->part, window->bank.count);
  }
  return self->shaped;
}

/* Where the place on the ladder falls to `place`. */
static double
boundary (const fftcore_ladder *ladder, double place)
{
  if (place < 0)
    return INFINITY;
  return place < ladder->rungs - 1 ? fftcore_ladder_crossing (ladder, place)
                                   : 0;
}

static void
choose_rungs (multi_window *self, unsigned size, unsigned rate)
{
  fftcore_stage *stage = &self->stage;
  const fftcore_ladder *ladder = &self->ladder;

  stage->source_count = 0;
  for (unsigned index = 0; index < ladder->rungs; index++) {
    rung window = {
      .portion = { ladder, index, boundary (ladder, index + 1.0),
          boundary (ladder, index - 1.0) },
      .size = (uint64_t) size << index,
    };

    if (index > 0 && window.portion.low >= window.portion.high)
      continue;
    while (window.size >= (uint64_t) 2 * LEAST_SAMPLES
        && window.portion.high <= ldexp (
               FFTCORE_HALVING_PASSBAND * rate, -1 - (int) window.tier)) {
      window.tier++;
      window.size /= 2;
    }
    stage->sources[stage->source_count] = (fftcore_source){
      .low = boundary (ladder, index + 0.5),
      .high = boundary (ladder, index - 0.5),
    };
    self->rungs[stage->source_count++] = window;
  }
}

/* A long window would see the step from zeros to a DC offset for a long time,
 * and take what is left of one below the bands for a tone. */
static void
ignore_offset (fftcore_stage *stage)
{
  stage->margins.padding = FFTCORE_PAD_MEAN;
  for (size_t k = 0; k < stage->source_count; k++)
    stage->sources[k].low = fmax (stage->sources[k].low, stage->bands.edges[0]);
}

/* Says what the pyramid must keep, and refuses if that is too much. */
static bool
reserve_history (multi_window *self, const fftcore_format *format,
    unsigned size, unsigned zero_pad, fftcore_error *error)
{
  fftcore_stage *stage = &self->stage;
  const rung *end = self->rungs + stage->source_count;
  uint64_t ahead = 0, longest = 0, points = 0;

  for (const rung *window = self->rungs + 1; window < end; window++) {
    /* Two samples more allow for rounding the centre. */
    const uint64_t half = (window->size / 2 + FFTCORE_HALVING_REACH + 2)
        << window->tier;

    if (self->is_centred && half - size / 2 > ahead)
      ahead = half - size / 2;
    stage->behind = 2 * half > stage->behind ? 2 * half : stage->behind;
    longest = window->size > longest ? window->size : longest;
    points += window->size * zero_pad;
  }
  if (longest > FFTCORE_MAX_SIZE)
    return fftcore_refuse (error,
        "A long window would have %" PRIu64 " samples, and the limit is %d. "
        "Lower max-window or cycles.",
        longest, FFTCORE_MAX_SIZE);
  points = (points + ahead + stage->periodogram->transform.length)
      * format->channels;
  if (points > FFTCORE_MAX_POINTS)
    return fftcore_refuse (error,
        "With their long windows %u channels make %" PRIu64 " points, and the "
        "limit is %" PRIu64 " (2^26). Lower max-window or cycles%s.",
        format->channels, points, FFTCORE_MAX_POINTS,
        ahead ? ", or turn off look-ahead" : "");
  stage->margins.ahead = (size_t) ahead;
  for (const rung *window = self->rungs + 1; window < end; window++)
    fftcore_pyramid_keep (&self->pyramid, window->tier,
        (size_t) (ahead
                ? ((ahead + size / 2) >> window->tier) + window->size / 2 + 2
                : window->size));
  return true;
}

static bool
build_rung (rung *window, fftcore_arena *arena, const fftcore_format *format,
    fftcore_framing framing, const fftcore_power_settings *settings,
    fftcore_error *error)
{
  framing.size = (unsigned) window->size;
  window->periodogram =
      fftcore_arena_array (arena, 1, sizeof *window->periodogram);
  if (!window->periodogram
      || !fftcore_periodogram_init (
          window->periodogram, arena, format, &framing, settings, error))
    return false;
  window->periodogram->spacing =
      ldexp (window->periodogram->spacing, -(int) window->tier);
  return true;
}

fftcore_stage *
fftcore_multi_window_new (fftcore_arena *arena, const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    fftcore_error *error)
{
  const size_t real_size = fftcore_real_size (format->precision);
  multi_window *self = fftcore_arena_array (arena, 1, sizeof *self);
  fftcore_stage *stage = (fftcore_stage *) self;

  if (!self
      || !fftcore_stage_init (
          stage, &self->ladder, arena, format, framing, settings, error))
    return NULL;
  stage->measure = measure;
  self->is_centred = settings->ladder.look_ahead;
  choose_rungs (self, framing->size, format->rate);
  if (settings->detrend == FFTCORE_DETREND_CONSTANT)
    ignore_offset (stage);
  if (!reserve_history (self, format, framing->size, settings->zero_pad, error))
    return NULL;
  self->rungs->periodogram = stage->periodogram;
  for (size_t k = 0; k < stage->source_count; k++) {
    rung *window = &self->rungs[k];

    if ((k > 0
            && !build_rung (window, arena, format, *framing, settings, error))
        || !fftcore_filterbank_init (&window->bank, arena, window->periodogram,
            &stage->bands, &settings->response, &window->portion))
      return NULL;
    stage->sources[k].periodogram = window->periodogram;
    stage->sources[k].portion = &window->portion;
  }
  stage->pyramid = stage->source_count > 1 ? &self->pyramid : NULL;
  self->shaped = fftcore_arena_array (arena, stage->count, real_size);
  self->part = fftcore_arena_array (arena, stage->count, real_size);
  return fftcore_pyramid_init (&self->pyramid, arena, format) ? stage : NULL;
}
