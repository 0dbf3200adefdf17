/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds a plan: picks the kernel and the radices, and fills the tables. */
#include "transform/plan.h"

#include "base/cpu.h"
#include "base/memory.h"
#include "transform/tables/twiddle.h"

#include <errno.h>
#include <fftcore/textbook.h>

/* A block fits the smallest common level-1 data cache. */
#define BLOCK_BYTES 32768

#define DISPATCH_KERNEL(type, name) FFTCORE_DISPATCH (type, name)
DISPATCH_KERNEL (short_kernel, TYPED (fftcore_short_kernel))
DISPATCH_KERNEL (long_kernel, TYPED (fftcore_long_kernel))

/* The widest that may run here and has a square of lanes within n. */
static const short_kernel *
short_kernel_for (size_t n)
{
  for (unsigned steps = 0;; steps++) {
    const short_kernel *kernel = TYPED (fftcore_short_kernel) (steps);

    if (kernel->layout.lanes * kernel->layout.lanes <= n)
      return kernel;
  }
}

/* For `count` columns from `first`, in the order of use. */
static real *
put_tile_twiddles (real *to, const value_layout *layout,
    const fftcore_roots *roots, size_t n, size_t first, size_t count,
    size_t width)
{
  const size_t step = roots->n / n;
  real *start = to;

  /* A VALUE is one row of a few columns, or if split, one column of a few rows.
   */
  const size_t columns = layout->lanes >> layout->is_split,
               rows = layout->is_split ? layout->lanes : 1;

  for (size_t left = first; left < first + count; left += columns)
    for (size_t top = !layout->is_split; top < width; top += rows)
      for (size_t column = left; column < left + columns; column++)
        for (size_t row = top; row < top + rows; row++)
          to = put_root (to, fftcore_roots_get (roots, row * column * step));
  layout->arrange (start, (size_t) (to - start) / 2);
  return to;
}

/* For one tile. The quarters' columns share theirs, which also halve. */
static real *
put_long_twiddles (real *to, const value_layout *layout,
    const fftcore_roots *roots, size_t n, size_t first, size_t parts)
{
  if (parts == 1)
    return put_tile_twiddles (
        to, layout, roots, n, first, FULL_WIDTH, FULL_WIDTH);

  real *start = to;
  for (size_t column = first; column < first + FULL_WIDTH; column += parts)
    for (size_t row = 0; row < FULL_WIDTH; row++) {
      const fftcore_root root = fftcore_roots_get (roots, 2 * row * column);

      to = put_root (to, (fftcore_root){ root.re / 2, root.im / 2 });
    }
  layout->arrange (start, (size_t) (to - start) / 2);
  return to;
}

static bool
plan_tiles (fft_plan *plan, const long_kernel *kernel,
    const fftcore_roots *roots, size_t parts)
{
  tile_table *table = &plan->tiles;
  const size_t count = plan->n / FULL_WIDTH / FULL_WIDTH;
  const unsigned bits = fftcore_log2 (count);
  real *to = fftcore_allocate (2 * plan->n / parts, sizeof (real));

  table->twiddles = to;
  table->stride = 2 * plan->n / FULL_WIDTH;
  table->pairs = fftcore_allocate (count, sizeof (tile_pair));
  if (!to || !table->pairs)
    return false;
  for (int inverse = 0; inverse < 2; inverse++)
    plan->run_tiles[inverse] =
        (parts > 1 ? kernel->quarter_tiles : kernel->tiles)[inverse];
  for (size_t tile = 0; tile < count; tile++) {
    const size_t first = FULL_WIDTH * tile,
                 second = FULL_WIDTH * fftcore_reverse_bits (tile, bits);

    if (second < first)
      continue;
    table->pairs[table->pair_count++] =
        (tile_pair){ (uint32_t) (2 * first), (uint32_t) (2 * second) };
    to = put_long_twiddles (to, &kernel->layout, roots, plan->n, first, parts);
    if (second != first)
      to = put_long_twiddles (
          to, &kernel->layout, roots, plan->n, second, parts);
  }
  return true;
}

static bool
plan_row_twiddles (row_stage *stage, const fftcore_roots *roots)
{
  const size_t radix = (size_t) 1 << RADIX_BITS;
  const size_t rows = stage->leg / 2 / FULL_WIDTH;
  const size_t step = roots->n / (rows * radix);
  real *to = fftcore_allocate (2 * rows * (radix - 1), sizeof (real));

  stage->twiddles = to;
  for (size_t row = 0; to && row < rows; row++) {
    for (size_t leg = 1; leg < radix; leg++)
      to = put_root (to,
          fftcore_roots_get (
              roots, row * fftcore_reverse_bits (leg, RADIX_BITS) * step));
  }
  return to != NULL;
}

/* Legs a power of two apart share a cache set, which holds as few as eight. So
 * the one wider radix goes first, where the legs are neighbours. */
static bool
plan_rows (fft_plan *plan, const long_kernel *kernel,
    const fftcore_roots *roots, size_t parts)
{
  const unsigned spare_bits =
      fftcore_log2 (plan->n / parts / FULL_WIDTH) % RADIX_BITS;

  plan->block = fftcore_min (2 * plan->n, BLOCK_BYTES / sizeof (real));
  for (size_t leg = (size_t) 2 * FULL_WIDTH; leg < 2 * plan->n / parts;) {
    const bool first = plan->stage_count == 0;
    row_stage *stage = &plan->stages[plan->stage_count++];

    stage->leg = leg;
    stage->span = leg <<= RADIX_BITS + (first ? spare_bits : 0);
    for (int inverse = 0; inverse < 2; inverse++)
      stage->run[inverse] = first ? kernel->first_rows[inverse][spare_bits]
          : leg < 2 * plan->n     ? kernel->later_rows[inverse]
                                  : kernel->last_rows[inverse];
    if (!first && !plan_row_twiddles (stage, roots))
      return false;
  }
  return true;
}

static bool
plan_packing (fft_plan *plan, const value_layout *layout,
    const fftcore_roots *roots, real_pass pack, real_pass unpack)
{
  const size_t count = plan->n / 2;
  real *to = fftcore_allocate (2 * count, sizeof (real));

  plan->real_twiddles = to;
  plan->pack = (real_stage){ pack, to };
  plan->last[false] = (real_stage){ unpack, to };
  if (!to)
    return false;
  for (size_t k = 0; k < count; k++)
    to = put_root (to, fftcore_roots_unpacking (roots, k + 1));
  layout->arrange (plan->real_twiddles, count);
  return true;
}

/* For each VALUE of columns, up to the one that starts in a quarter's middle.
 */
static bool
plan_quarters (
    fft_plan *plan, const long_kernel *kernel, const fftcore_roots *roots)
{
  const size_t lanes = kernel->layout.lanes,
               columns = plan->n / EIGHTHS + lanes,
               count = columns * (EIGHTHS - 1);
  real *to = fftcore_allocate (2 * count, sizeof (real));

  plan->quarter_twiddles = to;
  if (!to
      || !plan_packing (
          plan, &kernel->layout, roots, kernel->pack_for_quarters, NULL))
    return false;
  for (int inverse = 0; inverse < 2; inverse++)
    plan->last[inverse] = (real_stage){ kernel->join_quarters[inverse], to };
  for (size_t first = 0; first < columns; first += lanes)
    for (size_t eighth = 1; eighth < EIGHTHS; eighth++)
      for (size_t column = first; column < first + lanes; column++)
        to = put_root (to, fftcore_roots_get (roots, eighth * column));
  kernel->layout.arrange (plan->quarter_twiddles, count);
  return true;
}

static bool
plan_whole (fft_plan *plan, const short_kernel *kernel,
    const fftcore_roots *roots, size_t width)
{
  for (int inverse = 0; inverse < 2; inverse++)
    plan->run_tiles[inverse] = kernel->whole[inverse][fftcore_log2 (plan->n)];
  plan->tiles.twiddles = fftcore_allocate (2 * plan->n, sizeof (real));
  if (!plan->tiles.twiddles)
    return false;
  put_tile_twiddles (plan->tiles.twiddles, &kernel->layout, roots, plan->n, 0,
      plan->n / width, width);
  return true;
}

static bool
plan_passes (fft_plan *plan, const short_kernel *kernel,
    const fftcore_roots *roots, bool is_real)
{
  const unsigned bits = fftcore_log2 (plan->n);
  const size_t width = bits <= WHOLE_BITS ? kernel->whole_widths[bits] : 0;
  const long_kernel *longer = TYPED (fftcore_long_kernel) (0);
  const size_t parts =
      is_real && !width && longer->layout.is_split ? QUARTERS : 1;

  if (!(width ? plan_whole (plan, kernel, roots, width)
              : plan_rows (plan, longer, roots, parts)
                  && plan_tiles (plan, longer, roots, parts)))
    return false;
  plan->is_one_pass = width && !is_real;
  if (parts > 1)
    return plan_quarters (plan, longer, roots);
  return !is_real
      || plan_packing (plan, &kernel->layout, roots, kernel->unpack_real[true],
          kernel->unpack_real[false]);
}

/* For each vec of rows and each column, real parts and then imaginary parts. */
static bool
plan_whole_real (
    fft_plan *plan, const short_kernel *kernel, const fftcore_roots *roots)
{
  const unsigned bits = fftcore_log2 (roots->n);
  const size_t width = bits <= WHOLE_REAL_BITS ? kernel->real_widths[bits] : 0,
               reals = 2 * kernel->layout.lanes >> kernel->layout.is_split;

  if (width || bits == TINY_REAL_BITS)
    plan->whole_real = kernel->whole_real[bits];
  if (!width)
    return true;

  real *to = fftcore_allocate (roots->n, sizeof (real));
  plan->whole_real_twiddles = to;
  for (size_t top = 0; to && top < roots->n / width; top += reals)
    for (size_t column = 1; column <= width / 2; column++, to += 2 * reals)
      for (size_t k = 0; k < reals; k++) {
        const fftcore_root root = fftcore_roots_get (roots, (top + k) * column);

        to[k] = (real) root.re;
        to[reals + k] = (real) root.im;
      }
  return to != NULL;
}

fft_plan *
JOIN (TYPED (fftcore_plan), new) (size_t n, fftcore_kind kind)
{
  const bool is_real = kind == FFTCORE_REAL;
  fftcore_roots roots;

  if (!fftcore_is_power_of_two (n) || n > FFTCORE_MAX_LENGTH
      || (is_real ? n < 2 : kind != FFTCORE_COMPLEX)) {
    errno = EINVAL;
    return NULL;
  }
  if (!fftcore_roots_init (&roots, n))
    return NULL;

  fft_plan *plan = fftcore_allocate (1, sizeof *plan);
  if (plan) {
    plan->n = is_real ? n / 2 : n;
    plan->flush_denormals = fftcore_should_flush_denormals (plan->n);

    const short_kernel *kernel = short_kernel_for (plan->n);
    if (!plan_passes (plan, kernel, &roots, is_real)
        || (is_real && !plan_whole_real (plan, kernel, &roots))) {
      JOIN (TYPED (fftcore_plan), free) (plan);
      plan = NULL;
    }
  }
  fftcore_roots_clear (&roots);
  if (!plan)
    errno = ENOMEM;
  return plan;
}

void
JOIN (TYPED (fftcore_plan), free) (fft_plan *plan)
{
  if (!plan)
    return;
  for (size_t k = 0; k < plan->stage_count; k++)
    fftcore_free (plan->stages[k].twiddles);
  fftcore_free (plan->tiles.pairs);
  fftcore_free (plan->tiles.twiddles);
  fftcore_free (plan->real_twiddles);
  fftcore_free (plan->quarter_twiddles);
  fftcore_free (plan->whole_real_twiddles);
  fftcore_free (plan);
}
