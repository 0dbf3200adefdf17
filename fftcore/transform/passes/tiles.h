/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first pass: a butterfly down each tile, its twiddles, and the bit
 * reversal. */
#pragma once

#include "transform/passes/values.h"

/* Twiddles and transposes LANES rows of VEC_LANES columns. If split, the
 * twiddles come last, when they need no shuffles, and the columns may share
 * them. */
INLINE void
turn_block (VALUE *to, vec *rows, const real *twiddles, int first_row,
    bool shares, bool inverse)
{
#if SPLIT
  const real *first = twiddles + first_row * (shares ? 2 : VEC_REALS);

  vec_transpose (rows);
  vec_transpose (rows + VEC_LANES);
  UNROLL
  for (int k = 0; k < VEC_LANES; k++)
    to[k] = split_multiply_lanes (split_unzip (rows[k], rows[VEC_LANES + k]),
        split_load_table (first + (shares ? 0 : k) * VALUE_REALS), inverse);
#else
  (void) shares;
  UNROLL
  for (int k = 0; k < VEC_LANES; k++)
    to[k] = first_row + k == 0
        ? rows[k]
        : pairs_multiply_lanes (rows[k],
            pairs_load_table (twiddles + (first_row + k - 1) * VEC_REALS),
            inverse);
  vec_transpose (to);
#endif
}

/* Reals of twiddles. Unless split, the first row needs none. */
#define TILE_TWIDDLES(columns, width) \
  ((size_t) 2 * (columns) * ((width) - !SPLIT))

/* Down VEC_LANES columns of a tile, all but the last joins. */
INLINE void
gather_columns (
    vec *v, const real *from, size_t stride, int width, bool inverse)
{
  UNROLL
  for (int place = 0; place < width; place++) {
    v[place] = pairs_load (from + sample_at (place, width) * stride, false);
    pairs_gather (v, place, width, inverse);
  }
}

INLINE void
transform_columns (
    vec *v, const real *from, size_t stride, int width, bool inverse)
{
  const int joins = join_count (width);

  gather_columns (v, from, stride, width, inverse);
  UNROLL
  for (int k = 0; k < joins; k++)
    pairs_join_whole (v, width, k, inverse);
}

/* Writes the tile's rows in bit-reversed order. */
INLINE void
transform_tile (real *to, size_t to_stride, const real *from, size_t stride,
    const real *twiddles, int alike, bool inverse)
{
  static const int reversed[FULL_WIDTH] = { 0, 4, 2, 6, 1, 5, 3, 7 };

  ROLLED
  for (int column = 0; column < FULL_WIDTH; column += VEC_LANES) {
    vec v[FULL_WIDTH];

    transform_columns (v, from + 2 * column, stride, FULL_WIDTH, inverse);
    /* Hides that these addresses were just loaded from. Working them out again
     * is cheaper than keeping all sixteen. */
    if (!__builtin_constant_p (to_stride))
      __asm__("" : "+r"(to));
    UNROLL
    for (int row = 0; row < FULL_WIDTH; row += LANES) {
      VALUE block[VEC_LANES];

      turn_block (block, v + row,
          twiddles + TILE_TWIDDLES (column / alike, FULL_WIDTH), row, alike > 1,
          inverse);
      UNROLL
      for (int k = 0; k < VEC_LANES; k++)
        put (to + (size_t) (reversed[column] + reversed[k]) * to_stride
                + 2 * row,
            block[k]);
    }
  }
}

/* So many neighbouring columns are `alike` in their twiddles. They then start
 * as many transforms, which know nothing of each other. */
INLINE void
pass_tiles (real *data, const tile_table *table, int alike, bool inverse)
{
  const size_t stride = table->stride;
  const size_t tile_twiddles = TILE_TWIDDLES (FULL_WIDTH / alike, FULL_WIDTH);
  const real *twiddles = table->twiddles;
  const tile_pair *end = table->pairs + table->pair_count;

  for (const tile_pair *pair = table->pairs; pair < end; pair++) {
    real *first = data + pair->first, *second = data + pair->second;
    _Alignas(vec) real held[TILE_REALS];

    transform_tile (held, ROW_REALS, first, stride, twiddles, alike, inverse);
    twiddles += tile_twiddles;
    if (first != second) {
      transform_tile (first, stride, second, stride, twiddles, alike, inverse);
      twiddles += tile_twiddles;
    }
    __asm__("" : "+r"(second));
    UNROLL
    for (size_t at = 0; at < TILE_REALS; at += VEC_REALS)
      vec_store (second + at / ROW_REALS * stride + at % ROW_REALS,
          vec_load (held + at));
  }
}
