/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* With x the signal and w the taper, a lag L has
 *
 *   sum x[i] x[i+L] w[i] w[i+L] / sqrt (sum x[i]^2 w[i] w[i+L] * sum x[i+L]^2
 * w[i] w[i+L])
 *
 * The numerator is the inverse transform of the tapered signal's power. For the
 * rest, w[i+L] = w[i] cos a + c[i] sin a, which leaves sums that lose a term
 * with each lag. */
#include "music/correlation.h"

#include <fftcore/textbook.h>
#include <math.h>
#include <string.h>

/* At 16 kHz. Each holds at least two and a half of its periods. */
static const struct
{
  size_t length, longest;
} shapes[FFTCORE_MOST_LAG_WINDOWS] = { { 384, 128 }, { 512, 170 }, { 768, 256 },
  { 1024, 420 }, { 1664, 672 } };

static bool
window_init (fftcore_lag_window *window, fftcore_arena *arena, size_t length,
    size_t first, size_t longest)
{
  const size_t size = fftcore_next_power_of_two (length + longest);

  *window = (fftcore_lag_window){ .length = length,
    .first = first,
    .end = longest * FFTCORE_LAG_STEPS,
    .taper = fftcore_arena_array (arena, 4 * length, sizeof (float)) };
  if (!fftcore_real_transform_init (
          &window->forward, arena, size, FFTCORE_SINGLE, FFTCORE_FAST)
      || !fftcore_real_transform_init (&window->inverse, arena,
          size * FFTCORE_LAG_STEPS, FFTCORE_SINGLE, FFTCORE_FAST))
    return false;
  window->cosines = window->taper + length;
  window->turn_cosines = window->cosines + length;
  window->turn_sines = window->turn_cosines + length;
  for (size_t k = 0; k < length; k++) {
    const double step = FFTCORE_PI / (double) length;

    window->taper[k] = (float) sin (step * ((double) k + 0.5));
    window->cosines[k] = (float) cos (step * ((double) k + 0.5));
    window->turn_cosines[k] = (float) cos (step * (double) k);
    window->turn_sines[k] = (float) sin (step * (double) k);
  }
  return true;
}

bool
fftcore_correlation_init (fftcore_correlation *self, fftcore_arena *arena,
    size_t longest, size_t scale)
{
  *self = (fftcore_correlation){ .loops = fftcore_loops_for (FFTCORE_SINGLE) };
  for (; self->count < FFTCORE_MOST_LAG_WINDOWS
       && self->lags < longest * FFTCORE_LAG_STEPS;
       self->count++) {
    fftcore_lag_window *window = &self->windows[self->count];

    if (!window_init (window, arena, scale * shapes[self->count].length,
            self->lags, scale * shapes[self->count].longest))
      return false;
    self->lags = window->end;
    self->length = window->length;
  }
  self->values = fftcore_arena_array (arena, self->lags, sizeof (float));
  self->squares = fftcore_arena_array (arena, self->length, sizeof (float));
  self->norms = fftcore_arena_array (arena, self->length, sizeof (float));
  return !arena->failed;
}

/* Leaves one over the denominator in `norms`, for the window's whole lags.
 * Returns the tapered signal's energy. */
static double
measure_norms (fftcore_correlation *self, const fftcore_lag_window *window,
    const float *samples, const float *tapered)
{
  const fftcore_loops *loops = self->loops;
  const size_t length = window->length,
               first = window->first / FFTCORE_LAG_STEPS,
               end = window->end / FFTCORE_LAG_STEPS + 1;
  const float *squares = self->squares, *taper = window->taper,
              *cosines = window->cosines;

  loops->multiply (self->squares, tapered, samples, length);

  /* Over the samples that have a partner later on, and over those with one
   * earlier. */
  const float energy = (float) loops->dot (squares, taper, length),
              skew = (float) loops->dot (squares, cosines, length);
  float early = energy
      - (float) loops->dot (
          squares + length - first, taper + length - first, first),
        early_skew = skew
      - (float) loops->dot (
          squares + length - first, cosines + length - first, first),
        late = energy - (float) loops->dot (squares, taper, first),
        late_skew = skew - (float) loops->dot (squares, cosines, first);
  const float least = 1e-3F * energy + 1e-30F;
  for (size_t lag = first; lag < end; lag++) {
    const size_t last = length - 1 - lag;
    const float a = early * window->turn_cosines[lag]
        + early_skew * window->turn_sines[lag],
                b = late * window->turn_cosines[lag]
        - late_skew * window->turn_sines[lag];

    self->norms[lag] = a > least ? a : least;
    self->norms[end + lag - first] = b > least ? b : least;
    early -= squares[last] * taper[last];
    early_skew -= squares[last] * cosines[last];
    late -= squares[lag] * taper[lag];
    late_skew -= squares[lag] * cosines[lag];
  }
  /* Roots first, since the product could pass a float's range. */
  loops->square_root (
      self->norms + first, self->norms + first, 2 * (end - first));
  loops->multiply (
      self->norms + first, self->norms + first, self->norms + end, end - first);
  loops->reciprocal (self->norms + first, self->norms + first, end - first);
  return energy;
}

static void
measure_window (
    fftcore_correlation *self, fftcore_lag_window *window, const float *samples)
{
  const size_t size = window->forward.length;
  float *restrict spectrum = window->forward.data,
                  *restrict products = window->inverse.data;
  const float scale = 1 / (float) size;

  self->loops->multiply (spectrum, samples, window->taper, window->length);

  const double energy = measure_norms (self, window, samples, spectrum);
  if (window == self->windows)
    self->power = energy / (double) window->length;
  memset (
      spectrum + window->length, 0, (size - window->length) * sizeof (float));
  fftcore_real_transform_forward (&window->forward);
  for (size_t bin = 0; bin < size / 2; bin++) {
    products[2 * bin] = (spectrum[2 * bin] * spectrum[2 * bin]
                            + spectrum[2 * bin + 1] * spectrum[2 * bin + 1])
        * scale;
    products[2 * bin + 1] = 0;
  }
  /* Zeros above the old Nyquist give the lags between two samples. */
  memset (
      products + size, 0, (window->inverse.length + 2 - size) * sizeof (float));
  fftcore_real_transform_inverse (&window->inverse);
  for (size_t lag = window->first / 2; lag < window->end / 2; lag++) {
    self->values[2 * lag] = products[2 * lag] * self->norms[lag];
    self->values[2 * lag + 1] =
        products[2 * lag + 1] * (self->norms[lag] + self->norms[lag + 1]) / 2;
  }
}

void
fftcore_correlation_measure (fftcore_correlation *self, const float *middle)
{
  for (fftcore_lag_window *window = self->windows;
       window < self->windows + self->count; window++)
    measure_window (self, window, middle - window->length / 2);
}
