/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares the timestamps that tsdemux reads with those that it gives. */
#include "input/decoding/mpegts.h"

#define KEY "gst-fourier-tracks"
#define PID_COUNT 8192
#define TICKS_PER_SECOND 90000

typedef struct
{
  /* The last timestamp that was read, and the least by which one has been ahead
   * of the buffer that followed. */
  GstClockTimeDiff original, least_lead;
  gboolean has_lead;
} Track;

static GstPadProbeReturn
restore_time (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Track *track = data;

  if (!GST_BUFFER_PTS_IS_VALID (info->data))
    return GST_PAD_PROBE_OK;

  const GstClockTimeDiff lead =
      track->original - (gint64) GST_BUFFER_PTS (info->data);
  track->least_lead = track->has_lead ? MIN (track->least_lead, lead) : lead;
  track->has_lead = TRUE;
  info->data = gst_buffer_make_writable (info->data);
  GST_BUFFER_PTS (info->data) += lead - track->least_lead;
  if (GST_BUFFER_DTS_IS_VALID (info->data))
    GST_BUFFER_DTS (info->data) += lead - track->least_lead;
  return GST_PAD_PROBE_OK;
}

/* A pad's name ends in its PID, as in audio_0_0100. */
static void
on_track (G_GNUC_UNUSED GstElement *demuxer, GstPad *pad, gpointer tracks)
{
  const char *name = GST_PAD_NAME (pad);

  if (g_str_has_prefix (name, "audio_"))
    gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, restore_time,
        (Track *) tracks
            + g_ascii_strtoull (strrchr (name, '_') + 1, NULL, 16) % PID_COUNT,
        NULL);
}

void
mpegts_keep_gaps (GstElement *demuxer)
{
  Track *tracks = g_new0 (Track, PID_COUNT);

  g_object_set_data_full (G_OBJECT (demuxer), KEY, tracks, g_free);
  g_object_set (demuxer, "emit-stats", TRUE, NULL);
  g_signal_connect (demuxer, "pad-added", G_CALLBACK (on_track), tracks);
}

gboolean
mpegts_take_message (GstMessage *message)
{
  Track *tracks = gst_message_has_name (message, "tsdemux")
      ? g_object_get_data (G_OBJECT (GST_MESSAGE_SRC (message)), KEY)
      : NULL;
  guint64 ticks;
  guint pid;

  if (tracks
      && gst_structure_get (gst_message_get_structure (message), "pid",
          G_TYPE_UINT, &pid, "pts", G_TYPE_UINT64, &ticks, NULL))
    tracks[pid % PID_COUNT].original =
        (gint64) gst_util_uint64_scale (ticks, GST_SECOND, TICKS_PER_SECOND);
  return tracks != NULL;
}
