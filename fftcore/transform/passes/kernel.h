/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a plan and the vector kernels know of each other.
 *
 * The n values are seen as n/width rows of `width` neighbours. The tile pass
 * does the first radix-`width` step and the bit reversal. That leaves a
 * transform of n/width points down each column, with the same twiddles in every
 * column, and the row passes do those side by side. docs/algorithms.md has the
 * derivation. */
#pragma once

#include "base/template.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The width of all but short transforms. A row then fills a cache line. */
#define FULL_WIDTH 8
/* Transforms of up to 2^WHOLE_BITS points, or twice as many reals, may be one
 * call, through the stack. */
#define WHOLE_BITS 11
#define WHOLE_REAL_BITS (WHOLE_BITS + 1)
/* So many reals are too few for vectors, and have a pass without twiddles. */
#define TINY_REAL_BITS 4
/* log2 of the row passes' radix. The first also takes the bits left over. */
#define RADIX_BITS 3
/* A long transform of reals may leave the last pass so many transforms of
 * pairs, which are twice as many of reals. */
#define QUARTERS 4
#define EIGHTHS (2 * QUARTERS)

/* Two tiles that trade places, as offsets in reals. They may be the same. */
typedef struct
{
  uint32_t first, second;
} tile_pair;

typedef struct
{
  /* Reals from one row of a tile to the next. */
  size_t stride;
  size_t pair_count;
  tile_pair *pairs;
  /* For each tile, in the order of use. */
  real *twiddles;
} tile_table;

typedef void (*tile_pass) (real *data, const tile_table *table);

/* Joins transforms that are `leg` reals long, all through `length` reals. For
 * each row of a leg, `twiddles` has a pair for legs 1 to radix - 1. */
typedef void (*row_pass) (
    real *data, size_t length, size_t leg, const real *twiddles);

/* One that only 2 n reals need, which are transformed as n complex values. */
typedef void (*real_pass) (real *data, size_t n, const real *twiddles);

/* The forward transform of reals, from start to end. */
typedef void (*whole_real_pass) (real *data, const real *twiddles);

typedef struct
{
  size_t lanes;
  /* Whether real and imaginary parts are in vecs of their own. */
  bool is_split;
  /* Rearranges pairs as the passes load them. */
  void (*arrange) (real *twiddles, size_t n);
} value_layout;

/* Passes that take and leave pairs. Each [2] is forward, then inverse. */
typedef struct
{
  value_layout layout;
  /* The whole transform, by log2 n, from n = lanes squared. */
  tile_pass whole[2][WHOLE_BITS + 1];
  /* The width of its tiles; 0 if it is too long. */
  unsigned char whole_widths[WHOLE_BITS + 1];
  /* The same for the forward transform of reals, by log2 of their number. */
  whole_real_pass whole_real[WHOLE_REAL_BITS + 1];
  unsigned char real_widths[WHOLE_REAL_BITS + 1];
  real_pass unpack_real[2];
} short_kernel;

/* The passes of longer transforms, with their own layout between them. */
typedef struct
{
  value_layout layout;
  tile_pass tiles[2];
  /* On single rows, which need no twiddles, by the bits left over. */
  row_pass first_rows[2][RADIX_BITS];
  row_pass later_rows[2], last_rows[2];
  /* For reals, if split: tiles that start the quarters' transforms, and the
   * pass of quarters.h. The packing before the inverse makes up for their
   * halving. */
  tile_pass quarter_tiles[2];
  real_pass join_quarters[2], pack_for_quarters;
} long_kernel;
