/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A real transform whose algorithm and precision are chosen at run time. */
#pragma once

#include "base/precision.h"

#include <fftcore/anylength.h>

typedef enum
{
  FFTCORE_FAST,
  FFTCORE_ITERATIVE,
  FFTCORE_TABLE,
  FFTCORE_RECURSIVE
} fftcore_algorithm;

typedef struct
{
  size_t length;
  fftcore_precision precision;
  fftcore_algorithm algorithm;
  fftcore_plan_f32 *plan_f32;
  fftcore_plan_f64 *plan_f64;
  /* In their place if the length is no power of two; forward only. */
  fftcore_anylength_f32 *any_f32;
  fftcore_anylength_f64 *any_f64;
  /* At most one is set, if there is a shorter way from samples to power. */
  const struct fftcore_power_kernel *short_power;
  const struct fftcore_long_power_kernel *long_power;
  /* For the textbook algorithms: re, im, and a table or scratch. */
  double *arrays;
  /* length + 2 reals, transformed in place. */
  void *data;
} fftcore_real_transform;

bool fftcore_real_transform_init (fftcore_real_transform *transform,
    fftcore_arena *arena, size_t length, fftcore_precision precision,
    fftcore_algorithm algorithm);

void fftcore_real_transform_forward (fftcore_real_transform *transform);

/* Writes re^2 + im^2 of each bin of the transform of samples x window, if that
 * way exists. The window is aligned. The samples may be `data`, which is lost.
 */
void fftcore_real_transform_power (fftcore_real_transform *transform,
    float *power, const float *samples, const float *window);

/* FFTCORE_FAST only. */
void fftcore_real_transform_inverse (fftcore_real_transform *transform);
