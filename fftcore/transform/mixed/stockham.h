/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A forward complex transform whose length has no prime factor above 7. */
#pragma once

#include "base/memory.h"
#include "transform/mixed/passes.h"

/* Enough for FFTCORE_ANYLENGTH_MAX. */
#define MAX_MIXED_PASSES 16

typedef struct
{
  mixed_pass run;
  size_t stride, count;
  real *twiddles;
} mixed_step;

typedef struct
{
  size_t step_count;
  mixed_step steps[MAX_MIXED_PASSES];
} stockham;

/* The widest kernel that may run here with n > 2 lanes, or the narrowest. */
const mixed_kernel *TYPED (fftcore_mixed_kernel_for) (size_t n);

/* Leaves no steps if the length has a larger factor, or if memory ran out. */
void TYPED (fftcore_stockham_init) (
    stockham *self, fftcore_arena *arena, size_t n);

/* The result is in `to`, or if that is NULL, in either array of `spare`; it is
 * returned. `from` may be `to`, or the second of those arrays. */
real *TYPED (fftcore_stockham_run) (
    const stockham *self, real *to, const real *from, real *const spare[2]);
