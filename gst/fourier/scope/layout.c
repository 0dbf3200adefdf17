/* Divides a frame into margins and panes. */
#include "scope/layout.h"

gboolean
gst_fourier_layout_init (GstFourierLayout *layout, const GstFourierStyle *style,
    int width, int height, int panes)
{
  const int em = CLAMP (MIN (width / 90, height / 50), 9, 64);
  const int left = 9 * em / 2,
            right = gst_fourier_shows_time (style) ? 6 * em : 2 * em;
  const int top = 2 * em, bottom = 5 * em / 2;
  const GstFourierBox inner = { left, top, width - left - right,
    height - top - bottom };
  const gboolean axes = style->axes && inner.width >= 4 * em
      && inner.height >= MAX (2 * em, panes);

  *layout = (GstFourierLayout){ .width = width,
    .height = height,
    .em = axes ? em : 0,
    .plot = axes ? inner : (GstFourierBox){ 0, 0, width, height },
    .panes = panes };

  const int gap = axes ? MIN (em, layout->plot.height / panes / 6) : 0;
  layout->pane_step = (layout->plot.height + gap) / panes;
  layout->pane_height = layout->pane_step - gap;
  return layout->pane_height > 0;
}
