/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Ranks, properties and probes for single stock elements. */
#include "input/decoding/decoders.h"

#include "input/decoding/mpegts.h"

#include <gst/audio/audio.h>

#define HOLD_TURN_MICROSECONDS 200
#define MOST_HOLD_TURNS 10000

void
decoders_prefer_float (void)
{
  /* One that gives integers, and one for the same codec that gives floats. */
  static const char *const pairs[][2] = { { "avdec_mp1", "avdec_mp1float" },
    { "avdec_mp2", "avdec_mp2float" }, { "avdec_mp3", "avdec_mp3float" },
    { "avdec_aac_fixed", "avdec_aac" }, { "avdec_ac3_fixed", "avdec_ac3" },
    { "opusdec", "avdec_opus" } };

  for (gsize k = 0; k < G_N_ELEMENTS (pairs); k++) {
    g_autoptr (GstPluginFeature) clips =
        gst_registry_lookup_feature (gst_registry_get (), pairs[k][0]);
    g_autoptr (GstPluginFeature) floats =
        gst_registry_lookup_feature (gst_registry_get (), pairs[k][1]);

    if (!clips || !floats
        || gst_plugin_feature_get_rank (floats) < GST_RANK_MARGINAL)
      continue;
    /* avdec_opus takes only mono and stereo, so opusdec has to stay. */
    if (g_str_equal (pairs[k][0], "opusdec"))
      gst_plugin_feature_set_rank (floats,
          MAX (gst_plugin_feature_get_rank (clips) + 1, GST_RANK_MARGINAL));
    else
      gst_plugin_feature_set_rank (clips, GST_RANK_NONE);
  }
}

/* gst-libav 1.26 and 1.28 free a wrong pointer when such a demuxer stops. */
gboolean
decoders_aborts_on_streams (GstElementFactory *factory)
{
  return g_str_has_prefix (GST_OBJECT_NAME (factory), "avdemux_")
      && gst_plugin_feature_check_version (
          GST_PLUGIN_FEATURE (factory), 1, 26, 0);
}

/* For a decoder that can give floats, but takes 16 bits if it has the choice.
 */
static GstPadProbeReturn
ask_for_float (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  if (GST_QUERY_TYPE (info->data) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstCaps) floats = gst_caps_new_simple (
      "audio/x-raw", "format", G_TYPE_STRING, GST_AUDIO_NE (F32), NULL);
  GstCaps *filter;
  gst_query_parse_caps (info->data, &filter);

  g_autoptr (GstCaps) answer =
      gst_caps_intersect (floats, filter ? filter : floats);
  gst_query_set_caps_result (info->data, answer);
  return GST_PAD_PROBE_HANDLED;
}

static GstPadProbeReturn
warn_of_clipping (
    GstPad *pad, GstPadProbeInfo *info, G_GNUC_UNUSED gpointer data)
{
  gboolean clips = FALSE;
  GstMapInfo map;

  if (gst_buffer_map (info->data, &map, GST_MAP_READ)) {
    for (gsize k = 0; k < map.size / sizeof (gint16); k++)
      clips |= ABS (((const gint16 *) map.data)[k]) >= G_MAXINT16;
    gst_buffer_unmap (info->data, &map);
  }
  if (clips)
    GST_ELEMENT_WARNING_WITH_DETAILS (GST_PAD_PARENT (pad), STREAM, DECODE,
        ("It reaches full scale, where its decoder clips it to 16 bits."),
        (NULL), (DECODERS_WARNING, G_TYPE_BOOLEAN, TRUE, NULL));
  return clips ? GST_PAD_PROBE_REMOVE : GST_PAD_PROBE_OK;
}

/* sfdec leaves its last buffer at full size, with stale memory at the end. */
static GstPadProbeReturn
trim_to_duration (
    GstPad *pad, GstPadProbeInfo *info, G_GNUC_UNUSED gpointer data)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstAudioInfo format;

  if (caps && gst_audio_info_from_caps (&format, caps)
      && GST_BUFFER_DURATION_IS_VALID (info->data)) {
    const gsize size = format.bpf
        * GST_CLOCK_TIME_TO_FRAMES (
            GST_BUFFER_DURATION (info->data), format.rate);

    info->data = gst_buffer_make_writable (info->data);
    gst_buffer_set_size (
        info->data, (gssize) MIN (size, gst_buffer_get_size (info->data)));
  }
  return GST_PAD_PROBE_OK;
}

/* An MP3 file's first frame can say how much silence the encoder added. FFmpeg
 * writes that tag as LAME does, but under its own name, and mpegaudioparse
 * reads only LAME's. The tag follows 120 bytes after "Xing" or "Info". */
static GstPadProbeReturn
sign_as_lame (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  char head[256] = { 0 };

  gst_buffer_extract (info->data, 0, head, sizeof head);
  for (gsize at = 13; (guint8) head[0] == 0xff && at <= 38; at++) {
    if ((memcmp (head + at, "Xing", 4) == 0
            || memcmp (head + at, "Info", 4) == 0)
        && memcmp (head + at + 120, "Lav", 3) == 0) {
      info->data = gst_buffer_make_writable (info->data);
      gst_buffer_fill (info->data, at + 120, "LAME", 4);
    }
  }
  return GST_PAD_PROBE_OK;
}

/* At a GAP before any audio, a decoder makes up a format or fails. The
 * timestamps show the gap well enough. */
static GstPadProbeReturn
drop_gap (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  return GST_EVENT_TYPE (info->data) == GST_EVENT_GAP ? GST_PAD_PROBE_DROP
                                                      : GST_PAD_PROBE_OK;
}

static void
add_probe (GstElement *element, const char *pad_name, GstPadProbeType type,
    GstPadProbeCallback probe)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, pad_name);

  if (pad)
    gst_pad_add_probe (pad, type, probe, NULL, NULL);
}

void
decoders_adjust (GstElement *element, Bytes *bytes)
{
  GstElementFactory *factory = gst_element_get_factory (element);
  const char *name = factory ? GST_OBJECT_NAME (factory) : "";

  if (g_str_equal (name, "sfdec") || g_str_equal (name, "mpg123audiodec"))
    add_probe (
        element, "src", GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, ask_for_float);
  if (g_str_equal (name, "sfdec"))
    add_probe (element, "src", GST_PAD_PROBE_TYPE_BUFFER, trim_to_duration);
  if (g_str_equal (name, "opusdec") || g_str_equal (name, "faad"))
    add_probe (element, "src", GST_PAD_PROBE_TYPE_BUFFER, warn_of_clipping);
  if (g_str_equal (name, "mpegaudioparse"))
    add_probe (element, "sink", GST_PAD_PROBE_TYPE_BUFFER, sign_as_lame);
  if (g_str_equal (name, "wavparse"))
    g_object_set (element, "ignore-length", bytes_take_over_wav (bytes), NULL);
  if (g_str_equal (name, "tsdemux"))
    mpegts_keep_gaps (element);
  if (factory
      && gst_element_factory_list_is_type (factory,
          GST_ELEMENT_FACTORY_TYPE_PARSER | GST_ELEMENT_FACTORY_TYPE_DECODER
              | GST_ELEMENT_FACTORY_TYPE_MEDIA_AUDIO))
    add_probe (element, "sink", GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drop_gap);
}

/* The sink pad of the element that a demuxer pulls from, if `message` says that
 * the demuxer's thread has just begun. */
static GstPad *
pad_before_new_thread (GstMessage *message)
{
  GstStreamStatusType status;
  GstPad *pad = (GstPad *) GST_MESSAGE_SRC (message);

  gst_message_parse_stream_status (message, &status, NULL);
  if (status != GST_STREAM_STATUS_TYPE_ENTER || !GST_IS_PAD (pad)
      || !GST_PAD_IS_SINK (pad))
    return NULL;

  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
  g_autoptr (GstElement) upstream =
      peer ? gst_pad_get_parent_element (peer) : NULL;
  return upstream ? gst_element_get_static_pad (upstream, "sink") : NULL;
}

/* decodebin starts a demuxer before it has finished connecting it. A buffer or
 * an error in between is lost, and the pipeline then never ends. So the new
 * thread waits for the one that connects it, which holds that pad's lock. The
 * wait has an end, since that thread may also give the demuxer up and join it.
 * uridecodebin3 is no way out: it hangs on every file that sfdec reads. */
static void
hold_new_demuxer (GstMessage *message)
{
  g_autoptr (GstPad) pad = pad_before_new_thread (message);
  for (int turn = 0; pad && turn < MOST_HOLD_TURNS; turn++) {
    if (GST_PAD_STREAM_TRYLOCK (pad)) {
      GST_PAD_STREAM_UNLOCK (pad);
      break;
    }
    g_usleep (HOLD_TURN_MICROSECONDS);
  }
}

GstBusSyncReply
decoders_take_message (GstMessage *message)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_STREAM_STATUS)
    hold_new_demuxer (message);
  if (!mpegts_take_message (message))
    return GST_BUS_PASS;
  gst_message_unref (message);
  return GST_BUS_DROP;
}
