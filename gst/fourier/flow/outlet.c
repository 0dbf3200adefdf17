/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decides when a GAP is due, and whether a drain has failed. */
#include "flow/outlet.h"

#include "common/log.h"
#include "flow/queries.h"
#include "workarounds/encoders.h"
#include "workarounds/stopping.h"

void
gst_fourier_outlet_init (GstFourierOutlet *outlet, GstElement *element,
    GstPad *sinkpad, GstPad *srcpad)
{
  *outlet = (GstFourierOutlet){ element, sinkpad, srcpad,
    .gap_time = GST_CLOCK_TIME_NONE };
}

void
gst_fourier_outlet_reset (GstFourierOutlet *outlet)
{
  outlet->backlog = 0;
  outlet->has_pushed = outlet->is_watched = FALSE;
  g_atomic_int_set (&outlet->upstream_knows_unlinked, FALSE);
  outlet->gap_time = GST_CLOCK_TIME_NONE;
  g_atomic_int_set (&outlet->is_sparse, FALSE);
}

GstFlowReturn
gst_fourier_outlet_push (GstFourierOutlet *outlet, GstBuffer *buffer)
{
  outlet->has_pushed = TRUE;
  return gst_pad_push (outlet->srcpad, buffer);
}

/* Our own elements and those for audio pass a GAP on at once. */
void
gst_fourier_outlet_push_gap (GstFourierOutlet *outlet, GstEvent *gap)
{
  GST_FOURIER_DEBUG (
      outlet->element, "no output is ready: %" GST_PTR_FORMAT, gap);
  if (!outlet->is_video) {
    gst_pad_push_event (outlet->srcpad, gap);
  } else if (!gst_fourier_push_gap_past_encoders (outlet->srcpad, gap)
      && !outlet->is_watched) {
    outlet->is_watched = TRUE;
    gst_fourier_watch_preroll (outlet->element);
  }
}

static void
send_gap (GstFourierOutlet *outlet)
{
  if (GST_CLOCK_TIME_IS_VALID (outlet->gap_time))
    gst_fourier_outlet_push_gap (
        outlet, gst_event_new_gap (outlet->gap_time, 0));
}

/* A sink passes over what lies outside the segment. */
static GstClockTime
within (const GstSegment *segment, GstClockTime time)
{
  return GST_CLOCK_TIME_IS_VALID (time)
      ? MAX (MIN (time, segment->stop - 1), segment->start)
      : time;
}

void
gst_fourier_outlet_skip (
    GstFourierOutlet *outlet, const GstSegment *segment, GstClockTime time)
{
  outlet->gap_time =
      within (segment, GST_CLOCK_TIME_IS_VALID (time) ? time : segment->start);
  send_gap (outlet);
}

void
gst_fourier_outlet_keep_alive (GstFourierOutlet *outlet, double backlog,
    const GstSegment *segment, GstClockTime next_time)
{
  outlet->gap_time = within (segment, next_time);
  outlet->backlog = outlet->has_pushed ? 0 : outlet->backlog + backlog;
  outlet->has_pushed = FALSE;
  if (outlet->backlog < GST_FOURIER_LONG_BACKLOG)
    return;
  outlet->backlog = 0;
  g_atomic_int_set (&outlet->is_sparse, TRUE);
  send_gap (outlet);
}

/* Behind a tee no more input may come, so another thread stands in for the
 * streaming thread. It waits in the sink until that goes on. */
static void
preroll_again (G_GNUC_UNUSED GstElement *element, gpointer data)
{
  GstFourierOutlet *outlet = data;

  if (gst_fourier_upstream_is_live (outlet->sinkpad))
    return;
  GST_PAD_STREAM_LOCK (outlet->sinkpad);
  GST_OBJECT_LOCK (outlet->sinkpad);
  const gboolean is_open = !GST_PAD_IS_FLUSHING (outlet->sinkpad);
  GST_OBJECT_UNLOCK (outlet->sinkpad);
  if (is_open)
    send_gap (outlet);
  GST_PAD_STREAM_UNLOCK (outlet->sinkpad);
}

void
gst_fourier_outlet_pause (GstFourierOutlet *outlet)
{
  if (g_atomic_int_get (&outlet->is_sparse))
    gst_element_call_async (outlet->element, preroll_again, outlet, NULL);
}

GstFlowReturn
gst_fourier_outlet_tell_upstream (GstFourierOutlet *outlet, GstFlowReturn flow)
{
  if (flow == GST_FLOW_OK && !gst_pad_is_linked (outlet->srcpad))
    flow = GST_FLOW_NOT_LINKED;
  if (flow == GST_FLOW_NOT_LINKED)
    g_atomic_int_set (&outlet->upstream_knows_unlinked, TRUE);
  return flow;
}

/* Whether an unlinked branch matters is for upstream to say, if it can. */
void
gst_fourier_outlet_drained (GstFourierOutlet *outlet, GstFlowReturn flow)
{
  const gboolean failed = flow == GST_FLOW_NOT_LINKED
      ? !g_atomic_int_get (&outlet->upstream_knows_unlinked)
      : flow < GST_FLOW_EOS;

  outlet->gap_time = GST_CLOCK_TIME_NONE;
  outlet->has_pushed = FALSE;
  if (failed && !gst_fourier_is_stopping (outlet->sinkpad))
    GST_ELEMENT_ERROR (outlet->element, STREAM, FAILED,
        ("The last output of %s was lost: %s.",
            GST_ELEMENT_NAME (outlet->element),
            flow == GST_FLOW_NOT_LINKED ? "it is not linked to a sink"
                : flow == GST_FLOW_NOT_NEGOTIATED
                ? "an element after it refused its format or size"
                : "an element failed on it"),
        ("The flow was %s.", gst_flow_get_name (flow)));
}
