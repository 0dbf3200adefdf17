/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The array loops, in plain C that the compiler vectorises. */
#include "base/loops.h"

#include "base/logarithm.h"

#include FFTCORE_VECTOR_HEADER
#include <tgmath.h>

#define POWER_LIMIT ((real) FFTCORE_POWER_LIMIT)

/* Sums that run side by side, in the same order on every instruction set. */
#define SUM_PARTS 64

#define HALVING_PAIRS ((FFTCORE_HALVING_REACH + 1) / 2)
#define HALVING_BLOCK 512

/* Iterations are independent even where the output is one of the inputs. */
#define FOR_EACH(k, n) _Pragma ("omp simd") for (size_t k = 0; k < (n); k++)

#define AT(array, k) (((real *) (array))[k])

static void
add (void *to, const void *a, const void *b, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) = AT (a, k) + AT (b, k);
}

static void
multiply (void *to, const void *a, const void *b, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) = AT (a, k) * AT (b, k);
}

static void
add_product (void *to, const void *a, const void *b, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) += AT (a, k) * AT (b, k);
}

static void
square_root (void *to, const void *from, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) = sqrt (AT (from, k));
}

static void
reciprocal (void *to, const void *from, size_t n)
{
  FOR_EACH (k, n) {
    const real value = AT (from, k), inverse = 1 / value;

    AT (to, k) = value != 0 ? inverse : 0;
  }
}

static void
limit (void *powers, size_t n)
{
  FOR_EACH (k, n)
    AT (powers, k) =
        AT (powers, k) < POWER_LIMIT ? AT (powers, k) : POWER_LIMIT;
}

static void
maximum (void *to, const void *a, const void *b, size_t n)
{
  FOR_EACH (k, n) {
    const real old = AT (a, k), value = AT (b, k);

    AT (to, k) = value > old ? value : old;
  }
}

static void
add_constant (void *to, const void *from, double shift, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) = AT (from, k) + (real) shift;
}

static void
shift_and_multiply (
    void *to, const void *a, double shift, const void *b, size_t n)
{
  FOR_EACH (k, n)
    AT (to, k) = (AT (a, k) + (real) shift) * AT (b, k);
}

static void
emphasise (void *restrict to, const void *from, double part, size_t n)
{
  AT (to, 0) = AT (from, 0) - (real) part * AT (from, 0);
  FOR_EACH (k, n - 1)
    AT (to, k + 1) = AT (from, k + 1) - (real) part * AT (from, k);
}

/* Short partial sums keep the rounding of a float small. */
static double
sum (const void *from, size_t n)
{
  double total = 0;
  size_t done = 0;

  while (done + SUM_PARTS <= n) {
    const size_t end = fftcore_min (n, done + SUM_PARTS * SUM_PARTS);
    real parts[SUM_PARTS] = { 0 };

    for (; done + SUM_PARTS <= end; done += SUM_PARTS)
      FOR_EACH (k, SUM_PARTS)
        parts[k] += AT (from, done + k);
    UNROLL
    for (size_t half = SUM_PARTS / 2; half > 0; half /= 2)
      FOR_EACH (k, half)
        parts[k] += parts[k + half];
    total += parts[0];
  }
  for (; done < n; done++)
    total += AT (from, done);
  return total;
}

static double
dot (const void *a, const void *b, size_t n)
{
  real total = 0;

#pragma omp simd reduction(+ : total)
  for (size_t k = 0; k < n; k++)
    total += AT (a, k) * AT (b, k);
  return total;
}

static double
rescale (void *values, double factor, double shift, size_t n)
{
  real total = 0;

#pragma omp simd reduction(+ : total)
  for (size_t k = 0; k < n; k++) {
    AT (values, k) = AT (values, k) * (real) factor + (real) shift;
    total += AT (values, k);
  }
  return total;
}

/* Positive floats sort like their bits, and integers may be reordered. */
static double
largest (const void *from, size_t n)
{
  real_view most = { 0 };

  for (size_t k = 0; k < n; k++) {
    const real_view value = { fabs (AT (from, k)) };

    most.bits = value.bits > most.bits ? value.bits : most.bits;
  }
  return most.value;
}

/* An equiripple half-band filter, 130 dB down. Its even taps are zero but for
 * the centre, so the odd samples are gathered first. */
static void
halve (void *to, const void *from, size_t n)
{
  static const real taps[HALVING_PAIRS] = { 0.304896744379, -0.0715947513834,
    0.0205788725163, -0.00435583252579, 0.000475120451766 };
  real odd[HALVING_BLOCK + FFTCORE_HALVING_REACH];

  for (size_t done = 0; done < n; done += HALVING_BLOCK) {
    const size_t count = fftcore_min (n - done, HALVING_BLOCK);
    const real *even = &AT (from, 2 * done),
               *first_odd = even - FFTCORE_HALVING_REACH;

    FOR_EACH (k, count + FFTCORE_HALVING_REACH)
      odd[k] = first_odd[2 * k];
    FOR_EACH (k, count) {
      real value = even[2 * k] / 2;

      UNROLL
      for (size_t tap = 0; tap < HALVING_PAIRS; tap++)
        value += taps[tap]
            * (odd[k + HALVING_PAIRS - 1 - tap] + odd[k + HALVING_PAIRS + tap]);
      AT (to, done + k) = value;
    }
  }
}

static void
power (void *to, const void *pairs, size_t n, double gain)
{
  FOR_EACH (k, n) {
    const real re = AT (pairs, 2 * k), im = AT (pairs, 2 * k + 1);
    const real value = (re * re + im * im) * (real) gain;

    AT (to, k) = value < POWER_LIMIT ? value : POWER_LIMIT;
  }
}

static void
phase (void *to, const void *pairs, size_t n)
{
  /* Adding zero turns -0 into 0, so that silence has no phase of pi. */
  for (size_t k = 0; k < n; k++)
    AT (to, k) = atan2 (AT (pairs, 2 * k + 1) + 0, AT (pairs, 2 * k) + 0);
}

/* The logarithm of zero is this or lower, so any floor above it holds silence
 * too. */
#define SILENT_LEVEL (-380)
#define DECIBELS_PER_LOG 4.34294481903251827651
#define LOG_BLOCK (2 * VEC_REALS)

typedef struct
{
  real ratios[LOG_BLOCK], exponents[LOG_BLOCK];
} log_block;

INLINE void
begin_decibels (log_block *block, const real *powers)
{
  FOR_EACH (k, LOG_BLOCK) {
    const log_argument x = log_reduce (fabs (powers[k]));

    block->ratios[k] = x.ratio;
    block->exponents[k] = x.exponent;
  }
}

INLINE void
finish_decibels (real *to, const log_block *block, real least)
{
  FOR_EACH (k, LOG_BLOCK) {
    const real level =
        log_finish ((log_argument){ block->ratios[k], block->exponents[k] },
            DECIBELS_PER_LOG);

    to[k] = level > least ? level : least;
  }
}

/* Each block is finished a turn after it is begun. Otherwise the CPU's queue
 * fills with work that waits for the divisions. */
INLINE void
staggered_decibels (real *to, const real *powers, size_t n, real least)
{
  log_block block;

  begin_decibels (&block, powers);
  for (size_t next = LOG_BLOCK; next < n; next += LOG_BLOCK) {
    finish_decibels (to + next - LOG_BLOCK, &block, least);
    begin_decibels (&block, powers + next);
  }
  finish_decibels (to + n - LOG_BLOCK, &block, least);
}

static void
decibels (void *to, const void *powers, size_t n, double floor_level)
{
  const size_t blocked = floor_level > SILENT_LEVEL ? n - n % LOG_BLOCK : 0;
  const real least = (real) floor_level;

  if (blocked > 0)
    staggered_decibels (to, powers, blocked, least);
  FOR_EACH (k, n - blocked) {
    const real value = fabs (AT (powers, blocked + k)),
               level = logarithm (value, DECIBELS_PER_LOG);

    AT (to, blocked + k) = ((value > 0) & (level > least)) ? level : least;
  }
}

/* A vec of partial sums. Most bands are a single one. */
INLINE vec
weigh_band (const real *powers, fftcore_band_span span, const real **weights)
{
  const real *bins = powers + span.first, *weight = *weights;
  vec sums = vec_mul (vec_load (bins), vec_load (weight));

  for (size_t k = VEC_REALS; __builtin_expect (k < span.count, 0);
       k += VEC_REALS)
    sums = vec_add (sums, vec_mul (vec_load (bins + k), vec_load (weight + k)));
  *weights += span.count;
  return sums;
}

/* Transposing a square of partial sums adds up as many totals at once. */
INLINE void
store_totals (real *to, vec *sums)
{
  real pairs[VEC_REALS];

  vec_transpose (sums);
  UNROLL
  for (size_t half = VEC_LANES / 2; half > 0; half /= 2) {
    UNROLL
    for (size_t k = 0; k < half; k++)
      sums[k] = vec_add (sums[k], sums[k + half]);
  }
  vec_store (pairs, vec_add (sums[0], vec_swap (sums[0])));
  UNROLL
  for (size_t k = 0; k < VEC_LANES; k++)
    to[k] = pairs[2 * k];
}

static void
sum_bands (void *to, const void *powers, const fftcore_band_span *spans,
    const void *weights, size_t n)
{
  const real *weight = weights;
  size_t first = 0;

  for (; first + VEC_LANES <= n; first += VEC_LANES) {
    vec sums[VEC_LANES];

    UNROLL
    for (size_t k = 0; k < VEC_LANES; k++)
      sums[k] = weigh_band (powers, spans[first + k], &weight);
    store_totals (&AT (to, first), sums);
  }
  for (; first < n; first++) {
    real parts[VEC_REALS], total = 0;

    vec_store (parts, weigh_band (powers, spans[first], &weight));
    for (size_t k = 0; k < VEC_REALS; k++)
      total += parts[k];
    AT (to, first) = total;
  }
}

static void
filter (void *to, const void *samples, const void *taps,
    const fftcore_filter_place *places, size_t length, size_t n)
{
  size_t first = 0;

  for (; first + VEC_LANES <= n; first += VEC_LANES) {
    const fftcore_filter_place *at = places + first;
    vec sums[VEC_LANES];

    UNROLL
    for (size_t k = 0; k < VEC_LANES; k++)
      sums[k] = vec_splat (0);
    for (size_t j = 0; j < length; j += VEC_REALS) {
      UNROLL
      for (size_t k = 0; k < VEC_LANES; k++)
        sums[k] = vec_add (sums[k],
            vec_mul (vec_load (&AT (samples, at[k].sample + j)),
                vec_load (&AT (taps, at[k].tap + j))));
    }
    store_totals (&AT (to, first), sums);
  }
  for (; first < n; first++)
    AT (to, first) = (real) dot (&AT (samples, places[first].sample),
        &AT (taps, places[first].tap), length);
}

static void
smooth (void *state, const void *powers, size_t n, double rise, double fall)
{
  FOR_EACH (k, n) {
    const real old = AT (state, k), value = AT (powers, k);
    const real share = value > old ? (real) rise : (real) fall;

    /* Not old + share (value - old), which loses a small value to rounding. */
    AT (state, k) = (old - share * old) + share * value;
  }
}

static void
accumulate (double *sums, const void *from, size_t n)
{
  FOR_EACH (k, n)
    sums[k] += AT (from, k);
}

static void
take_mean (void *to, double *sums, size_t n, double count)
{
  const double share = 1 / count;

  FOR_EACH (k, n) {
    AT (to, k) = (real) (sums[k] * share);
    sums[k] = 0;
  }
}

INLINE void
interleave_rows (real *restrict to, const real *rows, size_t row_step,
    size_t channels, const real *gains, size_t n)
{
  for (size_t k = 0; k < n; k++)
    for (size_t channel = 0; channel < channels; channel++)
      to[k * channels + channel] = rows[channel * row_step + k] * gains[k];
}

/* It vectorises only with a constant number of channels. */
static void
interleave (void *to, const void *rows, size_t row_step, size_t channels,
    const void *gains, size_t n)
{
  if (channels == 1)
    interleave_rows (to, rows, row_step, 1, gains, n);
  else if (channels == 2)
    interleave_rows (to, rows, row_step, 2, gains, n);
  else
    interleave_rows (to, rows, row_step, channels, gains, n);
}

const fftcore_loops VARIANT (fftcore_loops) = {
  .add = add,
  .multiply = multiply,
  .add_product = add_product,
  .square_root = square_root,
  .reciprocal = reciprocal,
  .limit = limit,
  .maximum = maximum,
  .add_constant = add_constant,
  .shift_and_multiply = shift_and_multiply,
  .emphasise = emphasise,
  .sum = sum,
  .dot = dot,
  .rescale = rescale,
  .largest = largest,
  .halve = halve,
  .power = power,
  .phase = phase,
  .decibels = decibels,
  .sum_bands = sum_bands,
  .filter = filter,
  .band_block = VEC_REALS,
  .smooth = smooth,
  .accumulate = accumulate,
  .take_mean = take_mean,
  .interleave = interleave,
};
