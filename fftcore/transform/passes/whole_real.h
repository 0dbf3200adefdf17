/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A short forward transform of reals in two passes, with nothing to unpack.
 *
 * The first pass is a real transform of `width` samples that lie `rows` apart.
 * Its bins c = 1 to width / 2 are the columns of the second, whose row d has
 * X[c + width d]. The rows past the middle are the mirror images of the columns
 * that were left out. Column 0 is real, and has a transform of its own. */
#pragma once

#include "transform/passes/real_ends.h"
#include "transform/passes/whole.h"
#include "transform/vector/real_butterflies.h"

/* By log2 of the length. The rows must fill a vec. At 4096, only floats fit the
 * stack, and the widest vectors do better with packed reals. */
#if VEC_LANES == 8
#define REAL_WIDTHS [8] = 16, 32, 64, 64
#else
#define REAL_WIDTHS \
  [6] = 8, 16, 32, 32, 64, 64, FFTCORE_PRECISION == 32 ? 64 : 0
#endif

/* Twiddles the columns from `first`, and turns each real of a vec into a row.
 */
INLINE void
turn_real_block (
    VALUE *to, const vec *v, const real *twiddles, int width, int first)
{
  vec parts[2 * LANES], halves[2][LANES];

  rejoin_decoded (width);
  UNROLL
  for (int k = 0; k < LANES; k++) {
    const int c = first + k;
    const split w = split_load_table (twiddles + (c - 1) * 2 * VEC_REALS),
                bin = 2 * c == width
        ? (split){ v[c] * w.re, v[c] * w.im }
        : split_multiply_lanes (get_bin (v, width, c), w, false);

    parts[SPLIT ? k : 2 * k] = bin.re;
    parts[SPLIT ? k + LANES : 2 * k + 1] = bin.im;
  }
  UNROLL
  for (int k = 0; k < LANES; k++) {
    halves[0][k] = vec_zip (parts[2 * k], parts[2 * k + 1], 0);
    halves[1][k] = vec_zip (parts[2 * k], parts[2 * k + 1], 1);
  }
  UNROLL
  for (int half = 0; half < 2; half++) {
    vec *squares = halves[half];

    vec_transpose (squares);
#if SPLIT
    vec_transpose (squares + VEC_LANES);
    UNROLL
    for (int k = 0; k < VEC_LANES; k++)
      to[ZIPPED (k, half)] = (split){ squares[k], squares[k + VEC_LANES] };
#else
    UNROLL
    for (int k = 0; k < VEC_LANES; k++)
      to[ZIPPED (k, half)] = squares[k];
#endif
  }
}

/* The join that completes the block of columns from `first`. */
INLINE int
last_join_of (int first, int width)
{
  int last = 0;

  UNROLL
  for (int c = first; c < first + LANES; c++)
    last = real_join_of (c, width) > last ? real_join_of (c, width) : last;
  return last;
}

INLINE void
transform_real_tile (VALUE *to, real *sums, real_ends ends, int row,
    const real *twiddles, int width, int rows)
{
  const int joins = real_join_count (width), blocks = width / 2 / LANES;
  vec v[MAX_RADIX];

  UNROLL
  for (int place = 0; place < width; place++) {
    v[place] = load_samples (
        ends, (size_t) row + (size_t) (sample_at (place, width) * rows));
    real_gather (v, place, width);
  }
  UNROLL
  for (int k = 0; k < joins; k++) {
    real_join (v, width, k);
    rejoin_decoded (width);
    if (k == 0)
      vec_store (sums, v[0]);
    UNROLL
    for (int block = 0; block < blocks; block++)
      if (last_join_of (1 + block * LANES, width) == k)
        turn_real_block (
            to + block * rows, v, twiddles, width, 1 + block * LANES);
  }
}

/* Column 0. Only the first real of each vec is used. */
INLINE void
transform_sums (real_ends ends, const real *sums, int width, int rows)
{
  const int joins = real_join_count (rows);
  vec v[MAX_RADIX];

  UNROLL
  for (int place = 0; place < rows; place++) {
    v[place] = vec_splat (sums[sample_at (place, rows)]);
    real_gather (v, place, rows);
  }
  UNROLL
  for (int k = 0; k < joins; k++)
    real_join (v, rows, k);
  UNROLL
  for (int row = 0; row <= rows / 2; row++)
    store_bin (
        ends, row * width, v[row][0], row % (rows / 2) ? v[rows - row][0] : 0);
}

INLINE void
pass_whole_real (real_ends ends, VALUE *held, const real *twiddles, int bits)
{
  static const int widths[WHOLE_REAL_BITS + 1] = { REAL_WIDTHS };
  const int width = widths[bits], rows = width ? (1 << bits) / width : 0;
  real sums[MAX_RADIX];

  if (!width)
    return;
  ROLLED
  for (int row = 0; row < rows; row += VEC_REALS) {
    VALUE *to = held + row;
    const real *tile_twiddles = twiddles + (size_t) (row * width);

    /* Or GCC copies a body that runs twice, and twice the code must be fetched.
     * It would also add up each address from the counter. */
    if (rows > (int) VEC_REALS)
      __asm__("" : "+r"(row), "+r"(to), "+r"(tile_twiddles));
    transform_real_tile (to, sums + row, ends, row, tile_twiddles, width, rows);
  }
  ROLLED
  for (int block = 0; block < width / 2 / LANES; block++) {
    VALUE v[MAX_RADIX];

    gather_held (v, held + block * rows, rows, false);
    join_into_bins (ends, v, 1 + block * LANES, width, rows);
  }
  transform_sums (ends, sums, width, rows);
}
