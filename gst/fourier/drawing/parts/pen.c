/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A Pango layout with a font map of its own, and Cairo on one frame at a time.
 */
#include "drawing/parts/pen.h"

#include <math.h>
#include <pango/pangocairo.h>

#define LONGEST_TEXT 1000
#define MOST_LABELS 64

struct GstFourierPen
{
  PangoLayout *text;
  PangoFontDescription *font;
  cairo_t *cairo;
  /* Surfaces of the labels that were drawn lately, by their text and looks. */
  GHashTable *labels;
};

GstFourierPen *
gst_fourier_pen_new (void)
{
  GstFourierPen *pen = g_new0 (GstFourierPen, 1);
  /* The default font map would stay behind in each streaming thread. */
  g_autoptr (PangoFontMap) fonts = pango_cairo_font_map_new ();
  PangoContext *context = pango_font_map_create_context (fonts);
  cairo_font_options_t *options = cairo_font_options_create ();

  /* Video is scaled and blended, so text has no subpixel colours. */
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  pen->labels = g_hash_table_new_full (
      g_str_hash, g_str_equal, g_free, (GDestroyNotify) cairo_surface_destroy);
  pen->font = pango_font_description_from_string ("Sans");
  pen->text = pango_layout_new (context);
  g_object_unref (context);
  pango_layout_set_single_paragraph_mode (pen->text, TRUE);
  pango_layout_set_auto_dir (pen->text, FALSE);
  pango_layout_set_ellipsize (pen->text, PANGO_ELLIPSIZE_MIDDLE);
  return pen;
}

void
gst_fourier_pen_free (GstFourierPen *pen)
{
  if (!pen)
    return;
  g_hash_table_unref (pen->labels);
  g_object_unref (pen->text);
  pango_font_description_free (pen->font);
  g_free (pen);
}

void
gst_fourier_pen_begin (
    GstFourierPen *pen, const GstFourierLayout *layout, guint32 *frame)
{
  cairo_surface_t *surface = cairo_image_surface_create_for_data (
      (guchar *) frame, CAIRO_FORMAT_ARGB32, layout->width, layout->height,
      4 * layout->width);

  pen->cairo = cairo_create (surface);
  cairo_surface_destroy (surface);
  gst_fourier_pen_font (pen, layout->em, 0);
}

void
gst_fourier_pen_end (GstFourierPen *pen)
{
  g_clear_pointer (&pen->cairo, cairo_destroy);
}

void
gst_fourier_pen_color (GstFourierPen *pen, guint32 color, double opacity)
{
  cairo_set_source_rgba (pen->cairo, (color >> 16 & 255) / 255.0,
      (color >> 8 & 255) / 255.0, (color & 255) / 255.0, opacity);
}

void
gst_fourier_pen_ink (GstFourierPen *pen, double opacity)
{
  cairo_set_source_rgba (pen->cairo, 0.9, 0.92, 1, opacity);
}

void
gst_fourier_pen_fill (
    GstFourierPen *pen, double x, double y, double width, double height)
{
  cairo_rectangle (pen->cairo, x, y, width, height);
  cairo_fill (pen->cairo);
}

void
gst_fourier_pen_font (GstFourierPen *pen, double size, int width)
{
  pango_font_description_set_absolute_size (pen->font, size * PANGO_SCALE);
  pango_layout_set_font_description (pen->text, pen->font);
  pango_layout_set_width (pen->text, width > 0 ? width * PANGO_SCALE : -1);
}

int
gst_fourier_pen_set_text (GstFourierPen *pen, const char *text)
{
  g_autofree char *whole = g_utf8_make_valid (text, -1);
  g_autofree char *line = g_utf8_substring (
      whole, 0, MIN (g_utf8_strlen (whole, -1), LONGEST_TEXT));
  int width;

  for (char *c = line; *c; c++)
    *c = g_ascii_iscntrl (*c) ? ' ' : *c;
  pango_layout_set_text (pen->text, line, -1);
  pango_layout_get_pixel_size (pen->text, &width, NULL);
  return width;
}

void
gst_fourier_pen_write (GstFourierPen *pen, double x, double y, double align)
{
  int width, height;

  pango_layout_get_pixel_size (pen->text, &width, &height);
  cairo_move_to (
      pen->cairo, round (x - align * width), round (y - height / 2.0));
  pango_cairo_show_layout (pen->cairo, pen->text);
}

static cairo_surface_t *
label_new (
    GstFourierPen *pen, const char *text, guint32 color, guint32 plate, int em)
{
  const int width = gst_fourier_pen_set_text (pen, text) + 2 * (em / 3),
            height = 7 * em / 5;
  cairo_surface_t *label =
      cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *frame = pen->cairo;

  pen->cairo = cairo_create (label);
  gst_fourier_pen_color (pen, plate, 1);
  gst_fourier_pen_fill (pen, 0, 0, width, height);
  gst_fourier_pen_color (pen, color, 1);
  gst_fourier_pen_write (pen, width / 2.0, height / 2.0, 0.5);
  cairo_destroy (pen->cairo);
  pen->cairo = frame;
  return label;
}

int
gst_fourier_pen_label (GstFourierPen *pen, const char *text, guint32 color,
    guint32 plate, double x, double y, double align)
{
  const int em = pango_font_description_get_size (pen->font) / PANGO_SCALE;
  g_autofree char *key = g_strdup_printf ("%x %x %d %d %s", color, plate, em,
      pango_layout_get_width (pen->text), text);
  cairo_surface_t *label = g_hash_table_lookup (pen->labels, key);

  if (!label) {
    if (g_hash_table_size (pen->labels) >= MOST_LABELS)
      g_hash_table_remove_all (pen->labels);
    label = label_new (pen, text, color, plate, em);
    g_hash_table_insert (pen->labels, g_steal_pointer (&key), label);
  }

  const int width = cairo_image_surface_get_width (label);
  cairo_set_source_surface (pen->cairo, label, round (x - align * width),
      round (y - cairo_image_surface_get_height (label) / 2.0));
  cairo_paint (pen->cairo);
  return width;
}
