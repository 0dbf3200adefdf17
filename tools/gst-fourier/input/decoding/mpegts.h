/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps the gaps of an MPEG transport stream.
 *
 * tsdemux closes any gap of over half a second in the stream's clock, and all
 * that follows moves earlier. It also reports each packet's original timestamp,
 * and what it took out is added again. */
#pragma once

#include <gst/gst.h>

void mpegts_keep_gaps (GstElement *demuxer);

/* On the thread that posts it. Returns whether it was such a report. */
gboolean mpegts_take_message (GstMessage *message);
