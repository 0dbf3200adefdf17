/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An element's way out: pushes its buffers, sends GAP events while it has none,
 * and reports the failures that no chain function can return.
 *
 * A sink that has had nothing holds up the pipeline's state change. Behind a
 * tee that is for ever, once the other branches' queues are full. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  GstElement *element;
  GstPad *sinkpad, *srcpad;
  /* The part of a default queue that the input since the last output fills. */
  double backlog;
  gboolean has_pushed;
  /* The element sets `is_video`. A preroll that may hang is watched once. */
  gboolean is_video, is_watched;
  /* Where the next GAP would be, if there can be one. */
  GstClockTime gap_time;
  /* Atomic, and since the last flush: output has been slow to come. */
  gint is_sparse, upstream_knows_unlinked;
} GstFourierOutlet;

/* The backlog that calls for a GAP. Two elements in a row stay within a queue.
 * Any sooner, and sinks would preroll without a buffer that they could have. */
#define GST_FOURIER_LONG_BACKLOG 0.4

void gst_fourier_outlet_init (GstFourierOutlet *outlet, GstElement *element,
    GstPad *sinkpad, GstPad *srcpad);
/* After a flush or a stop. */
void gst_fourier_outlet_reset (GstFourierOutlet *outlet);

GstFlowReturn gst_fourier_outlet_push (
    GstFourierOutlet *outlet, GstBuffer *buffer);
void gst_fourier_outlet_push_gap (GstFourierOutlet *outlet, GstEvent *gap);

/* Call after each input, with the timestamp that the next output will have.
 * A GAP has no length, since that output is still to come. */
void gst_fourier_outlet_keep_alive (GstFourierOutlet *outlet, double backlog,
    const GstSegment *segment, GstClockTime next_time);

/* For input at `time` that gives no output. */
void gst_fourier_outlet_skip (
    GstFourierOutlet *outlet, const GstSegment *segment, GstClockTime time);

/* From PLAYING to PAUSED, when the sink must preroll again. */
void gst_fourier_outlet_pause (GstFourierOutlet *outlet);

/* Wrap what the chain function returns in this. */
GstFlowReturn gst_fourier_outlet_tell_upstream (
    GstFourierOutlet *outlet, GstFlowReturn flow);

/* Takes the result of a drain at an event, and posts an error if it failed. */
void gst_fourier_outlet_drained (GstFourierOutlet *outlet, GstFlowReturn flow);

/* With nothing linked there are still messages to post and samples to count. */
static inline gboolean
gst_fourier_may_go_on (GstFlowReturn flow)
{
  return flow == GST_FLOW_OK || flow == GST_FLOW_NOT_LINKED;
}
