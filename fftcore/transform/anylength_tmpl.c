/* Bluestein's algorithm. Since jk = (j^2 + k^2 - (k - j)^2) / 2, a transform of
 * any length n is a convolution with the chirp c[j] = exp(-pi i j^2 / n):
 *     X[k] = c[k] sum_j (x[j] c[j]) conj c[k - j],
 * which two power-of-two transforms of at least 2 n - 1 points carry out. */
#include "transform/common.h"
#include "transform/denormals.h"
#include "transform/plan.h"
#include "transform/roots.h"

#include <errno.h>
#include <fftcore/anylength.h>
#include <fftcore/textbook.h>
#include <stdlib.h>
#include <string.h>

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
  real *chirp, *filter, *unpacking, *workspace;
} anylength;

static bool
build_tables (anylength *self)
{
  const size_t points = self->points, padded = self->padded;
  fftcore_roots roots;

  self->chirp = fftcore_allocate (2 * points, sizeof (real));
  self->unpacking = fftcore_allocate (points + 2, sizeof (real));
  self->filter = fftcore_allocate (2 * padded, sizeof (real));
  self->workspace = fftcore_allocate (2 * padded, sizeof (real));
  if (!self->chirp || !self->unpacking || !self->filter || !self->workspace
      || !fftcore_roots_init (&roots, 2 * points))
    return false;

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

  for (size_t k = 0; 2 * k <= points; k++) {
    const fftcore_root w = fftcore_roots_get (&roots, k);

    self->unpacking[2 * k] = (real) ((1 + w.im) / 2);
    self->unpacking[2 * k + 1] = (real) (-w.re / 2);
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
  free (self->chirp);
  free (self->filter);
  free (self->unpacking);
  free (self->workspace);
  free (self);
}

/* Leaves the complex transform of `from` at the start of the workspace. */
static void
convolve (anylength *self, const real *from)
{
  real *work = self->workspace;

  self->kernel->multiply (work, from, self->chirp, self->points);
  memset (work + 2 * self->points, 0,
      2 * (self->padded - self->points) * sizeof (real));
  TYPED (fftcore_forward) (self->plan, work);
  self->kernel->multiply (work, work, self->filter, self->padded);
  TYPED (fftcore_inverse) (self->plan, work);
  self->kernel->multiply (work, work, self->chirp, self->points);
}

/* The formula of pass_real () in kernel_tmpl.c, for any number of points. */
static void
unpack_real (real *restrict to, const real *restrict z, const real *restrict u,
    size_t points)
{
  to[0] = z[0] + z[1];
  to[2 * points] = z[0] - z[1];
  to[1] = to[2 * points + 1] = 0;
  for (size_t low = 2, high = 2 * points - 2; low <= high;
       low += 2, high -= 2) {
    const real re = z[low] - z[high], im = z[low + 1] + z[high + 1];
    const real shift_re = re * u[low] - im * u[low + 1];
    const real shift_im = re * u[low + 1] + im * u[low];

    to[low] = z[high] + shift_re;
    to[low + 1] = shift_im - z[high + 1];
    to[high] = z[low] - shift_re;
    to[high + 1] = shift_im - z[low + 1];
  }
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
    convolve (self, data);
    memcpy (data, self->workspace, 2 * self->n * sizeof (real));
  } else if (self->n % 2 == 0) {
    convolve (self, data);
    unpack_real (data, self->workspace, self->unpacking, self->points);
  } else {
    for (size_t j = 0; j < self->n; j++) {
      self->workspace[2 * j] = data[j];
      self->workspace[2 * j + 1] = 0;
    }
    convolve (self, self->workspace);
    memcpy (data, self->workspace, (self->n + 1) * sizeof (real));
  }
  fftcore_restore_denormals (mode);
}
