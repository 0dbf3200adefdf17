/* Draws the present spectrum as bars or as a line, with peak caps. */
#pragma once

#include "scope/axis.h"
#include "scope/colors.h"
#include "scope/layout.h"

typedef struct
{
  float level;
  double held_until;
} GstFourierCap;

typedef struct
{
  const GstFourierStyle *style;
  const GstFourierLayout *layout;
  const GstFourierPalette *palette;
  /* Bars, or columns of pixels. */
  int cells;
  /* [pane][cell] */
  GstFourierCap *caps;
  /* Per column of the plot: its bar or -1, and the pixel rows that are filled.
   */
  int *cell_of_column, *filled;
  double *heights;
} GstFourierMeter;

void gst_fourier_meter_init (GstFourierMeter *meter,
    const GstFourierStyle *style, const GstFourierLayout *layout,
    const GstFourierPalette *palette, const GstFourierAxis *axis);
void gst_fourier_meter_clear (GstFourierMeter *meter);

/* Paints [pane][cell] levels and their caps over a frame. */
void gst_fourier_meter_draw (GstFourierMeter *meter, const float *levels,
    guint32 *frame, double seconds);
