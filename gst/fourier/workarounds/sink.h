/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What can be learnt of the sink that stores the bytes.
 *
 * No query tells that a sink appends, so its properties are looked at. It even
 * says that it can seek. Without that, these would write each new NPY header at
 * the end of the file, and so corrupt it without a word:
 *
 *   fft ! fftenc format=npy ! filesink append=true location=old.npy
 *   fft ! fftenc format=npy ! fdsink >> old.npy
 */
#pragma once

#include <gst/gst.h>

typedef enum
{
  /* It takes buffers, and says nothing of bytes: appsink, a network sink. */
  GST_FOURIER_SINK_OPAQUE,
  GST_FOURIER_SINK_PIPE,
  /* It says that it can seek, but every write goes to the end. */
  GST_FOURIER_SINK_APPENDS,
  GST_FOURIER_SINK_FILE
} GstFourierSinkKind;

GstFourierSinkKind gst_fourier_sink_kind (GstPad *srcpad);

/* Where it would write next, or -1. */
gint64 gst_fourier_sink_position (GstPad *srcpad);
