/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fixes the constants of the tile and row passes for one instruction set, and
 * lists the results. */
#define LONG_PASSES
#include "transform/passes/rows.h"
#include "transform/passes/tiles.h"

#if SPLIT
#include "transform/passes/quarters.h"
#include "transform/vector/unpacking.h"
#endif

#define ROW_PASS(name, kind, bits, inverse) \
  static void name ( \
      real *data, size_t length, size_t leg, const real *twiddles) \
  { \
    pass_rows (data, length, kind == FIRST_PASS ? ROW_REALS : leg, twiddles, \
        kind, 1 << bits, inverse); \
  }

#define DIRECTION(name, inverse) \
  ROW_PASS (name##_first_3, FIRST_PASS, 3, inverse) \
  ROW_PASS (name##_first_4, FIRST_PASS, 4, inverse) \
  ROW_PASS (name##_first_5, FIRST_PASS, 5, inverse) \
  ROW_PASS (name##_later, LATER_PASS, RADIX_BITS, inverse) \
  ROW_PASS (name##_last, LAST_PASS, RADIX_BITS, inverse) \
  static void name##_tiles (real *data, const tile_table *table) \
  { \
    pass_tiles (data, table, 1, inverse); \
  }

DIRECTION (forward, false)
DIRECTION (inverse, true)

#if SPLIT
#define QUARTER_PASSES(name, inverse) \
  static void name##_quarter_tiles (real *data, const tile_table *table) \
  { \
    pass_tiles (data, table, QUARTERS, inverse); \
  } \
  static void name##_quarters (real *data, size_t n, const real *twiddles) \
  { \
    join_quarters_##name (data, n, twiddles); \
  }

QUARTER_PASSES (forward, false)
QUARTER_PASSES (inverse, true)

static void
pack_for_quarters (real *data, size_t n, const real *twiddles)
{
  unpack_real (data, data, n, twiddles, 4, true);
}
#endif

const long_kernel VARIANT (fftcore_long_kernel) = {
  .layout = VALUE_LAYOUT,
  .tiles = { forward_tiles, inverse_tiles },
  .first_rows = { { forward_first_3, forward_first_4, forward_first_5 },
      { inverse_first_3, inverse_first_4, inverse_first_5 } },
  .later_rows = { forward_later, inverse_later },
  .last_rows = { SPLIT ? forward_last : forward_later,
      SPLIT ? inverse_last : inverse_later },
#if SPLIT
  .quarter_tiles = { forward_quarter_tiles, inverse_quarter_tiles },
  .join_quarters = { forward_quarters, inverse_quarters },
  .pack_for_quarters = pack_for_quarters,
#endif
};
