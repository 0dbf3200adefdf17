/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=average: the whole stream's mean power as a line, under its maximum. */
#include "drawing/modes/line.h"

static void
draw (GstFourierView *view, const GstMapInfo *map, G_GNUC_UNUSED double seconds,
    G_GNUC_UNUSED double origin)
{
  gst_fourier_view_read_powers (view, view->average.maxima, view->levels);
  gst_fourier_meter_fix_caps (&view->meter, view->levels);
  gst_fourier_view_read_powers (view, view->average.means, view->levels);
  gst_fourier_line_draw (view, map, 0, 0);
}

const GstFourierMode gst_fourier_mode_average = {
  .nick = "average",
  .description = "The whole stream's mean under its maximum, at its end",
  .is_still = TRUE,
  .shows_average = TRUE,
  .build = gst_fourier_line_build,
  .draw = draw,
};
