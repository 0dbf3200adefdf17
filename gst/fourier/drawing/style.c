/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Copies and frees styles. */
#include "drawing/style.h"

static void
own_style (gpointer values)
{
  GstFourierStyle *style = values;

  style->title = g_strdup (style->title);
}

static void
clear_style (gpointer values)
{
  g_free (((GstFourierStyle *) values)->title);
}

const GstFourierSettingsKind gst_fourier_style_kind = {
  sizeof (GstFourierStyle), own_style, clear_style, "Nothing is drawn"
};
