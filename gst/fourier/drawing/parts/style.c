/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Copies, compares and frees styles. */
#include "drawing/parts/style.h"

#define TEXTS(style) \
  { \
    &(style)->title, &(style)->status, &(style)->alert, &(style)->more_keys, \
        &(style)->notice, &(style)->reference_file, \
        &(style)->reference_problem \
  }

static void
own (gpointer values)
{
  GstFourierStyle *style = values;
  char **const texts[] = TEXTS (style);

  for (gsize k = 0; k < G_N_ELEMENTS (texts); k++)
    *texts[k] = g_strdup (*texts[k]);
  if (style->reference)
    g_bytes_ref (style->reference);
}

static void
clear (gpointer values)
{
  GstFourierStyle *style = values;
  char **const texts[] = TEXTS (style);

  for (gsize k = 0; k < G_N_ELEMENTS (texts); k++)
    g_free (*texts[k]);
  g_bytes_unref (style->reference);
}

const GstFourierSettingsKind gst_fourier_style_kind = {
  sizeof (GstFourierStyle), own, clear, "Nothing is drawn"
};

void
gst_fourier_style_copy (GstFourierStyle *to, const GstFourierStyle *from)
{
  *to = *from;
  own (to);
}

void
gst_fourier_style_clear (GstFourierStyle *style)
{
  clear (style);
}

gboolean
gst_fourier_style_has_same_frame (
    const GstFourierStyle *a, const GstFourierStyle *b)
{
#define SAME(field) (a->field == b->field)
  return SAME (mode) && SAME (scale) && SAME (colormap) && SAME (labels)
      && SAME (min_level) && SAME (max_level) && SAME (min_frequency)
      && SAME (max_frequency) && SAME (tilt) && SAME (history) && SAME (axes)
      && SAME (peak_caps) && SAME (transparent) && SAME (interactive)
      && SAME (reference)
      && gst_fourier_has_text (a->title) == gst_fourier_has_text (b->title)
      && gst_fourier_has_text (a->status) == gst_fourier_has_text (b->status)
      && gst_fourier_style_has_overlay (a) == gst_fourier_style_has_overlay (b);
}
