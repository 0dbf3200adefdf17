/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looks at single samples only where the greatest is near full scale. */
#include "measure/clipping.h"

#include <math.h>

#define SHORTEST_RUN 3

/* The greatest integer is a step short of 1, and stays so when it is converted
 * to a deeper format. */
static bool
is_at_full_scale (double size, bool has_8_bits)
{
  return size >= 1 - (has_8_bits ? 0x1p-7 : 0x1p-23) || size == 1 - 0x1p-15;
}

void
fftcore_clipping_scan (fftcore_clipping *self, const fftcore_loops *loops,
    const void *samples, fftcore_precision precision, size_t count,
    bool has_8_bits)
{
  const double peak = loops->largest (samples, count);

  self->peak = fmax (self->peak, peak);
  if (peak < 1 - 0x1p-7) {
    self->run = 0;
    return;
  }
  for (size_t k = 0; k < count; k++) {
    if (!is_at_full_scale (
            fabs (fftcore_real_get (samples, k, precision)), has_8_bits))
      self->run = 0;
    else if (self->run == SHORTEST_RUN)
      self->clipped++;
    else if (++self->run == SHORTEST_RUN)
      self->clipped += SHORTEST_RUN;
  }
}
