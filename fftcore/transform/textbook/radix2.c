/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Three ways to the same radix-2 FFT. docs/algorithms.md follows them on n = 8.
 *
 * With E and O the transforms of the even and the odd samples, and the twiddle
 * w = exp(-2 pi i k / n):  X[k] = E[k] + w O[k],  X[k + n/2] = E[k] - w O[k].
 */
#include "base/precision.h"

#include <errno.h>
#include <fftcore/textbook.h>
#include <math.h>

typedef struct
{
  double re, im;
} twiddle;

/* From the index each time: adding up an angle step drifts. */
static twiddle
twiddle_at (size_t k, size_t n)
{
  const double angle = -2 * FFTCORE_PI * (double) k / (double) n;

  return (twiddle){ cos (angle), sin (angle) };
}

static void
butterfly (double *re, double *im, size_t even, size_t odd, twiddle w)
{
  const double turned_re = w.re * re[odd] - w.im * im[odd];
  const double turned_im = w.re * im[odd] + w.im * re[odd];

  re[odd] = re[even] - turned_re;
  im[odd] = im[even] - turned_im;
  re[even] += turned_re;
  im[even] += turned_im;
}

static bool
check_length (size_t n)
{
  if (fftcore_is_power_of_two (n))
    return true;
  errno = EINVAL;
  return false;
}

bool
fftcore_textbook_iterative (double *re, double *im, size_t n)
{
  if (!fftcore_bit_reverse (re, n) || !fftcore_bit_reverse (im, n))
    return false;
  for (size_t half = 1; half < n; half *= 2) {
    for (size_t k = 0; k < half; k++) {
      const twiddle w = twiddle_at (k, 2 * half);

      for (size_t even = k; even < n; even += 2 * half)
        butterfly (re, im, even, even + half, w);
    }
  }
  return true;
}

bool
fftcore_textbook_fill_table (double *table_re, double *table_im, size_t n)
{
  if (!check_length (n))
    return false;
  for (size_t k = 0; k < n / 2; k++) {
    const twiddle w = twiddle_at (k, n);

    table_re[k] = w.re;
    table_im[k] = w.im;
  }
  return true;
}

bool
fftcore_textbook_table (double *re, double *im, size_t n,
    const double *table_re, const double *table_im)
{
  if (!fftcore_bit_reverse (re, n) || !fftcore_bit_reverse (im, n))
    return false;
  for (size_t half = 1; half < n; half *= 2) {
    const size_t stride = n / (2 * half);

    for (size_t start = 0; start < n; start += 2 * half) {
      for (size_t k = 0; k < half; k++) {
        const twiddle w = { table_re[k * stride], table_im[k * stride] };

        butterfly (re, im, start + k, start + k + half, w);
      }
    }
  }
  return true;
}

bool
fftcore_textbook_recursive (double *re, double *im, size_t n, double *scratch)
{
  const size_t half = n / 2;

  if (!check_length (n))
    return false;
  if (n == 1)
    return true;

  fftcore_split_even_odd (re, n, scratch);
  fftcore_split_even_odd (im, n, scratch);
  fftcore_textbook_recursive (re, im, half, scratch);
  fftcore_textbook_recursive (re + half, im + half, half, scratch);
  for (size_t k = 0; k < half; k++)
    butterfly (re, im, k, k + half, twiddle_at (k, n));
  return true;
}
