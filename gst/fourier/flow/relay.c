/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A queue of frames and events, and the task that empties it. */
#include "flow/relay.h"

/* It holds a second of frames, within these limits. */
#define LEAST_FRAMES 2
#define MOST_FRAMES 4096
#define MOST_BYTES ((gsize) 64 << 20)

/* `sign` is 1 for a frame that comes, and -1 for one that goes. */
static void
count_frame (GstFourierRelay *relay, GstBuffer *frame, int sign)
{
  relay->buffers += sign;
  relay->bytes += sign * gst_buffer_get_size (frame);
  if (GST_BUFFER_DURATION_IS_VALID (frame))
    relay->time += sign * MIN (GST_BUFFER_DURATION (frame), GST_SECOND);
}

static gboolean
is_open (const GstFourierRelay *relay)
{
  return !relay->flushing && !relay->closed;
}

/* Upstream will not send these again after a flush. */
static gboolean
survives_flush (gpointer item)
{
  return GST_IS_EVENT (item) && GST_EVENT_IS_STICKY (item)
      && GST_EVENT_TYPE (item) != GST_EVENT_SEGMENT
      && GST_EVENT_TYPE (item) != GST_EVENT_EOS;
}

static void
drop_items_locked (GstFourierRelay *relay)
{
  for (guint left = relay->items.length; left > 0; left--) {
    gpointer item = g_queue_pop_head (&relay->items);

    if (!relay->closed && survives_flush (item))
      g_queue_push_tail (&relay->items, item);
    else
      gst_mini_object_unref (item);
  }
  relay->time = relay->bytes = relay->buffers = 0;
  relay->flow = GST_FLOW_OK;
}

static void
handle_buffer_locked (GstFourierRelay *relay, GstBuffer *buffer)
{
  GstFlowReturn flow = relay->flow;

  count_frame (relay, buffer, -1);
  g_mutex_unlock (&relay->lock);
  if (flow < GST_FLOW_EOS)
    gst_buffer_unref (buffer);
  else
    flow = relay->take_buffer (relay->outlet->sinkpad,
        GST_OBJECT_CAST (relay->outlet->element), buffer);
  g_mutex_lock (&relay->lock);
  if (relay->flow == GST_FLOW_OK)
    relay->flow = flow;
}

static void
handle_event_locked (GstFourierRelay *relay, GstEvent *event)
{
  const GstFlowReturn unheard = relay->flow;

  g_mutex_unlock (&relay->lock);
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    gst_fourier_outlet_drained (relay->outlet, unheard);

  const gboolean taken = relay->take_event (relay->outlet->sinkpad,
      GST_OBJECT_CAST (relay->outlet->element), gst_event_ref (event));
  g_mutex_lock (&relay->lock);
  if (!taken && relay->flushing)
    g_queue_push_head (&relay->items, event);
  else
    gst_event_unref (event);
}

static void
work (gpointer data)
{
  GstFourierRelay *relay = data;

  g_mutex_lock (&relay->lock);
  while (!relay->closed && (relay->flushing || !relay->items.head))
    g_cond_wait (&relay->changed, &relay->lock);

  gpointer item = relay->closed ? NULL : g_queue_pop_head (&relay->items);
  relay->busy = TRUE;
  if (GST_IS_BUFFER (item))
    handle_buffer_locked (relay, item);
  else if (item)
    handle_event_locked (relay, item);
  relay->busy = FALSE;
  g_cond_broadcast (&relay->changed);
  g_mutex_unlock (&relay->lock);
  if (!item)
    gst_pad_pause_task (relay->outlet->srcpad);
}

void
gst_fourier_relay_init (GstFourierRelay *relay, GstFourierOutlet *outlet,
    GstPadChainFunction take_buffer, GstPadEventFunction take_event)
{
  *relay = (GstFourierRelay){
    .outlet = outlet, .take_buffer = take_buffer, .take_event = take_event
  };
  g_mutex_init (&relay->lock);
  g_cond_init (&relay->changed);
}

void
gst_fourier_relay_clear (GstFourierRelay *relay)
{
  g_mutex_clear (&relay->lock);
  g_cond_clear (&relay->changed);
}

void
gst_fourier_relay_start (GstFourierRelay *relay)
{
  if (relay->started
      || !gst_pad_start_task (relay->outlet->srcpad, work, relay, NULL))
    return;
  g_mutex_lock (&relay->lock);
  relay->started = TRUE;
  g_mutex_unlock (&relay->lock);
}

void
gst_fourier_relay_set_open (GstFourierRelay *relay, gboolean open)
{
  g_mutex_lock (&relay->lock);
  relay->closed = !open;
  relay->flushing = FALSE;
  if (open)
    relay->started = FALSE;
  drop_items_locked (relay);
  g_cond_broadcast (&relay->changed);
  g_mutex_unlock (&relay->lock);
  if (!open)
    gst_pad_stop_task (relay->outlet->srcpad);
}

guint
gst_fourier_relay_capacity (guint rate, guint64 hop, gsize frame_bytes)
{
  const gsize fitting = MIN (rate / hop + 1, MOST_BYTES / frame_bytes);

  return (guint) CLAMP (fitting, LEAST_FRAMES, MOST_FRAMES);
}

/* By the frames themselves, since their format may change on the way. */
static gboolean
has_room (const GstFourierRelay *relay, GstBuffer *frame)
{
  return relay->buffers < LEAST_FRAMES
      || (relay->buffers < MOST_FRAMES && relay->time <= GST_SECOND
          && relay->bytes + gst_buffer_get_size (frame) <= MOST_BYTES);
}

/* Takes the item, and returns whether it was queued. */
static gboolean
enqueue_locked (GstFourierRelay *relay, gpointer item)
{
  if (!is_open (relay)) {
    gst_mini_object_unref (item);
    return FALSE;
  }
  if (GST_IS_BUFFER (item))
    count_frame (relay, item, 1);
  g_queue_push_tail (&relay->items, item);
  g_cond_broadcast (&relay->changed);
  return TRUE;
}

GstFlowReturn
gst_fourier_relay_buffer (GstFourierRelay *relay, GstBuffer *buffer)
{
  if (!relay->started)
    return relay->take_buffer (relay->outlet->sinkpad,
        GST_OBJECT_CAST (relay->outlet->element), buffer);
  g_mutex_lock (&relay->lock);
  while (is_open (relay) && !has_room (relay, buffer))
    g_cond_wait (&relay->changed, &relay->lock);

  const GstFlowReturn flow =
      enqueue_locked (relay, buffer) ? relay->flow : GST_FLOW_FLUSHING;
  relay->flow = GST_FLOW_OK;
  g_mutex_unlock (&relay->lock);
  return flow;
}

static void
set_flushing (GstFourierRelay *relay, gboolean flushing)
{
  g_mutex_lock (&relay->lock);
  relay->flushing = flushing;
  g_cond_broadcast (&relay->changed);
  g_mutex_unlock (&relay->lock);
}

static gboolean
end_flush (GstFourierRelay *relay, GstEvent *event)
{
  g_mutex_lock (&relay->lock);
  relay->flushing = TRUE;
  while (relay->busy)
    g_cond_wait (&relay->changed, &relay->lock);
  drop_items_locked (relay);
  g_mutex_unlock (&relay->lock);

  const gboolean taken = relay->take_event (
      relay->outlet->sinkpad, GST_OBJECT_CAST (relay->outlet->element), event);
  set_flushing (relay, FALSE);
  return taken;
}

gboolean
gst_fourier_relay_event (GstFourierRelay *relay, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    return end_flush (relay, event);
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_START)
    set_flushing (relay, TRUE);
  if (!GST_EVENT_IS_SERIALIZED (event) || !relay->started)
    return relay->take_event (relay->outlet->sinkpad,
        GST_OBJECT_CAST (relay->outlet->element), event);
  g_mutex_lock (&relay->lock);
  const gboolean queued = enqueue_locked (relay, event);
  g_mutex_unlock (&relay->lock);
  return queued;
}

gboolean
gst_fourier_relay_wait (GstFourierRelay *relay)
{
  g_mutex_lock (&relay->lock);
  while (is_open (relay) && (relay->busy || relay->items.head))
    g_cond_wait (&relay->changed, &relay->lock);

  const gboolean is_idle = is_open (relay);
  g_mutex_unlock (&relay->lock);
  return is_idle;
}
