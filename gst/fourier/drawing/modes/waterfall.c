/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=waterfall: the line, above a spectrogram that falls from it. */
#include "drawing/modes/line.h"

static guint
build (GstFourierView *view)
{
  const GstFourierLayout *layout = &view->layout;
  const int rows = MAX (layout->fall_height, 1);

  view->history = (GstFourierHistory){ .scrolling = TRUE,
    .falls = TRUE,
    .panes = layout->panes,
    .rows = layout->pane_width,
    .capacity = rows,
    .column_seconds = (double) view->style.history / GST_SECOND / rows };
  gst_fourier_history_init (
      &view->history, &view->arena, &view->style, &view->palette);
  return gst_fourier_line_build (view);
}

static void
draw (
    GstFourierView *view, const GstMapInfo *map, double seconds, double origin)
{
  gst_fourier_line_draw (view, map, seconds, origin);
  gst_fourier_history_draw_falling (
      &view->history, &view->layout, (guint32 *) map->data);
}

const GstFourierMode gst_fourier_mode_waterfall = {
  .nick = "waterfall",
  .description = "The line above a falling spectrogram",
  .plot = SCOPE_PLOT_FALL,
  .build = build,
  .draw = draw,
};
