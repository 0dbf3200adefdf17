/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Flushes a paused sink, and draws on a thread of GStreamer's pool. */
#include "interaction/redraw.h"

#include "common/log.h"
#include "workarounds/downstream.h"

/* While playing, a spectrum mostly comes within this time. */
#define PATIENCE (15 * G_TIME_SPAN_MILLISECOND)

/* A pipeline on its way to PLAYING has its elements in PAUSED too. */
static gboolean
is_paused (GstElement *element)
{
  GstObject *top = gst_object_ref (element);

  for (GstObject *parent; (parent = gst_object_get_parent (top)); top = parent)
    gst_object_unref (top);
  GST_OBJECT_LOCK (top);
  const gboolean paused =
      GST_IS_ELEMENT (top) && GST_STATE_TARGET (top) == GST_STATE_PAUSED;
  GST_OBJECT_UNLOCK (top);
  gst_object_unref (top);
  return paused;
}

/* A flush would empty its file, and an extra picture would stay in it. */
static gboolean
records (GstElement *element)
{
  const char *kind =
      gst_element_get_metadata (element, GST_ELEMENT_METADATA_KLASS);

  return kind
      && (strstr (kind, "Encoder") || strstr (kind, "Muxer")
          || strstr (kind, "File") || strstr (kind, "Compositor"));
}

static void
begin_flush (GstFourierRedraw *self)
{
  g_rec_mutex_lock (&self->lock);
  if (!self->is_flushing && !self->upstream_flushes) {
    GST_FOURIER_DEBUG (
        self->element, "flushing the paused sink for a new picture");
    self->is_flushing = TRUE;
    gst_pad_push_event (self->element->srcpad, gst_event_new_flush_start ());
  }
  g_rec_mutex_unlock (&self->lock);
}

static gboolean
end_flush (GstFourierRedraw *self)
{
  g_rec_mutex_lock (&self->lock);
  const gboolean ends = self->is_flushing;
  self->is_flushing = FALSE;
  if (ends)
    gst_pad_push_event (
        self->element->srcpad, gst_event_new_flush_stop (FALSE));
  g_rec_mutex_unlock (&self->lock);
  if (ends)
    gst_pad_push_event (
        self->element->srcpad, gst_event_new_segment (&self->element->segment));
  return ends;
}

gboolean
gst_fourier_redraw_is_flushing (GstFourierRedraw *self)
{
  g_rec_mutex_lock (&self->lock);
  const gboolean is_flushing = self->is_flushing;
  g_rec_mutex_unlock (&self->lock);
  return is_flushing;
}

static GstFlowReturn
draw (GstFourierRedraw *self, gboolean must)
{
  GstBuffer *picture = NULL;

  g_atomic_int_set (&self->is_drawing, must);
  const GstFlowReturn flow = self->draw (self->element, must, &picture);
  g_atomic_int_set (&self->is_drawing, FALSE);
  return picture ? gst_fourier_outlet_push (&self->element->outlet, picture)
                 : flow;
}

GstFlowReturn
gst_fourier_redraw_resume (GstFourierRedraw *self, GstFlowReturn flow)
{
  while (flow == GST_FLOW_FLUSHING && end_flush (self))
    flow = draw (self, TRUE);
  return flow;
}

static void
serve (GstFourierRedraw *self)
{
  GstFourierSpectrumBase *element = self->element;

  GST_PAD_STREAM_LOCK (element->sinkpad);
  if (gst_fourier_relay_wait (&element->relay)
      && gst_pad_is_active (element->sinkpad) && element->info.rate) {
    const gboolean must = end_flush (self);

    if (must || !element->has_ended)
      gst_fourier_redraw_resume (self, draw (self, must));
    if (must && element->has_ended)
      gst_pad_push_event (element->srcpad, gst_event_new_eos ());
  }
  GST_PAD_STREAM_UNLOCK (element->sinkpad);
}

static void
wake (GstElement *element, gpointer data)
{
  GstFourierRedraw *self = data;
  g_autoptr (GstElement) recorder =
      gst_fourier_find_downstream (self->element->srcpad, records);

  /* Pads drop navigation events during a flush. So it waits for the rest of
   * those that came together, and for a picture in the making, after which it
   * would be over at once. */
  g_usleep (is_paused (element) ? PATIENCE / 3 : PATIENCE);
  while (g_atomic_int_get (&self->is_drawing))
    g_usleep (G_TIME_SPAN_MILLISECOND);
  g_atomic_int_set (&self->is_called, FALSE);
  if (recorder || !gst_pad_has_current_caps (self->element->srcpad))
    return;
  if (is_paused (element))
    begin_flush (self);
  /* One thread serves all requests, since it may wait in the sink for long. */
  if (g_atomic_int_add (&self->requests, 1) > 0)
    return;
  for (gint served = 1; served > 0;) {
    serve (self);
    served = g_atomic_int_add (&self->requests, -served) - served;
  }
}

void
gst_fourier_redraw_request (GstFourierRedraw *self)
{
  if (g_atomic_int_compare_and_exchange (&self->is_called, FALSE, TRUE))
    gst_element_call_async (GST_ELEMENT (self->element), wake, self, NULL);
}

/* A seek's flush takes the place of ours. */
static GstPadProbeReturn
on_flush (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstFourierRedraw *self = data;

  g_rec_mutex_lock (&self->lock);
  self->upstream_flushes = GST_EVENT_TYPE (info->data) == GST_EVENT_FLUSH_START;
  self->is_flushing = FALSE;
  g_rec_mutex_unlock (&self->lock);
  return GST_PAD_PROBE_OK;
}

void
gst_fourier_redraw_init (GstFourierRedraw *self,
    GstFourierSpectrumBase *element, GstFourierRedrawFunction function)
{
  *self = (GstFourierRedraw){ .element = element, .draw = function };
  g_rec_mutex_init (&self->lock);
  gst_pad_add_probe (
      element->sinkpad, GST_PAD_PROBE_TYPE_EVENT_FLUSH, on_flush, self, NULL);
}

void
gst_fourier_redraw_clear (GstFourierRedraw *self)
{
  g_rec_mutex_clear (&self->lock);
}

void
gst_fourier_redraw_reset (GstFourierRedraw *self)
{
  g_rec_mutex_lock (&self->lock);
  self->is_flushing = self->upstream_flushes = FALSE;
  g_rec_mutex_unlock (&self->lock);
}
