/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Hears the keys that fftscope passes on, and follows its zoom with longer
 * windows. */
#include "live/window.h"

#include "common/properties.h"

#include <gst/video/video.h>
#include <math.h>

/* A longer window holds the picture up while it fills, so the zoom shows first.
 */
#define REST_MILLISECONDS 200
/* The window has this many bins across the picture, up to a length at which
 * tones 3 Hz apart are read on their own. */
#define BINS_IN_SIGHT 100
#define LONGEST_SECONDS 1.6

struct Window
{
  const LiveParts *parts;
  guint sharpener, resetter;
  /* The size that the presets chose. */
  guint least_size;
  /* Under the scope's object lock. */
  GstBuffer *picture;
  GstCaps *caps;
};

static GstPadProbeReturn
on_upstream_event (
    G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const Window *self = data;
  const char *key;

  if (GST_EVENT_TYPE (info->data) != GST_EVENT_NAVIGATION)
    return GST_PAD_PROBE_OK;
  if (gst_navigation_event_get_type (info->data)
          == GST_NAVIGATION_EVENT_KEY_PRESS
      && gst_navigation_event_parse_key_event (info->data, &key)) {
    if (g_str_equal (key, "Left") || g_str_equal (key, "Right"))
      live_post_key (self->parts, *key == 'L' ? KEY_LEFT : KEY_RIGHT);
    else if (strlen (key) == 1 && strchr ("wsq", g_ascii_tolower (*key)))
      live_post_key (self->parts, g_ascii_tolower (*key));
  }
  return GST_PAD_PROBE_DROP;
}

static GstPadProbeReturn
on_picture (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Window *self = data;
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  GST_OBJECT_LOCK (self->parts->scope);
  gst_buffer_replace (&self->picture, info->data);
  gst_caps_replace (&self->caps, caps);
  GST_OBJECT_UNLOCK (self->parts->scope);
  return GST_PAD_PROBE_OK;
}

static void
on_notify (const Window *self, GParamSpec *spec)
{
  if (g_str_equal (spec->name, "frozen"))
    live_post_key (self->parts, KEY_FROZEN_CHANGED);
  else if (g_str_equal (spec->name, "min-frequency")
      || g_str_equal (spec->name, "max-frequency"))
    live_post_key (self->parts, KEY_RANGE_CHANGED);
}

static void
on_reset (const Window *self)
{
  live_post_key (self->parts, 'r');
}

Window *
window_new (const LiveParts *parts)
{
  Window *self = g_new0 (Window, 1);

  self->parts = parts;
  gst_pad_add_probe (parts->scope->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, on_upstream_event, self, NULL);
  gst_pad_add_probe (parts->scope->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      on_picture, self, NULL);
  /* A status from the start keeps its strip free. */
  g_object_set (parts->scope, "status", " ", "more-keys",
      "Left  Right\tSeek a file by 5 s\nw\tThe next weighting: none, A, "
      "C\ns\tSave the picture and the curve\nq\tQuit",
      NULL);
  g_object_connect (parts->scope, "swapped-signal::notify", on_notify, self,
      "swapped-signal::reset", on_reset, self, NULL);
  if (options_setting (parts->options, "max-frequency"))
    window_sharpen_soon (self);
  return self;
}

void
window_stop (Window *self)
{
  g_clear_handle_id (&self->sharpener, g_source_remove);
  g_clear_handle_id (&self->resetter, g_source_remove);
}

void
window_free (Window *self)
{
  gst_clear_buffer (&self->picture);
  gst_clear_caps (&self->caps);
  g_free (self);
}

static gboolean
sharpen (gpointer data)
{
  Window *self = data;
  const LiveParts *parts = self->parts;

  if (parts->excerpt->passed == 0)
    return G_SOURCE_CONTINUE;
  self->sharpener = 0;
  if (!self->least_size)
    self->least_size = uint_of (parts->fft, "size");

  const double rate = parts->excerpt->info.rate,
               high = double_of (parts->scope, "max-frequency"),
               span = (high > 0 ? high : rate / 2)
      - double_of (parts->scope, "min-frequency");
  const double samples =
      rate * MIN (BINS_IN_SIGHT / MAX (span, 1), LONGEST_SECONDS);
  /* Bands have long windows of their own. */
  if (!options_setting (parts->options, "size")
      && !uint_of (parts->fft, "bands")
      && !uint_of (parts->fft, "bands-per-octave"))
    g_object_set (parts->fft, "size",
        MAX ((guint) exp2 (MIN (round (log2 (samples)), 20)), self->least_size),
        NULL);
  return G_SOURCE_REMOVE;
}

void
window_sharpen_soon (Window *self)
{
  g_clear_handle_id (&self->sharpener, g_source_remove);
  self->sharpener = g_timeout_add (REST_MILLISECONDS, sharpen, self);
}

static gboolean
reset (gpointer data)
{
  Window *self = data;

  self->resetter = 0;
  g_signal_handlers_block_by_func (self->parts->scope, on_reset, self);
  g_signal_emit_by_name (self->parts->scope, "reset");
  g_signal_handlers_unblock_by_func (self->parts->scope, on_reset, self);
  return G_SOURCE_REMOVE;
}

void
window_reset_soon (Window *self)
{
  g_clear_handle_id (&self->resetter, g_source_remove);
  self->resetter = g_timeout_add (REST_MILLISECONDS, reset, self);
}

GBytes *
window_picture (Window *self, GError **error)
{
  g_autoptr (GstCaps) wanted = gst_caps_new_empty_simple ("image/png");

  GST_OBJECT_LOCK (self->parts->scope);
  g_autoptr (GstSample) latest = self->picture
      ? gst_sample_new (self->picture, self->caps, NULL, NULL)
      : NULL;
  GST_OBJECT_UNLOCK (self->parts->scope);

  g_autoptr (GstSample) png = latest
      ? gst_video_convert_sample (latest, wanted, 10 * GST_SECOND, error)
      : NULL;
  gpointer data;
  gsize size;
  if (!png)
    return NULL;
  gst_buffer_extract_dup (gst_sample_get_buffer (png), 0,
      gst_buffer_get_size (gst_sample_get_buffer (png)), &data, &size);
  return g_bytes_new_take (data, size);
}
