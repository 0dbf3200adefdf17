/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the latest spectrum at a frequency, and finds the tones in it. Levels
 * are those of the loudest channel. */
#pragma once

#include "drawing/view.h"

typedef struct
{
  double hz, level;
  /* The bin or band that it lies in. */
  guint bin;
} GstFourierReading;

/* Snaps to the strongest tone within a few pixels, if there is one. */
GstFourierReading gst_fourier_cursor_read (
    const GstFourierView *view, double hz);

/* The frequency of the next tone in sight above `hz`, or below it if
 * `direction` is -1. From 0 Hz it is the strongest. Returns 0 if there is none.
 */
double gst_fourier_cursor_next_tone (
    const GstFourierView *view, double hz, int direction);

/* Such as "50.00 Hz  −20.0 dB  G1 +35 cents", for g_free (). */
char *gst_fourier_cursor_describe (
    const GstFourierView *view, GstFourierReading reading);

/* The mean if that is shown, or else the latest spectrum, as a channel after
 * another of fftcore_response_point. NULL if there is none. */
GBytes *gst_fourier_view_curve (const GstFourierView *view, guint *channels);
