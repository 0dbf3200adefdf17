/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first and last passes of a long real transform of floats once more, with
 * a window before them and a square after them. */
#define LONG_PASSES
#include "transform/passes/power.h"

#include "transform/passes/tiles.h"

#if SPLIT
#include "transform/passes/quarters.h"

INLINE void
window_tile (real *to, real_ends ends, size_t first, size_t stride)
{
  UNROLL
  for (size_t at = 0; at < TILE_REALS; at += VEC_REALS)
    vec_store (to + at,
        load_samples (ends, first + at / ROW_REALS * stride + at % ROW_REALS));
}

static void
window_tiles (float *data, const float *samples, const float *window,
    const tile_table *table)
{
  const real_ends ends = { data, samples, true, window };
  const size_t stride = table->stride;
  const real *twiddles = table->twiddles;

  for (size_t k = 0; k < table->pair_count; k++) {
    const size_t places[2] = { table->pairs[k].first, table->pairs[k].second };
    const int count = places[0] == places[1] ? 1 : 2;
    _Alignas(vec) real held[2][TILE_REALS];

    /* Both are read first, since the samples may be the data. */
    ROLLED
    for (int tile = 0; tile < count; tile++)
      window_tile (held[tile], ends, places[tile], stride);
    ROLLED
    for (int tile = 0; tile < count; tile++) {
      transform_tile (data + places[1 - tile], stride, held[tile], ROW_REALS,
          twiddles, QUARTERS, false);
      twiddles += TILE_TWIDDLES (FULL_WIDTH / QUARTERS, FULL_WIDTH);
    }
  }
}

static void
join_into_power (
    float *power, const float *data, size_t n, const float *twiddles)
{
  join_quarters_into ((real_ends){ power, data, true, NULL }, n, twiddles);
}

const fftcore_long_power_kernel VARIANT (fftcore_long_power_kernel) = {
  window_tiles,
  join_into_power,
};
#else
const fftcore_long_power_kernel VARIANT (
    fftcore_long_power_kernel) = { NULL, NULL };
#endif
