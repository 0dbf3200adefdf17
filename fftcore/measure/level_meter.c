/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Weighs and sums each frame's bins, and follows that sum over time. */
#include "measure/level_meter.h"

#include <math.h>

/* Fast, in IEC 61672-1. */
#define TIME_CONSTANT 0.125

bool
fftcore_level_meter_init (fftcore_level_meter *self, fftcore_arena *arena,
    const fftcore_meter_settings *settings, const fftcore_stage *stage,
    fftcore_response response, unsigned hop, unsigned rate)
{
  *self = (fftcore_level_meter){
    .settings = *settings,
    .stage = stage,
    .banks =
        fftcore_arena_array (arena, stage->source_count, sizeof *self->banks),
    .weighted = fftcore_arena_array (arena, stage->count, sizeof (double)),
    .share = -expm1 (-(double) hop / rate / TIME_CONSTANT),
    .hop = hop,
    .readings =
        fftcore_arena_array (arena, stage->channels, sizeof *self->readings),
  };
  response.weighting = settings->weighting;
  for (size_t k = 0; !arena->failed && k < stage->source_count; k++)
    fftcore_filterbank_init (&self->banks[k], arena,
        stage->sources[k].periodogram, &stage->bands, &response,
        stage->sources[k].portion);
  return !arena->failed;
}

void
fftcore_level_meter_continue (
    fftcore_level_meter *self, const fftcore_level_meter *previous)
{
  if (!self->stage || !previous->stage
      || previous->stage->channels != self->stage->channels
      || previous->settings.weighting != self->settings.weighting)
    return;

  const bool goes_on = previous->settings.resets == self->settings.resets;
  self->samples = goes_on ? previous->samples : 0;
  for (size_t channel = 0; channel < self->stage->channels; channel++) {
    const fftcore_meter_reading old = previous->readings[channel];

    self->readings[channel] =
        goes_on ? old : (fftcore_meter_reading){ old.fast, 0, 0 };
  }
}

void
fftcore_level_meter_add (fftcore_level_meter *self, size_t channel)
{
  const fftcore_stage *stage = self->stage;
  fftcore_meter_reading *reading = &self->readings[channel];
  double power = 0;

  for (size_t k = 0; k < stage->source_count; k++) {
    const fftcore_periodogram *source = stage->sources[k].periodogram;

    fftcore_filterbank_apply (&self->banks[k], source, self->weighted);
    power += source->loops->sum (self->weighted, self->banks[k].count)
        / (stage->bands.count ? 1 : source->bandwidth);
  }
  reading->fast += self->share * (power - reading->fast);
  reading->greatest = fmax (reading->greatest, reading->fast);
  reading->energy += power * self->hop;
}

void
fftcore_level_meter_read (
    const fftcore_level_meter *self, float *levels, double threshold)
{
  const size_t channels = self->stage->channels;

  for (size_t channel = 0; channel < channels; channel++) {
    const fftcore_meter_reading reading = self->readings[channel];
    const double powers[] = { reading.fast, reading.greatest,
      self->samples ? reading.energy / (double) self->samples : 0 };

    for (size_t k = 0; k < 3; k++)
      levels[k * channels + channel] =
          (float) fmax (10 * log10 (powers[k]), threshold);
  }
}
