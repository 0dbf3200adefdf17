/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the present spectrum as bars or as a line, with peak caps. */
#pragma once

#include "drawing/parts/axis.h"
#include "drawing/parts/colors.h"
#include "drawing/parts/layout.h"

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
  /* [pane][cell]. Heights are in pixels; a cap that is off has 0. */
  GstFourierCap *caps;
  double *heights, *cap_heights;
  /* By pixel row of a pane, from the bottom. */
  guint32 *row_colors, *line_colors;
} GstFourierMeter;

/* How a bar looks in a picture: the rows that it fills, and the row above its
 * cap. */
typedef struct
{
  int filled, cap;
} GstFourierBar;

/* `fill_cover`, up to 255, is how strongly the area below a level is coloured.
 */
void gst_fourier_meter_init (GstFourierMeter *meter, fftcore_arena *arena,
    const GstFourierStyle *style, const GstFourierLayout *layout,
    const GstFourierPalette *palette, int cells, guint fill_cover);

/* Takes [pane][cell] levels and moves the caps. */
void gst_fourier_meter_update (
    GstFourierMeter *meter, const float *levels, double seconds);

/* Puts the caps at these levels, from which they do not fall. */
void gst_fourier_meter_fix_caps (GstFourierMeter *meter, const float *levels);

/* `frame` holds the backdrop with `bars` on it; both are brought up to date. */
void gst_fourier_meter_draw_bars (const GstFourierMeter *meter, guint32 *frame,
    const guint32 *backdrop, GstFourierBar *bars);

/* Draws a curve of levels, one for each column of the box. `heights` is room
 * for as many. */
void gst_fourier_draw_curve (const GstFourierStyle *style,
    const GstFourierLayout *layout, guint32 *frame, GstFourierBox box,
    const float *levels, double *heights, guint32 color);

/* `frame` holds the backdrop. */
void gst_fourier_meter_draw_line (const GstFourierMeter *meter, guint32 *frame);
