/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Paints bars, the line and their caps. */
#include "drawing/parts/meter.h"

#include <math.h>

#define CAP_HOLD_SECONDS 0.8
#define CAP_FALL_DB_PER_SECOND 40
#define BAR_CAP_COLOR 0xffe8ecf4U
#define LINE_CAP_COLOR 0xff70768cU
/* The dark end of the colour map would hide what is low. */
#define DARKEST_FILL 0.3
#define DARKEST_LINE 0.55
#define STRIP 128

static guint32
color_of_row (const GstFourierMeter *meter, int row, double darkest)
{
  return gst_fourier_palette_at (meter->palette,
      darkest + (1 - darkest) * row / meter->layout->pane_height);
}

void
gst_fourier_meter_init (GstFourierMeter *meter, fftcore_arena *arena,
    const GstFourierStyle *style, const GstFourierLayout *layout,
    const GstFourierPalette *palette, int cells, guint fill_cover)
{
  const gsize count = (gsize) layout->panes * cells;

  *meter = (GstFourierMeter){
    .style = style,
    .layout = layout,
    .palette = palette,
    .cells = cells,
    .caps = fftcore_arena_array (arena, count, sizeof (GstFourierCap)),
    .heights = fftcore_arena_array (arena, count, sizeof (double)),
    .cap_heights = fftcore_arena_array (arena, count, sizeof (double)),
    .row_colors =
        fftcore_arena_array (arena, layout->pane_height, sizeof (guint32)),
    .line_colors =
        fftcore_arena_array (arena, layout->pane_height, sizeof (guint32)),
  };
  if (arena->failed)
    return;
  for (gsize k = 0; k < count; k++)
    meter->caps[k] = (GstFourierCap){ -INFINITY, 0 };
  for (int row = 0; row < layout->pane_height; row++) {
    const guint32 color = color_of_row (meter, row, DARKEST_FILL);

    meter->line_colors[row] = color_of_row (meter, row, DARKEST_LINE);
    meter->row_colors[row] = gst_fourier_blend (
        style->transparent ? 0 : palette->colors[0], color, fill_cover);
  }
}

static double
move_cap (GstFourierCap *cap, float level, double seconds)
{
  const double fallen =
      cap->level - CAP_FALL_DB_PER_SECOND * MAX (seconds - cap->held_until, 0);

  if (level < fallen)
    return fallen;
  *cap = (GstFourierCap){ level, seconds + CAP_HOLD_SECONDS };
  return level;
}

void
gst_fourier_meter_update (
    GstFourierMeter *meter, const float *levels, double seconds)
{
  const int rows = meter->layout->pane_height;

  for (int k = 0; k < meter->layout->panes * meter->cells; k++) {
    meter->heights[k] = rows * gst_fourier_height_of (meter->style, levels[k]);
    if (meter->style->peak_caps)
      meter->cap_heights[k] = rows
          * gst_fourier_height_of (
              meter->style, move_cap (&meter->caps[k], levels[k], seconds));
  }
}

void
gst_fourier_meter_fix_caps (GstFourierMeter *meter, const float *levels)
{
  for (int k = 0; k < meter->layout->panes * meter->cells; k++)
    meter->caps[k] = (GstFourierCap){ levels[k], INFINITY };
}

static int
pen_width (const GstFourierMeter *meter)
{
  return MAX (meter->layout->height / 360, 1);
}

/* Of the pixel `x` across and `row` up in a box. */
static gsize
index_in (const GstFourierMeter *meter, GstFourierBox box, int x, int row)
{
  return (gsize) (box.y + box.height - 1 - row) * meter->layout->width + box.x
      + x;
}

static GstFourierBox
box_of_bar (const GstFourierMeter *meter, int pane, int cell)
{
  GstFourierBox box = gst_fourier_layout_pane (meter->layout, pane);
  const int pitch = box.width / meter->cells,
            gap = pitch < 3 ? 0 : MAX (pitch / 6, 1);
  const int left = cell * box.width / meter->cells,
            right = (cell + 1) * box.width / meter->cells;

  return (GstFourierBox){ box.x + left + gap / 2, box.y, right - left - gap,
    box.height };
}

static void
repaint_rows (const GstFourierMeter *meter, guint32 *frame,
    const guint32 *backdrop, GstFourierBox box, GstFourierBar bar, int from,
    int to)
{
  const int cap_bottom = bar.cap - pen_width (meter);

  for (int row = MAX (from, 0); row < to; row++) {
    const gsize at = index_in (meter, box, 0, row);
    const gboolean in_cap = row >= cap_bottom && row < bar.cap;
    const guint32 color = in_cap ? BAR_CAP_COLOR : meter->row_colors[row];

    if (in_cap || row < bar.filled)
      for (int x = 0; x < box.width; x++)
        frame[at + x] = color;
    else
      memcpy (frame + at, backdrop + at, box.width * sizeof *frame);
  }
}

/* Only the rows that change are painted: a small part of writing a whole frame.
 */
void
gst_fourier_meter_draw_bars (const GstFourierMeter *meter, guint32 *frame,
    const guint32 *backdrop, GstFourierBar *bars)
{
  for (int k = 0; k < meter->layout->panes * meter->cells; k++) {
    const GstFourierBox box =
        box_of_bar (meter, k / meter->cells, k % meter->cells);
    const GstFourierBar old = bars[k],
                        bar = { (int) (meter->heights[k] + 0.5),
                          (int) (meter->cap_heights[k] + 0.5) };

    repaint_rows (meter, frame, backdrop, box, bar,
        MIN (old.filled, bar.filled), MAX (old.filled, bar.filled));
    if (old.cap != bar.cap) {
      repaint_rows (meter, frame, backdrop, box, bar,
          old.cap - pen_width (meter), old.cap);
      repaint_rows (meter, frame, backdrop, box, bar,
          bar.cap - pen_width (meter), bar.cap);
    }
    bars[k] = bar;
  }
}

/* In strips, each of which ends at its own tallest column. */
static void
fill_under_line (const GstFourierMeter *meter, guint32 *frame,
    GstFourierBox box, const double *heights)
{
  for (int left = 0; left < box.width; left += STRIP) {
    const int width = MIN (STRIP, box.width - left);
    int rows[STRIP], tallest = 0;

    for (int x = 0; x < width; x++) {
      rows[x] = (int) ceil (heights[left + x] - 0.5);
      tallest = MAX (tallest, rows[x]);
    }
    for (int row = 0; row < tallest; row++) {
      guint32 *pixels = frame + index_in (meter, box, left, row);
      const guint32 color = meter->row_colors[row];

      for (int x = 0; x < width; x++) {
        const guint32 mask = -(guint32) (row < rows[x]);

        pixels[x] = (color & mask) | (pixels[x] & ~mask);
      }
    }
  }
}

/* Each column is painted from its own height to halfway to its neighbours',
 * with the ends anti-aliased. `color` 0 follows the colour map. */
static void
stroke (const GstFourierMeter *meter, guint32 *frame, GstFourierBox box,
    const double *heights, double thickness, guint32 color)
{
  for (int x = 0; x < box.width; x++) {
    const double here = heights[x];
    const double left = (heights[MAX (x - 1, 0)] + here) / 2,
                 right = (heights[MIN (x + 1, box.width - 1)] + here) / 2;
    const double highest = MAX (here, MAX (left, right)),
                 lowest = MIN (here, MIN (left, right));
    const double top = MIN (highest + thickness / 2, box.height),
                 bottom = MAX (lowest - thickness / 2, 0);

    for (int row = (int) bottom; highest > 0 && row < top; row++) {
      guint32 *pixel = frame + index_in (meter, box, x, row);

      *pixel = gst_fourier_blend (*pixel,
          !color && meter->line_colors ? meter->line_colors[row] : color,
          (guint) (255 * (MIN (top, row + 1) - MAX (bottom, row))));
    }
  }
}

void
gst_fourier_meter_draw_line (const GstFourierMeter *meter, guint32 *frame)
{
  for (int pane = 0; pane < meter->layout->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (meter->layout, pane);
    const gsize first = (gsize) pane * meter->cells;

    fill_under_line (meter, frame, box, meter->heights + first);
    stroke (meter, frame, box, meter->cap_heights + first,
        pen_width (meter) / 2.0, LINE_CAP_COLOR);
    stroke (meter, frame, box, meter->heights + first, pen_width (meter), 0);
  }
}

void
gst_fourier_draw_curve (const GstFourierStyle *style,
    const GstFourierLayout *layout, guint32 *frame, GstFourierBox box,
    const float *levels, double *heights, guint32 color)
{
  const GstFourierMeter meter = { .layout = layout };

  for (int x = 0; x < box.width; x++)
    heights[x] = box.height * gst_fourier_height_of (style, levels[x]);
  stroke (
      &meter, frame, box, heights, MAX (0.75 * pen_width (&meter), 1), color);
}
