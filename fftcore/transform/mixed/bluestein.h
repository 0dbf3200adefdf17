/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A forward complex transform of any length, for those with a large factor. */
#pragma once

#include "base/memory.h"
#include "transform/mixed/passes.h"

#include <fftcore/fftcore.h>

typedef struct
{
  /* The length of the convolution is `padded`. */
  size_t n, padded;
  TYPED (fftcore_plan) * plan;
  const mixed_kernel *kernel;
  real *chirp, *filter, *workspace;
} bluestein;

void TYPED (fftcore_bluestein_init) (bluestein *self, fftcore_arena *arena,
    size_t n, const mixed_kernel *kernel);

/* Returns the result, which stays until the next call. */
real *TYPED (fftcore_bluestein_run) (const bluestein *self, const real *from);
