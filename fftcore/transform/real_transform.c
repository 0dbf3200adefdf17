/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Calls the transform of the chosen algorithm and precision. */
#include "transform/real_transform.h"

#define FFTCORE_PRECISION 32
#include "transform/passes/power.h"
#include "transform/plan.h"

#include <fftcore/textbook.h>
#include <string.h>

#define KEEP_NEW(type) \
  fftcore_arena_keep (arena, type##_new (length, FFTCORE_REAL), \
      (void (*) (void *)) type##_free)

static void
find_power_kernel (fftcore_real_transform *transform)
{
  const fft_plan *plan = transform->plan_f32;
  const fftcore_power_kernel *kernel = fftcore_power_kernel_f32 (0);

  if (plan->whole_real && kernel->passes[fftcore_log2 (transform->length)])
    transform->short_power = kernel;
  else if (plan->quarter_twiddles)
    transform->long_power = fftcore_long_power_kernel_f32 (0);
}

bool
fftcore_real_transform_init (fftcore_real_transform *transform,
    fftcore_arena *arena, size_t length, fftcore_precision precision,
    fftcore_algorithm algorithm)
{
  *transform = (fftcore_real_transform){
    .length = length, .precision = precision, .algorithm = algorithm
  };
  transform->data =
      fftcore_arena_array (arena, length + 2, fftcore_real_size (precision));
  if (algorithm != FFTCORE_FAST)
    transform->arrays =
        fftcore_arena_array (arena, 3 * length, sizeof (double));
  else if (!fftcore_is_power_of_two (length) && precision == FFTCORE_DOUBLE)
    transform->any_f64 = KEEP_NEW (fftcore_anylength_f64);
  else if (!fftcore_is_power_of_two (length))
    transform->any_f32 = KEEP_NEW (fftcore_anylength_f32);
  else if (precision == FFTCORE_DOUBLE)
    transform->plan_f64 = KEEP_NEW (fftcore_plan_f64);
  else
    transform->plan_f32 = KEEP_NEW (fftcore_plan_f32);
  if (transform->plan_f32)
    find_power_kernel (transform);
  if (algorithm == FFTCORE_TABLE && !arena->failed)
    fftcore_textbook_fill_table (transform->arrays + 2 * length,
        transform->arrays + 2 * length + length / 2, length);
  return !arena->failed;
}

static void
run_textbook (fftcore_real_transform *transform)
{
  const size_t n = transform->length;
  double *re = transform->arrays, *im = re + n, *spare = im + n;

  fftcore_convert (
      re, FFTCORE_DOUBLE, transform->data, transform->precision, n);
  memset (im, 0, n * sizeof *im);
  if (transform->algorithm == FFTCORE_ITERATIVE)
    fftcore_textbook_iterative (re, im, n);
  else if (transform->algorithm == FFTCORE_TABLE)
    fftcore_textbook_table (re, im, n, spare, spare + n / 2);
  else
    fftcore_textbook_recursive (re, im, n, spare);
  for (size_t k = 0; k <= n / 2; k++) {
    fftcore_real_set (transform->data, 2 * k, transform->precision, re[k]);
    fftcore_real_set (transform->data, 2 * k + 1, transform->precision, im[k]);
  }
}

void
fftcore_real_transform_forward (fftcore_real_transform *transform)
{
  if (transform->plan_f32)
    fftcore_forward_f32 (transform->plan_f32, transform->data);
  else if (transform->plan_f64)
    fftcore_forward_f64 (transform->plan_f64, transform->data);
  else if (transform->any_f32)
    fftcore_anylength_forward_f32 (transform->any_f32, transform->data);
  else if (transform->any_f64)
    fftcore_anylength_forward_f64 (transform->any_f64, transform->data);
  else
    run_textbook (transform);
}

void
fftcore_real_transform_power (fftcore_real_transform *transform, float *power,
    const float *samples, const float *window)
{
  const fft_plan *plan = transform->plan_f32;
  float *data = transform->data;

  if (transform->short_power) {
    transform->short_power->passes[fftcore_log2 (transform->length)](
        power, samples, window, plan->whole_real_twiddles);
  } else {
    transform->long_power->window_tiles (data, samples, window, &plan->tiles);
    fftcore_run_rows_f32 (plan, data, false);
    transform->long_power->join_into_power (
        power, data, plan->n, plan->quarter_twiddles);
  }
}

void
fftcore_real_transform_inverse (fftcore_real_transform *transform)
{
  if (transform->plan_f32)
    fftcore_inverse_f32 (transform->plan_f32, transform->data);
  else
    fftcore_inverse_f64 (transform->plan_f64, transform->data);
}
