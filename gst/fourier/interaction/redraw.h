/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gets a new picture onto the screen when no spectrum comes to bring one.
 *
 * A paused sink shows the buffer that it prerolled on, and takes no other. So
 * what lies downstream is flushed, and prerolls again on the new picture.
 * Upstream never hears of that. */
#pragma once

#include "classes/spectrumbase.h"

/* On the streaming thread, or one that stands in for it. Draws the present
 * picture, if the settings have changed or if it `must`. */
typedef GstFlowReturn (*GstFourierRedrawFunction) (
    GstFourierSpectrumBase *element, gboolean must, GstBuffer **picture);

typedef struct
{
  GstFourierSpectrumBase *element;
  GstFourierRedrawFunction draw;

  /* Holds flushes of ours and upstream's apart. */
  GRecMutex lock;
  gboolean is_flushing, upstream_flushes;
  /* Atomic. */
  gint is_called, is_drawing, requests;
} GstFourierRedraw;

void gst_fourier_redraw_init (GstFourierRedraw *self,
    GstFourierSpectrumBase *element, GstFourierRedrawFunction function);
void gst_fourier_redraw_clear (GstFourierRedraw *self);

/* After a stop, which ends any flush. */
void gst_fourier_redraw_reset (GstFourierRedraw *self);

/* On any thread. */
void gst_fourier_redraw_request (GstFourierRedraw *self);

/* Whether downstream refuses everything because of our own flush. */
gboolean gst_fourier_redraw_is_flushing (GstFourierRedraw *self);

/* For the result of each push. If our own flush cut that short, this ends the
 * flush and pushes the new picture in its place. */
GstFlowReturn gst_fourier_redraw_resume (
    GstFourierRedraw *self, GstFlowReturn flow);
