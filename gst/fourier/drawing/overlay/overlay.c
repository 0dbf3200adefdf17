/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the held curves and the cursor's line. */
#include "drawing/overlay/overlay.h"

#include "drawing/overlay/captions.h"
#include "drawing/overlay/cursor.h"

#define CURSOR_COVER 200

static void
draw_curves (const GstFourierView *view, guint32 *frame, const float *levels,
    guint32 color)
{
  const GstFourierLayout *layout = &view->layout;

  for (int pane = 0; pane < layout->panes; pane++)
    gst_fourier_draw_curve (&view->style, layout, frame,
        gst_fourier_layout_pane (layout, pane),
        levels + (gsize) pane * layout->pane_width, view->heights, color);
}

static void
draw_powers (
    GstFourierView *view, guint32 *frame, const double *powers, guint32 color)
{
  gst_fourier_view_read_powers (view, powers, view->curve);
  draw_curves (view, frame, view->curve, color);
}

static void
draw_cursor (const GstFourierView *view, guint32 *frame, double hz)
{
  const GstFourierLayout *layout = &view->layout;
  const double position = gst_fourier_axis_position (&view->axis, hz);
  const gboolean is_level = layout->kind == SCOPE_PLOT_TIME;

  for (int pane = 0; position >= 0 && position <= 1 && pane < layout->panes;
       pane++) {
    const GstFourierBox box = gst_fourier_layout_whole (layout, pane);
    const int x = MIN ((int) (position * box.width), box.width - 1),
              y = box.height - 1
        - MIN ((int) (position * box.height), box.height - 1);

    for (int k = 0; k < (is_level ? box.width : box.height); k++) {
      guint32 *pixel = gst_fourier_layout_pixel (layout, frame,
          box.x + (is_level ? k : x), box.y + (is_level ? y : k));

      *pixel = gst_fourier_blend (*pixel, SCOPE_CURSOR_COLOR, CURSOR_COVER);
    }
  }
}

void
gst_fourier_overlay_draw (
    GstFourierView *view, const GstMapInfo *map, G_GNUC_UNUSED const char *keys)
{
  const GstFourierStyle *style = &view->style;
  const gboolean has_levels = view->layout.kind != SCOPE_PLOT_TIME;
  guint32 *frame = (guint32 *) map->data;
  g_autofree char *readout = NULL;

  gst_fourier_view_spoil (map);
  if (has_levels && view->reference)
    draw_curves (view, frame, view->reference, SCOPE_REFERENCE_COLOR);
  if (has_levels && style->max_hold)
    draw_powers (view, frame, view->average.maxima, SCOPE_MAXIMUM_COLOR);
  if (has_levels && style->mean)
    draw_powers (view, frame, view->average.means, SCOPE_MEAN_COLOR);
  if (style->cursor > 0) {
    const GstFourierReading reading =
        gst_fourier_cursor_read (view, style->cursor);

    draw_cursor (view, frame, reading.hz);
    readout = gst_fourier_cursor_describe (view, reading);
  }
#ifdef HAVE_PANGOCAIRO
  gst_fourier_captions_draw (view, frame, readout, keys);
#endif
}
