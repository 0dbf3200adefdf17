/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last pass of a long transform of reals, where real and imaginary parts
 * lie in vectors of their own. Take 2048 samples x as an example.
 *
 * 1. Neighbouring samples were read as complex values, z[j] = x[2j] + i
 * x[2j+1].
 * 2. The earlier passes left four transforms of m = 256 of those, one in each
 *    quarter of the array. Number s is Z, the transform of z[s], z[s + 4], ...,
 *    scaled by a half.
 * 3. The transform of a real signal is its own mirror image, conjugated. That
 *    takes Z apart: Z[k] + conj Z[m - k] is the transform of x[2s], x[2s + 8],
 *    ..., and -i (Z[k] - conj Z[m - k]) that of x[2s + 1], x[2s + 9], ...
 * 4. So four quarters give eight transforms, each of every eighth sample. One
 *    butterfly of radix 8 joins their values at k into the bins k, k + 256,
 * ..., k + 1792. The upper four are stored as their mirror images, below 1024.
 *
 * This pass does steps 3 and 4 together, so the data is read only once. */
#pragma once

#include "transform/passes/real_ends.h"

/* Anything shorter is a whole transform, wherever parts are split. */
#define LEAST_QUARTER 256
#define EIGHTHS_TWIDDLES ((EIGHTHS - 1) * VALUE_REALS)

#define MIRROR_OF(j) PLACE_OF ((LANES - UNZIP_LANE (j)) % LANES)
#define MIRRORED(k, unused) MIRROR_OF (2 * (k)), MIRROR_OF (2 * (k) + 1)
#define FIRST_REPLACED(k, unused) (k) == 0 ? LANES : 2 * (k), 2 * (k) + 1

/* The columns m - k for a VALUE of k. The first lies in the VALUE after `part`,
 * which has been overwritten, so each call carries its own to the next. */
INLINE vec
mirror (vec part, vec *carried)
{
  const vec mixed = SHUFFLE (part, *carried, EACH_LANE (FIRST_REPLACED, ));

  *carried = part;
  return SHUFFLE (mixed, mixed, EACH_LANE (MIRRORED, ));
}

INLINE split
twiddle_eighth (split a, const real *twiddles, int eighth, bool inverse)
{
  if (eighth == 0)
    return a;
  return split_multiply_lanes (
      a, split_load_table (twiddles + (eighth - 1) * VALUE_REALS), inverse);
}

INLINE void
gather_eighths (split *v, const real *low, const real *high, size_t leg,
    split *carried, const real *twiddles)
{
  split eighths[EIGHTHS];

  UNROLL
  for (int place = 0; place < EIGHTHS; place++) {
    const int eighth = sample_at (place, EIGHTHS),
              quarter = reverse_index (eighth / 2, QUARTERS);

    /* The even ones come first. */
    if (eighth % 2 == 0) {
      const split a = fetch (low + quarter * leg),
                  above = fetch (high + quarter * leg),
                  b = { mirror (above.re, &carried[quarter].re),
                    mirror (above.im, &carried[quarter].im) };

      eighths[eighth] = (split){ a.re + b.re, a.im - b.im };
      eighths[eighth + 1] = (split){ a.im + b.im, b.re - a.re };
    }
    v[place] = twiddle_eighth (eighths[eighth], twiddles, eighth, false);
    split_gather (v, place, EIGHTHS, false);
  }
}

/* k = m / 2 is its own mirror image, and is what was carried last. */
INLINE void
join_middle (real_ends ends, size_t m, split *carried, const real *twiddles)
{
  _Alignas(vec) real held[QUARTERS * VALUE_REALS];
  split v[EIGHTHS];

  UNROLL
  for (int quarter = 0; quarter < QUARTERS; quarter++)
    put (held + quarter * VALUE_REALS, carried[quarter]);
  gather_eighths (v, held, held, VALUE_REALS, carried, twiddles);
  UNROLL
  for (int row = 0; row < QUARTERS; row++) {
    if (row < join_count (EIGHTHS))
      split_join_whole (v, EIGHTHS, row, false);
    store_bin (ends, (int) (m / 2 + row * m), v[row].re[0], v[row].im[0]);
  }
}

INLINE void
join_quarters_into (real_ends ends, size_t n, const real *twiddles)
{
  const real *data = ends.from;
  const size_t m = n / QUARTERS, leg = 2 * m;
  split first_columns[QUARTERS], *carried = first_columns;

  UNROLL
  for (int quarter = 0; quarter < QUARTERS; quarter++)
    carried[quarter] = fetch (data + quarter * leg);
  for (size_t k = 0; k < m / 2; k += LANES, twiddles += EIGHTHS_TWIDDLES) {
    split v[EIGHTHS];

    /* Keeps them in memory, or GCC would spill each one twice. */
    __asm__("" : "+r"(carried));
    gather_eighths (
        v, data + 2 * k, data + 2 * (m - k - LANES), leg, carried, twiddles);
    join_into_bins (ends, v, (ptrdiff_t) k, (ptrdiff_t) m, EIGHTHS);
  }
  join_middle (ends, m, carried, twiddles);
}

INLINE void
join_quarters_forward (real *data, size_t n, const real *twiddles)
{
  join_quarters_into ((real_ends){ .to = data, .from = data }, n, twiddles);
}

/* The inverse has packed its reals before, and needs a plain radix 4. Column
 * k + m / 2 has the twiddles of k, and s eighths of a turn more. */
INLINE void
join_quarter_column (real *top, size_t leg, const real *twiddles, int half)
{
  split v[QUARTERS];

  UNROLL
  for (int quarter = 0; quarter < QUARTERS; quarter++)
    v[quarter] = twiddle_eighth (fetch (top + quarter * leg), twiddles,
        2 * reverse_index (quarter, QUARTERS), true);
  if (half) {
    v[1] = split_quarter_turn (v[1], 1, true);
    v[3] = split_scale (v[3], -1);
  }
  split_join (v, 2, 0, true);

  const split_odd odd = split_join_odd (v[2], v[3], EIGHTHS, half, true);
  split_store (top, split_add (v[0], odd.sum), false);
  split_store (top + leg, split_add (v[1], odd.turned), false);
  split_store (top + 2 * leg, split_subtract (v[0], odd.sum), false);
  split_store (top + 3 * leg, split_subtract (v[1], odd.turned), false);
}

INLINE void
join_quarters_inverse (real *data, size_t n, const real *twiddles)
{
  const size_t m = n / QUARTERS;

  /* In runs, since the eight rows of both halves would share one cache set. */
  for (size_t first = 0; first < m / 2; first += LEAST_QUARTER / 2) {
    UNROLL
    for (int half = 0; half < 2; half++)
      for (size_t k = first; k < first + LEAST_QUARTER / 2; k += LANES)
        join_quarter_column (data + 2 * k + half * m, 2 * m,
            twiddles + k / LANES * EIGHTHS_TWIDDLES, half);
  }
}
