/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that reaches fftscope's view from other threads: gestures, action signals
 * and the reference file. */
#pragma once

#include "interaction/gestures.h"
#include "interaction/redraw.h"

typedef struct
{
  GstElement *element;
  GstFourierSettings *settings;
  GstFourierRedraw redraw;
  /* Only the streaming thread changes the view, and does so under this lock. */
  GMutex lock;
  GstFourierView *view;
  GstFourierPointer pointer;
} GstFourierControls;

/* Returns whether the event was used, and should go no further. */
gboolean gst_fourier_controls_navigate (
    GstFourierControls *self, GstEvent *event);

/* Has the picture follow the settings soon, if it is interactive. */
void gst_fourier_controls_refresh (GstFourierControls *self);

/* The action signals of these names. */
void gst_fourier_controls_reset (GstFourierControls *self);
void gst_fourier_controls_store_reference (GstFourierControls *self);
void gst_fourier_controls_show_notice (
    GstFourierControls *self, const char *text);
GBytes *gst_fourier_controls_get_curve (GstFourierControls *self);
char *gst_fourier_controls_read_cursor (GstFourierControls *self);

/* Returns whether the property takes the name. Before the stream it does even
 * if the file is bad, and the stream then fails. */
gboolean gst_fourier_controls_load_reference (
    GstFourierControls *self, const char *path);
