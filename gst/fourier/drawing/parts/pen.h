/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws text and rectangles on frames, with Cairo and Pango. A pen keeps its
 * fonts, which take longer to load than a picture may. */
#pragma once

#include "drawing/parts/layout.h"

typedef struct GstFourierPen GstFourierPen;

GstFourierPen *gst_fourier_pen_new (void);
void gst_fourier_pen_free (GstFourierPen *pen);

/* The rest goes between these two. Text is one `em` high. */
void gst_fourier_pen_begin (
    GstFourierPen *pen, const GstFourierLayout *layout, guint32 *frame);
void gst_fourier_pen_end (GstFourierPen *pen);

/* The colour of text and lines, or another as 0xRRGGBB. */
void gst_fourier_pen_ink (GstFourierPen *pen, double opacity);
void gst_fourier_pen_color (GstFourierPen *pen, guint32 color, double opacity);
void gst_fourier_pen_fill (
    GstFourierPen *pen, double x, double y, double width, double height);

/* Text of this size, which is cut short in the middle if it is wider than
 * `width`. A width of 0 has no limit. */
void gst_fourier_pen_font (GstFourierPen *pen, double size, int width);
/* Makes one line of any bytes, and returns its width. */
int gst_fourier_pen_set_text (GstFourierPen *pen, const char *text);
/* `align` is the part of that text that lies left of x; y is its middle. */
void gst_fourier_pen_write (
    GstFourierPen *pen, double x, double y, double align);

/* Writes text on a plate, so that it can be read over anything, and returns the
 * plate's width. It is quick if the same was drawn in the last few frames. */
int gst_fourier_pen_label (GstFourierPen *pen, const char *text, guint32 color,
    guint32 plate, double x, double y, double align);
