/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A probe that keeps buffers back, and chains them as a list. */
#include "common/bundles.h"

typedef struct
{
  GstBufferList *list;
  gsize bytes, most_bytes;
} Bundle;

static GstFlowReturn
send (Bundle *self, GstPad *pad)
{
  self->bytes = 0;
  return self->list ? gst_pad_chain_list (pad, g_steal_pointer (&self->list))
                    : GST_FLOW_OK;
}

static GstPadProbeReturn
on_data (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Bundle *self = data;

  if (info->type & GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM) {
    /* A failure comes back again with the next list, or has been posted. */
    if (GST_EVENT_IS_SERIALIZED (info->data))
      send (self, pad);
    return GST_PAD_PROBE_OK;
  }
  if (!self->list)
    self->list = gst_buffer_list_new ();
  self->bytes += gst_buffer_get_size (info->data);
  gst_buffer_list_add (self->list, info->data);
  GST_PAD_PROBE_INFO_FLOW_RETURN (info) =
      self->bytes < self->most_bytes ? GST_FLOW_OK : send (self, pad);
  return GST_PAD_PROBE_HANDLED;
}

static void
bundle_free (gpointer data)
{
  gst_clear_buffer_list (&((Bundle *) data)->list);
  g_free (data);
}

void
bundles_gather_at (GstPad *sinkpad, gsize bytes)
{
  Bundle *self = g_new0 (Bundle, 1);

  self->most_bytes = bytes;
  gst_pad_add_probe (sinkpad,
      GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_data,
      self, bundle_free);
}
