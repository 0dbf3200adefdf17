/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs each frame through the flux, the onsets and the beat tracker, and holds
 * back the beats of audio that has none. */
#include "analysers/rhythm.h"

#include "base/denormals.h"
#include "music/beats.h"
#include "music/onsets.h"
#include "music/steadiness.h"

#include <math.h>

/* Beats a minute at which people tap most readily: as a prior for the tracker,
 * and for the tempo of a whole stream. */
#define TRACKED_TEMPO 105.0
#define OVERALL_TEMPO 120.0

/* Beats start when a period's salience passes the first, and stop when none has
 * the second. Chance gives more while little has been heard, so both are raised
 * until so many frames have. */
#define OPENING_SALIENCE 0.5
#define CLOSING_SALIENCE 0.3
#define EARLY_FRAMES 500.0
#define EARLY_RAISE 2.0
/* Notes that are played freely have little salience, and get beats all the
 * same: if partials are steady, and this many onsets have come in the last
 * seconds. */
#define LEAST_STEADINESS 0.5
#define LEAST_NOTES 3.0
#define NOTE_DECAY 0.998
/* They also stop after so many periods with no sound at all. */
#define SILENT_PERIODS 2.5
#define LEAST_FLUX 0.004
/* A stream has a tempo if it had beats, or if it has this salience as a whole.
 */
#define LEAST_BEATS 8
#define LEAST_OVERALL_SALIENCE 0.2
#define LEAST_OVERALL_FRAMES 1500

struct fftcore_rhythm
{
  fftcore_arena arena;
  fftcore_rhythm_settings settings;
  /* Frames in a minute, which over a period is a tempo. */
  double per_minute;
  fftcore_framer framer;
  fftcore_flux flux;
  fftcore_onsets onsets;
  fftcore_steadiness steadiness;
  fftcore_periodicity periodicity;
  fftcore_beats beats;
  bool is_open;
  double salience, notes;
  size_t silent_frames, heard_frames;
  /* In the whole stream, without its silences. */
  uint64_t beat_count, frame_count;
};

static bool
build (fftcore_rhythm *self, const fftcore_format *format, fftcore_error *error)
{
  const fftcore_framing framing = fftcore_flux_framing (format->rate);

  self->per_minute = 60.0 * format->rate / framing.hop;
  return fftcore_check_points (
             format->channels, framing.size, "the rate", error)
      && fftcore_framer_init (&self->framer, &self->arena, format, &framing,
          (fftcore_margins){ 0 }, NULL)
      && fftcore_flux_init (&self->flux, &self->arena, format, error)
      && fftcore_steadiness_init (
          &self->steadiness, &self->arena, &self->flux.periodogram)
      && fftcore_periodicity_init (&self->periodicity, &self->arena,
          (size_t) lround (self->per_minute / self->settings.max_tempo),
          (size_t) ceil (self->per_minute / self->settings.min_tempo))
      && fftcore_beats_init (&self->beats, &self->arena, &self->periodicity,
          self->per_minute / TRACKED_TEMPO);
}

fftcore_rhythm *
fftcore_rhythm_new (const fftcore_format *format,
    const fftcore_rhythm_settings *settings, fftcore_error *error)
{
  fftcore_arena arena = { 0 };
  fftcore_rhythm *self = fftcore_arena_array (&arena, 1, sizeof *self);

  if (self) {
    self->arena = arena;
    self->settings = *settings;
    if (build (self, format, error)) {
      fftcore_rhythm_reset (self, true);
      return self;
    }
  }
  if (!self || self->arena.failed)
    fftcore_out_of_memory (
        error, format->channels, fftcore_flux_framing (format->rate).size);
  fftcore_rhythm_free (self);
  return NULL;
}

void
fftcore_rhythm_free (fftcore_rhythm *self)
{
  if (self)
    fftcore_arena_free (self->arena);
}

static void
forget_beat (fftcore_rhythm *self, bool all)
{
  fftcore_periodicity_reset (&self->periodicity, all);
  fftcore_beats_reset (&self->beats);
  fftcore_steadiness_reset (&self->steadiness);
  self->notes = 0;
  self->is_open = false;
  self->heard_frames = 0;
}

void
fftcore_rhythm_reset (fftcore_rhythm *self, bool all)
{
  fftcore_framer_reset (&self->framer);
  fftcore_flux_reset (&self->flux);
  forget_beat (self, all);
  self->onsets = (fftcore_onsets){ 0 };
  self->silent_frames = 0;
  if (all)
    self->beat_count = self->frame_count = 0;
}

static void
update_gate (fftcore_rhythm *self)
{
  const double raise = 1
      + EARLY_RAISE * fmax (1 - (double) self->heard_frames / EARLY_FRAMES, 0);
  const double steadiness =
      fftcore_steadiness_add (&self->steadiness, self->flux.periodogram.power);

  /* Not fmax (), which in this loop crashes GCC 12 for ARM. */
  self->salience = 0;
  for (size_t k = 0; k < self->periodicity.count; k++)
    if (self->periodicity.salience[k] > self->salience)
      self->salience = self->periodicity.salience[k];
  self->is_open = self->salience
          > raise * (self->is_open ? CLOSING_SALIENCE : OPENING_SALIENCE)
      || (steadiness > sqrt (raise) * LEAST_STEADINESS
          && self->notes > LEAST_NOTES && self->salience > 0);
}

static fftcore_pulse
pulse_of (const fftcore_rhythm *self, double period, double salience)
{
  return (fftcore_pulse){
    fmin (fmax (self->per_minute / period, self->settings.min_tempo),
        self->settings.max_tempo),
    -expm1 (-salience)
  };
}

static void
analyse_frame (
    fftcore_rhythm *self, double sensitivity, fftcore_rhythm_events *events)
{
  const uint64_t hop = self->framer.framing.hop,
                 now = (uint64_t) self->framer.position + hop;

  fftcore_flux_measure (&self->flux, fftcore_framer_frame (&self->framer));
  events->onset_strength =
      fftcore_onsets_add (&self->onsets, self->flux.total, sensitivity);
  events->onset_position = now - FFTCORE_ONSET_DELAY * hop;
  self->silent_frames =
      self->flux.total > LEAST_FLUX ? 0 : self->silent_frames + 1;
  if (self->silent_frames
      < self->periodicity.shortest + self->periodicity.count) {
    self->heard_frames++;
    self->frame_count++;
  }
  self->notes = NOTE_DECAY * self->notes + (events->onset_strength > 0);

  const bool is_new =
      fftcore_periodicity_add (&self->periodicity, self->flux.by_register);
  if (is_new)
    update_gate (self);

  const double period = (double) fftcore_beats_step (&self->beats, is_new);
  if (period > 0 && (double) self->silent_frames > SILENT_PERIODS * period) {
    forget_beat (self, false);
  } else if (period > 0 && self->is_open) {
    events->beat =
        pulse_of (self, fftcore_periodicity_refine (&self->periodicity, period),
            self->salience);
    events->beat_position = now;
    self->beat_count++;
  }
}

size_t
fftcore_rhythm_feed (fftcore_rhythm *self, const fftcore_audio *audio,
    size_t first, size_t count, double sensitivity,
    fftcore_rhythm_events *events)
{
  const size_t taken = fftcore_framer_feed (&self->framer, audio, first, count);

  *events = (fftcore_rhythm_events){ .saw_non_finite = self->framer.flags
        & FFTCORE_SAW_NON_FINITE };
  if (fftcore_framer_ready (&self->framer)) {
    const fftcore_fp_mode mode = fftcore_flush_denormals ();

    analyse_frame (self, sensitivity, events);
    fftcore_restore_denormals (mode);
    fftcore_framer_advance (&self->framer);
  }
  return taken;
}

fftcore_pulse
fftcore_rhythm_tempo (const fftcore_rhythm *self)
{
  double salience = 0;
  const double period = fftcore_periodicity_overall (&self->periodicity,
      self->per_minute / self->settings.max_tempo,
      self->per_minute / self->settings.min_tempo,
      self->per_minute / OVERALL_TEMPO, &salience);
  const bool has_one = self->beat_count >= LEAST_BEATS
      || (self->frame_count >= LEAST_OVERALL_FRAMES
          && salience > LEAST_OVERALL_SALIENCE);

  return period > 0 && has_one ? pulse_of (self, period, salience)
                               : (fftcore_pulse){ 0 };
}
