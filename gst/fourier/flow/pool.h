/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Output buffers from a pool that reports a lack of memory, where GStreamer's
 * own allocator would abort the application. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  GstBufferPool *pool;
  gsize size;
} GstFourierBuffers;

/* A buffer of `size` bytes, whose memory is mapped for writing until
 * gst_memory_unmap (). The pool has made sure that nobody shares it. A new size
 * makes a new pool. On failure the element has posted an error. */
GstFlowReturn gst_fourier_buffers_acquire (GstFourierBuffers *buffers,
    gpointer element, gsize size, GstBuffer **buffer, GstMapInfo *map);
/* Goes on with a pool of downstream's, if that offers one for these caps. A
 * sink then need not copy each frame. */
void gst_fourier_buffers_ask_downstream (
    GstFourierBuffers *buffers, GstPad *srcpad, GstCaps *caps, gsize size);
void gst_fourier_buffers_clear (GstFourierBuffers *buffers);
