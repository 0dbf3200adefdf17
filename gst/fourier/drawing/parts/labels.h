/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the grid, the labelled axes and the colour bar, with Cairo and Pango.
 */
#pragma once

#include "drawing/parts/axis.h"
#include "drawing/parts/colors.h"
#include "drawing/parts/pen.h"

typedef struct
{
  const GstFourierStyle *style;
  const GstFourierLayout *layout;
  const GstFourierAxis *axis;
  const GstFourierPalette *palette;
  const GstFourierSpectrumInfo *info;
  /* Seconds at the left and right of a spectrogram. */
  double from, to;
} GstFourierLabels;

/* `frame` holds the plain background. */
void gst_fourier_labels_draw (
    const GstFourierLabels *labels, GstFourierPen *pen, guint32 *frame);
