/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts samples, and turns an analysis's positions into those of the run. */
#include "classes/listener.h"

#define LEAST_RATE 4000
#define MOST_RATE 768000

static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE ("src",
    GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_FOURIER_AUDIO_CAPS));

G_DEFINE_ABSTRACT_TYPE (GstFourierListener, gst_fourier_listener,
    gst_fourier_audio_base_get_type ());

gboolean
gst_fourier_listener_find_format (
    GstFourierListener *self, fftcore_format *format)
{
  const GstAudioInfo *info = &self->parent.input.info;
  const gboolean suits = info->rate >= LEAST_RATE && info->rate <= MOST_RATE;

  *format = (fftcore_format){ info->rate, info->channels, FFTCORE_SINGLE };
  if (!suits && !self->warned_of_rate)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Audio at %d Hz is not analysed: the rate must be from %d to %d Hz.",
            info->rate, LEAST_RATE, MOST_RATE),
        ("It passes through."));
  self->warned_of_rate = !suits;
  return suits;
}

void
gst_fourier_listener_adopt (GstFourierListener *self,
    const GstFourierListenerSettings *settings, gboolean starts_anew)
{
  if (starts_anew)
    self->origin = self->heard;
  gst_fourier_audio_base_set_messages (
      &self->parent, settings->post_messages, settings->sync_messages);
  gst_fourier_timeline_set_tolerance (&self->parent.timeline,
      &(GstFourierTolerance) GST_FOURIER_DEFAULT_TOLERANCE);
}

gboolean
gst_fourier_listener_advance (
    GstFourierListener *self, GstFourierSpan *span, gsize taken)
{
  self->heard += taken;
  span->first += taken;
  span->count -= taken;
  return span->count > 0;
}

void
gst_fourier_listener_rewind (GstFourierListener *self)
{
  self->heard = self->origin = 0;
}

GstFlowReturn
gst_fourier_listener_post (
    GstFourierListener *self, GstStructure *structure, guint64 position)
{
  if (self->parent.posts_messages)
    return gst_fourier_audio_base_post (&self->parent, structure,
        self->origin + position, self->origin + position + 1, 0);
  gst_structure_free (structure);
  return GST_FLOW_OK;
}

static void
gst_fourier_listener_class_init (GstFourierListenerClass *klass)
{
  gst_element_class_add_static_pad_template (
      GST_ELEMENT_CLASS (klass), &src_template);
  klass->parent.restarts_at_gaps = TRUE;
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

static void
gst_fourier_listener_init (GstFourierListener *self)
{
  gst_base_transform_set_passthrough (&self->parent.parent, TRUE);
}
