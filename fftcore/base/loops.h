/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The array arithmetic of the analysis stages. A void pointer is an array of
 * the table's precision. `to` may be the first input. */
#pragma once

#include "base/cpu.h"
#include "base/precision.h"

/* +300 dB leaves a float room for weighting and for a sum over all bins. A
 * correction can take that room, so what it makes is cut off again. */
#define FFTCORE_POWER_LIMIT 1e30

/* How far halve () reads to each side of a sample. */
#define FFTCORE_HALVING_REACH 9
/* The part of the halved rate that it leaves flat and free of aliases. */
#define FFTCORE_HALVING_PASSBAND 0.16

/* The bins that one band sums. Its weights follow those of the band before. */
typedef struct
{
  uint32_t first, count;
} fftcore_band_span;

#define FFTCORE_FILTER_BLOCK 16

/* Where a filter's samples and its taps start. */
typedef struct
{
  uint32_t sample, tap;
} fftcore_filter_place;

typedef struct
{
  void (*add) (void *to, const void *a, const void *b, size_t n);
  void (*multiply) (void *to, const void *a, const void *b, size_t n);
  /* to += a b */
  void (*add_product) (void *to, const void *a, const void *b, size_t n);
  void (*square_root) (void *to, const void *from, size_t n);
  /* Gives 0 for 0. */
  void (*reciprocal) (void *to, const void *from, size_t n);
  /* Cuts power off where power () does. */
  void (*limit) (void *power, size_t n);
  /* Skips NaN in b. */
  void (*maximum) (void *to, const void *a, const void *b, size_t n);
  void (*add_constant) (void *to, const void *from, double shift, size_t n);
  /* (a + shift) b */
  void (*shift_and_multiply) (
      void *to, const void *a, double shift, const void *b, size_t n);
  /* Takes `part` of the sample before from each, and from the first itself. */
  void (*emphasise) (
      void *restrict to, const void *from, double part, size_t n);
  double (*sum) (const void *from, size_t n);
  /* The sum of a b. */
  double (*dot) (const void *a, const void *b, size_t n);
  /* Multiplies by `factor` and adds `shift`, in place, and returns the sum. */
  double (*rescale) (void *values, double factor, double shift, size_t n);
  /* The greatest absolute value. */
  double (*largest) (const void *from, size_t n);

  /* Halves the rate: to[k] is the low-passed signal at from[2 k]. */
  void (*halve) (void *to, const void *from, size_t n);

  /* gain (re^2 + im^2), cut off where later stages could overflow. */
  void (*power) (void *to, const void *pairs, size_t n, double gain);
  void (*phase) (void *to, const void *pairs, size_t n);
  /* Ignores the sign, which only rounding can give to a power. */
  void (*decibels) (void *to, const void *power, size_t n, double floor);
  void (*sum_bands) (void *to, const void *power,
      const fftcore_band_span *spans, const void *weights, size_t n);
  /* A band's weights are padded with zeros to a multiple of this. */
  size_t band_block;
  /* A dot product at each place. `length` is a multiple of
   * FFTCORE_FILTER_BLOCK. */
  void (*filter) (void *to, const void *samples, const void *taps,
      const fftcore_filter_place *places, size_t length, size_t n);
  /* Moves `state` towards `power` by one of the two fractions. */
  void (*smooth) (
      void *state, const void *power, size_t n, double rise, double fall);

  /* Sums are doubles, since one may run over hours of frames. */
  void (*accumulate) (double *sums, const void *from, size_t n);

  /* Writes sums / count and clears the sums. */
  void (*take_mean) (void *to, double *sums, size_t n, double count);
  /* Multiplies rows that lie `row_step` apart by `gains`, and interleaves them.
   */
  void (*interleave) (void *to, const void *rows, size_t row_step,
      size_t channels, const void *gains, size_t n);
} fftcore_loops;

FFTCORE_DISPATCH (fftcore_loops, fftcore_loops_f32)
FFTCORE_DISPATCH (fftcore_loops, fftcore_loops_f64)

static inline const fftcore_loops *
fftcore_loops_for (fftcore_precision precision)
{
  return precision == FFTCORE_DOUBLE ? fftcore_loops_f64 (0)
                                     : fftcore_loops_f32 (0);
}
