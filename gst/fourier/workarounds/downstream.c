/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Walks the pads downstream, through bins and tees. */
#include "workarounds/downstream.h"

GstElement *
gst_fourier_find_downstream (
    GstPad *srcpad, gboolean (*matches) (GstElement *element))
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (srcpad);
  g_autoptr (GstObject) owner = peer ? gst_pad_get_parent (peer) : NULL;
  GstElement *found = NULL;
  GValue next = G_VALUE_INIT;

  if (!owner)
    return NULL;
  if (GST_IS_ELEMENT (owner) && matches (GST_ELEMENT (owner)))
    return GST_ELEMENT (g_steal_pointer (&owner));

  g_autoptr (GstIterator) links = gst_pad_iterate_internal_links (peer);
  while (
      links && !found && gst_iterator_next (links, &next) == GST_ITERATOR_OK) {
    found = gst_fourier_find_downstream (g_value_get_object (&next), matches);
    g_value_unset (&next);
  }
  return found;
}
