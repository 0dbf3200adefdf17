#include "analysis/classic.h"

#include "analysis/windows.h"
#include "transform/common.h"
#include "transform/denormals.h"

#include <stdlib.h>

static const fftcore_window exact_hamming = { .cosines = { 0.53836, 0.46164 } };

static bool
build (fftcore_classic *self, double gain)
{
  const size_t values = self->channels * self->bands;

  self->transform = fftcore_anylength_f64_new (self->length, FFTCORE_REAL);
  self->window = fftcore_window_build (&exact_hamming, self->length, 0);
  self->work = fftcore_allocate (self->length + 2, sizeof (double));
  self->row = fftcore_allocate (self->bands, sizeof (double));
  self->rings =
      fftcore_allocate (self->channels * self->length, sizeof (double));
  self->level_sums = fftcore_allocate (2 * values, sizeof (double));
  self->levels = fftcore_allocate (2 * values, sizeof (float));
  if (!self->transform || !self->window || !self->work || !self->row
      || !self->rings || !self->level_sums || !self->levels)
    return false;
  self->phase_sums = self->level_sums + values;
  self->phases = self->levels + values;
  for (size_t k = 0; k < self->length; k++)
    self->window[k] *= gain / (double) self->length;
  return true;
}

fftcore_classic *
fftcore_classic_new (
    size_t bands, size_t inputs, bool mix, double gain, fftcore_error *error)
{
  const size_t length = 2 * bands - 2, channels = mix ? 1 : inputs;

  if (length > FFTCORE_ANYLENGTH_MAX) {
    fftcore_refuse (error, "bands=%zu is past the limit of %zu.", bands,
        FFTCORE_ANYLENGTH_MAX / 2 + 1);
    return NULL;
  }
  if (!fftcore_check_points (channels, length, error))
    return NULL;

  fftcore_classic *self = fftcore_allocate (1, sizeof *self);
  if (self)
    *self = (fftcore_classic){
      .bands = bands,
      .length = length,
      .inputs = inputs,
      .channels = channels,
      .decoder = fftcore_decoder_for (FFTCORE_DOUBLE),
      .loops = fftcore_loops_for (FFTCORE_DOUBLE),
      .float_loops = fftcore_loops_for (FFTCORE_SINGLE),
    };
  if (self && build (self, mix ? gain / (double) inputs : gain))
    return self;
  fftcore_classic_free (self);
  fftcore_out_of_memory (error, channels, length);
  return NULL;
}

void
fftcore_classic_free (fftcore_classic *self)
{
  if (!self)
    return;
  fftcore_anylength_f64_free (self->transform);
  free (self->window);
  free (self->work);
  free (self->row);
  free (self->rings);
  free (self->level_sums);
  free (self->levels);
  free (self);
}

void
fftcore_classic_feed (fftcore_classic *self, const fftcore_audio *audio,
    size_t first, size_t count)
{
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  while (count > 0) {
    const size_t run = fftcore_min (count, self->length - self->oldest);
    double *to = self->rings + self->oldest;

    for (size_t input = 0; input < self->channels; input++)
      self->decoder->read (to + input * self->length, audio, input, first, run);
    for (size_t input = self->channels; input < self->inputs; input++) {
      self->decoder->read (self->work, audio, input, first, run);
      self->loops->add (to, to, self->work, run);
    }
    self->oldest = (self->oldest + run) % self->length;
    first += run;
    count -= run;
  }
  fftcore_restore_denormals (mode);
}

void
fftcore_classic_transform (
    fftcore_classic *self, bool levels, bool phases, double threshold)
{
  const fftcore_loops *loops = self->loops;
  const size_t bands = self->bands, before_wrap = self->length - self->oldest;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  for (size_t channel = 0; channel < self->channels; channel++) {
    const double *ring = self->rings + channel * self->length;

    loops->multiply (
        self->work, ring + self->oldest, self->window, before_wrap);
    loops->multiply (self->work + before_wrap, ring, self->window + before_wrap,
        self->oldest);
    fftcore_anylength_forward_f64 (self->transform, self->work);
    if (levels) {
      loops->power (self->row, self->work, bands, 1);
      loops->decibels (self->row, self->row, bands, threshold);
      loops->accumulate (self->level_sums + channel * bands, self->row, bands);
    }
    if (phases) {
      loops->phase (self->row, self->work, bands);
      loops->accumulate (self->phase_sums + channel * bands, self->row, bands);
    }
  }
  self->frames++;
  fftcore_restore_denormals (mode);
}

void
fftcore_classic_close (fftcore_classic *self)
{
  /* The phases follow the levels in both arrays. */
  self->float_loops->take_mean (self->levels, self->level_sums,
      2 * self->channels * self->bands, (double) self->frames);
  self->frames = 0;
}
