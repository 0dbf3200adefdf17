/* Bluestein's algorithm. Since jk = (j^2 + k^2 - (k - j)^2) / 2, a transform of
 * any length n is a convolution with the chirp c[j] = exp(-pi i j^2 / n):
 *     X[k] = c[k] sum_j (x[j] c[j]) conj c[k - j],
 * which two power-of-two transforms of at least 2 n - 1 points carry out. */
#include "base/denormals.h"
#include "base/memory.h"
#include "transform/plan.h"
#include "transform/roots.h"

#include <errno.h>
#include <fftcore/anylength.h>
#include <fftcore/textbook.h>
#include <string.h>

#define MARGIN ((size_t) 2 * FULL_WIDTH)

typedef struct TYPED (fftcore_anylength)
{
  size_t n;
  fftcore_kind kind;
  /* Complex points: an even number of reals is taken as half as many. */
  size_t points;
  /* The length of the convolution, or 0 if the plan itself has length n. */
  size_t padded;
  fft_plan *plan;
  const transform_kernel *kernel;
  /* All lie in `memory`, with a margin around each. */
  real *memory, *chirp, *filter, *unpacking, *staging, *workspace;
} anylength;

static bool
build_tables (anylength *self)
{
  const size_t points = self->points, padded = self->padded;
  fftcore_roots roots;

  const size_t short_step = fftcore_round_up (2 * points + 2, MARGIN) + MARGIN;
  const size_t long_step = fftcore_round_up (2 * padded, MARGIN) + MARGIN;

  self->memory =
      fftcore_allocate (MARGIN + 3 * short_step + 2 * long_step, sizeof (real));
  if (!self->memory || !fftcore_roots_init (&roots, 2 * points))
    return false;
  self->chirp = self->memory + MARGIN;
  self->unpacking = self->chirp + short_step;
  self->staging = self->unpacking + short_step;
  self->filter = self->staging + short_step;
  self->workspace = self->filter + long_step;

  for (size_t j = 0; j < points; j++) {
    const fftcore_root c =
        fftcore_roots_get (&roots, (size_t) ((uint64_t) j * j % (2 * points)));
    const size_t mirrored = (padded - j) % padded;

    self->chirp[2 * j] = (real) c.re;
    self->chirp[2 * j + 1] = (real) c.im;
    self->filter[2 * j] = self->filter[2 * mirrored] = (real) (c.re / padded);
    self->filter[2 * j + 1] = self->filter[2 * mirrored + 1] =
        (real) (-c.im / padded);
  }
  TYPED (fftcore_forward) (self->plan, self->filter);

  for (size_t k = 0; k < points; k++) {
    const fftcore_root u = fftcore_roots_unpacking (&roots, k);

    self->unpacking[2 * k] = (real) u.re;
    self->unpacking[2 * k + 1] = (real) u.im;
  }
  fftcore_roots_clear (&roots);
  return true;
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
  if (n > 1 && fftcore_is_power_of_two (n)) {
    self->plan = JOIN (TYPED (fftcore_plan), new) (n, kind);
  } else {
    self->points = kind == FFTCORE_REAL && n % 2 == 0 ? n / 2 : n;
    self->padded = fftcore_next_power_of_two (2 * self->points - 1);
    self->kernel = TYPED (fftcore_kernel_for) (self->padded);
    self->plan =
        JOIN (TYPED (fftcore_plan), new) (self->padded, FFTCORE_COMPLEX);
  }
  if (!self->plan || (self->padded && !build_tables (self))) {
    JOIN (TYPED (fftcore_anylength), free) (self);
    errno = ENOMEM;
    return NULL;
  }
  return self;
}

void
JOIN (TYPED (fftcore_anylength), free) (anylength *self)
{
  if (!self)
    return;
  JOIN (TYPED (fftcore_plan), free) (self->plan);
  fftcore_free (self->memory);
  fftcore_free (self);
}

/* From the staging array to the workspace. */
static void
convolve (anylength *self)
{
  real *work = self->workspace;

  self->kernel->multiply (work, self->staging, self->chirp, self->points);
  memset (work + 2 * self->points, 0,
      2 * (self->padded - self->points) * sizeof (real));
  TYPED (fftcore_forward) (self->plan, work);
  self->kernel->multiply (work, work, self->filter, self->padded);
  TYPED (fftcore_inverse) (self->plan, work);
  self->kernel->multiply (work, work, self->chirp, self->points);
}

static void
transform_even_real (anylength *self, real *data)
{
  const real *z = self->workspace;

  memcpy (self->staging, data, self->n * sizeof (real));
  convolve (self);
  self->kernel->unpack_any (self->staging, z, self->unpacking, self->points);
  memcpy (data, self->staging, self->n * sizeof (real));
  data[0] = z[0] + z[1];
  data[self->n] = z[0] - z[1];
  data[1] = data[self->n + 1] = 0;
}

static void
transform_odd_real (anylength *self, real *data)
{
  for (size_t j = 0; j < self->n; j++)
    self->staging[2 * j] = data[j];
  convolve (self);
  memcpy (data, self->workspace, (self->n + 1) * sizeof (real));
}

void
TYPED (fftcore_anylength_forward) (anylength *self, real *data)
{
  if (!self->padded) {
    TYPED (fftcore_forward) (self->plan, data);
    return;
  }

  const fftcore_fp_mode mode = fftcore_flush_denormals ();
  if (self->kind == FFTCORE_COMPLEX) {
    memcpy (self->staging, data, 2 * self->n * sizeof (real));
    convolve (self);
    memcpy (data, self->workspace, 2 * self->n * sizeof (real));
  } else {
    (self->n % 2 ? transform_odd_real : transform_even_real) (self, data);
  }
  fftcore_restore_denormals (mode);
}
