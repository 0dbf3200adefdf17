/* Where the parts of a frame lie, in pixels. */
#pragma once

#include "scope/style.h"

typedef struct
{
  int x, y, width, height;
} GstFourierBox;

typedef struct
{
  int width, height;
  /* The size of text, or 0 if there are no axes. */
  int em;
  /* Holds a pane per channel, the first at the top. */
  GstFourierBox plot;
  int panes, pane_height, pane_step;
} GstFourierLayout;

/* FALSE if the frame has fewer rows than there are panes. Axes are left out of
 * a frame that is too small for them. */
gboolean gst_fourier_layout_init (GstFourierLayout *layout,
    const GstFourierStyle *style, int width, int height, int panes);

static inline GstFourierBox
gst_fourier_layout_pane (const GstFourierLayout *layout, int pane)
{
  return (GstFourierBox){ layout->plot.x,
    layout->plot.y + pane * layout->pane_step, layout->plot.width,
    layout->pane_height };
}

/* A frame has no padding between its rows. */
static inline guint32 *
gst_fourier_layout_pixel (
    const GstFourierLayout *layout, guint32 *frame, int x, int y)
{
  return frame + (gsize) y * layout->width + x;
}
