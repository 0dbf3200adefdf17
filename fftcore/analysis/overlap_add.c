#include "analysis/overlap_add.h"

#include "analysis/reals.h"
#include "analysis/windows.h"
#include "transform/common.h"
#include "transform/denormals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *
row_at (const fftcore_overlap_add *self, size_t row, int64_t position)
{
  return self->rows + row * self->capacity + (position - self->origin);
}

static size_t
room_from (const fftcore_overlap_add *self, int64_t position)
{
  return self->capacity - (size_t) (position - self->origin);
}

/* Dividing by a small sum of w^2 amplifies rounding. The limits leave that
 * noise about 80 dB down in single precision, and far lower in double. */
static bool
is_invertible (const fftcore_overlap_add *self)
{
  double least = INFINITY, most = 0;

  for (size_t phase = 0; phase < self->framing.hop; phase++) {
    double sum = 0;

    for (size_t k = phase; k < self->framing.size; k += self->framing.hop)
      sum += self->squares[k];
    least = fmin (least, sum);
    most = fmax (most, sum);
  }
  return least
      > most * (self->engine.precision == FFTCORE_DOUBLE ? 1e-14 : 1e-6);
}

static bool
build (fftcore_overlap_add *self, size_t length, fftcore_precision precision,
    fftcore_error *error)
{
  const fftcore_framing *framing = &self->framing;

  self->loops[FFTCORE_SINGLE] = fftcore_loops_for (FFTCORE_SINGLE);
  self->loops[FFTCORE_DOUBLE] = fftcore_loops_for (FFTCORE_DOUBLE);
  self->window = fftcore_window_new (framing);
  self->squares = fftcore_allocate (framing->size, sizeof (double));
  if (!self->window || !self->squares)
    return fftcore_out_of_memory (error, self->channels, length);
  for (size_t k = 0; k < framing->size; k++) {
    self->squares[k] = self->window[k] * self->window[k];
    self->window[k] /= (double) length;
  }
  self->engine.precision = precision;
  if (!is_invertible (self))
    return fftcore_refuse (error,
        "window=%s with size=%u and hop=%u loses the samples between frames: "
        "set a smaller hop or a wider window on fft.",
        fftcore_windows[framing->window].name, framing->size, framing->hop);
  self->rows =
      fftcore_allocate ((self->channels + 1) * self->capacity, sizeof (double));
  return (self->rows
             && fftcore_engine_init (
                 &self->engine, length, precision, FFTCORE_FAST))
      || fftcore_out_of_memory (error, self->channels, length);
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
  /* Room to spare, so that the rows move up only every few frames. */
  self->capacity = 2 * (size_t) framing->size;
  if (previous)
    self->capacity = fftcore_max (
        self->capacity + previous->framing.size, previous->capacity);
  if (!build (self, length, precision, error)) {
    fftcore_overlap_add_free (self);
    return NULL;
  }
  if (previous) {
    self->origin = self->done = previous->done;
    for (size_t row = 0; row <= channels; row++)
      memcpy (row_at (self, row, self->done),
          row_at (previous, row, self->done),
          room_from (previous, self->done) * sizeof (double));
  }
  return self;
}

void
fftcore_overlap_add_free (fftcore_overlap_add *self)
{
  if (!self)
    return;
  fftcore_engine_clear (&self->engine);
  free (self->window);
  free (self->squares);
  free (self->rows);
  free (self);
}

void
fftcore_overlap_add_reset (fftcore_overlap_add *self, int64_t position)
{
  memset (
      self->rows, 0, (self->channels + 1) * self->capacity * sizeof (double));
  self->origin = self->done = position;
}

/* Makes the rows reach `end`, by dropping what has been read. */
static void
make_room (fftcore_overlap_add *self, int64_t end)
{
  const size_t kept = room_from (self, self->done);

  if (end - self->origin <= (int64_t) self->capacity)
    return;
  for (size_t row = 0; row <= self->channels; row++) {
    double *start = row_at (self, row, self->origin);

    memmove (start, row_at (self, row, self->done), kept * sizeof (double));
    memset (start + kept, 0, (self->capacity - kept) * sizeof (double));
  }
  self->origin = self->done;
}

void
fftcore_overlap_add_frame (
    fftcore_overlap_add *self, const void *pairs, int64_t position)
{
  const fftcore_precision precision = self->engine.precision;
  const size_t reals = self->engine.length + 2;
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
    memcpy (self->engine.data,
        fftcore_real_at (pairs, channel * reals, precision),
        reals * fftcore_real_size (precision));
    fftcore_engine_inverse (&self->engine);
    self->loops[precision]->accumulate_product (row_at (self, channel, from),
        fftcore_real_at (self->engine.data, skip, precision),
        self->window + skip, count);
  }
  self->loops[FFTCORE_DOUBLE]->accumulate (
      row_at (self, self->channels, from), self->squares + skip, count);
  fftcore_restore_denormals (mode);
}

void
fftcore_overlap_add_read (fftcore_overlap_add *self, void *to,
    fftcore_precision precision, size_t count)
{
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  make_room (self, self->done + (int64_t) count);

  double *gains = row_at (self, self->channels, self->done);
  self->loops[FFTCORE_DOUBLE]->reciprocal (gains, gains, count);
  for (size_t channel = 0; channel < self->channels; channel++)
    self->loops[precision]->interleave_product (
        fftcore_real_at (to, channel, precision), self->channels,
        row_at (self, channel, self->done), gains, count);
  self->done += (int64_t) count;
  fftcore_restore_denormals (mode);
}
