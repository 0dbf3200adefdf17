#include "scope/meter.h"

#include <math.h>

#define PIXELS_PER_BAR 10
#define CAP_HOLD_SECONDS 0.8
#define CAP_FALL_DB_PER_SECOND 40
#define CAP_COLOR 0xffe8ecf4U
#define CAP_LINE_COLOR 0xff70768cU
#define LINE_FILL_BRIGHTNESS 90

void
gst_fourier_meter_init (GstFourierMeter *meter, const GstFourierStyle *style,
    const GstFourierLayout *layout, const GstFourierPalette *palette,
    const GstFourierAxis *axis)
{
  const int width = layout->plot.width;
  const int bars = axis->bands ? MIN ((int) axis->bands, width)
                               : MAX (width / PIXELS_PER_BAR, 1);

  *meter = (GstFourierMeter){
    .style = style,
    .layout = layout,
    .palette = palette,
    .cells = style->mode == SCOPE_BARS ? bars : width,
    .cell_of_column = g_new (int, width),
    .filled = g_new (int, width),
    .heights = g_new (double, width),
  };
  meter->caps = g_new (GstFourierCap, (gsize) layout->panes * meter->cells);
  for (int k = 0; k < layout->panes * meter->cells; k++)
    meter->caps[k] = (GstFourierCap){ -INFINITY, 0 };

  const int pitch = width / meter->cells,
            gap = pitch < 3 ? 0 : MAX (pitch / 6, 1);
  for (int cell = 0; cell < meter->cells; cell++) {
    const int left = cell * width / meter->cells,
              right = (cell + 1) * width / meter->cells;

    for (int x = left; x < right; x++)
      meter->cell_of_column[x] =
          x >= left + gap / 2 && x < right - (gap + 1) / 2 ? cell : -1;
  }
}

void
gst_fourier_meter_clear (GstFourierMeter *meter)
{
  g_clear_pointer (&meter->caps, g_free);
  g_clear_pointer (&meter->cell_of_column, g_free);
  g_clear_pointer (&meter->filled, g_free);
  g_clear_pointer (&meter->heights, g_free);
}

/* The dark end of the colour map would hide low bars. */
static guint32
color_of_row (const GstFourierMeter *meter, int row, double darkest)
{
  return gst_fourier_palette_at (meter->palette,
      darkest + (1 - darkest) * row / meter->layout->pane_height);
}

static guint32 *
pixel_in (const GstFourierMeter *meter, guint32 *frame, GstFourierBox box,
    int x, int row)
{
  return gst_fourier_layout_pixel (
      meter->layout, frame, box.x + x, box.y + box.height - 1 - row);
}

/* Row by row and without branches, so that it vectorises. */
static void
fill_columns (GstFourierMeter *meter, guint32 *frame, GstFourierBox box)
{
  int *restrict filled = meter->filled;
  int tallest = 0;

  for (int x = 0; x < box.width; x++) {
    filled[x] = (int) (meter->heights[x] + 0.5);
    tallest = MAX (tallest, filled[x]);
  }
  for (int row = 0; row < tallest; row++) {
    guint32 *restrict pixels = pixel_in (meter, frame, box, 0, row);
    guint32 color = color_of_row (meter, row, 0.3);

    if (meter->style->mode == SCOPE_LINE)
      color = gst_fourier_blend (
          meter->style->transparent ? 0 : meter->palette->colors[0], color,
          LINE_FILL_BRIGHTNESS);
    for (int x = 0; x < box.width; x++) {
      const guint32 under = pixels[x];

      pixels[x] = row < filled[x] ? color : under;
    }
  }
}

/* Each column is painted from its own height to halfway to its neighbours',
 * with the ends anti-aliased. `color` 0 follows the colour map. */
static void
stroke (const GstFourierMeter *meter, guint32 *frame, GstFourierBox box,
    double thickness, gboolean joined, guint32 color)
{
  const double *heights = meter->heights;

  for (int x = 0; x < box.width; x++) {
    const double here = heights[x];
    const double left = joined && x > 0 ? (heights[x - 1] + here) / 2 : here;
    const double right =
        joined && x + 1 < box.width ? (heights[x + 1] + here) / 2 : here;
    const double highest = MAX (here, MAX (left, right));
    const double top = MIN (highest + thickness / 2, box.height),
                 bottom =
                     MAX (MIN (here, MIN (left, right)) - thickness / 2, 0);

    for (int row = (int) bottom; highest > 0 && row < top; row++) {
      guint32 *pixel = pixel_in (meter, frame, box, x, row);
      const guint cover =
          (guint) (255 * (MIN (top, row + 1) - MAX (bottom, row)));
      const guint32 paint = color ? color : color_of_row (meter, row, 0.55);

      *pixel = cover == 255 ? paint : gst_fourier_blend (*pixel, paint, cover);
    }
  }
}

static double
cap_level (GstFourierCap *cap, float level, double seconds)
{
  const double fallen =
      cap->level - CAP_FALL_DB_PER_SECOND * MAX (seconds - cap->held_until, 0);

  if (level < fallen)
    return fallen;
  *cap = (GstFourierCap){ level, seconds + CAP_HOLD_SECONDS };
  return level;
}

/* With `caps`, the heights are theirs. */
static void
set_heights (GstFourierMeter *meter, const float *levels, GstFourierCap *caps,
    double seconds)
{
  for (int x = 0; x < meter->layout->plot.width; x++) {
    const int cell = meter->cell_of_column[x];

    meter->heights[x] = cell < 0 ? 0
                                 : meter->layout->pane_height
            * gst_fourier_height_of (meter->style,
                caps ? cap_level (&caps[cell], levels[cell], seconds)
                     : levels[cell]);
  }
}

void
gst_fourier_meter_draw (
    GstFourierMeter *meter, const float *levels, guint32 *frame, double seconds)
{
  const gboolean is_line = meter->style->mode == SCOPE_LINE;
  const double thickness = MAX (meter->layout->height / 360.0, 1);

  for (int pane = 0; pane < meter->layout->panes;
       pane++, levels += meter->cells) {
    const GstFourierBox box = gst_fourier_layout_pane (meter->layout, pane);

    set_heights (meter, levels, NULL, seconds);
    fill_columns (meter, frame, box);
    if (meter->style->peak_caps) {
      set_heights (
          meter, levels, meter->caps + (gsize) pane * meter->cells, seconds);
      stroke (meter, frame, box, is_line ? thickness / 2 : thickness, is_line,
          is_line ? CAP_LINE_COLOR : CAP_COLOR);
    }
    if (is_line) {
      set_heights (meter, levels, NULL, seconds);
      stroke (meter, frame, box, thickness, TRUE, 0);
    }
  }
}
