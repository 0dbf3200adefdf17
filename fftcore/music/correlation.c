/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* With x the signal and w the taper, a lag L has
 *
 *   sum x[i] x[i+L] p[i] / sqrt (sum x[i]^2 p[i] * sum x[i+L]^2 p[i]),
 *   where p[i] = w[i] w[i+L].
 *
 * The numerator is the inverse transform of the tapered signal's power. For the
 * rest, w[i+L] = w[i] cos a + c[i] sin a, which leaves sums that lose a term
 * with each lag. */
#include "music/correlation.h"

#include <fftcore/textbook.h>
#include <math.h>
#include <string.h>

/* The windows after so many are long enough to be measured in every other
 * frame. */
#define QUICK_WINDOWS 2

/* At 16 kHz. Each holds about two and a half of its periods, or more. */
static const struct
{
  size_t length, longest;
} shapes[FFTCORE_MOST_LAG_WINDOWS] = { { 384, 128 }, { 576, 224 },
  { 1024, 420 }, { 1664, 672 } };

/* Lagrange's weights for the value midway between two, from the nearest
 * outwards. */
#define REACH 8
static const float midway[REACH] = { 0.617045537F, -0.159974769F, 0.0575909168F,
  -0.0186983496F, 0.00484772027F, -0.000915303826F, 0.000110641122F,
  -6.39259815e-06F };

static bool
window_init (fftcore_lag_window *window, fftcore_arena *arena, size_t length,
    size_t first, size_t longest)
{
  const size_t size = fftcore_next_power_of_two (length + longest);
  const double step = FFTCORE_PI / (double) length;
  double *taper = fftcore_arena_array (arena, size, sizeof (double));

  *window = (fftcore_lag_window){ .length = length,
    .first = first,
    .end = longest * FFTCORE_LAG_STEPS,
    .square = fftcore_arena_array (arena, 4 * length, sizeof (float)) };
  if (arena->failed)
    return false;
  window->skew = window->square + length;
  window->turn_cosines = window->skew + length;
  window->turn_sines = window->turn_cosines + length;
  for (size_t k = 0; k < length; k++) {
    taper[k] = sin (step * ((double) k + 0.5));
    window->square[k] = (float) (taper[k] * taper[k]);
    window->skew[k] = (float) (taper[k] * cos (step * ((double) k + 0.5)));
    window->turn_cosines[k] = (float) cos (step * (double) k);
    window->turn_sines[k] = (float) sin (step * (double) k);
  }
  /* A taper that ends in zeros takes a quicker way than a shorter one. */
  return fftcore_periodogram_init_plain (&window->periodogram, arena,
      &(fftcore_format){ 1, 1, FFTCORE_SINGLE }, &(fftcore_power_settings){ 0 },
      taper, size, size, 1 / (double) size);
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
    self->span = window->periodogram.size;
  }
  self->values = fftcore_arena_array (arena, self->lags, sizeof (float));
  self->squares = fftcore_arena_array (arena, self->length, sizeof (float));
  self->norms = fftcore_arena_array (arena, 2 * self->lags + 4, sizeof (float));
  self->products =
      fftcore_arena_array (arena, self->lags / 2 + 2 * REACH, sizeof (float));
  return !arena->failed;
}

/* Leaves one over the denominator in `norms`, for the window's whole lags.
 * Returns the tapered signal's energy. */
static double
measure_norms (fftcore_correlation *self, const fftcore_lag_window *window)
{
  const fftcore_loops *loops = self->loops;
  const size_t length = window->length,
               first = window->first / FFTCORE_LAG_STEPS,
               count = window->end / FFTCORE_LAG_STEPS + 1 - first;
  const float *squares = self->squares + (self->length - length) / 2,
              *square = window->square, *skews = window->skew;
  float *restrict norms = self->norms + first;

  /* Over the samples that have a partner later on, and over those with one
   * earlier. */
  const float energy = (float) loops->dot (squares, square, length),
              skew = (float) loops->dot (squares, skews, length);
  float early = energy
      - (float) loops->dot (
          squares + length - first, square + length - first, first),
        early_skew = skew
      - (float) loops->dot (
          squares + length - first, skews + length - first, first),
        late = energy - (float) loops->dot (squares, square, first),
        late_skew = skew - (float) loops->dot (squares, skews, first);
  for (size_t k = 0; k < count; k++) {
    const size_t lag = first + k, last = length - 1 - lag;

    norms[k] = early;
    norms[count + k] = late;
    norms[2 * count + k] = early_skew;
    norms[3 * count + k] = late_skew;
    /* The taper is symmetric. */
    early -= squares[last] * square[lag];
    early_skew += squares[last] * skews[lag];
    late -= squares[lag] * square[lag];
    late_skew -= squares[lag] * skews[lag];
  }

  const float least = 1e-3F * energy + 1e-30F;
#pragma omp simd
  for (size_t k = 0; k < count; k++) {
    const float cosine = window->turn_cosines[first + k],
                sine = window->turn_sines[first + k],
                a = norms[k] * cosine + norms[2 * count + k] * sine,
                b = norms[count + k] * cosine - norms[3 * count + k] * sine;

    /* Roots first, since the product could pass a float's range. */
    norms[k] =
        1 / (sqrtf (a > least ? a : least) * sqrtf (b > least ? b : least));
  }
  return energy;
}

/* The power is real and even, so a forward transform, which is the quicker,
 * does for the inverse. Returns pairs, of which the first parts count. */
static const float *
correlate (fftcore_periodogram *source, const float *samples)
{
  const size_t half = source->size / 2;
  float *restrict data = source->transform.data;

  fftcore_periodogram_measure (source, (fftcore_rows){ samples, 0 }, 0);

  const float *restrict power = source->power;
  memcpy (data, power, half * sizeof (float));
  for (size_t bin = 0; bin < half; bin++)
    data[half + bin] = power[half - bin];
  /* A periodogram quarters these two. */
  data[0] *= 4;
  data[half] *= 4;
  fftcore_real_transform_forward (&source->transform);
  return data;
}

static void
measure_window (
    fftcore_correlation *self, fftcore_lag_window *window, const float *samples)
{
  const ptrdiff_t first = (ptrdiff_t) window->first / 2,
                  end = (ptrdiff_t) window->end / 2;
  const double energy = measure_norms (self, window);
  const float *pairs = correlate (&window->periodogram, samples),
              *restrict norms = self->norms;
  float *restrict products = self->products + REACH,
                  *restrict values = self->values;

  if (window == self->windows)
    self->power = energy / (double) window->length;
  for (ptrdiff_t lag = first ? first - REACH : 0; lag < end + REACH; lag++)
    products[lag] = pairs[2 * lag];
  for (ptrdiff_t lag = 1; first == 0 && lag < REACH; lag++)
    products[-lag] = products[lag];
  for (ptrdiff_t lag = first; lag < end; lag++) {
    float between = 0;

    for (int k = 0; k < REACH; k++)
      between += midway[k] * (products[lag - k] + products[lag + 1 + k]);
    values[2 * lag] = products[lag] * norms[lag];
    values[2 * lag + 1] = between * (norms[lag] + norms[lag + 1]) / 2;
  }
}

void
fftcore_correlation_measure (
    fftcore_correlation *self, const float *middle, uint64_t frame)
{
  const float *first = middle - self->length / 2;

  self->loops->multiply (self->squares, first, first, self->length);
  for (size_t k = 0; k < self->count && (k < QUICK_WINDOWS || frame % 2 == 0);
       k++)
    measure_window (
        self, self->windows + k, middle - self->windows[k].length / 2);
}
