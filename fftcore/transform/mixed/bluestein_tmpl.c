/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bluestein's algorithm. Since jk = (j^2 + k^2 - (k - j)^2) / 2, a transform of
 * any length n is a convolution with the chirp c[j] = exp(-pi i j^2 / n):
 *     X[k] = c[k] sum_j (x[j] c[j]) conj c[k - j],
 * which two power-of-two transforms of at least 2 n - 1 points carry out. */
#include "transform/mixed/bluestein.h"

#include "transform/tables/roots.h"

#include <fftcore/textbook.h>
#include <string.h>

void
TYPED (fftcore_bluestein_init) (
    bluestein *self, fftcore_arena *arena, size_t n, const mixed_kernel *kernel)
{
  const size_t padded = fftcore_next_power_of_two (2 * n - 1);
  fftcore_roots roots;

  *self = (bluestein){
    .n = n,
    .padded = padded,
    .plan = fftcore_arena_keep (arena,
        JOIN (TYPED (fftcore_plan), new) (padded, FFTCORE_COMPLEX),
        (void (*) (void *)) JOIN (TYPED (fftcore_plan), free)),
    .kernel = kernel,
    .chirp = fftcore_arena_array (arena, 2 * n + MIXED_MARGIN, sizeof (real)),
    .filter =
        fftcore_arena_array (arena, 2 * padded + MIXED_MARGIN, sizeof (real)),
    .workspace =
        fftcore_arena_array (arena, 2 * padded + MIXED_MARGIN, sizeof (real)),
  };
  arena->failed = arena->failed || !fftcore_roots_init (&roots, 2 * n);
  if (arena->failed)
    return;
  for (size_t j = 0; j < n; j++) {
    const fftcore_root c =
        fftcore_roots_get (&roots, (size_t) ((uint64_t) j * j % (2 * n)));
    const size_t mirrored = (padded - j) % padded;

    self->chirp[2 * j] = (real) c.re;
    self->chirp[2 * j + 1] = (real) c.im;
    self->filter[2 * j] = self->filter[2 * mirrored] = (real) (c.re / padded);
    self->filter[2 * j + 1] = self->filter[2 * mirrored + 1] =
        (real) (-c.im / padded);
  }
  TYPED (fftcore_forward) (self->plan, self->filter);
  fftcore_roots_clear (&roots);
}

real *
TYPED (fftcore_bluestein_run) (const bluestein *self, const real *from)
{
  real *work = self->workspace;

  memcpy (work, from, 2 * self->n * sizeof (real));
  memset (work + 2 * self->n, 0, 2 * (self->padded - self->n) * sizeof (real));
  self->kernel->multiply (work, work, self->chirp, self->n);
  TYPED (fftcore_forward) (self->plan, work);
  self->kernel->multiply (work, work, self->filter, self->padded);
  TYPED (fftcore_inverse) (self->plan, work);
  self->kernel->multiply (work, work, self->chirp, self->n);
  return work;
}
