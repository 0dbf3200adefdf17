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

static void
destroy (fftcore_stage *stage)
{
  single_window *self = (single_window *) stage;

  fftcore_bands_clear (&stage->bands);
  fftcore_periodogram_clear (&self->periodogram);
  fftcore_filterbank_clear (&self->bank);
  fftcore_free (self->shaped);
  fftcore_free (self);
}

fftcore_stage *
fftcore_single_window_new (const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    fftcore_error *error)
{
  single_window *self = fftcore_allocate (1, sizeof *self);
  fftcore_stage *stage = (fftcore_stage *) self;

  fftcore_out_of_memory (error, format->channels,
      fftcore_transform_length (framing->size, settings->zero_pad));
  if (!self)
    return NULL;
  *stage = (fftcore_stage){
    .measure = measure, .destroy = destroy, .periodogram = &self->periodogram
  };
  if (fftcore_bands_init (
          &stage->bands, &settings->banding, format->rate, error)
      && fftcore_periodogram_init (
          &self->periodogram, format, framing, settings, error)) {
    stage->channels = format->channels / self->periodogram.inputs;
    stage->count =
        stage->bands.count ? stage->bands.count : self->periodogram.bins;
    stage->is_shaped =
        stage->bands.count || settings->weighting != FFTCORE_WEIGHTING_NONE;
    if (!stage->is_shaped)
      return stage;
    self->shaped =
        fftcore_allocate (stage->count, fftcore_real_size (format->precision));
    if (self->shaped
        && fftcore_filterbank_init (&self->bank, &self->periodogram,
            &stage->bands, settings->weighting))
      return stage;
  }
  destroy (stage);
  return NULL;
}
