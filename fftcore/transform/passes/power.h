/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From samples to power with no passes for the window and the square. For
 * floats only. */
#pragma once

#include "base/cpu.h"
#include "transform/passes/kernel.h"

/* Writes re^2 + im^2 of each bin of the transform of samples x window. The
 * window is aligned, and the twiddles are those of a plan's whole_real. */
typedef void (*fftcore_power_pass) (float *power, const float *samples,
    const float *window, const float *twiddles);

typedef struct fftcore_power_kernel
{
  /* By log2 of the length. Any that is not NULL serves a plan with a
   * whole_real. */
  fftcore_power_pass passes[WHOLE_REAL_BITS + 1];
} fftcore_power_kernel;

/* What goes before and after the row passes of a plan that has quarters. */
typedef struct fftcore_long_power_kernel
{
  void (*window_tiles) (float *data, const float *samples, const float *window,
      const tile_table *table);
  void (*join_into_power) (
      float *power, const float *data, size_t n, const float *twiddles);
} fftcore_long_power_kernel;

FFTCORE_DISPATCH (fftcore_power_kernel, fftcore_power_kernel_f32)
FFTCORE_DISPATCH (fftcore_long_power_kernel, fftcore_long_power_kernel_f32)
