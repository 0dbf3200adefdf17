/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Windows, transforms and squares one frame. */
#include "spectrum/periodogram.h"

#include "frames/windows.h"

#include <fftcore/textbook.h>
#include <math.h>
#include <string.h>

/* Below this the calibration, which divides by the window's sum, overflows. */
#define LEAST_WINDOW_SUM 1e-3
/* Pre-emphasis and decimation can make samples larger, but less than this. */
#define MOST_OVERSHOOT 4

size_t
fftcore_transform_length (size_t size, unsigned zero_pad)
{
  return fftcore_next_power_of_two (size * zero_pad);
}

/* They also turn the sum of the channels into their mean. */
static void
fill_windows (fftcore_periodogram *self)
{
  const double mixed =
      self->channel_mode == FFTCORE_CHANNELS_MIX ? (double) self->inputs : 1;
  const double factor = sqrt (self->gain);
  double sum = 0;

  for (size_t k = 0; k < self->size; k++) {
    fftcore_real_set (
        self->window, k, self->transform.precision, self->shape[k] / mixed);
    if (self->gained_window)
      self->gained_window[k] = (float) (self->shape[k] * factor / mixed);
    sum += fabs (self->shape[k]);
  }
  self->can_pass_limit = MOST_OVERSHOOT * FFTCORE_SAMPLE_LIMIT * sum * factor
      > sqrt (FFTCORE_POWER_LIMIT);
}

bool
fftcore_periodogram_init_plain (fftcore_periodogram *self, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_power_settings *settings,
    double *shape, size_t size, size_t length, double gain)
{
  const size_t real_size = fftcore_real_size (format->precision);
  const fftcore_channel_mode mode = settings->channel_mode;
  const fftcore_loops *loops = fftcore_loops_for (format->precision);

  *self = (fftcore_periodogram){
    .loops = loops,
    .channel_mode = mode,
    .detrend = settings->detrend,
    .inputs = mode == FFTCORE_CHANNELS_SEPARATE ? 1 : format->channels,
    .size = size,
    .bins = length / 2 + 1,
    .spacing = format->rate / (double) length,
    .gain = gain,
    .shape = shape,
    .window = fftcore_arena_array (arena, size, real_size),
    /* The last band's padding reads past the last bin. */
    .power = fftcore_arena_array (
        arena, length / 2 + 1 + loops->band_block, real_size),
    .scratch = fftcore_arena_array (arena,
        mode == FFTCORE_CHANNELS_POWER_MEAN ? length / 2 + 1 : 0, real_size),
  };
  if (!fftcore_real_transform_init (&self->transform, arena, length,
          format->precision, settings->algorithm))
    return false;

  if ((self->transform.short_power || self->transform.long_power)
      && size == length)
    self->gained_window = fftcore_arena_array (arena, size, sizeof (float));
  if (arena->failed)
    return false;
  fill_windows (self);
  return true;
}

bool
fftcore_periodogram_init (fftcore_periodogram *self, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, fftcore_error *error)
{
  const size_t size = framing->size,
               length = fftcore_transform_length (size, settings->zero_pad);
  double *shape =
      fftcore_arena_keep (arena, fftcore_window_new (framing), fftcore_free);

  if (!shape)
    return false;

  const fftcore_window_gains gains = fftcore_window_measure (shape, size);
  if (!(gains.sum > LEAST_WINDOW_SUM))
    return fftcore_refuse (error,
        "window=%s with window-param=%g leaves nothing of size=%zu samples.",
        fftcore_windows[framing->window].name, framing->window_param, size);

  const double gain = pow (2 / gains.sum, 2) * pow (10, settings->offset / 10)
      / (settings->channel_mode == FFTCORE_CHANNELS_POWER_MEAN
              ? (double) format->channels
              : 1);
  if (!fftcore_periodogram_init_plain (
          self, arena, format, settings, shape, size, length, gain))
    return false;
  self->bandwidth = gains.bandwidth * (double) length / (double) size;
  return true;
}

/* A frame that is ready for the window once `shift` is added. */
typedef struct
{
  const void *samples;
  double shift;
} prepared_frame;

static prepared_frame
prepare (fftcore_periodogram *self, fftcore_rows rows, size_t channel)
{
  const fftcore_precision precision = self->transform.precision;
  const void *samples =
      fftcore_real_at (rows.first, channel * rows.step, precision);
  void *data = self->transform.data;

  for (size_t k = 1;
       self->channel_mode == FFTCORE_CHANNELS_MIX && k < self->inputs; k++) {
    self->loops->add (data, samples,
        fftcore_real_at (rows.first, k * rows.step, precision), self->size);
    samples = data;
  }

  const double mean = self->detrend == FFTCORE_DETREND_CONSTANT
      ? self->loops->sum (samples, self->size) / (double) self->size
      : 0;
  if (self->emphasis != 0) {
    self->loops->emphasise (data, samples, self->emphasis, self->size);
    samples = data;
  }
  return (prepared_frame){ samples, -mean * (1 - self->emphasis) };
}

static void
transform_frame (fftcore_periodogram *self, prepared_frame frame)
{
  const fftcore_precision precision = self->transform.precision;
  void *data = self->transform.data;

  if (frame.shift != 0)
    self->loops->shift_and_multiply (
        data, frame.samples, frame.shift, self->window, self->size);
  else
    self->loops->multiply (data, frame.samples, self->window, self->size);
  if (self->size < self->transform.length)
    memset (fftcore_real_at (data, self->size, precision), 0,
        (self->transform.length - self->size) * fftcore_real_size (precision));
  fftcore_real_transform_forward (&self->transform);
}

void
fftcore_periodogram_transform (
    fftcore_periodogram *self, fftcore_rows rows, size_t channel)
{
  transform_frame (self, prepare (self, rows, channel));
}

static void
measure_into (
    fftcore_periodogram *self, void *to, fftcore_rows rows, size_t channel)
{
  fftcore_real_transform *transform = &self->transform;
  const fftcore_precision precision = transform->precision;
  const size_t last = self->bins - 1;
  prepared_frame frame = prepare (self, rows, channel);

  if (self->gained_window && !self->keeps_transform) {
    if (frame.shift != 0) {
      self->loops->add_constant (
          transform->data, frame.samples, frame.shift, self->size);
      frame.samples = transform->data;
    }
    fftcore_real_transform_power (
        transform, to, frame.samples, self->gained_window);
    if (self->can_pass_limit)
      self->loops->limit (to, self->bins);
  } else {
    transform_frame (self, frame);
    self->loops->power (to, transform->data, self->bins, self->gain);
  }
  /* DC and Nyquist have no mirror image to make up for. */
  fftcore_real_set (to, 0, precision, fftcore_real_get (to, 0, precision) / 4);
  if (self->transform.length % 2 == 0)
    fftcore_real_set (
        to, last, precision, fftcore_real_get (to, last, precision) / 4);
}

void
fftcore_periodogram_measure (
    fftcore_periodogram *self, fftcore_rows rows, size_t channel)
{
  measure_into (self, self->power, rows, channel);
  for (size_t k = 1;
       self->channel_mode == FFTCORE_CHANNELS_POWER_MEAN && k < self->inputs;
       k++) {
    measure_into (self, self->scratch, rows, k);
    self->loops->add (self->power, self->power, self->scratch, self->bins);
  }
}
