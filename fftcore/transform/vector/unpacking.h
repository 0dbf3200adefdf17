/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts between the transform Z of n complex values and the transform X of
 * the 2 n reals that they are made of. With a = Z[k], b = conj Z[n - k] and the
 * twiddle u = (1 - i w^k) / 2:
 *     X[k] = b + u (a - b),  X[n - k] = conj (a - u (a - b)).
 * The inverse is the same with conj(u), and with a gain of 2. */
#pragma once

INLINE void
unpack_ends (real *to, size_t n, real first, real second, bool inverse)
{
  to[0] = first + second;
  to[1] = inverse ? first - second : 0;
  if (!inverse) {
    to[2 * n] = first - second;
    to[2 * n + 1] = 0;
  }
}

/* The twiddles start at k = 1. There must be whole VALUEs from there to n / 2
 * if it works in place, and otherwise more than two in all. */
INLINE void
unpack_real (real *to, const real *from, size_t n, const real *twiddles,
    real gain, bool inverse)
{
  const real share = inverse ? gain / 2 : gain, first = share * from[0],
             second = share * from[inverse ? 2 * n : 1];

  for (size_t low = 2; low <= n; low += VALUE_REALS, twiddles += VALUE_REALS) {
    const size_t high = 2 * n + 2 - low - VALUE_REALS;
    const VALUE a = VERB (scale) (VERB (load) (from + low, false), gain);
    const VALUE b =
        VERB (scale) (VERB (conjugate) (VERB (load) (from + high, true)), gain);
    const VALUE shift = VERB (multiply_lanes) (
        VERB (subtract) (a, b), VERB (load_table) (twiddles), inverse);

    VERB (store) (to + low, VERB (add) (b, shift), false);
    VERB (store) (to + high, VERB (conjugate_difference) (a, shift), true);
  }
  unpack_ends (to, n, first, second, inverse);
}
