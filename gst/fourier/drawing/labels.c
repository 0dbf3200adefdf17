/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the title, the axes, their text and the colour bar. */
#include "drawing/labels.h"

#include "drawing/ticks.h"

#include <math.h>
#include <pango/pangocairo.h>

#define LONGEST_TITLE 1000
#define TEXT_OPACITY 0.85
#define FRAME_OPACITY 0.4
#define GRID_OPACITY 0.14
#define MINOR_GRID_OPACITY 0.055

typedef struct
{
  cairo_t *cairo;
  PangoLayout *text;
  int em;
  /* Whether ticks go on as a grid across their pane. */
  gboolean grid, has_columns;
} Pen;

static void
fill (const Pen *pen, double opacity, double x, double y, double width,
    double height)
{
  cairo_set_source_rgba (pen->cairo, 0.9, 0.92, 1, opacity);
  cairo_rectangle (pen->cairo, x, y, width, height);
  cairo_fill (pen->cairo);
}

/* `align` is the part of the text that lies left of x; y is its middle. */
static void
write_text (const Pen *pen, const char *text, double x, double y, double align)
{
  int width, height;

  pango_layout_set_text (pen->text, text, -1);
  pango_layout_get_pixel_size (pen->text, &width, &height);
  cairo_set_source_rgba (pen->cairo, 0.9, 0.92, 1, TEXT_OPACITY);
  cairo_move_to (
      pen->cairo, round (x - align * width), round (y - height / 2.0));
  pango_cairo_show_layout (pen->cairo, pen->text);
}

static void
outline (const Pen *pen, GstFourierBox box)
{
  fill (pen, FRAME_OPACITY, box.x - 1, box.y - 1, box.width + 2, 1);
  fill (pen, FRAME_OPACITY, box.x - 1, box.y + box.height, box.width + 2, 1);
  fill (pen, FRAME_OPACITY, box.x - 1, box.y, 1, box.height);
  fill (pen, FRAME_OPACITY, box.x + box.width, box.y, 1, box.height);
}

static int
tick_length (const Pen *pen, const GstFourierTick *tick)
{
  return tick->label[0] ? pen->em / 3 + 1 : pen->em / 6 + 1;
}

/* `side` is -1 for the left of the box and 1 for its right. */
static void
draw_vertical_axis (const Pen *pen, const GstFourierTicks *ticks,
    GstFourierBox box, int side, gboolean labelled)
{
  const int edge = side < 0 ? box.x - 1 : box.x + box.width + 1;

  for (const GstFourierTick *tick = ticks->ticks;
       tick < ticks->ticks + ticks->count; tick++) {
    const double y = box.y + box.height - 1
        - MIN (floor (tick->position * box.height), box.height - 1);

    fill (pen, FRAME_OPACITY, edge, y, side * tick_length (pen, tick), 1);
    if (pen->grid)
      fill (pen, GRID_OPACITY, box.x, y, box.width, 1);
    /* Kept near the box, so that the labels of two panes do not touch. */
    if (labelled)
      write_text (pen, tick->label, edge + side * 0.65 * pen->em,
          CLAMP (y, box.y + 0.2 * pen->em, box.y + box.height - 0.2 * pen->em),
          side < 0);
  }
}

static void
draw_horizontal_axis (const Pen *pen, const GstFourierTicks *ticks,
    GstFourierBox box, gboolean labelled)
{
  for (const GstFourierTick *tick = ticks->ticks;
       tick < ticks->ticks + ticks->count; tick++) {
    const double x =
        box.x + MIN (floor (tick->position * box.width), box.width - 1);

    if (pen->grid)
      fill (pen, tick->label[0] ? GRID_OPACITY : MINOR_GRID_OPACITY, x, box.y,
          1, box.height);
    if (labelled) {
      fill (pen, FRAME_OPACITY, x, box.y + box.height + 1, 1,
          tick_length (pen, tick));
      /* Beside another pane, a label at an end stays under its own. */
      const double inset = pen->has_columns
          ? MIN (tick->position, 1 - tick->position) * box.width / pen->em
          : 1;

      write_text (pen, tick->label, x, box.y + box.height + 1.25 * pen->em,
          inset < 1 ? round (tick->position) : 0.5);
    }
  }
}

static void
draw_color_bar (
    const Pen *pen, const GstFourierLabels *labels, const char *unit)
{
  const GstFourierBox plot = labels->layout->plot,
                      bar = { plot.x + plot.width + pen->em, plot.y, pen->em,
                        plot.height };
  GstFourierTicks ticks;

  for (int row = 0; row < bar.height; row++) {
    const guint32 color =
        gst_fourier_palette_at (labels->palette, 1 - (row + 0.5) / bar.height);

    cairo_set_source_rgb (pen->cairo, (color >> 16 & 255) / 255.0,
        (color >> 8 & 255) / 255.0, (color & 255) / 255.0);
    cairo_rectangle (pen->cairo, bar.x, bar.y + row, bar.width, 1);
    cairo_fill (pen->cairo);
  }
  outline (pen, bar);
  gst_fourier_ticks_for_level (&ticks, labels->style->min_level,
      labels->style->max_level, 2.0 * pen->em / bar.height);
  draw_vertical_axis (pen, &ticks, bar, 1, TRUE);
  write_text (pen, unit, bar.x + 1.7 * pen->em, bar.y - 1.1 * pen->em, 0);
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

static void
draw_axes (const Pen *pen, const GstFourierLabels *labels)
{
  const GstFourierLayout *layout = labels->layout;
  const GstFourierBox plot = layout->plot;
  const char *unit =
      labels->info->content == FFTCORE_OUTPUT_PSD ? "dB/Hz" : "dB";
  const char *hertz = labels->style->labels == SCOPE_NOTES ? "" : "Hz";
  const double line = (double) pen->em / layout->pane_height,
               word = (double) pen->em / layout->pane_width;
  GstFourierTicks across, up;

  if (layout->kind == SCOPE_PLOT_TIME) {
    gst_fourier_ticks_for_time (&across, labels->from, labels->to, 6 * word);
    choose_frequencies (&up, labels, (pen->has_columns ? 1.2 : 1.5) * line);
    draw_color_bar (pen, labels, unit);
    unit = hertz;
  } else {
    choose_frequencies (&across, labels, (pen->has_columns ? 4 : 3.2) * word);
    gst_fourier_ticks_for_level (
        &up, labels->style->min_level, labels->style->max_level, 2 * line);
    write_text (pen, hertz, plot.x - 1.6 * pen->em,
        plot.y + plot.height + 1.25 * pen->em, 1);
  }
  write_text (pen, unit, plot.x - 0.7 * pen->em, plot.y - 1.1 * pen->em, 1);
  if (layout->pane_height < 2 * pen->em)
    up.count = 0;

  for (int pane = 0; pane < layout->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (layout, pane);
    g_autofree char *name =
        gst_fourier_spectrum_info_channel_name (labels->info, pane);

    outline (pen, box);
    draw_vertical_axis (pen, &up, box, -1, pane < layout->rows);
    draw_horizontal_axis (pen, &across, box,
        pane == layout->panes - 1 || pane % layout->rows == layout->rows - 1);
    if (name && layout->has_names)
      write_text (pen, name, box.x + 0.2 * pen->em, box.y - 0.75 * pen->em, 0);
  }
}

/* One line, whatever the text holds. */
static void
draw_title (
    const Pen *pen, const GstFourierLabels *labels, PangoFontDescription *font)
{
  const GstFourierLayout *layout = labels->layout;
  g_autofree char *whole = g_utf8_make_valid (labels->style->title, -1);
  g_autofree char *title = g_utf8_substring (
      whole, 0, MIN (g_utf8_strlen (whole, -1), LONGEST_TITLE));

  for (char *c = title; *c; c++)
    *c = g_ascii_iscntrl (*c) ? ' ' : *c;
  pango_font_description_set_absolute_size (
      font, 0.58 * layout->heading * PANGO_SCALE);
  pango_layout_set_font_description (pen->text, font);
  pango_layout_set_single_paragraph_mode (pen->text, TRUE);
  pango_layout_set_auto_dir (pen->text, FALSE);
  pango_layout_set_ellipsize (pen->text, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_width (
      pen->text, MAX (layout->width - layout->heading, 1) * PANGO_SCALE);
  write_text (pen, title, layout->width / 2.0,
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
gst_fourier_labels_draw (const GstFourierLabels *labels, guint32 *frame)
{
  const GstFourierLayout *layout = labels->layout;
  cairo_surface_t *surface = cairo_image_surface_create_for_data (
      (guchar *) frame, CAIRO_FORMAT_ARGB32, layout->width, layout->height,
      4 * layout->width);
  cairo_font_options_t *options = cairo_font_options_create ();
  PangoFontDescription *font = pango_font_description_from_string ("Sans");
  /* The default font map would stay behind in each streaming thread. */
  g_autoptr (PangoFontMap) fonts = pango_cairo_font_map_new ();
  PangoContext *context = pango_font_map_create_context (fonts);
  g_autoptr (PangoLayout) text = pango_layout_new (context);
  const Pen pen = { cairo_create (surface), text, layout->em,
    layout->kind != SCOPE_PLOT_TIME, layout->rows < layout->panes };

  /* Video is scaled and blended, so text has no subpixel colours. */
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (context, options);
  pango_font_description_set_absolute_size (font, layout->em * PANGO_SCALE);
  pango_layout_set_font_description (text, font);
  if (layout->has_axes)
    draw_axes (&pen, labels);
  if (layout->heading)
    draw_title (&pen, labels, font);

  g_object_unref (context);
  pango_font_description_free (font);
  cairo_font_options_destroy (options);
  cairo_destroy (pen.cairo);
  cairo_surface_destroy (surface);
  if (labels->style->transparent)
    unpremultiply (frame, (gsize) layout->width * layout->height);
}
