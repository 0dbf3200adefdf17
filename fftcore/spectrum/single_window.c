/* The stage that has one window for all frequencies. */
#include "spectrum/filterbank.h"
#include "spectrum/stage.h"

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
