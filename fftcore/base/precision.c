/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts and reverses arrays of either precision. */
#include "base/precision.h"

#include "base/memory.h"

#include <string.h>

void
fftcore_convert (void *to, fftcore_precision to_precision, const void *from,
    fftcore_precision from_precision, size_t n)
{
  if (to_precision == from_precision) {
    memcpy (to, from, n * fftcore_real_size (to_precision));
    return;
  }
  for (size_t k = 0; k < n; k++)
    fftcore_real_set (
        to, k, to_precision, fftcore_real_get (from, k, from_precision));
}

void
fftcore_fill (void *to, fftcore_precision precision, double value, size_t n)
{
  for (size_t k = 0; k < n; k++)
    fftcore_real_set (to, k, precision, value);
}

void
fftcore_reverse (void *items, size_t n, size_t size)
{
  for (size_t k = 0; k < n / 2; k++) {
    char *low = (char *) items + k * size,
         *high = (char *) items + (n - 1 - k) * size;

    for (size_t byte = 0; byte < size; byte++) {
      const char value = low[byte];

      low[byte] = high[byte];
      high[byte] = value;
    }
  }
}
