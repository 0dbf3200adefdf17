/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a plan's passes in an order that suits the cache. */
#include "base/denormals.h"
#include "transform/plan.h"

/* Depth first without recursion: when a block completes a longer transform,
 * the stage that makes it runs at once, while its parts are still cached. */
void
TYPED (fftcore_run_rows) (const fft_plan *plan, real *data, bool inverse)
{
  const row_stage *end = plan->stages + plan->stage_count;

  for (size_t done = plan->block; done <= 2 * plan->n; done += plan->block) {
    for (const row_stage *stage = plan->stages; stage < end; stage++) {
      const size_t length =
          stage->span > plan->block ? stage->span : plan->block;

      if (done & (length - 1))
        break;
      stage->run[inverse](
          data + done - length, length, stage->leg, stage->twiddles);
    }
  }
}

/* Not inlined, so that a short transform is a plain jump, with nothing saved.
 */
#define APART static __attribute__ ((noinline))

APART void
run_passes (const fft_plan *plan, real *data, bool inverse)
{
  const real_stage *last = &plan->last[inverse];

  if (inverse && plan->pack.run)
    plan->pack.run (data, plan->n, plan->pack.twiddles);
  plan->run_tiles[inverse](data, &plan->tiles);
  if (plan->stage_count > 0)
    TYPED (fftcore_run_rows) (plan, data, inverse);
  if (last->run)
    last->run (data, plan->n, last->twiddles);
}

INLINE void
run_in_any_mode (const fft_plan *plan, real *data, bool inverse)
{
  if (plan->is_one_pass)
    plan->run_tiles[inverse](data, &plan->tiles);
  else if (plan->whole_real && !inverse)
    plan->whole_real (data, plan->whole_real_twiddles);
  else
    run_passes (plan, data, inverse);
}

APART void
run_flushed (const fft_plan *plan, real *data, bool inverse)
{
  const fftcore_fp_mode mode = fftcore_flush_denormals ();

  run_in_any_mode (plan, data, inverse);
  fftcore_restore_denormals (mode);
}

INLINE void
run (const fft_plan *plan, real *data, bool inverse)
{
  if (plan->flush_denormals)
    run_flushed (plan, data, inverse);
  else
    run_in_any_mode (plan, data, inverse);
}

void
TYPED (fftcore_forward) (const fft_plan *plan, real *data)
{
  run (plan, data, false);
}

void
TYPED (fftcore_inverse) (const fft_plan *plan, real *data)
{
  run (plan, data, true);
}
