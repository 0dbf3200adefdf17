/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=line: a curve with a point for each column of pixels. */
#include "drawing/modes/line.h"

#define FILL_COVER 90

guint
gst_fourier_line_build (GstFourierView *view)
{
  gst_fourier_meter_init (&view->meter, &view->arena, &view->style,
      &view->layout, &view->palette, view->layout.pane_width, FILL_COVER);
  return view->layout.pane_width;
}

void
gst_fourier_line_draw (GstFourierView *view, const GstMapInfo *map,
    double seconds, G_GNUC_UNUSED double origin)
{
  gst_fourier_view_commit (view);
  gst_fourier_view_clear (view, map);
  gst_fourier_meter_update (&view->meter, view->levels, seconds);
  gst_fourier_meter_draw_line (&view->meter, (guint32 *) map->data);
}

const GstFourierMode gst_fourier_mode_line = {
  .nick = "line",
  .description = "A curve of level over frequency",
  .build = gst_fourier_line_build,
  .draw = gst_fourier_line_draw,
};
