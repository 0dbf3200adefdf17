/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a flush or a stop from being taken for a failure.
 *
 * A stopping element closes its source pad before its sink pad, and in between
 * refuses the caps and segments that it cannot pass on. Sources post an error
 * for that. Without these functions, this pipeline now and then ends with
 * "not-negotiated" if it is stopped just after `size` was set:
 *
 *   audiotestsrc ! fft ! identity ! fakesink
 */
#pragma once

#include <gst/base/gstbasetransform.h>

/* Whether the pad flushes, or its element or a bin around it stops. */
gboolean gst_fourier_is_stopping (GstPad *pad);

/* For what a chain function returns. A failure during a stop is a flush. */
GstFlowReturn gst_fourier_unless_stopping (GstPad *pad, GstFlowReturn flow);
/* The same for an event that was handled or refused. */
GstFlowReturn gst_fourier_event_flow (
    GstPad *pad, GstEventType type, gboolean handled);

/* Puts both around the sink pad functions of GstBaseTransform. That pushes
 * passed audio itself, where no virtual function sees the result. */
void gst_fourier_transform_stop_quietly (GstBaseTransform *transform);
