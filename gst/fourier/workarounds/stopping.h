/* Keeps a flush or a stop from being taken for a failure.
 *
 * A stopping element closes its source pad before its sink pad, and in between
 * refuses the caps and segments that it cannot pass on. Sources post an error
 * for that. Ours and GStreamer's elements both do it, and any live change of a
 * property may send caps at that moment. */
#pragma once

#include <gst/gst.h>

/* Wraps the pad's chain and event functions, so call it after setting them.
 * Their failures become GST_FLOW_FLUSHING while the pad flushes, or while its
 * element or a bin around it stops. */
void gst_fourier_pad_stop_quietly (GstPad *sinkpad);

gboolean gst_fourier_is_stopping (GstPad *pad);
