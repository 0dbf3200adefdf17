/* The passes of the fast transform, written once over the vector layer. */
#include "transform/kernel.h"

#include "transform/butterflies.h"

#define ROW_REALS ((size_t) 2 * FULL_WIDTH)
#define TILE_VECS (FULL_WIDTH * FULL_WIDTH / VEC_LANES)

/* Compilers like to load a value anew for each instruction that uses it, and
 * loads are what these loops run out of first. */
INLINE vec
load_once (const real *from)
{
  vec a = vec_load (from);

  VEC_KEEP_IN_REGISTER (a);
  return a;
}

/* Transforms the columns of one square tile, twiddles it and transposes it. */
INLINE void
transform_tile (vec *tile, const real *from, size_t stride,
    const real *twiddles, int width, bool inverse)
{
  const int across = width / VEC_LANES;

  UNROLL
  for (int column = 0; column < across; column++) {
    vec v[FULL_WIDTH];

    UNROLL
    for (int row = 0; row < width; row++)
      v[reverse_index (row, width)] =
          load_once (from + row * stride + column * VEC_REALS);
    butterfly (v, width, inverse);
    UNROLL
    for (int row = 1; row < width; row++)
      v[row] = multiply_lanes (v[row],
          vec_load (twiddles + ((row - 1) * across + column) * VEC_REALS),
          inverse);
    UNROLL
    for (int block = 0; block < across; block++)
      vec_transpose (v + block * VEC_LANES);
    UNROLL
    for (int k = 0; k < width; k++)
      tile[(column * VEC_LANES + k % VEC_LANES) * across + k / VEC_LANES] =
          v[k];
  }
}

INLINE void
store_tile (real *to, size_t stride, const vec *tile)
{
  const int across = FULL_WIDTH / VEC_LANES;

  /* Hides that these addresses were just loaded from. Working them out again is
   * cheaper than keeping all sixteen. */
  __asm__("" : "+r"(to));
  UNROLL
  for (int k = 0; k < TILE_VECS; k++)
    vec_store (to + reverse_index (k / across, FULL_WIDTH) * stride
            + k % across * VEC_REALS,
        tile[k]);
}

INLINE void
pass_tiles (real *data, const tile_table *table, bool inverse)
{
  const size_t stride = table->stride;
  const size_t tile_twiddles = ROW_REALS * (FULL_WIDTH - 1);
  const real *twiddles = table->twiddles;
  const tile_pair *end = table->pairs + table->pair_count;

  for (const tile_pair *pair = table->pairs; pair < end; pair++) {
    real *first = data + pair->first, *second = data + pair->second;
    vec first_tile[TILE_VECS], second_tile[TILE_VECS];

    transform_tile (first_tile, first, stride, twiddles, FULL_WIDTH, inverse);
    twiddles += tile_twiddles;
    if (first != second) {
      transform_tile (
          second_tile, second, stride, twiddles, FULL_WIDTH, inverse);
      twiddles += tile_twiddles;
      store_tile (first, stride, second_tile);
    }
    store_tile (second, stride, first_tile);
  }
}

/* A short transform: the tiles go straight on to the one row pass. */
INLINE void
pass_whole (real *data, const real *twiddles, int n, bool inverse)
{
  const int width = (int) width_for (n, VEC_LANES), across = width / VEC_LANES;
  const int rows = n / width, tile_count = rows / width;
  vec tiles[SHORT_VECS];

  /* No plan asks this kernel for these, so they compile to nothing. */
  if (tile_count == 0 || n > SHORT_VECS * VEC_LANES)
    return;
  UNROLL
  for (int tile = 0; tile < tile_count; tile++)
    transform_tile (tiles + tile * width * across, data + 2 * width * tile,
        2 * rows, twiddles + 2 * width * (width - 1) * tile, width, inverse);
  for (int column = 0; column < across; column++) {
    vec v[MAX_RADIX];

    UNROLL
    for (int row = 0; row < rows; row++)
      v[reverse_index (row, rows)] = tiles[row * across + column];
    butterfly (v, rows, inverse);
    UNROLL
    for (int row = 0; row < rows; row++)
      vec_store (data + (row * across + column) * VEC_REALS, v[row]);
  }
}

/* One butterfly down a column of `radix` rows that lie `leg` apart. */
INLINE void
join_column (real *top, size_t leg, const real *twiddles, bool twiddled,
    int radix, bool inverse)
{
  vec v[MAX_RADIX];

  UNROLL
  for (int k = 0; k < radix; k++) {
    v[k] = load_once (top + k * leg);
    if (twiddled && k > 0)
      v[k] = multiply (v[k], vec_splat (twiddles[2 * k - 2]),
          vec_splat (twiddles[2 * k - 1]), inverse);
  }
  butterfly (v, radix, inverse);
  UNROLL
  for (int k = 0; k < radix; k++)
    vec_store (top + k * leg, v[k]);
}

INLINE void
pass_rows (real *data, size_t length, size_t leg, const real *twiddles,
    bool twiddled, int radix, bool inverse)
{
  for (real *group = data; group < data + length; group += radix * leg) {
    const real *w = twiddles;

    for (real *row = group; row < group + leg; row += ROW_REALS) {
      for (size_t column = 0; column < ROW_REALS; column += VEC_REALS)
        join_column (row + column, leg, w, twiddled, radix, inverse);
      if (twiddled)
        w += 2 * (radix - 1);
    }
  }
}

/* With a = Z[k], b = conj Z[n - k] and the twiddle u = (1 - i w^k) / 2:
 *     X[k] = b + u (a - b),  X[n - k] = conj (a - u (a - b)).
 * The inverse is the same with conj(u), doubled. The upper half is read and
 * written through vec_mirror (), so that no access straddles two vecs. */
INLINE void
pass_real (real *data, size_t n, const real *twiddles, bool inverse)
{
  const vec conjugate = vec_pair (1, -1);
  const real scale = inverse ? 2 : 1;
  const real first = data[0], second = inverse ? data[2 * n] : data[1];
  const real middle_re = data[n] * scale, middle_im = data[n + 1] * -scale;
  real *low = data, *high = data + 2 * n;
  vec above = vec_load (low), pending = above;

  for (; low < high;
       low += VEC_REALS, high -= VEC_REALS, twiddles += VEC_REALS) {
    const vec below = vec_load (high - VEC_REALS);
    const vec a = vec_mul (vec_load (low), vec_splat (scale));
    const vec b = vec_mul (vec_mirror (below, above), vec_pair (scale, -scale));
    const vec shift =
        multiply_lanes (vec_sub (a, b), vec_load (twiddles), inverse);
    const vec upper = vec_mul (vec_sub (a, shift), conjugate);

    vec_store (low, vec_add (b, shift));
    if (low != data)
      vec_store (high, vec_mirror (pending, upper));
    above = below;
    pending = upper;
  }
  vec_store (high, vec_mirror (pending, vec_pair (middle_re, middle_im)));

  data[0] = first + second;
  data[1] = inverse ? first - second : 0;
  if (!inverse) {
    data[2 * n] = first - second;
    data[2 * n + 1] = 0;
  }
}

static void
multiply_arrays (real *product, const real *a, const real *b, size_t n)
{
  for (size_t at = 0; at < 2 * n; at += VEC_REALS)
    vec_store (product + at,
        multiply_lanes (vec_load (a + at), vec_load (b + at), false));
}

/* The first formula of pass_real (), for every k and from one array to another.
 */
static void
unpack_any (real *to, const real *z, const real *twiddles, size_t n)
{
  for (size_t at = 0; at < 2 * n; at += VEC_REALS) {
    const real *high = z + 2 * n - at;
    const vec b =
        vec_mul (vec_mirror (vec_load (high - VEC_REALS), vec_load (high)),
            vec_pair (1, -1));

    vec_store (to + at,
        vec_add (b,
            multiply_lanes (vec_sub (vec_load (z + at), b),
                vec_load (twiddles + at), false)));
  }
}

/* The rest fixes the constants of each pass and lists the results. */

#define WHOLE_PASS(name, n, inverse) \
  static void name##_whole_##n (real *data, const tile_table *table) \
  { \
    pass_whole (data, table->twiddles, n, inverse); \
  }

#define FIRST_PASS(name, radix, inverse) \
  static void name##_first_##radix ( \
      real *data, size_t length, size_t leg, const real *twiddles) \
  { \
    (void) leg; \
    pass_rows (data, length, ROW_REALS, twiddles, false, radix, inverse); \
  }

#define DIRECTION(name, inverse) \
  WHOLE_PASS (name, 1, inverse) \
  WHOLE_PASS (name, 2, inverse) \
  WHOLE_PASS (name, 4, inverse) \
  WHOLE_PASS (name, 8, inverse) \
  WHOLE_PASS (name, 16, inverse) \
  WHOLE_PASS (name, 32, inverse) \
  WHOLE_PASS (name, 64, inverse) \
  WHOLE_PASS (name, 128, inverse) \
  WHOLE_PASS (name, 256, inverse) \
  FIRST_PASS (name, 8, inverse) \
  FIRST_PASS (name, 16, inverse) \
  FIRST_PASS (name, 32, inverse) \
  static void name##_tiles (real *data, const tile_table *table) \
  { \
    pass_tiles (data, table, inverse); \
  } \
  static void name##_later ( \
      real *data, size_t length, size_t leg, const real *twiddles) \
  { \
    pass_rows (data, length, leg, twiddles, true, 1 << RADIX_BITS, inverse); \
  } \
  static void name##_real (real *data, size_t n, const real *twiddles) \
  { \
    pass_real (data, n, twiddles, inverse); \
  }

#define DIRECTION_KERNEL(name) \
  { \
    .whole = { name##_whole_1, name##_whole_2, name##_whole_4, name##_whole_8, \
      name##_whole_16, name##_whole_32, name##_whole_64, name##_whole_128, \
      name##_whole_256 }, \
    .tiles = name##_tiles, \
    .first_rows = { name##_first_8, name##_first_16, name##_first_32 }, \
    .later_rows = name##_later, .unpack_real = name##_real \
  }

DIRECTION (forward, false)
DIRECTION (inverse, true)

const transform_kernel VARIANT (fftcore_kernel) = {
  .lanes = VEC_LANES,
  .directions = { DIRECTION_KERNEL (forward), DIRECTION_KERNEL (inverse) },
  .multiply = multiply_arrays,
  .unpack_any = unpack_any,
};
