/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Adds inverse transforms up into audio. */
#include "frames/overlap_add.h"

#include "base/denormals.h"
#include "frames/windows.h"

#include <math.h>
#include <string.h>

/* With more frames than this over a sample, their sum in single precision could
 * round a 16-bit sample to its neighbour. */
#define MOST_SINGLE_OVERLAP 32

/* Dividing by a small sum of w^2 amplifies the frames' rounding, to at most
 * about 0.013 / sqrt (coverage) 16-bit steps in single precision. These limits
 * keep it under half a step, of 24 bits in double precision. */
#define LEAST_SINGLE_COVERAGE 2e-3
#define LEAST_DOUBLE_COVERAGE 1e-14

static void *
row_at (const fftcore_overlap_add *self, size_t row, int64_t position)
{
  return fftcore_real_at (self->rows,
      row * self->capacity + (size_t) (position - self->origin),
      self->precision);
}

static size_t
room_from (const fftcore_overlap_add *self, int64_t position)
{
  return self->capacity - (size_t) (position - self->origin);
}

/* The overlapped sum of w^2 at its lowest, as a share of its peak. */
static double
coverage_of (const fftcore_framing *framing, const double *window)
{
  double least = INFINITY, most = 0;

  for (size_t phase = 0; phase < framing->hop; phase++) {
    double sum = 0;

    for (size_t k = phase; k < framing->size; k += framing->hop)
      sum += window[k] * window[k];
    least = fmin (least, sum);
    most = fmax (most, sum);
  }
  return most > 0 ? least / most : 0;
}

static bool
check_invertible (
    const fftcore_overlap_add *self, const double *window, fftcore_error *error)
{
  const fftcore_framing *framing = &self->framing;
  const double coverage = coverage_of (framing, window);
  const bool double_will_do = coverage > LEAST_DOUBLE_COVERAGE;

  if (self->frame_precision == FFTCORE_DOUBLE
          ? double_will_do
          : coverage > LEAST_SINGLE_COVERAGE)
    return true;
  return fftcore_refuse (error,
      "window=%s with size=%u and hop=%u loses the samples between frames: "
      "set %sa smaller hop or a wider window on fft.",
      fftcore_windows[framing->window].name, framing->size, framing->hop,
      double_will_do ? "precision=double, " : "");
}

static bool
build (fftcore_overlap_add *self, const double *window, size_t length,
    fftcore_error *error)
{
  const fftcore_framing *framing = &self->framing;
  const size_t real_size = fftcore_real_size (self->precision);

  if (!window)
    return fftcore_out_of_memory (error, self->channels, length);
  if (!check_invertible (self, window, error))
    return false;
  self->loops = fftcore_loops_for (self->precision);
  self->window = fftcore_arena_array (&self->arena, framing->size, real_size);
  self->squares = fftcore_arena_array (&self->arena, framing->size, real_size);
  self->rows = fftcore_arena_array (
      &self->arena, (self->channels + 1) * self->capacity, real_size);
  if (!fftcore_real_transform_init (&self->transform, &self->arena, length,
          self->precision, FFTCORE_FAST))
    return fftcore_out_of_memory (error, self->channels, length);
  for (size_t k = 0; k < framing->size; k++) {
    fftcore_real_set (
        self->window, k, self->precision, window[k] / (double) length);
    fftcore_real_set (self->squares, k, self->precision, window[k] * window[k]);
  }
  return true;
}

fftcore_overlap_add *
fftcore_overlap_add_new (const fftcore_framing *framing, size_t length,
    size_t channels, fftcore_precision precision,
    const fftcore_overlap_add *previous, fftcore_error *error)
{
  fftcore_overlap_add *self = fftcore_allocate (1, sizeof *self);

  if (!self) {
    fftcore_out_of_memory (error, channels, length);
    return NULL;
  }
  self->framing = *framing;
  self->channels = channels;
  self->frame_precision = precision;
  self->precision = framing->size / framing->hop > MOST_SINGLE_OVERLAP
      ? FFTCORE_DOUBLE
      : precision;
  /* Room to spare, so that the rows move up only every few frames. */
  self->capacity = 2 * (size_t) framing->size;
  if (previous)
    self->capacity = fftcore_max (
        self->capacity + previous->framing.size, previous->capacity);

  double *window = fftcore_window_new (framing);
  const bool built = build (self, window, length, error);
  fftcore_free (window);
  if (!built) {
    fftcore_overlap_add_free (self);
    return NULL;
  }
  if (previous) {
    self->origin = self->done = previous->done;
    for (size_t row = 0; row <= channels; row++)
      fftcore_convert (row_at (self, row, self->done), self->precision,
          row_at (previous, row, self->done), previous->precision,
          room_from (previous, self->done));
  }
  return self;
}

void
fftcore_overlap_add_free (fftcore_overlap_add *self)
{
  if (self)
    fftcore_arena_free (self->arena);
  fftcore_free (self);
}

void
fftcore_overlap_add_reset (fftcore_overlap_add *self, int64_t position)
{
  memset (self->rows, 0,
      (self->channels + 1) * self->capacity
          * fftcore_real_size (self->precision));
  self->origin = self->done = position;
}

/* Makes the rows reach `end`, by dropping what has been read. */
static void
make_room (fftcore_overlap_add *self, int64_t end)
{
  const size_t kept = room_from (self, self->done);
  const size_t real_size = fftcore_real_size (self->precision);

  if (end - self->origin <= (int64_t) self->capacity)
    return;
  for (size_t row = 0; row <= self->channels; row++) {
    char *start = row_at (self, row, self->origin);

    memmove (start, row_at (self, row, self->done), kept * real_size);
    memset (start + kept * real_size, 0, (self->capacity - kept) * real_size);
  }
  self->origin = self->done;
}

void
fftcore_overlap_add_frame (
    fftcore_overlap_add *self, const void *pairs, int64_t position)
{
  const size_t reals = self->transform.length + 2;
  const int64_t start =
      position - (int64_t) fftcore_framing_lead (&self->framing);
  const int64_t from = start > self->done ? start : self->done;
  const size_t skip = (size_t) (from - start);

  if (skip >= self->framing.size)
    return;

  const size_t count = self->framing.size - skip;
  const fftcore_fp_mode mode = fftcore_flush_denormals ();
  make_room (self, start + self->framing.size);
  for (size_t channel = 0; channel < self->channels; channel++) {
    fftcore_convert (self->transform.data, self->precision,
        fftcore_real_at (pairs, channel * reals, self->frame_precision),
        self->frame_precision, reals);
    fftcore_real_transform_inverse (&self->transform);
    self->loops->add_product (row_at (self, channel, from),
        fftcore_real_at (self->transform.data, skip, self->precision),
        fftcore_real_at (self->window, skip, self->precision), count);
  }

  void *weights = row_at (self, self->channels, from);
  self->loops->add (weights, weights,
      fftcore_real_at (self->squares, skip, self->precision), count);
  fftcore_restore_denormals (mode);
}

static void
interleave_converting (const fftcore_overlap_add *self, void *to,
    fftcore_precision precision, const void *gains, size_t count)
{
  for (size_t channel = 0; channel < self->channels; channel++) {
    const void *row = row_at (self, channel, self->done);

    for (size_t k = 0; k < count; k++)
      fftcore_real_set (to, k * self->channels + channel, precision,
          fftcore_real_get (row, k, self->precision)
              * fftcore_real_get (gains, k, self->precision));
  }
}

void
fftcore_overlap_add_read (fftcore_overlap_add *self, void *to,
    fftcore_precision precision, size_t count)
{
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  make_room (self, self->done + (int64_t) count);

  void *gains = row_at (self, self->channels, self->done);
  self->loops->reciprocal (gains, gains, count);
  if (precision == self->precision)
    self->loops->interleave (to, row_at (self, 0, self->done), self->capacity,
        self->channels, gains, count);
  else
    interleave_converting (self, to, precision, gains, count);
  self->done += (int64_t) count;
  fftcore_restore_denormals (mode);
}
