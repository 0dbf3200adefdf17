/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The short real transforms of floats once more, with their ends set for power.
 */
#include "transform/passes/power.h"

#include "transform/passes/values.h"

#ifdef VEC_HAS_OPERATORS
#include "transform/passes/whole_real.h"

#define POWER_PASS(bits) \
  static void power_##bits (float *power, const float *samples, \
      const float *window, const float *twiddles) \
  { \
    VALUE held[(1 << bits) / VALUE_REALS]; \
\
    pass_whole_real ( \
        (real_ends){ power, samples, true, window }, held, twiddles, bits); \
  }

/* A shorter plan may be for narrower vectors. */
POWER_PASS (8)
POWER_PASS (9)
POWER_PASS (10)
POWER_PASS (11)
POWER_PASS (12)

const fftcore_power_kernel VARIANT (fftcore_power_kernel) = {
  .passes = { [8] = power_8, power_9, power_10, power_11, power_12 },
};
#else
const fftcore_power_kernel VARIANT (fftcore_power_kernel) = { { NULL } };
#endif
