/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns each kind and direction into a forward complex transform, and picks the
 * algorithm for its length. */
#include "base/cpu.h"
#include "base/denormals.h"
#include "transform/mixed/bluestein.h"
#include "transform/mixed/stockham.h"
#include "transform/tables/twiddle.h"

#include <errno.h>
#include <fftcore/anylength.h>
#include <string.h>

typedef struct TYPED (fftcore_anylength)
{
  fftcore_arena arena;
  size_t n;
  fftcore_kind kind;
  /* Complex points: an even number of reals is taken as half as many. */
  size_t points;
  bool flush_denormals;
  /* The first of these three that is set up does the work. */
  TYPED (fftcore_plan) * plan;
  stockham passes;
  bluestein convolution;
  const mixed_kernel *kernel;
  real *unpacking, *spare[2];
} anylength;

static void
fill_unpacking (anylength *self)
{
  const size_t count = self->points / 2 + self->kernel->lanes;
  fftcore_roots roots;

  self->unpacking =
      fftcore_arena_array (&self->arena, 2 * count, sizeof (real));
  self->arena.failed =
      self->arena.failed || !fftcore_roots_init (&roots, self->n);
  if (self->arena.failed)
    return;
  for (size_t k = 0; k < count; k++)
    put_root (self->unpacking + 2 * k, fftcore_roots_unpacking (&roots, k + 1));
  fftcore_roots_clear (&roots);
}

static void
build (anylength *self)
{
  const bool is_packed = self->kind == FFTCORE_REAL && self->n % 2 == 0;
  const size_t points = self->points = is_packed ? self->n / 2 : self->n;

  self->kernel = TYPED (fftcore_mixed_kernel_for) (points);
  self->flush_denormals = fftcore_should_flush_denormals (points);
  for (int k = 0; k < 2; k++)
    self->spare[k] = fftcore_arena_array (
        &self->arena, 2 * points + MIXED_MARGIN, sizeof (real));
  TYPED (fftcore_stockham_init) (&self->passes, &self->arena, points);
  if (!self->passes.step_count)
    TYPED (fftcore_bluestein_init)
  (&self->convolution, &self->arena, points, self->kernel);
  if (is_packed)
    fill_unpacking (self);
}

anylength *
JOIN (TYPED (fftcore_anylength), new) (size_t n, fftcore_kind kind)
{
  if (n == 0 || n > FFTCORE_ANYLENGTH_MAX
      || (kind != FFTCORE_COMPLEX && kind != FFTCORE_REAL)) {
    errno = EINVAL;
    return NULL;
  }

  anylength *self = fftcore_allocate (1, sizeof *self);
  if (!self)
    return NULL;
  self->n = n;
  self->kind = kind;
  if (n > 1 && fftcore_is_power_of_two (n))
    self->plan = fftcore_arena_keep (&self->arena,
        JOIN (TYPED (fftcore_plan), new) (n, kind),
        (void (*) (void *)) JOIN (TYPED (fftcore_plan), free));
  else
    build (self);
  if (!self->arena.failed)
    return self;
  JOIN (TYPED (fftcore_anylength), free) (self);
  errno = ENOMEM;
  return NULL;
}

void
JOIN (TYPED (fftcore_anylength), free) (anylength *self)
{
  if (self)
    fftcore_arena_free (self->arena);
  fftcore_free (self);
}

/* As fftcore_stockham_run (). */
static real *
transform (anylength *self, real *to, const real *from)
{
  if (self->passes.step_count)
    return TYPED (fftcore_stockham_run) (&self->passes, to, from, self->spare);

  real *result = TYPED (fftcore_bluestein_run) (&self->convolution, from);
  return to ? memcpy (to, result, 2 * self->points * sizeof (real)) : result;
}

static void
forward_odd_real (anylength *self, real *data)
{
  real *pairs = self->spare[1];

  for (size_t j = 0; j < self->n; j++) {
    pairs[2 * j] = data[j];
    pairs[2 * j + 1] = 0;
  }
  memcpy (data, transform (self, NULL, pairs), (self->n + 1) * sizeof (real));
  data[1] = 0;
}

/* The signal is real, so it is also the forward transform of the conjugates. */
static void
inverse_odd_real (anylength *self, real *data)
{
  real *pairs = self->spare[1];

  pairs[0] = data[0];
  pairs[1] = 0;
  for (size_t k = 1; 2 * k < self->n; k++) {
    pairs[2 * k] = pairs[2 * (self->n - k)] = data[2 * k];
    pairs[2 * k + 1] = -data[2 * k + 1];
    pairs[2 * (self->n - k) + 1] = data[2 * k + 1];
  }
  pairs = transform (self, NULL, pairs);
  for (size_t j = 0; j < self->n; j++)
    data[j] = pairs[2 * j];
}

static void
run (anylength *self, real *data, bool inverse)
{
  const fftcore_fp_mode mode =
      self->flush_denormals ? fftcore_flush_denormals () : FFTCORE_FLUSH_BITS;

  if (self->kind == FFTCORE_REAL && !self->unpacking) {
    (inverse ? inverse_odd_real : forward_odd_real) (self, data);
  } else if (inverse) {
    if (self->unpacking)
      self->kernel->unpack (
          self->spare[0], data, self->points, self->unpacking, true);
    self->kernel->reflect (
        self->spare[1], self->unpacking ? self->spare[0] : data, self->points);
    transform (self, data, self->spare[1]);
  } else if (self->unpacking) {
    self->kernel->unpack (data, transform (self, NULL, data), self->points,
        self->unpacking, false);
  } else {
    transform (self, data, data);
  }
  fftcore_restore_denormals (mode);
}

void
TYPED (fftcore_anylength_forward) (anylength *self, real *data)
{
  if (self->plan)
    TYPED (fftcore_forward) (self->plan, data);
  else
    run (self, data, false);
}

void
TYPED (fftcore_anylength_inverse) (anylength *self, real *data)
{
  if (self->plan)
    TYPED (fftcore_inverse) (self->plan, data);
  else
    run (self, data, true);
}
