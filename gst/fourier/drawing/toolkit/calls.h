/* The calls into Cairo and Pango. Those bring thirty libraries with them, so on
 * Linux they are opened only when there is text to draw. */
#pragma once

#include "base/errors.h"

#include <pango/pangocairo.h>

/* clang-format off */
#define GST_FOURIER_TOOLKIT_CALLS(X) \
  X (cairo_create) \
  X (cairo_destroy) \
  X (cairo_fill) \
  X (cairo_font_options_create) \
  X (cairo_font_options_destroy) \
  X (cairo_font_options_set_antialias) \
  X (cairo_image_surface_create_for_data) \
  X (cairo_move_to) \
  X (cairo_rectangle) \
  X (cairo_set_source_rgb) \
  X (cairo_set_source_rgba) \
  X (cairo_surface_destroy) \
  X (pango_cairo_context_set_font_options) \
  X (pango_cairo_font_map_new) \
  X (pango_cairo_show_layout) \
  X (pango_font_description_free) \
  X (pango_font_description_from_string) \
  X (pango_font_description_set_absolute_size) \
  X (pango_font_map_create_context) \
  X (pango_layout_get_pixel_size) \
  X (pango_layout_new) \
  X (pango_layout_set_auto_dir) \
  X (pango_layout_set_ellipsize) \
  X (pango_layout_set_font_description) \
  X (pango_layout_set_single_paragraph_mode) \
  X (pango_layout_set_text) \
  X (pango_layout_set_width)
/* clang-format on */

#define GST_FOURIER_TOOLKIT_FIELD(name) __typeof__ (name) *name;

typedef struct
{
  GST_FOURIER_TOOLKIT_CALLS (GST_FOURIER_TOOLKIT_FIELD)
} GstFourierToolkit;

/* For reading, once gst_fourier_toolkit_open () has succeeded. */
extern GstFourierToolkit gst_fourier_toolkit;

gboolean gst_fourier_toolkit_open (fftcore_error *error);
