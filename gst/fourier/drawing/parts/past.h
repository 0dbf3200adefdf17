/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last seconds at all frequencies, finer than any picture shows them. An
 * interactive display keeps this whatever its mode and zoom, and each new
 * spectrogram starts from it. */
#pragma once

#include "drawing/parts/history.h"

typedef struct
{
  fftcore_arena arena;
  GstFourierAxis axis;
  GstFourierHistory history;
  /* [pane][row], for a column in the making. */
  float *levels;
} GstFourierPast;

/* NULL without memory. It has what `old` has, which may be NULL. */
GstFourierPast *gst_fourier_past_new (const GstFourierSpectrumInfo *info,
    GstClockTime length, const GstFourierPast *old);
void gst_fourier_past_free (GstFourierPast *past);

/* Whether it is what gst_fourier_past_new () would make. */
gboolean gst_fourier_past_fits (const GstFourierPast *past,
    const GstFourierSpectrumInfo *info, GstClockTime length);
