/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Probes on the pad of the element that reads. */
#include "input/decoding/bytes.h"

#include <glib/gstdio.h>

#define LONG_WAV ((guint64) 1 << 31)
#define PUSHED_BYTES (1 << 18)

static void
keep_head (Bytes *self, guint64 offset, GstBuffer *buffer)
{
  if (offset <= self->head_size && self->head_size < BYTES_HEAD)
    self->head_size += gst_buffer_extract (buffer, self->head_size - offset,
        self->head + self->head_size, BYTES_HEAD - self->head_size);
}

static gsize
audio_in (Bytes *self, guint64 offset, GstBuffer *buffer)
{
  GstMapInfo map;

  if (!self->end && gst_buffer_map (buffer, &map, GST_MAP_READ)) {
    const gsize count = wav_before_end (&self->wav, offset, map.data, map.size);

    if (count < map.size)
      self->end = offset + count;
    gst_buffer_unmap (buffer, &map);
  }
  return self->end ? self->end - MIN (offset, self->end) : G_MAXSIZE;
}

static GstPadProbeReturn
on_buffer (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Bytes *self = data;
  const guint64 offset = info->type & GST_PAD_PROBE_TYPE_PULL
      ? info->offset
      : GST_BUFFER_OFFSET (info->data);

  g_atomic_int_inc (&self->reads);
  keep_head (self, offset, info->data);
  if (!self->is_long_wav)
    return GST_PAD_PROBE_OK;

  const gsize count = audio_in (self, offset, info->data);
  if (count < gst_buffer_get_size (info->data)) {
    info->data = gst_buffer_make_writable (info->data);
    gst_buffer_set_size (info->data, (gssize) count);
  }
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
on_event (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Bytes *self = data;
  const GstEventType type = GST_EVENT_TYPE (info->data);

  if (type == GST_EVENT_EOS || type == GST_EVENT_SEGMENT)
    g_atomic_int_set (&self->has_ended, type == GST_EVENT_EOS);
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
deny_seeking (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  GstFormat format;

  if (GST_IS_EVENT (info->data)
      && GST_EVENT_TYPE (info->data) == GST_EVENT_SEEK) {
    gst_event_unref (info->data);
    GST_PAD_PROBE_INFO_FLOW_RETURN (info) = GST_FLOW_ERROR;
    return GST_PAD_PROBE_HANDLED;
  }
  if (!GST_IS_QUERY (info->data)
      || GST_QUERY_TYPE (info->data) != GST_QUERY_SEEKING)
    return GST_PAD_PROBE_OK;
  gst_query_parse_seeking (info->data, &format, NULL, NULL, NULL);
  gst_query_set_seeking (info->data, format, FALSE, 0, -1);
  return GST_PAD_PROBE_HANDLED;
}

/* fdsrc answers that the length is unknown, and a demuxer that knows it then
 * keeps it to itself. */
static GstPadProbeReturn
deny_knowing_length (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  return GST_QUERY_TYPE (info->data) == GST_QUERY_DURATION ? GST_PAD_PROBE_DROP
                                                           : GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
deny_pulling (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  if (GST_QUERY_TYPE (info->data) != GST_QUERY_SCHEDULING)
    return GST_PAD_PROBE_OK;
  gst_query_add_scheduling_mode (info->data, GST_PAD_MODE_PUSH);
  return GST_PAD_PROBE_HANDLED;
}

/* When wavparse ignores the length, each seek lands a few bytes before the
 * audio, and so does the start if it pulls. At 24 bits all that follows is
 * noise. */
void
bytes_look_at_file (Bytes *self, const char *path, guint64 size)
{
  FILE *file = size >= LONG_WAV ? g_fopen (path, "rb") : NULL;
  char head[12];

  if (!file)
    return;
  self->is_pushed = fread (head, sizeof head, 1, file) == 1
      && memcmp (head + 8, "WAVE", 4) == 0;
  self->hides_seeking |= self->is_pushed;
  fclose (file);
}

void
bytes_watch (Bytes *self, GstElement *source)
{
  /* An RTSP source has no bytes to show, and no such pad. */
  self->pad = gst_element_get_static_pad (source, "src");
  if (!self->pad)
    return;
  gst_pad_add_probe (
      self->pad, GST_PAD_PROBE_TYPE_BUFFER, on_buffer, self, NULL);
  gst_pad_add_probe (
      self->pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_event, self, NULL);
  if (self->is_pipe)
    gst_pad_add_probe (self->pad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM,
        deny_knowing_length, NULL, NULL);
  if (self->is_pushed) {
    g_object_set (source, "blocksize", PUSHED_BYTES, NULL);
    gst_pad_add_probe (
        self->pad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM, deny_pulling, NULL, NULL);
  }
  if (self->hides_seeking)
    gst_pad_add_probe (self->pad,
        GST_PAD_PROBE_TYPE_QUERY_UPSTREAM | GST_PAD_PROBE_TYPE_EVENT_UPSTREAM,
        deny_seeking, NULL, NULL);
}

void
bytes_clear (Bytes *self)
{
  gst_clear_object (&self->pad);
}

gboolean
bytes_take_over_wav (Bytes *self)
{
  gint64 size = 0;

  if (!self->pad)
    return FALSE;

  const gboolean has_size =
      gst_pad_query_duration (self->pad, GST_FORMAT_BYTES, &size) && size > 0;
  const gboolean has_header =
      wav_parse (&self->wav, self->head, self->head_size);
  if (has_header && has_size)
    self->end = wav_end (&self->wav, (guint64) size);
  self->is_long_wav = has_header && (!has_size || (guint64) size >= LONG_WAV);
  /* After a very long header, whatever follows the audio is read as audio. */
  return self->is_long_wav || (has_size && (guint64) size >= LONG_WAV);
}

double
bytes_declared_seconds (const Bytes *self)
{
  return self->wav.start && self->wav.bytes_per_second
      ? (double) (self->end ? self->end - self->wav.start : self->wav.size)
          / self->wav.bytes_per_second
      : 0;
}

gboolean
bytes_are_awaited (Bytes *self)
{
  if (!self->pad || GST_PAD_MODE (self->pad) != GST_PAD_MODE_PULL)
    return !g_atomic_int_get (&self->has_ended);
  /* A pad holds this lock while it reads. */
  if (!GST_PAD_STREAM_TRYLOCK (self->pad))
    return TRUE;
  GST_PAD_STREAM_UNLOCK (self->pad);
  return FALSE;
}
