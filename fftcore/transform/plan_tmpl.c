/* Builds a plan: picks the kernel and the radices, and fills the tables. */
#include "transform/plan.h"

#include "base/cpu.h"
#include "base/memory.h"
#include "transform/roots.h"

#include <errno.h>
#include <fftcore/textbook.h>

/* A block fits the smallest common level-1 data cache. */
#define BLOCK_BYTES 32768

#define DISPATCH_KERNEL(name) FFTCORE_DISPATCH (transform_kernel, name)
DISPATCH_KERNEL (TYPED (fftcore_kernel))

const transform_kernel *
TYPED (fftcore_kernel_for) (size_t n)
{
  const transform_kernel *kernel = TYPED (fftcore_kernel) (0);

  for (unsigned steps = 1; kernel->lanes * kernel->lanes > n; steps++)
    kernel = TYPED (fftcore_kernel) (steps);
  return kernel;
}

static real *
put_root (real *to, fftcore_root root)
{
  to[0] = (real) root.re;
  to[1] = (real) root.im;
  return to + 2;
}

static real *
put_tile_twiddles (
    real *to, const fftcore_roots *roots, size_t n, size_t tile, size_t width)
{
  const size_t step = roots->n / n;

  for (size_t row = 1; row < width; row++)
    for (size_t column = tile * width; column < (tile + 1) * width; column++)
      to = put_root (to, fftcore_roots_get (roots, row * column * step));
  return to;
}

static bool
plan_tiles (fft_plan *plan, const fftcore_roots *roots, size_t width)
{
  tile_table *table = &plan->tiles;
  const size_t count = plan->n / (width * width);
  const unsigned bits = fftcore_log2 (count);
  const bool in_pairs = plan->stage_count > 0;

  table->stride = 2 * plan->n / width;
  table->pairs = fftcore_allocate (count, sizeof (tile_pair));
  table->twiddles =
      fftcore_allocate (2 * count * width * (width - 1), sizeof (real));
  if (!table->pairs || !table->twiddles)
    return false;

  real *to = table->twiddles;
  for (size_t tile = 0; tile < count; tile++) {
    const size_t partner = in_pairs ? fftcore_reverse_bits (tile, bits) : tile;

    if (partner < tile)
      continue;
    table->pairs[table->pair_count++] =
        (tile_pair){ (uint32_t) (2 * width * tile),
          (uint32_t) (2 * width * partner) };
    to = put_tile_twiddles (to, roots, plan->n, tile, width);
    if (partner != tile)
      to = put_tile_twiddles (to, roots, plan->n, partner, width);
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
  if (!to)
    return false;
  for (size_t row = 0; row < rows; row++)
    for (size_t leg = 1; leg < radix; leg++)
      to = put_root (to,
          fftcore_roots_get (
              roots, row * fftcore_reverse_bits (leg, RADIX_BITS) * step));
  return true;
}

/* Legs a power of two apart share a cache set, which holds as few as eight. So
 * the one wider radix goes first, where the legs are neighbours. */
static bool
plan_rows (
    fft_plan *plan, const transform_kernel *kernel, const fftcore_roots *roots)
{
  const unsigned spare_bits = fftcore_log2 (plan->n / FULL_WIDTH) % RADIX_BITS;

  plan->block = fftcore_min (2 * plan->n, BLOCK_BYTES / sizeof (real));
  for (size_t leg = (size_t) 2 * FULL_WIDTH; leg < 2 * plan->n;) {
    const bool first = plan->stage_count == 0;
    row_stage *stage = &plan->stages[plan->stage_count++];

    for (int inverse = 0; inverse < 2; inverse++) {
      const direction_kernel *passes = &kernel->directions[inverse];

      stage->run[inverse] =
          first ? passes->first_rows[spare_bits] : passes->later_rows;
    }
    stage->leg = leg;
    stage->span = leg << (RADIX_BITS + (first ? spare_bits : 0));
    if (!first && !plan_row_twiddles (stage, roots))
      return false;
    leg = stage->span;
  }
  return true;
}

static bool
plan_passes (
    fft_plan *plan, const transform_kernel *kernel, const fftcore_roots *roots)
{
  const bool is_short = plan->n <= SHORT_VECS * kernel->lanes;

  for (int inverse = 0; inverse < 2; inverse++) {
    const direction_kernel *passes = &kernel->directions[inverse];

    plan->run_tiles[inverse] =
        is_short ? passes->whole[fftcore_log2 (plan->n)] : passes->tiles;
    plan->unpack_real[inverse] = passes->unpack_real;
  }
  return (is_short || plan_rows (plan, kernel, roots))
      && plan_tiles (plan, roots, width_for (plan->n, kernel->lanes));
}

static bool
plan_real_twiddles (fft_plan *plan, const fftcore_roots *roots)
{
  const size_t count = (plan->n + 1) / 2;
  real *to = fftcore_allocate (2 * count, sizeof (real));

  plan->real_twiddles = to;
  for (size_t k = 0; to && k < count; k++)
    to = put_root (to, fftcore_roots_unpacking (roots, k));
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
    plan->flush_denormals = fftcore_denormals_are_slow ();
    if (!plan_passes (plan, TYPED (fftcore_kernel_for) (plan->n), &roots)
        || (is_real && !plan_real_twiddles (plan, &roots))) {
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
  fftcore_free (plan);
}
