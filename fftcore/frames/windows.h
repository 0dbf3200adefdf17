/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Window functions, periodic as scipy.signal.get_window gives them. */
#pragma once

#include "frames/framing.h"

#define FFTCORE_MAX_WINDOW_PARAM 300.0
#define FFTCORE_WINDOW_HANN 1

typedef struct
{
  const char *name, *description;
  /* One of three definitions: the terms of a sum of cosines, a shape over
   * x = -1 to 1, or a function that fills the whole window. */
  double cosines[5];
  double (*shape) (double x, double size, double param);
  bool (*fill) (double *window, size_t size, double param);
  /* 0 if the window takes no parameter. */
  double default_param;
} fftcore_window;

/* Indices are the values of a public enum: add new windows at the end. */
extern const fftcore_window fftcore_windows[];
extern const size_t fftcore_window_count;

/* The parameter that takes effect. */
double fftcore_window_param (const fftcore_framing *framing);

/* The framing's window, for fftcore_free (), or NULL if memory ran out. */
double *fftcore_window_new (const fftcore_framing *framing);
double *fftcore_window_build (
    const fftcore_window *window, size_t size, double param);

typedef struct
{
  double sum;
  /* Equivalent noise bandwidth, in bins of the unpadded transform. */
  double bandwidth;
} fftcore_window_gains;

fftcore_window_gains fftcore_window_measure (const double *window, size_t size);
