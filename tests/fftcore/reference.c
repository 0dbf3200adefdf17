/* Slow transforms in long double, to compare with. */
#include "reference.h"

#include "check.h"

#include <stdlib.h>

#define MOST_PARTS 43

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
  size_t parts = 2;

  while (parts <= MOST_PARTS && n % parts)
    parts++;
  if (parts > MOST_PARTS || (step == 1 ? n <= 512 : n <= 4)) {
    for (size_t k = 0; k < n; k++) {
      exact sum = 0;

      for (size_t j = 0, turn = 0; j < n; j++, turn += turn + k < n ? k : k - n)
        sum += x[j] * roots[turn * step];
      bins[k * step] = sum;
    }
    return;
  }

  const size_t length = n / parts;
  for (size_t j = 0; j < length; j++) {
    exact sums[MOST_PARTS];

    for (size_t k = 0; k < parts; k++) {
      sums[k] = x[j];
      for (size_t part = 1; part < parts; part++)
        sums[k] +=
            x[j + part * length] * roots[part * k % parts * length * step];
    }
    for (size_t k = 0; k < parts; k++)
      x[j + k * length] = sums[k] * roots[j * k * step];
  }
  for (size_t k = 0; k < parts; k++)
    transform (x + k * length, length, bins + k * step, roots, parts * step);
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
