/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A table of filters, one for each fraction of an input sample. */
#include "frames/resampler.h"

#include <math.h>
#include <string.h>

#define PHASES 256
/* In samples of the lower rate: the filter's length, and its cut-off. */
#define LENGTH 16
#define CUT_OFF 0.4
#define STEPS_PER_SECOND 200

/* Each has a gain of exactly 1, which also makes the channels' sum their mean.
 */
static void
design (fftcore_resampler *self, double cut_off, size_t channels)
{
  const double half = (double) self->taps / 2;

  for (size_t phase = 0; phase < PHASES; phase++) {
    float *filter = self->filters + phase * self->taps;
    double sum = 0;

    for (size_t tap = 0; tap < self->taps; tap++) {
      const double distance = (double) tap + 1 - half
          - ((double) phase + 0.5) / PHASES,
                   angle = FFTCORE_PI * distance / half;

      sum += filter[tap] = (float) (sin (2 * FFTCORE_PI * cut_off * distance)
          / distance * (0.42 + 0.5 * cos (angle) + 0.08 * cos (2 * angle)));
    }
    for (size_t tap = 0; tap < self->taps; tap++)
      filter[tap] /= (float) (sum * (double) channels);
  }
}

bool
fftcore_resampler_init (fftcore_resampler *self, fftcore_arena *arena,
    const fftcore_format *format, unsigned to_rate)
{
  const double ratio = fmax ((double) format->rate / to_rate, 1);
  const unsigned taps = (unsigned) fftcore_round_up (
                     (size_t) (LENGTH * ratio), FFTCORE_FILTER_BLOCK),
                 hop = format->rate / STEPS_PER_SECOND, size = hop + taps;
  /* A frame is its hop, after the samples that the filter reaches back to. */
  const fftcore_framing framing = { size, hop, true,
    .shift = (int) (size / 2) - (int) taps };

  *self = (fftcore_resampler){ .from_rate = format->rate,
    .to_rate = to_rate,
    .taps = taps,
    .filters =
        fftcore_arena_array (arena, (size_t) PHASES * taps, sizeof (float)),
    .mixed = fftcore_arena_array (arena, size, sizeof (float)),
    .most = to_rate / STEPS_PER_SECOND + 2 };
  self->places = fftcore_arena_array (arena, self->most, sizeof *self->places);
  if (!self->places
      || !fftcore_framer_init (
          &self->framer, arena, format, &framing, (fftcore_margins){ 0 }, NULL))
    return false;
  design (self, CUT_OFF / ratio, format->channels);
  return true;
}

void
fftcore_resampler_reset (fftcore_resampler *self)
{
  fftcore_framer_reset (&self->framer);
  self->made = 0;
}

size_t
fftcore_resampler_step (fftcore_resampler *self, float *to, double *mean_square)
{
  fftcore_framer *framer = &self->framer;
  const fftcore_loops *loops = framer->loops;
  const fftcore_rows rows = fftcore_framer_frame (framer);
  const size_t hop = framer->framing.hop, channels = framer->channels;
  const float *samples = rows.first;
  /* In input samples from the frame's start, times the output's rate: the first
   * tap of the next output sample. */
  uint64_t place = self->made * self->from_rate
      + (uint64_t) ((int64_t) self->taps / 2 + 1 - framer->position)
          * self->to_rate;
  const double steps_per_place = (double) PHASES / self->to_rate;
  size_t count = 0;

  for (size_t channel = 1; channel < channels; channel++) {
    loops->add (self->mixed, samples,
        (const float *) rows.first + channel * rows.step, framer->framing.size);
    samples = self->mixed;
  }
  *mean_square = loops->dot (samples + self->taps, samples + self->taps, hop)
      / (double) (hop * channels * channels);
  for (; place < (uint64_t) (hop + 1) * self->to_rate;
       place += self->from_rate) {
    const size_t step =
        (size_t) (int64_t) ((double) (int64_t) place * steps_per_place);

    self->places[count++] =
        (fftcore_filter_place){ (uint32_t) fftcore_min (step / PHASES, hop),
          (uint32_t) (step % PHASES * self->taps) };
  }
  loops->filter (to, samples, self->filters, self->places, self->taps, count);
  self->made += count;
  fftcore_framer_advance (framer);
  return count;
}
