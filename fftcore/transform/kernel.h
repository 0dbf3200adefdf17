/* What a plan and the vector kernels know of each other.
 *
 * The n values are seen as n/width rows of `width` neighbours. The tile pass
 * does the first radix-`width` step and the bit reversal. That leaves a
 * transform of n/width points down each column, with the same twiddles in every
 * column, and the row passes do those side by side. docs/algorithms.md has the
 * derivation. */
#pragma once

#include "base/template.h"

#include <stddef.h>
#include <stdint.h>

/* The width wherever n allows a square of it. A row then fills a cache line. */
#define FULL_WIDTH 8
/* A transform of up to SHORT_VECS vecs is one pass, in registers. With the
 * widest vec that is 2^SHORT_BITS points. */
#define SHORT_VECS 32
#define SHORT_BITS 8
/* Every row pass has this radix but the first, which takes up to two more bits.
 */
#define RADIX_BITS 3

static inline size_t
width_for (size_t n, size_t lanes)
{
  return n >= (size_t) FULL_WIDTH * FULL_WIDTH ? FULL_WIDTH : lanes;
}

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
  /* For each tile in the order of use, rows 1 to width - 1. */
  real *twiddles;
} tile_table;

typedef void (*tile_pass) (real *data, const tile_table *table);

/* Joins transforms that are `leg` reals long, all through `length` reals. For
 * each row of a leg, `twiddles` has a pair for legs 1 to radix - 1. */
typedef void (*row_pass) (
    real *data, size_t length, size_t leg, const real *twiddles);

/* Converts between the transform of n complex values and that of the 2 n reals
 * that they are made of. */
typedef void (*real_pass) (real *data, size_t n, const real *twiddles);

typedef struct
{
  /* The whole transform, by log2 n, from n = lanes squared. */
  tile_pass whole[SHORT_BITS + 1];
  tile_pass tiles;
  /* Radix 8, 16 and 32 on single rows, which need no twiddles. */
  row_pass first_rows[RADIX_BITS];
  row_pass later_rows;
  real_pass unpack_real;
} direction_kernel;

typedef struct
{
  size_t lanes;
  /* Forward, then inverse. */
  direction_kernel directions[2];
  /* For the any-length transform. These work in whole vecs, so their arrays
   * need FULL_WIDTH pairs to spare at each end. */
  void (*multiply) (real *product, const real *a, const real *b, size_t n);
  void (*unpack_any) (real *to, const real *z, const real *twiddles, size_t n);
} transform_kernel;

/* The widest kernel that may run here and has a square of lanes within n. */
const transform_kernel *TYPED (fftcore_kernel_for) (size_t n);
