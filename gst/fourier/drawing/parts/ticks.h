/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses round values to label along an axis, and words them. */
#pragma once

#include "drawing/parts/axis.h"

#define SCOPE_MAX_TICKS 128

typedef struct
{
  /* 0 to 1 */
  double position;
  /* Empty for a minor tick. */
  char label[32];
} GstFourierTick;

typedef struct
{
  GstFourierTick ticks[SCOPE_MAX_TICKS];
  int count;
} GstFourierTicks;

/* `spacing` is the least distance between labels, as a part of the axis. */
void gst_fourier_ticks_for_frequency (
    GstFourierTicks *ticks, const GstFourierAxis *axis, double spacing);
void gst_fourier_ticks_for_notes (GstFourierTicks *ticks,
    const GstFourierAxis *axis, double tuning, double spacing);
void gst_fourier_ticks_for_level (
    GstFourierTicks *ticks, double low, double high, double spacing);
void gst_fourier_ticks_for_time (
    GstFourierTicks *ticks, double from, double to, double spacing);
