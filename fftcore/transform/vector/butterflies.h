/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Short transforms on arrays. Every lane is a transform of its own, and all
 * indices are constants once inlined. Include this once for each kind of VALUE,
 * with VERB () giving its verbs their names. */
#include "transform/vector/splitradix.h"

/* What the odd quarters add to bins k and k + length / 4 of a block: `sum`
 * times the cosine, and `turned` times the sine. */
typedef struct
{
  VALUE sum, turned;
  real cosine, sine;
} VERB (odd);

/* For k > 0. With w = c - i s, p = a + b and q = a - b, the sum w a + conj (w)
 * b is c (p - i q s/c), and -i times their difference is s (-i q c/s - p). That
 * takes one swap, and every product fuses into an addition. */
INLINE
VERB (odd) VERB (factor_odd) (VALUE a, VALUE b, int length, int k, bool inverse)
{
  const int steps = k * (MAX_RADIX / length);
  const double c = cosine_of (steps), s = cosine_of (MAX_RADIX / 4 - steps);
  const VALUE p = VERB (add) (a, b), q = VERB (subtract) (a, b);
  const VALUE sum =
      VERB (add) (VERB (quarter_turn) (q, (real) (s / c), inverse), p);
  const VALUE turned =
      VERB (subtract) (VERB (quarter_turn) (q, (real) (c / s), inverse), p);

  return (VERB (odd)){ sum, turned, (real) c, (real) s };
}

/* The same for any k, with the factors multiplied in. */
INLINE
VERB (odd) VERB (join_odd) (VALUE a, VALUE b, int length, int k, bool inverse)
{
  if (k == 0)
    return (VERB (odd)){ VERB (add) (a, b),
      VERB (quarter_turn) (VERB (subtract) (a, b), 1, inverse), 1, 1 };

  const VERB (odd) odd = VERB (factor_odd) (a, b, length, k, inverse);
  return (VERB (odd)){ VERB (scale) (odd.sum, odd.cosine),
    VERB (scale) (odd.turned, odd.sine), 1, 1 };
}

/* Their sum and their difference, in their places. */
INLINE void
VERB (join_two) (VALUE *first, VALUE *second)
{
  const VALUE even = *first;

  *first = VERB (add) (even, *second);
  *second = VERB (subtract) (even, *second);
}

INLINE void
VERB (join) (VALUE *block, int length, int k, bool inverse)
{
  const int quarter = length / 4;
  VALUE *v = block + k;

  if (length == 2) {
    VERB (join_two) (v, v + 1);
  } else if (length > 2 && k == 0) {
    VERB (join_two) (v + 2 * quarter, v + 3 * quarter);
    VERB (join_two) (v, v + 2 * quarter);
    VERB (fork_turned) (v + quarter, v + 3 * quarter, v[3 * quarter], inverse);
  } else if (length > 2) {
    const VERB (odd) odd =
        VERB (factor_odd) (v[2 * quarter], v[3 * quarter], length, k, inverse);

    VERB (fork) (v, v + 2 * quarter, odd.sum, odd.cosine);
    VERB (fork) (v + quarter, v + 3 * quarter, odd.turned, odd.sine);
  }
}

/* Called as each place is filled, this joins the shorter blocks as soon as it
 * can. Loading all first would send most values through the stack. */
INLINE void
VERB (gather) (VALUE *v, int place, int radix, bool inverse)
{
  UNROLL
  for (int bits = 1; bits < MAX_RADIX_BITS; bits++) {
    const int length = 1 << bits;
    const bool waits = half_waits (radix) && 2 * length == radix;
    const int joins =
        ends_block (place, length, radix) && !waits ? join_count (length) : 0;

    UNROLL
    for (int k = 0; k < joins; k++)
      VERB (join) (v + place + 1 - length, length, k, inverse);
  }
  if (place % 16 == 15)
    rejoin_decoded (radix);
}

/* Once all is gathered, what join k of the whole still needs. It also serves
 * join k + radix / 8, which must come later. */
INLINE void
VERB (join_half) (VALUE *v, int radix, int k, bool inverse)
{
  if (half_waits (radix) && k < radix / 8)
    VERB (join) (v, radix / 2, k, inverse);
}

INLINE void
VERB (join_whole) (VALUE *v, int radix, int k, bool inverse)
{
  VERB (join_half) (v, radix, k, inverse);
  VERB (join) (v, radix, k, inverse);
}

/* The whole transform of values that are in their places. */
INLINE void
VERB (butterfly) (VALUE *v, int radix, bool inverse)
{
  const int joins = join_count (radix);

  UNROLL
  for (int place = 0; place < radix; place++)
    VERB (gather) (v, place, radix, inverse);
  UNROLL
  for (int k = 0; k < joins; k++)
    VERB (join_whole) (v, radix, k, inverse);
}
