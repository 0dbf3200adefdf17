/* Slow transforms in long double, to compare with. */
#include "reference.h"

#include "check.h"

#include <stdlib.h>

exact *
random_signal (size_t n, fftcore_kind kind)
{
  exact *signal = allocate (n, sizeof *signal);

  for (size_t k = 0; k < n; k++) {
    signal[k] = random_sample ();
    if (kind == FFTCORE_COMPLEX)
      signal[k] += I * random_sample ();
  }
  return signal;
}

exact
exact_root (size_t k, size_t n)
{
  const long double angle =
      -2 * acosl (-1) * (long double) (k % n) / (long double) n;

  return cosl (angle) + I * sinl (angle);
}

/* Destroys x. Bin k goes to bins[k step], and roots[k step] is the k-th root.
 */
static void
transform (exact *x, size_t n, exact *bins, const exact *roots, size_t step)
{
  const size_t half = n / 2;

  if (n % 2 || (step == 1 ? n <= 512 : n <= 4)) {
    for (size_t k = 0; k < n; k++)
      for (size_t j = 0; j < n; j++)
        bins[k * step] += x[j] * roots[j * k % n * step];
    return;
  }
  for (size_t j = 0; j < half; j++) {
    const exact difference = x[j] - x[j + half];

    x[j] += x[j + half];
    x[j + half] = difference * roots[j * step];
  }
  transform (x, half, bins, roots, 2 * step);
  transform (x + half, half, bins + step, roots, 2 * step);
}

exact *
reference_transform (const exact *signal, size_t n)
{
  exact *bins = allocate (n, sizeof *bins);
  exact *work = allocate (2 * n, sizeof *work), *roots = work + n;

  for (size_t k = 0; k < n; k++) {
    work[k] = signal[k];
    roots[k] = exact_root (k, n);
  }
  transform (work, n, bins, roots, 1);
  free (work);
  return bins;
}

double
relative_rms_error (const exact *actual, const exact *expected, size_t n)
{
  long double error = 0, energy = 0;

  for (size_t k = 0; k < n; k++) {
    const exact difference = actual[k] - expected[k];

    error += creall (difference * conjl (difference));
    energy += creall (expected[k] * conjl (expected[k]));
  }
  return (double) sqrtl (error / energy);
}

void
pack (void *to, int precision, fftcore_kind kind, const exact *from, size_t n)
{
  const size_t parts = kind == FFTCORE_REAL ? 1 : 2;

  for (size_t k = 0; k < n * parts; k++) {
    const long double value =
        k % parts ? cimagl (from[k / parts]) : creall (from[k / parts]);

    if (precision == 32)
      ((float *) to)[k] = (float) value;
    else
      ((double *) to)[k] = (double) value;
  }
}

void
unpack (exact *to, const void *from, int precision, fftcore_kind kind, size_t n)
{
  const size_t parts = kind == FFTCORE_REAL ? 1 : 2;

  for (size_t k = 0; k < n * parts; k++) {
    const double value = precision == 32 ? ((const float *) from)[k]
                                         : ((const double *) from)[k];

    if (k % parts)
      to[k / parts] += I * value;
    else
      to[k / parts] = value;
  }
}
