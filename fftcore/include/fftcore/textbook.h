/* The classic radix-2 decimation-in-time FFTs, written to be read.
 * SPDX-License-Identifier: LGPL-2.1-or-later
 *
 * Each replaces n complex values, held in separate arrays re and im, by their
 * forward transform. Swapping the two arrays gives the unscaled inverse.
 * Nothing here allocates. Functions that return bool need n to be a power of
 * two; otherwise they change nothing, set errno to EINVAL and return false.
 */
#ifndef FFTCORE_TEXTBOOK_H
#define FFTCORE_TEXTBOOK_H

#include <fftcore/fftcore.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Bit reversal, then log2 n stages of butterflies. No extra memory. */
FFTCORE_API bool fftcore_textbook_iterative (double *re, double *im, size_t n);

/* The same, with twiddles from fftcore_textbook_fill_table () for this n. */
FFTCORE_API bool fftcore_textbook_table (double *re, double *im, size_t n,
    const double *table_re, const double *table_im);

/* Split, transform each half, merge. scratch holds n/2 values. */
FFTCORE_API bool fftcore_textbook_recursive (
    double *re, double *im, size_t n, double *scratch);

/* Writes exp(-2 pi i k / n) for k < n/2. */
FFTCORE_API bool fftcore_textbook_fill_table (
    double *table_re, double *table_im, size_t n);

/* The lowest `bits` bits of index, in reverse order. */
FFTCORE_API size_t fftcore_reverse_bits (size_t index, unsigned bits);

/* Moves each value to the bit reversal of its index. */
FFTCORE_API bool fftcore_bit_reverse (double *values, size_t n);

/* Moves the values at even indices to the front and those at odd indices
 * behind them, both in order. scratch holds n/2 values. */
FFTCORE_API void fftcore_split_even_odd (
    double *values, size_t n, double *scratch);

/* The smallest power of two that is at least n, or 0 if size_t has none. */
FFTCORE_API size_t fftcore_next_power_of_two (size_t n);

/* Follows `length` values with zeros up to fftcore_next_power_of_two (length),
 * for which the array must have room. Returns that length. */
FFTCORE_API size_t fftcore_zero_pad (double *values, size_t length);

#ifdef __cplusplus
}
#endif

#endif
