/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A short complex transform in two passes, with the stack between them. */
#pragma once

#include "transform/passes/tiles.h"

/* The tiles' widths in a whole transform, by log2 n. The longest gains only
 * with wide vectors, and fits the stack only as floats. */
#define WHOLE_WIDTHS \
  1, 1, LANES, LANES, LANES, LANES, 8, 16, 16, LANES > 1 ? 32 : 0, \
      LANES > 1 ? 32 : 0, VEC_LANES >= 4 && FFTCORE_PRECISION == 32 ? 32 : 0

/* A wide tile's blocks leave the registers as soon as their rows are made. */
INLINE void
transform_wide_tile (VALUE *to, const real *from, const real *twiddles,
    int width, int rows, bool inverse)
{
  const int joins = join_count (width), step = joins < LANES ? joins : LANES,
            apart = joins < LANES ? LANES : joins;
  vec v[MAX_RADIX];

  gather_columns (v, from, (size_t) 2 * rows, width, inverse);
  UNROLL
  for (int first = 0; first < joins; first += step) {
    UNROLL
    for (int k = first; k < first + step; k++)
      pairs_join_whole (v, width, k, inverse);
    UNROLL
    for (int row = first; row < width; row += apart) {
      rejoin_decoded (width);
      turn_block (
          to + row / LANES * rows, v + row, twiddles, row, false, inverse);
    }
  }
}

INLINE void
gather_held (VALUE *v, const VALUE *held, int rows, bool inverse)
{
  UNROLL
  for (int place = 0; place < rows; place++) {
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign) */
    v[place] = held[sample_at (place, rows)];
    VERB (gather) (v, place, rows, inverse);
  }
}

INLINE void
transform_held (real *top, const VALUE *held, int width, int rows, bool inverse)
{
  const int joins = join_count (rows);
  VALUE v[MAX_RADIX];

  gather_held (v, held, rows, inverse);
  UNROLL
  for (int step = 0; step < joins; step++) {
    const int k = join_at (step, rows);

    VERB (join_whole) (v, rows, k, inverse);
    UNROLL
    for (int row = k; row < rows; row += joins) {
      VERB (store) (top + 2 * row * width, v[row], false);
    }
  }
}

INLINE void
pass_whole (
    real *data, VALUE *held, const real *twiddles, int bits, bool inverse)
{
  static const int widths[WHOLE_BITS + 1] = { WHOLE_WIDTHS };
  const int n = 1 << bits, width = widths[bits], rows = width ? n / width : 0;

  /* No plan asks this kernel for these, so they compile to nothing. */
  if (!width || n < LANES * LANES)
    return;
#if LANES == 1
  if (width == 1) {
    transform_columns (held, data, 2, n, inverse);
    UNROLL
    for (int k = 0; k < n; k++)
      vec_store (data + 2 * k, held[k]);
    return;
  }
#endif
  /* Without loops, so few values need not go through the stack. */
  if (n <= (VEC_LANES >= 4 ? 64 : 16)) {
    UNROLL
    for (int column = 0; column < rows; column += VEC_LANES)
      transform_wide_tile (held + column, data + 2 * column,
          twiddles + TILE_TWIDDLES (column, width), width, rows, inverse);
    UNROLL
    for (int column = 0; column < width / LANES; column++)
      transform_held (data + column * VALUE_REALS, held + column * rows, width,
          rows, inverse);
    return;
  }
  ROLLED
  for (int column = 0; column < rows; column += VEC_LANES)
    transform_wide_tile (held + column, data + 2 * column,
        twiddles + TILE_TWIDDLES (column, width), width, rows, inverse);
  ROLLED
  for (int column = 0; column < width / LANES; column++)
    transform_held (data + column * VALUE_REALS, held + column * rows, width,
        rows, inverse);
}
