/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps each element's debug category with its type. */
#include "common/log.h"

static GQuark
category_quark (void)
{
  return g_quark_from_static_string ("gst-fourier-debug-category");
}

void
gst_fourier_log_init (gpointer klass, const char *name, const char *description)
{
  GstDebugCategory *category = NULL;

  GST_DEBUG_CATEGORY_INIT (category, name, 0, description);
  g_type_set_qdata (G_TYPE_FROM_CLASS (klass), category_quark (), category);
}

GstDebugCategory *
gst_fourier_log_of (gpointer element)
{
  return g_type_get_qdata (G_OBJECT_TYPE (element), category_quark ());
}
