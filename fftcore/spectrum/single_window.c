/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages that have one window for all frequencies: ours, and a model's. */
#include "frames/windows.h"
#include "spectrum/filterbank.h"
#include "spectrum/stage.h"

#include <math.h>

typedef struct
{
  fftcore_stage stage;
  fftcore_filterbank bank;
  void *shaped;
} single_window;

static const void *
measure (fftcore_stage *stage, const fftcore_framer *framer, size_t channel)
{
  single_window *self = (single_window *) stage;

  fftcore_periodogram_measure (
      stage->periodogram, fftcore_framer_frame (framer), channel);
  if (!stage->is_shaped)
    return stage->periodogram->power;
  fftcore_filterbank_apply (&self->bank, stage->periodogram, self->shaped);
  return self->shaped;
}

fftcore_stage *
fftcore_single_window_new (fftcore_arena *arena, const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    fftcore_error *error)
{
  single_window *self = fftcore_arena_array (arena, 1, sizeof *self);
  fftcore_stage *stage = (fftcore_stage *) self;

  if (!self
      || !fftcore_stage_init (stage, &(fftcore_ladder){ 0 }, arena, format,
          framing, settings, error))
    return NULL;
  stage->measure = measure;
  if (stage->is_shaped) {
    self->shaped = fftcore_arena_array (
        arena, stage->count, fftcore_real_size (format->precision));
    fftcore_filterbank_init (&self->bank, arena, stage->periodogram,
        &stage->bands, &settings->response, NULL);
  }
  return arena->failed ? NULL : stage;
}

static double *
model_window_new (const fftcore_model *model, const fftcore_framing *framing)
{
  if (model->window_exponent == 0)
    return fftcore_window_new (framing);

  double *shape = fftcore_allocate (framing->size, sizeof (double));
  for (size_t k = 0; shape && k < framing->size; k++)
    shape[k] = pow (
        0.5 - 0.5 * cos (2 * FFTCORE_PI * (double) k / (framing->size - 1)),
        model->window_exponent);
  return shape;
}

fftcore_stage *
fftcore_mel_stage_new (fftcore_arena *arena, const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    const fftcore_model *model, fftcore_error *error)
{
  single_window *self = fftcore_arena_array (arena, 1, sizeof *self);
  fftcore_periodogram *source = fftcore_arena_array (arena, 1, sizeof *source);
  fftcore_stage *stage = (fftcore_stage *) self;

  if (!self || !source
      || !fftcore_bands_init (
          &stage->bands, arena, &settings->banding, format->rate, error)
      || !fftcore_periodogram_init_plain (source, arena, format, settings,
          fftcore_arena_keep (
              arena, model_window_new (model, framing), fftcore_free),
          framing->size,
          model->pads_to_power_of_two
              ? fftcore_transform_length (framing->size, 1)
              : framing->size,
          model->full_scale * model->full_scale))
    return NULL;
  source->emphasis = model->emphasis;
  if (model->rounds_nyquist)
    source->spacing = floor (format->rate / 2.0) / (double) (source->bins - 1);
  stage->measure = measure;
  stage->periodogram = source;
  stage->channels = format->channels;
  stage->count = stage->bands.count;
  stage->is_shaped = true;
  stage->margins = (fftcore_margins){ .padding = model->padding,
    .ending = model->ending,
    .emphasis = model->emphasis };
  self->shaped = fftcore_arena_array (
      arena, stage->count, fftcore_real_size (format->precision));
  stage->empty_bands = fftcore_filterbank_init_sampled (
      &self->bank, arena, source, &stage->bands, model);
  return arena->failed ? NULL : stage;
}
