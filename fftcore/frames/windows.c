/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The formula of each window, and the table of them all. */
#include "frames/windows.h"

#include <fftcore/anylength.h>
#include <math.h>

/* A periodic window is the symmetric one of size + 1 points without its last.
 * Some shapes stop half a sample short of their ends, and so need the size. */
#define SHAPE(name) \
  static double name (double x, __attribute__ ((unused)) double size, \
      __attribute__ ((unused)) double param)

static double
bessel_i0 (double x)
{
  double sum = 1, term = 1;

  for (int k = 1; term > 1e-18 * sum; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

SHAPE (bartlett) { return 1 - fabs (x); }

SHAPE (sine) { return cos (FFTCORE_PI / 2 * x * size / (size + 1)); }

SHAPE (gaussian) { return exp (-0.5 * pow (x / (2 * param), 2)); }

SHAPE (tukey)
{
  const double taper = fmin (param, 1), from_end = 1 - fabs (x);

  return from_end < taper ? 0.5 - 0.5 * cos (FFTCORE_PI * from_end / taper) : 1;
}

SHAPE (welch) { return 1 - x * x; }

SHAPE (bartlett_hann)
{
  return 0.62 - 0.24 * fabs (x) + 0.38 * cos (FFTCORE_PI * x);
}

SHAPE (lanczos) { return x == 0 ? 1 : sin (FFTCORE_PI * x) / (FFTCORE_PI * x); }

SHAPE (cauchy) { return 1 / (1 + pow (param * x, 2)); }

SHAPE (parzen)
{
  const double r = fabs (x) * size / (size + 1);

  return r <= 0.5 ? 1 - 6 * r * r * (1 - r) : 2 * pow (1 - r, 3);
}

SHAPE (poisson) { return exp (-param * fabs (x)); }

SHAPE (bohman)
{
  const double r = fabs (x);

  return (1 - r) * cos (FFTCORE_PI * r) + sin (FFTCORE_PI * r) / FFTCORE_PI;
}

static double
position_of (size_t k, size_t size)
{
  return (2 * (double) k - (double) size) / (double) size;
}

static bool
kaiser (double *window, size_t size, double beta)
{
  const double peak = bessel_i0 (beta);

  for (size_t k = 0; k < size; k++)
    window[k] =
        bessel_i0 (beta * sqrt (1 - pow (position_of (k, size), 2))) / peak;
  return true;
}

/* Defined by its spectrum, the Chebyshev polynomial T_size (x0 cos (pi k / n))
 * at n = size + 1 points. The phase moves the peak to the middle. */
static bool
dolph_chebyshev (double *window, size_t size, double attenuation)
{
  const size_t n = size + 1;
  const double order = (double) size;
  const double x0 = cosh (acosh (pow (10, attenuation / 20)) / order);
  fftcore_anylength_f64 *transform =
      fftcore_anylength_f64_new (n, FFTCORE_COMPLEX);
  double *pairs = fftcore_allocate (2 * n, sizeof (double));
  const bool possible = transform && pairs;

  if (possible) {
    double peak = 0;

    for (size_t k = 0; k < n; k++) {
      const double angle = FFTCORE_PI * (double) k / (double) n;
      const double x = x0 * cos (angle);
      double value = fabs (x) > 1 ? cosh (order * acosh (fabs (x)))
                                  : cos (order * acos (fabs (x)));

      if ((x < 0 && size % 2) != k % 2)
        value = -value;
      pairs[2 * k] = value * cos (angle);
      pairs[2 * k + 1] = -value * sin (angle);
    }
    fftcore_anylength_forward_f64 (transform, pairs);
    for (size_t k = 0; k < n; k++)
      peak = fmax (peak, pairs[2 * k]);
    for (size_t k = 0; k < size; k++)
      window[k] = pairs[2 * k] / peak;
  }
  fftcore_anylength_f64_free (transform);
  fftcore_free (pairs);
  return possible;
}

#define NUTTALL_COSINES \
  { \
    0.3635819, 0.4891775, 0.1365995, 0.0106411 \
  }

const fftcore_window fftcore_windows[] = {
  { "rectangular", "Rectangular (no window)", .cosines = { 1 } },
  [FFTCORE_WINDOW_HANN] = { "hann", "Hann", .cosines = { 0.5, 0.5 } },
  { "hamming", "Hamming", .cosines = { 0.54, 0.46 } },
  { "blackman", "Blackman", .cosines = { 0.42, 0.5, 0.08 } },
  { "blackman-harris", "Blackman-Harris",
      .cosines = { 0.35875, 0.48829, 0.14128, 0.01168 } },
  { "nuttall", "Nuttall", .cosines = NUTTALL_COSINES },
  { "flat-top", "Flat top",
      .cosines = { 0.21557895, 0.41663158, 0.277263158, 0.083578947,
          0.006947368 } },
  { "bartlett", "Bartlett (triangular)", .shape = bartlett },
  { "sine", "Sine", .shape = sine },
  { "kaiser", "Kaiser; window-param is beta (8.6)", .fill = kaiser,
      .default_param = 8.6 },
  { "gaussian", "Gaussian; window-param is sigma over size (0.125)",
      .shape = gaussian, .default_param = 0.125 },
  { "tukey", "Tukey; window-param is the tapered fraction (0.5)",
      .shape = tukey, .default_param = 0.5 },
  { "welch", "Welch (parabolic)", .shape = welch },
  { "blackman-nuttall", "Blackman-Nuttall, the same as nuttall",
      .cosines = NUTTALL_COSINES },
  { "bartlett-hann", "Bartlett-Hann", .shape = bartlett_hann },
  { "lanczos", "Lanczos", .shape = lanczos },
  { "dolph-chebyshev",
      "Dolph-Chebyshev; window-param is side-lobe attenuation in dB (100)",
      .fill = dolph_chebyshev, .default_param = 100 },
  { "cauchy", "Cauchy; window-param is alpha (3)", .shape = cauchy,
      .default_param = 3 },
  { "parzen", "Parzen", .shape = parzen },
  { "poisson", "Poisson (exponential); window-param is alpha (3)",
      .shape = poisson, .default_param = 3 },
  { "bohman", "Bohman", .shape = bohman },
};

const size_t fftcore_window_count =
    sizeof fftcore_windows / sizeof *fftcore_windows;

static double
sum_cosines (const fftcore_window *window, double x)
{
  const size_t terms = sizeof window->cosines / sizeof *window->cosines;
  double sum = window->cosines[0];

  for (size_t k = 1; k < terms && window->cosines[k] != 0; k++)
    sum += window->cosines[k] * cos (FFTCORE_PI * (double) k * x);
  return sum;
}

double *
fftcore_window_build (const fftcore_window *window, size_t size, double param)
{
  double *values = fftcore_allocate (size, sizeof (double));

  if (values && window->fill && !window->fill (values, size, param)) {
    fftcore_free (values);
    return NULL;
  }
  for (size_t k = 0; values && !window->fill && k < size; k++) {
    const double x = position_of (k, size);

    values[k] = window->shape ? window->shape (x, (double) size, param)
                              : sum_cosines (window, x);
  }
  return values;
}

double
fftcore_window_param (const fftcore_framing *framing)
{
  const double fallback = fftcore_windows[framing->window].default_param;

  return fallback != 0 && framing->window_param != 0 ? framing->window_param
                                                     : fallback;
}

double *
fftcore_window_new (const fftcore_framing *framing)
{
  return fftcore_window_build (&fftcore_windows[framing->window], framing->size,
      fftcore_window_param (framing));
}

fftcore_window_gains
fftcore_window_measure (const double *window, size_t size)
{
  double sum = 0, squares = 0;

  for (size_t k = 0; k < size; k++) {
    sum += window[k];
    squares += window[k] * window[k];
  }
  return (fftcore_window_gains){ sum, (double) size * squares / (sum * sum) };
}
