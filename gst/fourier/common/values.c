/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fills GValue arrays without risking an abort. */
#include "common/values.h"

void
gst_fourier_value_set_floats (
    GValue *value, GType type, const float *floats, gsize count)
{
  const gboolean is_list = type == GST_TYPE_LIST;
  GValue prototype = G_VALUE_INIT;

  (is_list ? gst_value_list_init : gst_value_array_init) (value, count);
  g_value_init (&prototype, G_TYPE_FLOAT);
  for (gsize k = 0; k < count; k++) {
    /* A float owns nothing, so a plain copy is a valid new value. */
    GValue item = prototype;

    g_value_set_float (&item, floats[k]);
    (is_list ? gst_value_list_append_and_take_value
             : gst_value_array_append_and_take_value) (value, &item);
  }
}

gboolean
gst_fourier_has_room_for_values (gpointer element, gsize count)
{
  /* GArray rounds its size up to a power of two. */
  const gsize bytes = 2 * count * sizeof (GValue);

  if (bytes < 1 << 20)
    return TRUE;

  gpointer trial = count < G_MAXINT / sizeof (GValue)
      ? gst_fourier_try_malloc (bytes)
      : NULL;
  if (!trial) {
    gst_fourier_out_of_memory (element, "a message", bytes);
    return FALSE;
  }
  g_free (trial);
  return TRUE;
}
