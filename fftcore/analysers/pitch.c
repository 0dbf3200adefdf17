/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Resamples and filters the audio, and runs each frame through the correlation
 * and the contour. */
#include "analysers/pitch.h"

#include "base/denormals.h"
#include "frames/resampler.h"
#include "music/contour.h"

#include <math.h>
#include <string.h>

/* It is doubled for a range that reaches higher than this. */
#define RATE 16000
#define HIGHEST_AT_RATE 2500
/* A pitch this far out of the range counts, so that one on its end is found. */
#define RANGE_SLACK 1.02
/* Against rumble below the range, and against hiss and the formants of a voice.
 */
#define HIGH_PASS_FACTOR 1.1
#define HIGHEST_HIGH_PASS_HZ 80
#define LOW_PASS_HZ 1000.0
/* The resampler's steps whose power is kept, and how many to each side of a
 * frame make up its level. */
#define KEPT_STEPS 32
#define LEVEL_REACH 7
#define LEAST_POWER 1e-12

typedef struct
{
  double b0, b1, b2, a1, a2;
  double first, second;
} biquad;

struct fftcore_pitch
{
  fftcore_arena arena;
  fftcore_resampler resampler;
  double lowest;
  biquad high_pass, low_pass;
  fftcore_correlation correlation;
  fftcore_contour contour;
  /* The next frame's window starts at `start`, and has samples up to `end`. */
  float *samples;
  size_t start, end, capacity, hop;
  double powers[KEPT_STEPS];
  uint64_t steps;
};

static double
filter (biquad *self, double sample)
{
  const double result = self->b0 * sample + self->first;

  self->first = self->b1 * sample + self->second - self->a1 * result;
  self->second = self->b2 * sample - self->a2 * result;
  return result;
}

/* Butterworth's, of the second and of the first order. */
static void
design_filters (fftcore_pitch *self, unsigned rate)
{
  const double k = tan (FFTCORE_PI
                   * fmin (
                       HIGH_PASS_FACTOR * self->lowest, HIGHEST_HIGH_PASS_HZ)
                   / rate),
               gain = 1 / (1 + sqrt (2) * k + k * k),
               m = tan (FFTCORE_PI * LOW_PASS_HZ / rate);

  self->high_pass = (biquad){ gain, -2 * gain, gain, 2 * (k * k - 1) * gain,
    .a2 = (1 - sqrt (2) * k + k * k) * gain };
  self->low_pass =
      (biquad){ m / (1 + m), m / (1 + m), .a1 = (m - 1) / (1 + m) };
}

static bool
build (fftcore_pitch *self, const fftcore_format *format,
    const fftcore_pitch_settings *settings)
{
  const unsigned scale = settings->max_frequency > HIGHEST_AT_RATE ? 2 : 1,
                 rate = scale * RATE;

  self->lowest = settings->min_frequency;
  self->hop = rate / FFTCORE_PITCH_FRAMES_PER_SECOND;
  self->contour.shortest =
      FFTCORE_LAG_STEPS * rate / settings->max_frequency / RANGE_SLACK;
  self->contour.longest =
      FFTCORE_LAG_STEPS * rate / settings->min_frequency * RANGE_SLACK;
  if (!fftcore_resampler_init (&self->resampler, &self->arena, format, rate)
      || !fftcore_correlation_init (&self->correlation, &self->arena,
          (size_t) self->contour.longest / FFTCORE_LAG_STEPS + 2, scale))
    return false;
  self->capacity = 4 * self->correlation.length;
  self->samples = fftcore_arena_array (
      &self->arena, self->capacity + self->correlation.span, sizeof (float));
  return self->samples != NULL;
}

fftcore_pitch *
fftcore_pitch_new (const fftcore_format *format,
    const fftcore_pitch_settings *settings, fftcore_error *error)
{
  fftcore_arena arena = { 0 };
  fftcore_pitch *self = fftcore_arena_array (&arena, 1, sizeof *self);

  if (self) {
    self->arena = arena;
    if (build (self, format, settings)) {
      fftcore_pitch_reset (self);
      return self;
    }
  }
  fftcore_out_of_memory (
      error, format->channels, format->rate / FFTCORE_PITCH_FRAMES_PER_SECOND);
  fftcore_pitch_free (self);
  return NULL;
}

void
fftcore_pitch_free (fftcore_pitch *self)
{
  if (self)
    fftcore_arena_free (self->arena);
}

void
fftcore_pitch_reset (fftcore_pitch *self)
{
  fftcore_resampler_reset (&self->resampler);
  design_filters (self, self->resampler.to_rate);
  self->contour = (fftcore_contour){ .shortest = self->contour.shortest,
    .longest = self->contour.longest };
  self->start = 0;
  self->end = self->correlation.length / 2;
  self->steps = 0;
  memset (self->samples, 0, self->end * sizeof (float));
  memset (self->powers, 0, sizeof self->powers);
}

static void
take_step (fftcore_pitch *self)
{
  if (self->end + self->resampler.most > self->capacity) {
    memmove (self->samples, self->samples + self->start,
        (self->end - self->start) * sizeof (float));
    self->end -= self->start;
    self->start = 0;
  }

  float *fresh = self->samples + self->end;
  const size_t count = fftcore_resampler_step (
      &self->resampler, fresh, &self->powers[self->steps++ % KEPT_STEPS]);
  biquad high_pass = self->high_pass, low_pass = self->low_pass;
  for (size_t k = 0; k < count; k++)
    fresh[k] = (float) filter (&low_pass, filter (&high_pass, fresh[k]));
  self->high_pass = high_pass;
  self->low_pass = low_pass;
  self->end += count;
}

/* Under a triangle, which leaves little ripple even from a low note. */
static double
level_of (const fftcore_pitch *self, uint64_t frame)
{
  const uint64_t middle = frame * self->resampler.from_rate
      / FFTCORE_PITCH_FRAMES_PER_SECOND / self->resampler.framer.framing.hop;
  double sum = 0, weights = 0;

  for (uint64_t step = middle > LEVEL_REACH ? middle - LEVEL_REACH : 0;
       step < middle + LEVEL_REACH && step < self->steps; step++) {
    const double weight =
        LEVEL_REACH - fabs ((double) step + 0.5 - (double) middle);

    sum += weight * self->powers[step % KEPT_STEPS];
    weights += weight;
  }
  return 10 * log10 (fmax (2 * sum / weights, LEAST_POWER));
}

static void
analyse_frame (fftcore_pitch *self, fftcore_pitch_reading *reading)
{
  fftcore_correlation_measure (&self->correlation,
      self->samples + self->start + self->correlation.length / 2,
      self->contour.added);
  self->start += self->hop;

  const fftcore_candidate_period period =
      fftcore_contour_add (&self->contour, &self->correlation);
  if (self->contour.added <= FFTCORE_CONTOUR_DELAY)
    return;
  reading->is_ready = true;
  reading->frame = self->contour.added - 1 - FFTCORE_CONTOUR_DELAY;
  reading->frequency = period.lag > 0
      ? FFTCORE_LAG_STEPS * (double) self->resampler.to_rate / period.lag
      : 0;
  reading->confidence = period.height;
  reading->level = level_of (self, reading->frame);
}

size_t
fftcore_pitch_feed (fftcore_pitch *self, const fftcore_audio *audio,
    size_t first, size_t count, fftcore_pitch_reading *reading)
{
  fftcore_framer *framer = &self->resampler.framer;
  const size_t taken = fftcore_framer_feed (framer, audio, first, count);

  *reading = (fftcore_pitch_reading){ .saw_non_finite = framer->flags
        & FFTCORE_SAW_NON_FINITE };
  if (fftcore_framer_ready (framer)) {
    const fftcore_fp_mode mode = fftcore_flush_denormals ();

    take_step (self);
    if (self->end - self->start >= self->correlation.length)
      analyse_frame (self, reading);
    fftcore_restore_denormals (mode);
  }
  return taken;
}
