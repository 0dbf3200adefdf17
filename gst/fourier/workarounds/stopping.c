/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reports a refusal during a stop as a flush. */
#include "workarounds/stopping.h"

/* A bin stops downstream elements first, so only it knows that we are next. */
gboolean
gst_fourier_is_stopping (GstPad *pad)
{
  gboolean stopping = GST_PAD_IS_FLUSHING (pad);
  GstObject *element = gst_pad_get_parent (pad);

  while (element) {
    GstObject *bin = gst_object_get_parent (element);

    GST_OBJECT_LOCK (element);
    stopping |=
        GST_IS_ELEMENT (element) && GST_STATE_NEXT (element) == GST_STATE_READY;
    GST_OBJECT_UNLOCK (element);
    gst_object_unref (element);
    element = bin;
  }
  return stopping;
}

GstFlowReturn
gst_fourier_unless_stopping (GstPad *pad, GstFlowReturn flow)
{
  const gboolean failed =
      flow == GST_FLOW_NOT_NEGOTIATED || flow == GST_FLOW_ERROR;

  return failed && gst_fourier_is_stopping (pad) ? GST_FLOW_FLUSHING : flow;
}

GstFlowReturn
gst_fourier_event_flow (GstPad *pad, GstEventType type, gboolean handled)
{
  return handled
      ? GST_FLOW_OK
      : gst_fourier_unless_stopping (pad,
          type == GST_EVENT_CAPS ? GST_FLOW_NOT_NEGOTIATED : GST_FLOW_ERROR);
}

/* GstBaseTransform's own, which it does not export. */
static _Atomic GstPadChainFunction parent_chain;

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  const GstPadChainFunction function = parent_chain;

  return gst_fourier_unless_stopping (pad, function (pad, parent, buffer));
}

static GstFlowReturn
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  const GstEventType type = GST_EVENT_TYPE (event);

  return gst_fourier_event_flow (pad, type,
      GST_BASE_TRANSFORM_GET_CLASS (parent)->sink_event (
          GST_BASE_TRANSFORM_CAST (parent), event));
}

void
gst_fourier_transform_stop_quietly (GstBaseTransform *transform)
{
  parent_chain = GST_PAD_CHAINFUNC (transform->sinkpad);
  gst_pad_set_chain_function (transform->sinkpad, chain);
  gst_pad_set_event_full_function (transform->sinkpad, sink_event);
}
