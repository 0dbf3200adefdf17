/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the two tables of roots of unity. */
#include "transform/tables/roots.h"

#include "base/memory.h"

#include <math.h>

#define HALF_PI 1.57079632679489661923132169163975144L

/* Whole quarter turns are taken out first, which makes them exact. */
static fftcore_root
root_of_unity (size_t k, size_t n)
{
  const long double angle =
      HALF_PI * (long double) (4 * k % n) / (long double) n;
  fftcore_root root = { cosl (angle), -sinl (angle) };

  for (size_t quarters = 4 * k / n; quarters > 0; quarters--)
    root = (fftcore_root){ root.im, -root.re };
  return root;
}

bool
fftcore_roots_init (fftcore_roots *roots, size_t n)
{
  const unsigned fine_bits = fftcore_log2 (n) / 2;
  const size_t fine_count = (size_t) 1 << fine_bits;
  const size_t coarse_count = (n >> fine_bits) + 1;

  roots->n = n;
  roots->fine_bits = fine_bits;
  roots->fine =
      fftcore_allocate (fine_count + coarse_count, sizeof (fftcore_root));
  if (!roots->fine)
    return false;
  roots->coarse = roots->fine + fine_count;
  for (size_t k = 0; k < fine_count; k++)
    roots->fine[k] = root_of_unity (k, n);
  for (size_t k = 0; k < coarse_count; k++)
    roots->coarse[k] = root_of_unity (k << fine_bits, n);
  return true;
}

void
fftcore_roots_clear (fftcore_roots *roots)
{
  fftcore_free (roots->fine);
}
