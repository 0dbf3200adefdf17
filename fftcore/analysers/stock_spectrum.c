/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Analyses audio as GStreamer's spectrum element does. */
#include "analysers/stock_spectrum.h"

#include "base/denormals.h"
#include "frames/windows.h"

#include <string.h>

static const fftcore_window exact_hamming = { .cosines = { 0.53836, 0.46164 } };

static bool
build (fftcore_stock *self, double gain)
{
  fftcore_arena *arena = &self->arena;
  const size_t values = self->channels * self->bands, length = self->length;
  const size_t real_size = fftcore_real_size (self->precision);

  fftcore_real_transform_init (
      &self->transform, arena, length, self->precision, FFTCORE_FAST);
  self->window = fftcore_arena_array (arena, length, real_size);
  self->row = fftcore_arena_array (arena, self->bands, real_size);
  self->rings = fftcore_arena_array (arena, self->channels * length, real_size);
  self->level_sums = fftcore_arena_array (arena, 2 * values, sizeof (double));
  self->levels = fftcore_arena_array (arena, 2 * values, sizeof (float));

  double *shape =
      arena->failed ? NULL : fftcore_window_build (&exact_hamming, length, 0);
  if (!shape)
    return false;
  for (size_t k = 0; k < length; k++)
    fftcore_real_set (
        self->window, k, self->precision, shape[k] * (gain / (double) length));
  fftcore_free (shape);
  self->phase_sums = self->level_sums + values;
  self->phases = self->levels + values;
  return true;
}

fftcore_stock *
fftcore_stock_new (size_t bands, size_t inputs, bool mix, double gain,
    fftcore_precision precision, fftcore_error *error)
{
  const size_t length = 2 * bands - 2, channels = mix ? 1 : inputs;

  if (length > FFTCORE_ANYLENGTH_MAX) {
    fftcore_refuse (error, "bands=%zu is past the limit of %zu.", bands,
        FFTCORE_ANYLENGTH_MAX / 2 + 1);
    return NULL;
  }
  if (!fftcore_check_points (channels, length, "bands", error))
    return NULL;

  fftcore_stock *self = fftcore_allocate (1, sizeof *self);
  if (self)
    *self = (fftcore_stock){
      .bands = bands,
      .length = length,
      .inputs = inputs,
      .channels = channels,
      .precision = precision,
      .reader = fftcore_reader_for (precision),
      .loops = fftcore_loops_for (precision),
      .float_loops = fftcore_loops_for (FFTCORE_SINGLE),
    };
  if (self && build (self, mix ? gain / (double) inputs : gain))
    return self;
  fftcore_stock_free (self);
  fftcore_out_of_memory (error, channels, length);
  return NULL;
}

void
fftcore_stock_free (fftcore_stock *self)
{
  if (self)
    fftcore_arena_free (self->arena);
  fftcore_free (self);
}

void
fftcore_stock_continue (fftcore_stock *self, const fftcore_stock *previous)
{
  fftcore_convert (self->rings, self->precision, previous->rings,
      previous->precision, self->channels * self->length);
  memcpy (self->level_sums, previous->level_sums,
      2 * self->channels * self->bands * sizeof (double));
  self->oldest = previous->oldest;
  self->frames = previous->frames;
}

static void *
ring_at (const fftcore_stock *self, size_t channel, size_t index)
{
  return fftcore_real_at (
      self->rings, channel * self->length + index, self->precision);
}

void
fftcore_stock_feed (
    fftcore_stock *self, const fftcore_audio *audio, size_t first, size_t count)
{
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  while (count > 0) {
    const size_t run = fftcore_min (count, self->length - self->oldest);
    void *to = ring_at (self, 0, self->oldest);

    for (size_t input = 0; input < self->channels; input++)
      self->reader->read (
          ring_at (self, input, self->oldest), audio, input, first, run);
    for (size_t input = self->channels; input < self->inputs; input++) {
      self->reader->read (self->transform.data, audio, input, first, run);
      self->loops->add (to, to, self->transform.data, run);
    }
    self->oldest = (self->oldest + run) % self->length;
    first += run;
    count -= run;
  }
  fftcore_restore_denormals (mode);
}

void
fftcore_stock_transform (
    fftcore_stock *self, bool levels, bool phases, double threshold)
{
  const fftcore_loops *loops = self->loops;
  const size_t bands = self->bands, before_wrap = self->length - self->oldest;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  for (size_t channel = 0; channel < self->channels; channel++) {
    loops->multiply (self->transform.data,
        ring_at (self, channel, self->oldest), self->window, before_wrap);
    loops->multiply (
        fftcore_real_at (self->transform.data, before_wrap, self->precision),
        ring_at (self, channel, 0),
        fftcore_real_at (self->window, before_wrap, self->precision),
        self->oldest);
    fftcore_real_transform_forward (&self->transform);
    if (levels) {
      loops->power (self->row, self->transform.data, bands, 1);
      loops->decibels (self->row, self->row, bands, threshold);
      loops->accumulate (self->level_sums + channel * bands, self->row, bands);
    }
    if (phases) {
      loops->phase (self->row, self->transform.data, bands);
      loops->accumulate (self->phase_sums + channel * bands, self->row, bands);
    }
  }
  self->frames++;
  fftcore_restore_denormals (mode);
}

void
fftcore_stock_close (fftcore_stock *self)
{
  /* The phases follow the levels in both arrays. */
  self->float_loops->take_mean (self->levels, self->level_sums,
      2 * self->channels * self->bands, (double) self->frames);
  self->frames = 0;
}
