/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=overview: one spectrogram of the whole stream. */
#include "drawing/view.h"

/* A full history halves its columns, so it has one to two for each pixel. */
#define OVERSAMPLING 2

static guint
build (GstFourierView *view)
{
  const GstFourierLayout *layout = &view->layout;
  const fftcore_framing *framing = &view->info.framing;

  view->history = (GstFourierHistory){ .panes = layout->panes,
    .rows = layout->pane_height,
    .capacity = OVERSAMPLING * layout->pane_width,
    .column_seconds = gst_fourier_view_step (view),
    .delay = framing->center ? 0 : framing->size / 2.0 / view->info.rate };
  gst_fourier_history_init (
      &view->history, &view->arena, &view->style, &view->palette);
  return layout->pane_height;
}

static void
draw (
    GstFourierView *view, const GstMapInfo *map, double seconds, double origin)
{
  const double step = gst_fourier_view_step (view);

  gst_fourier_view_commit (view);
  /* The last frame that is not centred reaches well past its own hop. */
  if (view->history.delay > 0)
    seconds += 2 * view->history.delay - step;
  gst_fourier_view_draw_backdrop (view, origin, origin + MAX (seconds, step));
  gst_fourier_view_clear (view, map);
  gst_fourier_history_draw_whole (
      &view->history, &view->layout, (guint32 *) map->data, seconds);
}

const GstFourierMode gst_fourier_mode_overview = {
  .nick = "overview",
  .description = "One spectrogram of the whole stream, at its end",
  .plot = SCOPE_PLOT_TIME,
  .is_still = TRUE,
  .keeps_room = TRUE,
  .build = build,
  .draw = draw,
};
