/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=bars: a bar for each band, or for every few pixels of bins. */
#include "drawing/view.h"

#define PIXELS_PER_BAR 10

static guint
build (GstFourierView *view)
{
  const int width = view->layout.pane_width;
  const int bars = view->axis.bands ? MIN ((int) view->axis.bands, width)
                                    : MAX (width / PIXELS_PER_BAR, 1);

  gst_fourier_meter_init (&view->meter, &view->arena, &view->style,
      &view->layout, &view->palette, bars, 255);
  return bars;
}

static void
draw (GstFourierView *view, const GstMapInfo *map, double seconds,
    G_GNUC_UNUSED double origin)
{
  GstFourierBar *drawn = gst_fourier_view_reuse (view, map);

  gst_fourier_view_commit (view);
  gst_fourier_meter_update (&view->meter, view->levels, seconds);
  gst_fourier_meter_draw_bars (
      &view->meter, (guint32 *) map->data, view->backdrop, drawn);
}

const GstFourierMode gst_fourier_mode_bars = {
  .nick = "bars",
  .description = "Bars of level over frequency",
  .build = build,
  .draw = draw,
};
