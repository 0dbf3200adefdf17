/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Hands a live stream's frames and events over to a thread of its own.
 *
 * A frame turns into a whole hop of audio or video, which a sink takes as long
 * to play. The capture thread cannot wait for that without losing audio. Until
 * the relay is started, all is handled at once on the caller's thread. */
#pragma once

#include "flow/outlet.h"

typedef struct
{
  GstFourierOutlet *outlet;
  GstPadChainFunction take_buffer;
  GstPadEventFunction take_event;

  GMutex lock;
  GCond changed;
  GQueue items;
  guint buffers;
  gsize bytes;
  GstClockTime time;
  gboolean started, busy, flushing, closed;
  /* The first failure that upstream has not heard of. */
  GstFlowReturn flow;
} GstFourierRelay;

void gst_fourier_relay_init (GstFourierRelay *relay, GstFourierOutlet *outlet,
    GstPadChainFunction take_buffer, GstPadEventFunction take_event);
void gst_fourier_relay_clear (GstFourierRelay *relay);

/* On the streaming thread. It does nothing the second time. */
void gst_fourier_relay_start (GstFourierRelay *relay);
/* Closing it ends the thread, and so must come before the source pad closes. */
void gst_fourier_relay_set_open (GstFourierRelay *relay, gboolean open);

/* How many buffers it holds, if each has `hop` samples and so many bytes. */
guint gst_fourier_relay_capacity (guint rate, guint64 hop, gsize frame_bytes);

GstFlowReturn gst_fourier_relay_buffer (
    GstFourierRelay *relay, GstBuffer *buffer);
gboolean gst_fourier_relay_event (GstFourierRelay *relay, GstEvent *event);

/* Waits until all has been handled. FALSE if a flush or a stop came first, in
 * which case the relay's thread may still be at work. */
gboolean gst_fourier_relay_wait (GstFourierRelay *relay);
