/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Posts fftcore's errors and failed allocations. */
#include "common/errors.h"

#include "base/memory.h"

void
gst_fourier_post_error (gpointer element, const fftcore_error *error)
{
  if (error->out_of_memory)
    GST_ELEMENT_ERROR (element, RESOURCE, NO_SPACE_LEFT, ("%s", error->text),
        ("An allocation failed while building tables."));
  else
    GST_ELEMENT_ERROR (element, LIBRARY, SETTINGS, ("%s", error->text),
        ("The settings were refused before any audio was read with them."));
}

gpointer
gst_fourier_try_malloc (gsize bytes)
{
  gpointer block = g_try_malloc (bytes);

  if (fftcore_leaves_headroom (bytes))
    return block;
  g_free (block);
  return NULL;
}

GstFlowReturn
gst_fourier_out_of_memory (gpointer element, const char *what, gsize bytes)
{
  GST_ELEMENT_ERROR (element, RESOURCE, NO_SPACE_LEFT,
      ("There is not enough memory for %s of %" G_GSIZE_FORMAT " bytes.", what,
          bytes),
      (NULL));
  return GST_FLOW_ERROR;
}
