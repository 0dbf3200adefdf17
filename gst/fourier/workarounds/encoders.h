/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Carries GAP events past video encoders, so that the sinks after them preroll.
 *
 * An encoder keeps every event back until its next frame, and a muxer cannot
 * start without one. Without this, the following hangs: filesink waits for a
 * picture that comes at the end, and the audio waits for filesink.
 *
 *   tee name=t ! queue ! autoaudiosink  t. ! queue ! fft
 *       ! fftscope mode=overview ! videoconvert ! pngenc ! filesink
 */
#pragma once

#include <gst/gst.h>

/* Pushes a GAP of video, and takes it. Returns FALSE if some sink is out of its
 * reach. */
gboolean gst_fourier_push_gap_past_encoders (GstPad *srcpad, GstEvent *gap);

/* Warns if the pipeline is still waiting for a sink in a few seconds. */
void gst_fourier_watch_preroll (GstElement *element);
