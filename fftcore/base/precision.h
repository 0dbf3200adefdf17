/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Arrays whose precision is chosen at run time. */
#pragma once

#include "base/memory.h"

#define FFTCORE_PI 3.14159265358979323846

typedef enum
{
  FFTCORE_SINGLE,
  FFTCORE_DOUBLE
} fftcore_precision;

static inline size_t
fftcore_real_size (fftcore_precision precision)
{
  return precision == FFTCORE_DOUBLE ? sizeof (double) : sizeof (float);
}

/* Converts n reals between precisions, or copies them. */
void fftcore_convert (void *to, fftcore_precision to_precision,
    const void *from, fftcore_precision from_precision, size_t n);

void fftcore_fill (
    void *to, fftcore_precision precision, double value, size_t n);

/* Reverses the order of n items of `size` bytes. */
void fftcore_reverse (void *items, size_t n, size_t size);

static inline void *
fftcore_real_at (const void *array, size_t index, fftcore_precision precision)
{
  return (char *) array + index * fftcore_real_size (precision);
}

static inline double
fftcore_real_get (const void *array, size_t index, fftcore_precision precision)
{
  return precision == FFTCORE_DOUBLE ? ((const double *) array)[index]
                                     : ((const float *) array)[index];
}

static inline void
fftcore_real_set (
    void *array, size_t index, fftcore_precision precision, double value)
{
  if (precision == FFTCORE_DOUBLE)
    ((double *) array)[index] = value;
  else
    ((float *) array)[index] = (float) value;
}
