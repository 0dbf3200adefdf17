/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The passes for lengths that are no power of two, over the vector layer. */
#include "transform/mixed/passes.h"

#include "transform/vector/pairs.h"

#define VALUE vec
#define VERB(name) pairs_##name
#define VALUE_REALS VEC_REALS
#include "transform/vector/butterflies.h"
#include "transform/vector/unpacking.h"

/* exp(2 pi i k / radix) for 0 < k < radix / 2, as cosine and sine. */
static const double circle[][4][2] = {
  [3] = { { -0.5, 0.86602540378443864676 } },
  [5] = { { 0.30901699437494742410, 0.95105651629515357212 },
      { -0.80901699437494742410, 0.58778525229247312917 } },
  [7] = { { 0.62348980185873353053, 0.78183148246802980871 },
      { -0.22252093395631440429, 0.97492791218182360702 },
      { -0.90096886790241912624, 0.43388373911755812048 } },
  [9] = { { 0.76604444311897803520, 0.64278760968653932632 },
      { 0.17364817766693034885, 0.98480775301220805937 },
      { -0.5, 0.86602540378443864676 },
      { -0.93969262078590838405, 0.34202014332566873304 } },
};

/* Bins k and radix - k share the sums and the differences of opposite legs. */
INLINE void
transform_odd (vec *v, int radix)
{
  vec sums[4], differences[4];
  const vec first = v[0];

  UNROLL
  for (int j = 1; 2 * j < radix; j++) {
    sums[j - 1] = vec_add (v[j], v[radix - j]);
    differences[j - 1] = vec_swap (vec_sub (v[j], v[radix - j]));
    v[0] = vec_add (v[0], sums[j - 1]);
  }
  UNROLL
  for (int k = 1; 2 * k < radix; k++) {
    vec even = first, odd = first;

    UNROLL
    for (int j = 1; 2 * j < radix; j++) {
      const int turn = j * k % radix,
                near = 2 * turn < radix ? turn : radix - turn;
      const real cosine = near ? (real) circle[radix][near - 1][0] : 1,
                 sine = near
          ? (real) circle[radix][near - 1][1] * (near == turn ? 1 : -1)
          : 0;
      const vec term = vec_mul (differences[j - 1], vec_pair (sine, -sine));

      even = vec_add (even, pairs_scale (sums[j - 1], cosine));
      odd = j == 1 ? term : near ? vec_add (odd, term) : odd;
    }
    v[k] = vec_add (even, odd);
    v[radix - k] = vec_sub (even, odd);
  }
}

/* Of v[at], v[at + step] and so on, modulo `length`, in place. */
INLINE void
transform_factor (vec *v, int radix, int at, int step, int length)
{
  vec legs[MAX_MIXED_RADIX];

  UNROLL
  for (int j = 0; j < radix; j++)
    legs[j] = v[(at + (radix % 2 ? j : sample_at (j, radix)) * step) % length];
  if (radix % 2)
    transform_odd (legs, radix);
  else
    pairs_butterfly (legs, radix, false);
  UNROLL
  for (int k = 0; k < radix; k++)
    v[(at + k * step) % length] = legs[k];
}

/* Two factors with no common divisor need no twiddles between them (Good and
 * Thomas). Bin k is then where it is by its remainders. */
INLINE void
transform_legs (vec *bins, vec *legs, int radix)
{
  const int a = radix == 15 ? 3 : radix & -radix, b = radix / a;

  UNROLL
  for (int j = 0; j < b; j++)
    transform_factor (legs, a, j * a, b, radix);
  UNROLL
  for (int j = 0; j < a; j++)
    transform_factor (legs, b, j * b, a, radix);
  UNROLL
  for (int k = 0; k < radix; k++)
    bins[k] = legs[(k % a * b + k % b * a) % radix];
}

INLINE void
transform_column (vec *bins, const real *from, size_t leg, int radix)
{
  vec legs[MAX_MIXED_RADIX];

  UNROLL
  for (int j = 0; j < radix; j++)
    legs[j] = pairs_load (from + j * leg, false);
  transform_legs (bins, legs, radix);
}

/* The next vec's place, or at the end that of one that overlaps. */
INLINE size_t
step_on (size_t at, size_t length)
{
  return at + VEC_REALS == length || at + 2 * VEC_REALS <= length
      ? at + VEC_REALS
      : length - VEC_REALS;
}

/* Transposed squares turn each lane's bins into neighbours. The last square
 * overlaps the one before, too. */
INLINE void
pass_first (
    real *to, const real *from, size_t count, const real *twiddles, int radix)
{
  for (size_t at = 0; radix >= VEC_LANES && at < 2 * count;
       at = step_on (at, 2 * count)) {
    vec bins[MAX_MIXED_RADIX];

    transform_column (bins, from + at, 2 * count, radix);
    UNROLL
    for (int k = 1; k < radix; k++, twiddles += VEC_REALS)
      bins[k] =
          pairs_multiply_lanes (bins[k], pairs_load_table (twiddles), false);
    UNROLL
    for (int block = 0; block < radix; block += VEC_LANES) {
      const int first = block + VEC_LANES <= radix ? block : radix - VEC_LANES;
      vec square[VEC_LANES];

      UNROLL
      for (int k = 0; k < VEC_LANES; k++)
        square[k] = bins[first + k];
      vec_transpose (square);
      UNROLL
      for (int lane = 0; lane < VEC_LANES; lane++)
        vec_store (to + (at + 2 * lane) * radix + 2 * first, square[lane]);
    }
  }
}

INLINE void
pass_later (real *to, const real *from, size_t stride, size_t count,
    const real *twiddles, int radix, bool is_last)
{
  const size_t row = 2 * stride;

  for (size_t p = 0; p < count; p++, to += radix * row, from += row) {
    for (size_t at = 0; at < row; at = step_on (at, row)) {
      vec bins[MAX_MIXED_RADIX];

      transform_column (bins, from + at, count * row, radix);
      UNROLL
      for (int k = 0; k < radix; k++)
        vec_store (to + at + k * row,
            is_last || k == 0
                ? bins[k]
                : pairs_multiply (bins[k], vec_splat (twiddles[2 * k - 2]),
                    vec_splat (twiddles[2 * k - 1]), false));
    }
    if (!is_last)
      twiddles += 2 * (radix - 1);
  }
}

static void
multiply (real *product, const real *a, const real *b, size_t n)
{
  for (size_t at = 0; at < 2 * n; at += VEC_REALS)
    vec_store (product + at,
        pairs_multiply_lanes (vec_load (a + at), vec_load (b + at), false));
}

static void
unpack (
    real *to, const real *from, size_t n, const real *twiddles, bool inverse)
{
  if (inverse)
    unpack_real (to, from, n, twiddles, 2, true);
  else
    unpack_real (to, from, n, twiddles, 1, false);
}

static void
reflect (real *to, const real *from, size_t n)
{
  to[0] = from[0];
  to[1] = from[1];
  for (size_t at = 0; at < 2 * n - 2; at = step_on (at, 2 * n - 2))
    vec_store (to + 2 + at, pairs_load (from + 2 * n - at - VEC_REALS, true));
}

/* Each radix, with its additions and multiplications. */
/* clang-format off */
#define EACH_RADIX(X) \
  X (2, 2) X (3, 8) X (4, 9) X (5, 20) X (6, 22) X (7, 36) X (8, 33) \
  X (9, 54) X (10, 50) X (12, 59) X (14, 86) X (15, 100) X (16, 90)
/* clang-format on */

#define PASSES(radix, arithmetic) \
  static void first_##radix (real *to, const real *from, size_t stride, \
      size_t count, const real *twiddles) \
  { \
    (void) stride; \
    pass_first (to, from, count, twiddles, radix); \
  } \
  static void middle_##radix (real *to, const real *from, size_t stride, \
      size_t count, const real *twiddles) \
  { \
    pass_later (to, from, stride, count, twiddles, radix, false); \
  } \
  static void last_##radix (real *to, const real *from, size_t stride, \
      size_t count, const real *twiddles) \
  { \
    (void) count; \
    pass_later (to, from, stride, 1, twiddles, radix, true); \
  }
#define LIST_PASSES(radix, arithmetic) \
  [radix] = { first_##radix, middle_##radix, last_##radix, \
    arithmetic + 6 * radix },

EACH_RADIX (PASSES)

const mixed_kernel VARIANT (fftcore_mixed_kernel) = {
  .lanes = VEC_LANES,
  .radices = { EACH_RADIX (LIST_PASSES) },
  .multiply = multiply,
  .unpack = unpack,
  .reflect = reflect,
};
