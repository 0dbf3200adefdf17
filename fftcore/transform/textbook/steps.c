/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The reordering and padding steps that the textbook algorithms are made of. */
#include "base/integers.h"

#include <errno.h>
#include <fftcore/textbook.h>

size_t
fftcore_reverse_bits (size_t index, unsigned bits)
{
  size_t reversed = 0;

  for (unsigned bit = 0; bit < bits; bit++) {
    reversed = (reversed << 1) | (index & 1);
    index >>= 1;
  }
  return reversed;
}

bool
fftcore_bit_reverse (double *values, size_t n)
{
  if (!fftcore_is_power_of_two (n)) {
    errno = EINVAL;
    return false;
  }
  for (size_t index = 0; index < n; index++) {
    const size_t partner = fftcore_reverse_bits (index, fftcore_log2 (n));

    /* Each pair comes up twice and must be swapped once. */
    if (index < partner) {
      const double value = values[index];

      values[index] = values[partner];
      values[partner] = value;
    }
  }
  return true;
}

void
fftcore_split_even_odd (double *values, size_t n, double *scratch)
{
  const size_t odds = n / 2, evens = n - odds;

  for (size_t k = 0; k < odds; k++)
    scratch[k] = values[2 * k + 1];
  for (size_t k = 0; k < evens; k++)
    values[k] = values[2 * k];
  for (size_t k = 0; k < odds; k++)
    values[evens + k] = scratch[k];
}

size_t
fftcore_next_power_of_two (size_t n)
{
  size_t power = 1;

  while (power != 0 && power < n)
    power <<= 1;
  return power;
}

size_t
fftcore_zero_pad (double *values, size_t length)
{
  const size_t padded = fftcore_next_power_of_two (length);

  for (size_t k = length; k < padded; k++)
    values[k] = 0;
  return padded;
}
