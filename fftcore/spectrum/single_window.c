/* The stage that has one window for all frequencies. */
#include "spectrum/filterbank.h"
#include "spectrum/stage.h"

typedef struct
{
  fftcore_stage stage;
  fftcore_periodogram periodogram;
  fftcore_filterbank bank;
  void *shaped;
} single_window;

static const void *
measure (fftcore_stage *stage, const fftcore_framer *framer, size_t channel)
{
  single_window *self = (single_window *) stage;

  fftcore_periodogram_measure (
      &self->periodogram, fftcore_framer_frame (framer), channel);
  if (!stage->is_shaped)
    return self->periodogram.power;
  fftcore_filterbank_apply (&self->bank, &self->periodogram, self->shaped);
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
      || !fftcore_bands_init (
          &stage->bands, arena, &settings->banding, format->rate, error)
      || !fftcore_periodogram_init (
          &self->periodogram, arena, format, framing, settings, error))
    return NULL;
  stage->measure = measure;
  stage->periodogram = &self->periodogram;
  stage->channels = format->channels / self->periodogram.inputs;
  stage->count =
      stage->bands.count ? stage->bands.count : self->periodogram.bins;
  stage->is_shaped =
      stage->bands.count || settings->weighting != FFTCORE_WEIGHTING_NONE;
  if (stage->is_shaped) {
    self->shaped = fftcore_arena_array (
        arena, stage->count, fftcore_real_size (format->precision));
    fftcore_filterbank_init (&self->bank, arena, &self->periodogram,
        &stage->bands, settings->weighting);
  }
  return arena->failed ? NULL : stage;
}
