/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Divides a frame into margins and panes. */
#include "drawing/parts/layout.h"

#include <math.h>

#ifdef HAVE_PANGOCAIRO
#define HAS_TEXT TRUE
#else
#define HAS_TEXT FALSE
#endif
#define SMALLEST_EM 9
/* More panes than this get smaller text. */
#define FEW_PANES 6

/* Named panes go on in another column before they get too low for labels. */
static gboolean
arrange_in_columns (GstFourierLayout *layout)
{
  const int em = layout->em, gap = 8 * em / 5;
  const int most_rows = MAX ((layout->plot.height + gap) / (5 * em + gap), 1);
  const int columns = (layout->panes + most_rows - 1) / most_rows;
  const int side_gap = columns > 8 ? em / 2 : 3 * em / 2;

  layout->rows = (layout->panes + columns - 1) / columns;
  layout->pane_step = (layout->plot.height + gap) / layout->rows;
  layout->pane_height = layout->pane_step - gap;
  layout->column_step = (layout->plot.width + side_gap) / columns;
  layout->pane_width = layout->column_step - side_gap;
  return layout->pane_width >= 3 * em;
}

static void
stack (GstFourierLayout *layout)
{
  const int gap = layout->has_axes
      ? MIN (layout->em, layout->plot.height / layout->panes / 6)
      : 0;

  layout->rows = layout->panes;
  layout->pane_step = (layout->plot.height + gap) / layout->panes;
  layout->pane_height = layout->pane_step - gap;
  layout->column_step = layout->pane_width = layout->plot.width;
}

gboolean
gst_fourier_layout_init (GstFourierLayout *layout, GstFourierPlot kind,
    const GstFourierStyle *style, int width, int height, int panes)
{
  const int full_em = CLAMP (MIN (width / 90, height / 50), SMALLEST_EM, 64);
  const int em =
      panes > FEW_PANES ? MAX (4 * full_em / 5, SMALLEST_EM) : full_em;
  const int heading = HAS_TEXT && gst_fourier_has_text (style->title)
          && height >= 6 * full_em + panes
      ? 2 * full_em
      : 0;
  const int left = 9 * em / 2,
            right = kind == SCOPE_PLOT_TIME ? 6 * em : 2 * em;
  const int footer = gst_fourier_has_text (style->status) ? 2 * full_em : 0;
  const int top = heading + 2 * em, bottom = 5 * em / 2 + footer;
  const GstFourierBox inner = { left, top, width - left - right,
    height - top - bottom };
  const gboolean axes = HAS_TEXT && style->axes && inner.width >= 4 * em
      && inner.height >= MAX (2 * em, panes);

  *layout = (GstFourierLayout){ .kind = kind,
    .width = width,
    .height = height,
    .em = em,
    .heading = heading,
    .footer = footer,
    .has_axes = axes,
    .plot =
        axes ? inner : (GstFourierBox){ 0, heading, width, height - heading },
    .panes = panes };
  layout->has_names = axes && arrange_in_columns (layout);
  if (!layout->has_names)
    stack (layout);
  if (kind == SCOPE_PLOT_FALL && layout->pane_height > 2) {
    layout->fall_height = layout->pane_height / 2;
    layout->pane_height -= layout->fall_height + 1;
  }
  return layout->pane_height > 0;
}

double
gst_fourier_layout_position (const GstFourierLayout *layout, double x, double y)
{
  const int columns = (layout->panes + layout->rows - 1) / layout->rows;
  const double column = floor ((x - layout->plot.x) / layout->column_step),
               row = floor ((y - layout->plot.y) / layout->pane_step);

  if (layout->kind == SCOPE_PLOT_TIME)
    return 1
        - (y + 0.5 - layout->plot.y
              - CLAMP (row, 0, layout->rows - 1) * layout->pane_step)
        / layout->pane_height;
  return (x + 0.5 - layout->plot.x
             - CLAMP (column, 0, columns - 1) * layout->column_step)
      / layout->pane_width;
}
