/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The passes after the tiles, in which no lane ever moves. */
#pragma once

#include "transform/passes/values.h"

typedef enum
{
  FIRST_PASS,
  LATER_PASS,
  LAST_PASS
} pass_kind;

/* One butterfly down a column of `radix` rows that lie `leg` apart, in
 * bit-reversed order. */
INLINE void
join_column (real *top, size_t leg, const real *twiddles, pass_kind kind,
    int radix, bool inverse)
{
  const int joins = join_count (radix);
  VALUE v[MAX_RADIX];

  UNROLL
  for (int place = 0; place < radix; place++) {
    const int row = reverse_index (sample_at (place, radix), radix);

    v[place] = fetch (top + row * leg);
    if (kind != FIRST_PASS && row > 0)
      v[place] = VERB (multiply) (v[place], vec_splat (twiddles[2 * row - 2]),
          vec_splat (twiddles[2 * row - 1]), inverse);
    VERB (gather) (v, place, radix, inverse);
  }
  UNROLL
  for (int step = 0; step < joins; step++) {
    const int k = join_at (step, radix);

    VERB (join_whole) (v, radix, k, inverse);
    UNROLL
    for (int row = k; row < radix; row += joins)
      if (kind == LAST_PASS)
        VERB (store) (top + row * leg, v[row], false);
      else
        put (top + row * leg, v[row]);
  }
}

INLINE void
join_row (real *row, size_t leg, const real *twiddles, pass_kind kind,
    int radix, bool inverse)
{
  for (size_t column = 0; column < ROW_REALS; column += VALUE_REALS)
    join_column (row + column, leg, twiddles, kind, radix, inverse);
}

INLINE void
pass_rows (real *data, size_t length, size_t leg, const real *twiddles,
    pass_kind kind, int radix, bool inverse)
{
  for (real *group = data; group < data + length; group += radix * leg) {
    const real *w = twiddles;
    real *row = group;

    /* The first row's twiddles are all 1, and a last pass has few such rows. */
    if (kind != LAST_PASS) {
      join_row (row, leg, NULL, FIRST_PASS, radix, inverse);
      row += ROW_REALS;
      w += kind == LATER_PASS ? 2 * (radix - 1) : 0;
    }
    for (; row < group + leg; row += ROW_REALS, w += 2 * (radix - 1))
      join_row (row, leg, w, kind, radix, inverse);
  }
}
