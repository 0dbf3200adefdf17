/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tabulates a window's main lobe and leakage. */
#include "measure/lobes.h"

#include "frames/windows.h"

#include <fftcore/textbook.h>
#include <math.h>
#include <string.h>

/* The main lobe hardly changes if a long window is summed into this many. */
#define MAX_BLOCKS 256
#define ENVELOPE_OVERSAMPLING 4

typedef struct
{
  double sums[MAX_BLOCKS];
  size_t count;
  /* Radians per block for a tone one bin off. */
  double turn;
} coarse_window;

static double
response (const coarse_window *window, double distance)
{
  const double step_re = cos (window->turn * distance),
               step_im = sin (window->turn * distance);
  double re = 0, im = 0;

  for (size_t k = 0; k < window->count; k++) {
    const double turned = re * step_re - im * step_im;

    im = re * step_im + im * step_re;
    re = turned + window->sums[k];
  }
  return hypot (re, im);
}

static void
measure_main_lobe (
    fftcore_lobes *lobes, const double *window, size_t size, size_t length)
{
  const size_t block = (size + MAX_BLOCKS - 1) / MAX_BLOCKS;
  const fftcore_window_gains gains = fftcore_window_measure (window, size);
  coarse_window coarse = { .count = (size + block - 1) / block,
    .turn = 2 * FFTCORE_PI * (double) block / (double) length };

  for (size_t k = 0; k < size; k++)
    coarse.sums[k / block] += window[k] / gains.sum;
  lobes->spacing = fftcore_max (
      1, (size_t) (0.75 * gains.bandwidth * (double) length / (double) size));
  for (int step = 0; step <= FFTCORE_LOBE_STEPS; step++) {
    const double offset =
        (double) lobes->spacing * step / (2 * FFTCORE_LOBE_STEPS);

    lobes->gains[step] = response (&coarse, offset);
    lobes->ratios[step] = response (&coarse, (double) lobes->spacing - offset)
        / lobes->gains[step];
  }
}

static bool
measure_envelope (fftcore_lobes *lobes, fftcore_arena *arena,
    const double *window, size_t size, size_t length)
{
  const size_t fine = ENVELOPE_OVERSAMPLING * fftcore_next_power_of_two (size);
  fftcore_plan_f64 *plan = fftcore_plan_f64_new (fine, FFTCORE_REAL);
  double *values =
      plan ? fftcore_arena_array (arena, fine + 2, sizeof (double)) : NULL;

  if (values) {
    memcpy (values, window, size * sizeof (double));
    fftcore_forward_f64 (plan, values);

    const double peak = values[0];
    for (size_t k = 0; k <= fine / 2; k++)
      values[k] = hypot (values[2 * k], values[2 * k + 1]) / peak;
    for (size_t k = fine / 2; k > 0; k--)
      values[k - 1] = fmax (values[k - 1], values[k]);
    lobes->envelope = values;
    lobes->envelope_count = fine / 2 + 1;
    lobes->envelope_steps_per_bin = (double) fine / (double) length;
  }
  fftcore_plan_f64_free (plan);
  arena->failed |= !plan;
  return values != NULL;
}

bool
fftcore_lobes_init (fftcore_lobes *lobes, fftcore_arena *arena,
    const double *window, size_t size, size_t length, bool with_envelope)
{
  *lobes = (fftcore_lobes){ 0 };
  measure_main_lobe (lobes, window, size, length);
  return !with_envelope
      || measure_envelope (lobes, arena, window, size, length);
}

double
fftcore_lobes_locate (const fftcore_lobes *lobes, double ratio, double *gain)
{
  int step = 0;

  for (int stride = FFTCORE_LOBE_STEPS / 2; stride > 0; stride /= 2)
    if (lobes->ratios[step + stride] < ratio)
      step += stride;

  const double rise = lobes->ratios[step + 1] - lobes->ratios[step];
  const double part = rise > 1e-12
      ? fmin (fmax ((ratio - lobes->ratios[step]) / rise, 0), 1)
      : 0;

  *gain =
      lobes->gains[step] + part * (lobes->gains[step + 1] - lobes->gains[step]);
  return (double) lobes->spacing * (step + part) / (2 * FFTCORE_LOBE_STEPS);
}

double
fftcore_lobes_leakage (const fftcore_lobes *lobes, double distance)
{
  const size_t step =
      (size_t) (fabs (distance) * lobes->envelope_steps_per_bin);

  return lobes->envelope[fftcore_min (step, lobes->envelope_count - 1)];
}
