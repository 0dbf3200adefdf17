/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the parts of a frame lie, in pixels. */
#pragma once

#include "drawing/parts/style.h"

typedef struct
{
  int x, y, width, height;
} GstFourierBox;

/* What a pane's axes stand for. */
typedef enum
{
  /* Frequency runs across, and level up. */
  SCOPE_PLOT_LEVELS,
  /* Time runs across and frequency up, with a colour bar for levels. */
  SCOPE_PLOT_TIME,
  /* As the first, above a part in which time runs down. */
  SCOPE_PLOT_FALL
} GstFourierPlot;

typedef struct
{
  GstFourierPlot kind;
  int width, height;
  /* The size of text, and the heights of the title's and the status's strips.
   */
  int em, heading, footer;
  gboolean has_axes, has_names;
  /* Holds a pane per channel, down each column in turn. */
  GstFourierBox plot;
  int panes, rows, pane_width, pane_height, pane_step, column_step;
  /* Rows below each pane for the waterfall, after a line between the two. */
  int fall_height;
} GstFourierLayout;

/* FALSE if the frame has fewer rows than there are panes. Axes are left out of
 * a frame that is too small for them. */
gboolean gst_fourier_layout_init (GstFourierLayout *layout, GstFourierPlot kind,
    const GstFourierStyle *style, int width, int height, int panes);

static inline GstFourierBox
gst_fourier_layout_pane (const GstFourierLayout *layout, int pane)
{
  return (GstFourierBox){ layout->plot.x
        + pane / layout->rows * layout->column_step,
    layout->plot.y + pane % layout->rows * layout->pane_step,
    layout->pane_width, layout->pane_height };
}

static inline GstFourierBox
gst_fourier_layout_fall (const GstFourierLayout *layout, int pane)
{
  const GstFourierBox box = gst_fourier_layout_pane (layout, pane);

  return (GstFourierBox){ box.x, box.y + box.height + 1, box.width,
    layout->fall_height };
}

/* The pane with its waterfall, if it has one. */
static inline GstFourierBox
gst_fourier_layout_whole (const GstFourierLayout *layout, int pane)
{
  GstFourierBox box = gst_fourier_layout_pane (layout, pane);

  box.height += layout->fall_height ? layout->fall_height + 1 : 0;
  return box;
}

/* Where a pixel lies along the frequency axis of the pane that it is nearest
 * to, from 0 to 1 within it. */
double gst_fourier_layout_position (
    const GstFourierLayout *layout, double x, double y);

/* A frame has no padding between its rows. */
static inline guint32 *
gst_fourier_layout_pixel (
    const GstFourierLayout *layout, guint32 *frame, int x, int y)
{
  return frame + (gsize) y * layout->width + x;
}
