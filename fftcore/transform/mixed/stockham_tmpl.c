/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the cheapest radices for a length, and runs their passes. */
#include "transform/mixed/stockham.h"

#include "base/cpu.h"
#include "transform/tables/twiddle.h"

#include <math.h>

#define DISPATCH_KERNEL(name) FFTCORE_DISPATCH (mixed_kernel, name)
DISPATCH_KERNEL (TYPED (fftcore_mixed_kernel))

typedef struct
{
  const mixed_kernel *kernel;
  size_t count, radices[MAX_MIXED_PASSES];
  double cost;
} recipe;

const mixed_kernel *
TYPED (fftcore_mixed_kernel_for) (size_t n)
{
  const mixed_kernel *kernel = TYPED (fftcore_mixed_kernel) (0);

  for (unsigned steps = 1; kernel->lanes > 1 && n <= 2 * kernel->lanes; steps++)
    kernel = TYPED (fftcore_mixed_kernel) (steps);
  return kernel;
}

/* Vecs that straddle cache lines cost more than their share of the overlap. */
static double
cost_of (const mixed_kernel *kernel, size_t radix, size_t stride, size_t count)
{
  const size_t lanes = kernel->lanes, across = stride == 1 ? count : stride;
  const size_t columns =
      fftcore_round_up (across, lanes) / lanes * (stride == 1 ? 1 : count);
  const size_t transposing =
      stride == 1 ? 3 * fftcore_round_up (radix, lanes) : 0;
  const bool is_aligned =
      across % lanes == 0 && (stride > 1 || radix % lanes == 0);

  return (double) columns
      * (double) (kernel->radices[radix].cost + transposing
          + (is_aligned ? 0 : 2 * radix));
}

/* After the first radix, they come in falling order. */
static void
search (recipe *best, recipe trial, size_t stride, size_t left)
{
  const mixed_kernel *kernel = trial.kernel;

  if (left == 1 && trial.cost < best->cost)
    *best = trial;
  for (size_t radix = trial.count > 1 ? trial.radices[trial.count - 1]
                                      : MAX_MIXED_RADIX;
       radix > 1 && trial.cost < best->cost && trial.count < MAX_MIXED_PASSES;
       radix--) {
    recipe next = trial;

    if (!kernel->radices[radix].cost || left % radix
        || (stride == 1 && fftcore_min (radix, left / radix) < kernel->lanes))
      continue;
    next.radices[next.count++] = radix;
    next.cost += cost_of (kernel, radix, stride, left / radix);
    search (best, next, stride * radix, left / radix);
  }
}

static bool
has_small_factors (size_t n)
{
  for (size_t factor = 2; factor <= 7; factor++)
    while (n % factor == 0)
      n /= factor;
  return n == 1;
}

/* The first pass has a vec of neighbouring p where the others have one. */
static void
fill_twiddles (real *to, const fftcore_roots *roots, const mixed_step *step,
    size_t radix, size_t lanes)
{
  for (size_t block = 0; block < step->count; block += lanes) {
    const size_t first = fftcore_min (block, step->count - lanes);

    for (size_t k = 1; k < radix; k++) {
      for (size_t p = first; p < first + lanes; p++)
        to = put_root (to, fftcore_roots_get (roots, p * k * step->stride));
    }
  }
}

void
TYPED (fftcore_stockham_init) (stockham *self, fftcore_arena *arena, size_t n)
{
  recipe best = { .cost = INFINITY };
  fftcore_roots roots;

  self->step_count = 0;
  if (n < 2 || !has_small_factors (n))
    return;
  for (unsigned steps = 0; !best.count; steps++)
    search (&best, (recipe){ .kernel = TYPED (fftcore_mixed_kernel) (steps) },
        1, n);
  if (!fftcore_roots_init (&roots, n)) {
    arena->failed = true;
    return;
  }
  for (size_t k = 0, stride = 1; k < best.count; stride *= best.radices[k++]) {
    const size_t radix = best.radices[k], count = n / stride / radix,
                 lanes = k ? 1 : best.kernel->lanes;
    const mixed_radix *passes = &best.kernel->radices[radix];
    mixed_step *step = &self->steps[self->step_count++];

    *step = (mixed_step){ k == 0 ? passes->first
          : count > 1            ? passes->middle
                                 : passes->last,
      stride, count,
      fftcore_arena_array (arena,
          2 * (radix - 1) * fftcore_round_up (count, lanes), sizeof (real)) };
    if (step->twiddles)
      fill_twiddles (step->twiddles, &roots, step, radix, lanes);
  }
  fftcore_roots_clear (&roots);
}

/* A single pass is one butterfly, which reads all before it writes. */
real *
TYPED (fftcore_stockham_run) (
    const stockham *self, real *to, const real *from, real *const spare[2])
{
  real *result = to;

  for (size_t k = 0; k < self->step_count; k++, from = result) {
    const mixed_step *step = &self->steps[k];

    result = to && k + 1 == self->step_count ? to : spare[k % 2];
    step->run (result, from, step->stride, step->count, step->twiddles);
  }
  return result;
}
