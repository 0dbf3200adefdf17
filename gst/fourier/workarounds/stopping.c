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

static GstFlowReturn
excuse (GstPad *pad, GstFlowReturn flow)
{
  const gboolean failed =
      flow == GST_FLOW_NOT_NEGOTIATED || flow == GST_FLOW_ERROR;

  return failed && gst_fourier_is_stopping (pad) ? GST_FLOW_FLUSHING : flow;
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  const GstPadChainFunction wrapped = (GstPadChainFunction) pad->chaindata;

  return excuse (pad, wrapped (pad, parent, buffer));
}

static GstFlowReturn
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  const GstPadEventFunction wrapped = (GstPadEventFunction) pad->eventdata;
  const GstFlowReturn refusal = GST_EVENT_TYPE (event) == GST_EVENT_CAPS
      ? GST_FLOW_NOT_NEGOTIATED
      : GST_FLOW_ERROR;

  return wrapped (pad, parent, event) ? GST_FLOW_OK : excuse (pad, refusal);
}

void
gst_fourier_pad_stop_quietly (GstPad *sinkpad)
{
  gst_pad_set_chain_function_full (
      sinkpad, chain, (gpointer) GST_PAD_CHAINFUNC (sinkpad), NULL);
  gst_pad_set_event_full_function_full (
      sinkpad, sink_event, (gpointer) GST_PAD_EVENTFUNC (sinkpad), NULL);
}
