/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fixes the constants of the whole transforms and the unpacking for one
 * instruction set, and lists the results. */
#include "transform/passes/whole.h"
#ifdef VEC_HAS_OPERATORS
#include "transform/passes/whole_real.h"
#endif

#include "transform/vector/unpacking.h"

#define WHOLE_PASS(name, bits, inverse) \
  static void name##_whole_##bits (real *data, const tile_table *table) \
  { \
    VALUE held[((1 << bits) + LANES - 1) / LANES]; \
\
    pass_whole (data, held, table->twiddles, bits, inverse); \
  }

#define DIRECTION(name, inverse) \
  WHOLE_PASS (name, 0, inverse) \
  WHOLE_PASS (name, 1, inverse) \
  WHOLE_PASS (name, 2, inverse) \
  WHOLE_PASS (name, 3, inverse) \
  WHOLE_PASS (name, 4, inverse) \
  WHOLE_PASS (name, 5, inverse) \
  WHOLE_PASS (name, 6, inverse) \
  WHOLE_PASS (name, 7, inverse) \
  WHOLE_PASS (name, 8, inverse) \
  WHOLE_PASS (name, 9, inverse) \
  WHOLE_PASS (name, 10, inverse) \
  WHOLE_PASS (name, 11, inverse) \
  static void name##_real (real *data, size_t n, const real *twiddles) \
  { \
    unpack_real (data, data, n, twiddles, inverse ? 2 : 1, inverse); \
  }

#define WHOLE_PASSES(name) \
  { \
    name##_whole_0, name##_whole_1, name##_whole_2, name##_whole_3, \
        name##_whole_4, name##_whole_5, name##_whole_6, name##_whole_7, \
        name##_whole_8, name##_whole_9, name##_whole_10, name##_whole_11 \
  }

#ifdef REAL_WIDTHS
#define WHOLE_REAL_PASS(bits) \
  static void forward_real_##bits (real *data, const real *twiddles) \
  { \
    VALUE held[(1 << bits) / VALUE_REALS]; \
\
    pass_whole_real ( \
        (real_ends){ .to = data, .from = data }, held, twiddles, bits); \
  }

WHOLE_REAL_PASS (6)
WHOLE_REAL_PASS (7)
WHOLE_REAL_PASS (8)
WHOLE_REAL_PASS (9)
WHOLE_REAL_PASS (10)
WHOLE_REAL_PASS (11)
WHOLE_REAL_PASS (12)
#endif

#ifndef VEC_HAS_OPERATORS
/* In one function, the values stay in registers until they are unpacked. */
static void
forward_tiny_real (real *data, const real *unused)
{
  enum
  {
    POINTS = 1 << (TINY_REAL_BITS - 1)
  };
  vec v[POINTS];

  (void) unused;
  transform_columns (v, data, 2, POINTS, false);
  UNROLL
  for (int k = 1; 2 * k <= POINTS; k++) {
    const int steps = k * MAX_RADIX / (2 * POINTS);
    const vec b = pairs_conjugate (v[POINTS - k]),
              twiddle =
                  vec_pair ((real) (1 - cosine_of (MAX_RADIX / 4 - steps)) / 2,
                      (real) -cosine_of (steps) / 2),
              shift = pairs_multiply_lanes (vec_sub (v[k], b), twiddle, false);

    vec_store (data + 2 * k, vec_add (b, shift));
    vec_store (
        data + 2 * (POINTS - k), pairs_conjugate_difference (v[k], shift));
  }
  unpack_ends (data, POINTS, v[0].re, v[0].im, false);
}
#endif

DIRECTION (forward, false)
DIRECTION (inverse, true)

const short_kernel VARIANT (fftcore_short_kernel) = {
  .layout = VALUE_LAYOUT,
  .whole = { WHOLE_PASSES (forward), WHOLE_PASSES (inverse) },
  .whole_widths = { WHOLE_WIDTHS },
#ifdef REAL_WIDTHS
  .real_widths = { REAL_WIDTHS },
  .whole_real = { [6] = forward_real_6,
      forward_real_7,
      forward_real_8,
      forward_real_9,
      forward_real_10,
      forward_real_11,
      forward_real_12 },
#else
  .whole_real = { [TINY_REAL_BITS] = forward_tiny_real },
#endif
  .unpack_real = { forward_real, inverse_real },
};
