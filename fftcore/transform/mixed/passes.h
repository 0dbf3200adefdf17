/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a transform of any length and its vector code know of each other.
 *
 * A length with small factors takes Stockham's passes, from one array to
 * another. Before a pass there are `stride` interleaved transforms still to do,
 * each of radix times `count` points. With q < stride, p < count and j, k <
 * radix: to[q + stride (radix p + k)] = w^(p k) sum_j from[q + stride (p +
 * count j)] exp(-2 pi i j k / radix) where w = exp(-2 pi i / (radix count)). A
 * vec holds neighbouring q, or in the first pass, where there is only one,
 * neighbouring p. If they do not fill whole vecs, the last overlaps the one
 * before. */
#pragma once

#include "base/template.h"

#include <stdbool.h>
#include <stddef.h>

#define MAX_MIXED_RADIX 16
/* Reals that an array must have to spare at its end. */
#define MIXED_MARGIN ((size_t) 32)

typedef void (*mixed_pass) (real *to, const real *from, size_t stride,
    size_t count, const real *twiddles);

typedef struct
{
  /* The first needs a radix and a count of at least `lanes`. Its twiddles are a
   * vec for each k > 0, and those of the middle a pair. The last has none. */
  mixed_pass first, middle, last;
  /* Instructions for one vec of each leg, roughly. */
  unsigned cost;
} mixed_radix;

typedef struct
{
  size_t lanes;
  /* By radix; zeroed where there is none. */
  mixed_radix radices[MAX_MIXED_RADIX + 1];
  /* In whole vecs, so the arrays need their margins. */
  void (*multiply) (real *product, const real *a, const real *b, size_t n);
  /* These need n > 2 lanes and two arrays. See unpacking.h. */
  void (*unpack) (
      real *to, const real *from, size_t n, const real *twiddles, bool inverse);
  /* to[k] = from[-k mod n], which makes the forward transform the inverse. */
  void (*reflect) (real *to, const real *from, size_t n);
} mixed_kernel;
