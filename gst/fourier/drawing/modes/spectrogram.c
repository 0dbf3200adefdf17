/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=spectrogram: the last seconds, scrolling to the left. */
#include "drawing/view.h"

static guint
build (GstFourierView *view)
{
  const GstFourierLayout *layout = &view->layout;

  view->history = (GstFourierHistory){ .scrolling = TRUE,
    .panes = layout->panes,
    .rows = layout->pane_height,
    .capacity = layout->pane_width,
    .column_seconds =
        (double) view->style.history / GST_SECOND / layout->pane_width };
  gst_fourier_history_init (
      &view->history, &view->arena, &view->style, &view->palette);
  return layout->pane_height;
}

static void
draw (GstFourierView *view, const GstMapInfo *map, G_GNUC_UNUSED double seconds,
    G_GNUC_UNUSED double origin)
{
  gst_fourier_view_commit (view);
  gst_fourier_view_reuse (view, map);
  gst_fourier_history_draw_scrolling (
      &view->history, &view->layout, (guint32 *) map->data);
}

const GstFourierMode gst_fourier_mode_spectrogram = {
  .nick = "spectrogram",
  .description = "A spectrogram that scrolls",
  .plot = SCOPE_PLOT_TIME,
  .build = build,
  .draw = draw,
};
