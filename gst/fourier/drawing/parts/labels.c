/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the title, the axes, their text and the colour bar. */
#include "drawing/parts/labels.h"

#include "drawing/parts/ticks.h"

#include <math.h>

#define TEXT_OPACITY 0.85
#define FRAME_OPACITY 0.4
#define GRID_OPACITY 0.14
#define MINOR_GRID_OPACITY 0.055

typedef struct
{
  GstFourierPen *pen;
  int em;
  /* Whether ticks go on as a grid across their pane. */
  gboolean grid, has_columns;
} Brush;

static void
fill (const Brush *brush, double opacity, double x, double y, double width,
    double height)
{
  gst_fourier_pen_ink (brush->pen, opacity);
  gst_fourier_pen_fill (brush->pen, x, y, width, height);
}

static void
write_text (
    const Brush *brush, const char *text, double x, double y, double align)
{
  gst_fourier_pen_ink (brush->pen, TEXT_OPACITY);
  gst_fourier_pen_set_text (brush->pen, text);
  gst_fourier_pen_write (brush->pen, x, y, align);
}

static void
outline (const Brush *brush, GstFourierBox box)
{
  fill (brush, FRAME_OPACITY, box.x - 1, box.y - 1, box.width + 2, 1);
  fill (brush, FRAME_OPACITY, box.x - 1, box.y + box.height, box.width + 2, 1);
  fill (brush, FRAME_OPACITY, box.x - 1, box.y, 1, box.height);
  fill (brush, FRAME_OPACITY, box.x + box.width, box.y, 1, box.height);
}

static int
tick_length (const Brush *brush, const GstFourierTick *tick)
{
  return tick->label[0] ? brush->em / 3 + 1 : brush->em / 6 + 1;
}

/* `side` is -1 for the left of the box and 1 for its right. */
static void
draw_vertical_axis (const Brush *brush, const GstFourierTicks *ticks,
    GstFourierBox box, int side, gboolean labelled)
{
  const int edge = side < 0 ? box.x - 1 : box.x + box.width + 1;

  for (const GstFourierTick *tick = ticks->ticks;
       tick < ticks->ticks + ticks->count; tick++) {
    const double y = box.y + box.height - 1
        - MIN (floor (tick->position * box.height), box.height - 1);

    fill (brush, FRAME_OPACITY, edge, y, side * tick_length (brush, tick), 1);
    if (brush->grid)
      fill (brush, GRID_OPACITY, box.x, y, box.width, 1);
    /* Kept near the box, so that the labels of two panes do not touch. */
    if (labelled)
      write_text (brush, tick->label, edge + side * 0.65 * brush->em,
          CLAMP (
              y, box.y + 0.2 * brush->em, box.y + box.height - 0.2 * brush->em),
          side < 0);
  }
}

static void
draw_horizontal_axis (const Brush *brush, const GstFourierTicks *ticks,
    GstFourierBox box, gboolean labelled)
{
  for (const GstFourierTick *tick = ticks->ticks;
       tick < ticks->ticks + ticks->count; tick++) {
    const double x =
        box.x + MIN (floor (tick->position * box.width), box.width - 1);

    if (brush->grid)
      fill (brush, tick->label[0] ? GRID_OPACITY : MINOR_GRID_OPACITY, x, box.y,
          1, box.height);
    if (labelled) {
      fill (brush, FRAME_OPACITY, x, box.y + box.height + 1, 1,
          tick_length (brush, tick));
      /* Beside another pane, a label at an end stays under its own. */
      const double inset = brush->has_columns
          ? MIN (tick->position, 1 - tick->position) * box.width / brush->em
          : 1;

      write_text (brush, tick->label, x, box.y + box.height + 1.25 * brush->em,
          inset < 1 ? round (tick->position) : 0.5);
    }
  }
}

static void
draw_color_bar (
    const Brush *brush, const GstFourierLabels *labels, const char *unit)
{
  const GstFourierBox plot = labels->layout->plot,
                      bar = { plot.x + plot.width + brush->em, plot.y,
                        brush->em, plot.height };
  GstFourierTicks ticks;

  for (int row = 0; row < bar.height; row++) {
    const guint32 color =
        gst_fourier_palette_at (labels->palette, 1 - (row + 0.5) / bar.height);

    gst_fourier_pen_color (brush->pen, color, 1);
    gst_fourier_pen_fill (brush->pen, bar.x, bar.y + row, bar.width, 1);
  }
  outline (brush, bar);
  gst_fourier_ticks_for_level (&ticks, labels->style->min_level,
      labels->style->max_level, 2.0 * brush->em / bar.height);
  draw_vertical_axis (brush, &ticks, bar, 1, TRUE);
  write_text (brush, unit, bar.x + 1.7 * brush->em, bar.y - 1.1 * brush->em, 0);
}

static void
choose_frequencies (
    GstFourierTicks *ticks, const GstFourierLabels *labels, double spacing)
{
  if (labels->style->labels == SCOPE_NOTES)
    gst_fourier_ticks_for_notes (
        ticks, labels->axis, labels->info->tuning, spacing);
  else
    gst_fourier_ticks_for_frequency (ticks, labels->axis, spacing);
}

/* The present is at the top, where the lowest level already has its label. */
static void
draw_fall_axis (const Brush *brush, const GstFourierLabels *labels, int pane)
{
  const GstFourierBox box = gst_fourier_layout_fall (labels->layout, pane);
  GstFourierTicks ticks;

  gst_fourier_ticks_for_time (
      &ticks, labels->from, labels->to, 3.0 * brush->em / box.height);
  ticks.count = box.height < 3 * brush->em ? 0 : MAX (ticks.count - 1, 0);
  outline (brush, box);
  draw_vertical_axis (brush, &ticks, box, -1, pane < labels->layout->rows);
}

static void
draw_axes (const Brush *brush, const GstFourierLabels *labels)
{
  const GstFourierLayout *layout = labels->layout;
  const GstFourierBox plot = layout->plot;
  const char *unit =
      labels->info->content == FFTCORE_OUTPUT_PSD ? "dB/Hz" : "dB";
  const char *hertz = labels->style->labels == SCOPE_NOTES ? "" : "Hz";
  const double line = (double) brush->em / layout->pane_height,
               word = (double) brush->em / layout->pane_width;
  GstFourierTicks across, up;

  if (layout->kind == SCOPE_PLOT_TIME) {
    gst_fourier_ticks_for_time (&across, labels->from, labels->to, 6 * word);
    choose_frequencies (&up, labels, (brush->has_columns ? 1.2 : 1.5) * line);
    draw_color_bar (brush, labels, unit);
    unit = hertz;
  } else {
    choose_frequencies (&across, labels, (brush->has_columns ? 4 : 3.2) * word);
    gst_fourier_ticks_for_level (
        &up, labels->style->min_level, labels->style->max_level, 2 * line);
    write_text (brush, hertz, plot.x - 1.6 * brush->em,
        plot.y + plot.height + 1.25 * brush->em, 1);
  }
  write_text (
      brush, unit, plot.x - 0.7 * brush->em, plot.y - 1.1 * brush->em, 1);
  if (layout->pane_height < 2 * brush->em)
    up.count = 0;

  for (int pane = 0; pane < layout->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (layout, pane);
    g_autofree char *name =
        gst_fourier_spectrum_info_channel_name (labels->info, pane);

    outline (brush, box);
    draw_vertical_axis (brush, &up, box, -1, pane < layout->rows);
    if (layout->fall_height)
      draw_fall_axis (brush, labels, pane);
    draw_horizontal_axis (brush, &across,
        gst_fourier_layout_whole (layout, pane),
        pane == layout->panes - 1 || pane % layout->rows == layout->rows - 1);
    if (name && layout->has_names)
      write_text (
          brush, name, box.x + 0.2 * brush->em, box.y - 0.75 * brush->em, 0);
  }
}

static void
draw_title (const Brush *brush, const GstFourierLabels *labels)
{
  const GstFourierLayout *layout = labels->layout;

  gst_fourier_pen_font (brush->pen, 0.58 * layout->heading,
      MAX (layout->width - layout->heading, 1));
  write_text (brush, labels->style->title, layout->width / 2.0,
      (layout->has_axes ? 0.65 : 0.5) * layout->heading, 0.5);
}

/* Cairo multiplies colours by their alpha, and GStreamer does not. */
static void
unpremultiply (guint32 *pixels, gsize count)
{
  for (gsize k = 0; k < count; k++) {
    const guint32 pixel = pixels[k], alpha = pixel >> 24;

    pixels[k] = alpha << 24;
    for (int shift = 0; alpha && shift < 24; shift += 8)
      pixels[k] |= MIN ((pixel >> shift & 255) * 255 / alpha, 255) << shift;
  }
}

void
gst_fourier_labels_draw (
    const GstFourierLabels *labels, GstFourierPen *pen, guint32 *frame)
{
  const GstFourierLayout *layout = labels->layout;
  const Brush brush = { pen, layout->em, layout->kind != SCOPE_PLOT_TIME,
    layout->rows < layout->panes };

  gst_fourier_pen_begin (pen, layout, frame);
  if (layout->has_axes)
    draw_axes (&brush, labels);
  if (layout->heading)
    draw_title (&brush, labels);
  gst_fourier_pen_end (pen);
  if (labels->style->transparent)
    unpremultiply (frame, (gsize) layout->width * layout->height);
}
