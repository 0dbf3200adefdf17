/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector layer for 64-bit ARM. scalar.h defines the verbs. */
#pragma once

#include "base/template.h"

#include <arm_neon.h>

#if FFTCORE_PRECISION == 32

#define VEC_LANES 2
typedef float32x4_t vec;

INLINE void
vec_transpose (vec *rows)
{
  const vec first =
      vcombine_f32 (vget_low_f32 (rows[0]), vget_low_f32 (rows[1]));

  rows[1] = vcombine_f32 (vget_high_f32 (rows[0]), vget_high_f32 (rows[1]));
  rows[0] = first;
}

#else

#define VEC_LANES 1
typedef float64x2_t vec;

#endif

#define VEC_SPLITS_SHORT_PASSES 1
#define VEC_SPLITS_LONG_PASSES 1

#include "base/simd/operators.h"
