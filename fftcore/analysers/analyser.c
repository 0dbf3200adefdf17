/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs each frame through the stage, the levels and the summary. */
#include "analysers/analyser.h"

#include "base/denormals.h"

#include <string.h>

struct fftcore_analyser
{
  fftcore_arena arena;
  fftcore_description description;
  fftcore_framer framer;
  fftcore_stage *stage;
  fftcore_levels levels;
  /* Zeroed unless it is enabled. */
  fftcore_summary summary;
  /* For each channel, the frames before this position see an overload. */
  int64_t overloaded_until[FFTCORE_MAX_CHANNELS];
  /* Where the open summary begins. */
  uint64_t summed_from;
  /* The samples before this have been scanned for clipping. */
  int64_t scanned_to;
  bool has_8_bits;
};

static fftcore_stage *
stage_new (fftcore_arena *arena, const fftcore_settings *settings,
    fftcore_error *error)
{
  const fftcore_format *format = &settings->format;
  const fftcore_framing *framing = &settings->framing;
  const fftcore_power_settings *power = &settings->power;

  if (settings->mel.enabled)
    return fftcore_mel_stage_new (
        arena, format, framing, power, settings->levels.model, error);
  if (power->ladder.resolution == FFTCORE_RESOLUTION_MULTI)
    return fftcore_multi_window_new (arena, format, framing, power, error);
  return fftcore_single_window_new (arena, format, framing, power, error);
}

/* With `integrate`, frames go on this far past each end of a run, until no
 * window reaches it. Or a sound near an end would be in too few of them. */
static size_t
overhang_of (const fftcore_settings *settings, uint64_t reach)
{
  const size_t hop = settings->framing.hop;

  return settings->summary.enabled && settings->summary.integrate
      ? ((size_t) reach + settings->framing.size) / hop * hop
      : 0;
}

static bool
build (fftcore_analyser *self, const fftcore_analyser *previous,
    fftcore_error *error)
{
  const fftcore_settings *settings = &self->description.settings;
  fftcore_arena *arena = &self->arena;
  const fftcore_format *format = &settings->format;
  fftcore_stage *stage = self->stage = stage_new (arena, settings, error);

  if (!stage)
    return false;
  stage->margins.overhang = overhang_of (settings, stage->margins.ahead);
  if (!fftcore_framer_init (&self->framer, arena, format, &settings->framing,
          stage->margins, previous ? &previous->framer : NULL))
    return false;
  stage->periodogram->keeps_transform =
      !fftcore_is_level (settings->levels.output);
  if (stage->pyramid)
    fftcore_pyramid_start (stage->pyramid, &self->framer,
        previous ? previous->stage->pyramid : NULL);
  self->description = (fftcore_description){
    .settings = *settings,
    .channels = stage->channels,
    .bins = stage->count,
    .frame_bytes = fftcore_frame_bytes (stage->channels, stage->count,
        settings->levels.output, format->precision),
    .transform_length = stage->periodogram->transform.length,
    .bands = &stage->bands,
    .wait = fftcore_framer_wait (&self->framer),
    .empty_bands = stage->empty_bands,
    .blurred_below = stage->blurred_below,
  };
  return fftcore_levels_init (&self->levels, arena, &settings->levels, stage,
             format, settings->framing.hop)
      && (!settings->summary.enabled
          || fftcore_summary_init (&self->summary, arena, &settings->summary,
              stage, &self->levels, &settings->power.response,
              settings->framing.hop, format->rate));
}

fftcore_analyser *
fftcore_analyser_new (const fftcore_settings *settings,
    const fftcore_analyser *previous, fftcore_error *error)
{
  fftcore_analyser *self = fftcore_allocate (1, sizeof *self);

  if (!self) {
    fftcore_out_of_memory (
        error, settings->format.channels, settings->framing.size);
    return NULL;
  }
  self->description.settings = *settings;
  if (!fftcore_settings_resolve (&self->description.settings, error)
      || !build (self, previous, error)) {
    if (self->arena.failed)
      fftcore_out_of_memory (error, settings->format.channels,
          fftcore_transform_length (self->description.settings.framing.size,
              self->description.settings.power.zero_pad));
    fftcore_analyser_free (self);
    return NULL;
  }
  if (previous) {
    self->has_8_bits = previous->has_8_bits;
    fftcore_level_meter_continue (
        &self->summary.meter, &previous->summary.meter);
  }
  if (previous && fftcore_analyser_same_layout (self, previous)) {
    fftcore_levels_continue (&self->levels, &previous->levels);
    self->summed_from = previous->summed_from;
    memcpy (self->overloaded_until, previous->overloaded_until,
        sizeof self->overloaded_until);
    if (self->summary.stage)
      fftcore_summary_continue (&self->summary, &previous->summary);
  }
  return self;
}

void
fftcore_analyser_free (fftcore_analyser *self)
{
  if (self)
    fftcore_arena_free (self->arena);
  fftcore_free (self);
}

const fftcore_description *
fftcore_analyser_describe (const fftcore_analyser *self)
{
  return &self->description;
}

fftcore_progress
fftcore_analyser_progress (const fftcore_analyser *self)
{
  const fftcore_framer *framer = &self->framer;
  const int64_t next = framer->position + framer->framing.hop;

  return (fftcore_progress){
    .from = framer->position < framer->end ? framer->position : framer->end,
    .to = next < framer->end ? next : framer->end,
    .is_ready = fftcore_framer_ready (framer),
    .is_closing = framer->finishing && next >= framer->end,
    .saw_non_finite = framer->flags & FFTCORE_SAW_NON_FINITE,
    .summed_frames = self->summary.frames,
  };
}

bool
fftcore_analyser_same_layout (
    const fftcore_analyser *a, const fftcore_analyser *b)
{
  const fftcore_description *x = &a->description, *y = &b->description;

  return x->channels == y->channels
      && x->transform_length == y->transform_length
      && x->bands->count == y->bands->count
      && (!x->bands->count
          || memcmp (x->bands->centres, y->bands->centres,
                 x->bins * sizeof (double))
              == 0);
}

size_t
fftcore_analyser_feed (fftcore_analyser *self, const fftcore_audio *audio,
    size_t first, size_t count)
{
  if (audio)
    self->has_8_bits = audio->encoding == FFTCORE_U8;
  return fftcore_framer_feed (&self->framer, audio, first, count);
}

void
fftcore_analyser_finish (fftcore_analyser *self)
{
  fftcore_framer_finish (&self->framer);
}

void
fftcore_analyser_reset (fftcore_analyser *self)
{
  fftcore_framer_reset (&self->framer);
  self->scanned_to = 0;
  if (self->stage->pyramid)
    fftcore_pyramid_start (self->stage->pyramid, &self->framer, NULL);
  memset (self->overloaded_until, 0, sizeof self->overloaded_until);
  fftcore_levels_continue (&self->levels, NULL);
  if (self->summary.stage)
    fftcore_summary_continue (&self->summary, &(fftcore_summary){ 0 });
}

/* Such a frame bypasses the smoothing, which would otherwise remember one wild
 * sample for minutes. */
static bool
is_overloaded (fftcore_analyser *self, size_t channel)
{
  const fftcore_framer *framer = &self->framer;
  const fftcore_rows rows = fftcore_framer_frame (framer);
  const fftcore_periodogram *source = self->stage->periodogram;
  const int64_t in_hand = framer->end - fftcore_framer_frame_start (framer);

  for (size_t k = channel; framer->flags & FFTCORE_SAW_OVERLOAD && in_hand > 0
       && k < channel + source->inputs;
       k++)
    if (source->loops->largest (
            fftcore_real_at (rows.first, k * rows.step, framer->precision),
            fftcore_min (
                source->size + framer->margins.ahead, (size_t) in_hand))
        >= FFTCORE_SAMPLE_LIMIT)
      self->overloaded_until[channel] =
          framer->position + 1 + (int64_t) self->stage->behind;
  return framer->position < self->overloaded_until[channel];
}

static void
analyse_channel (
    fftcore_analyser *self, size_t channel, void *row, size_t row_bytes)
{
  const fftcore_output output = self->levels.settings.output;
  fftcore_periodogram *source = self->stage->periodogram;

  if (fftcore_is_level (output) || self->summary.stage) {
    const void *power =
        self->stage->measure (self->stage, &self->framer, channel);

    if (self->levels.smoothed && !is_overloaded (self, channel))
      power = fftcore_levels_smooth (&self->levels, channel, power);
    if (self->summary.stage)
      fftcore_summary_add (&self->summary, channel, power);
    if (row && fftcore_is_level (output))
      fftcore_levels_write (&self->levels, row, power);
  } else {
    fftcore_periodogram_transform (
        source, fftcore_framer_frame (&self->framer), channel);
  }
  if (row && output == FFTCORE_OUTPUT_COMPLEX)
    memcpy (row, source->transform.data, row_bytes);
  if (row && output == FFTCORE_OUTPUT_PHASE)
    source->loops->phase (row, source->transform.data, source->bins);
}

static void
analyse_frame (fftcore_analyser *self, void *output)
{
  const size_t channels = self->description.channels,
               row_bytes = self->description.frame_bytes / channels;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();
  const int64_t start = fftcore_framer_frame_start (&self->framer);

  self->summary.frame_is_padded =
      start < 0 || start + self->framer.framing.size > self->framer.end;
  if (self->stage->pyramid)
    fftcore_pyramid_advance (self->stage->pyramid, &self->framer);
  for (size_t channel = 0; channel < channels; channel++)
    analyse_channel (self, channel,
        output ? (char *) output + channel * row_bytes : NULL, row_bytes);
  fftcore_restore_denormals (mode);
  fftcore_framer_advance (&self->framer);
}

/* Frames beyond the ends of a run go only into the summary. */
static void
sum_overhang (fftcore_analyser *self, size_t samples)
{
  for (size_t k = 0; k < samples; k += self->framer.framing.hop)
    analyse_frame (self, NULL);
}

/* A frame stands for the samples of its hop. Without centring, the last ones
 * lie in no frame's hop, and go to the first frame after the run has ended. */
static void
scan_samples (fftcore_analyser *self)
{
  const fftcore_framer *framer = &self->framer;
  const int64_t from =
      self->scanned_to > framer->position ? self->scanned_to : framer->position;

  self->scanned_to = framer->finishing && !framer->framing.center
      ? framer->end
      : (int64_t) fftcore_analyser_progress (self).to;
  if (from < self->scanned_to)
    fftcore_summary_scan (&self->summary, fftcore_framer_rows (framer, from),
        (size_t) (self->scanned_to - from), self->has_8_bits);
}

void
fftcore_analyser_take_frame (fftcore_analyser *self, void *output)
{
  fftcore_framer *framer = &self->framer;

  if (self->summary.frames == 0)
    self->summed_from = (uint64_t) framer->position;
  if (self->summary.stage)
    scan_samples (self);
  if (framer->position == 0 && framer->margins.overhang) {
    fftcore_framer_rewind (framer);
    sum_overhang (self, framer->margins.overhang);
  }
  analyse_frame (self, output);
}

const fftcore_report *
fftcore_analyser_close_summary (fftcore_analyser *self, uint64_t position)
{
  const fftcore_settings *settings = &self->description.settings;
  const fftcore_framer *framer = &self->framer;
  double worth = (double) self->summary.frames;

  if (framer->finishing && !framer->framing.center)
    scan_samples (self);
  if (settings->summary.integrate && position > self->summed_from) {
    if (framer->finishing)
      sum_overhang (self, overhang_of (settings, self->stage->behind));
    worth = (double) ((framer->finishing ? (uint64_t) framer->end : position)
                - self->summed_from)
        / framer->framing.hop;
  }
  fftcore_summary_close (&self->summary, (int64_t) position, worth);
  return &self->summary.report;
}
