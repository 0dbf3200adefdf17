/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the caps on both sides of the decoder, and counts what passes it. Tags
 * would give only what a header claims, and many files have none. */
#include "input/decoding/codec.h"

#include <gst/audio/audio.h>
#include <gst/pbutils/descriptions.h>

#define TALLY_KEY "gst-fourier-tally"

typedef struct
{
  _Atomic guint64 bytes, time_in, time_out;
  /* Some packets have no duration, so `time_in` is short. */
  _Atomic gboolean lacks_times;
} Tally;

static GstPadProbeReturn
count (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Tally *tally = data;
  GstBuffer *buffer = info->data;
  const gboolean is_input = GST_PAD_IS_SINK (pad);

  if (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_HEADER))
    return GST_PAD_PROBE_OK;
  if (is_input)
    tally->bytes += gst_buffer_get_size (buffer);
  if (GST_BUFFER_DURATION_IS_VALID (buffer))
    *(is_input ? &tally->time_in : &tally->time_out) +=
        GST_BUFFER_DURATION (buffer);
  else if (is_input)
    tally->lacks_times = TRUE;
  return GST_PAD_PROBE_OK;
}

void
codec_watch (GstElement *element)
{
  if (!GST_IS_AUDIO_DECODER (element))
    return;

  Tally *tally = g_new0 (Tally, 1);
  g_object_set_data_full (G_OBJECT (element), TALLY_KEY, tally, g_free);
  gst_pad_add_probe (GST_AUDIO_DECODER_SINK_PAD (element),
      GST_PAD_PROBE_TYPE_BUFFER, count, tally, NULL);
  gst_pad_add_probe (GST_AUDIO_DECODER_SRC_PAD (element),
      GST_PAD_PROBE_TYPE_BUFFER, count, tally, NULL);
}

/* Of "MPEG-1 Layer 3 (MP3)", the last word is enough. */
static char *
short_name (const GstCaps *caps)
{
  g_autofree char *description = gst_pb_utils_get_codec_description (caps);
  const char *bracket = description ? strchr (description, '(') : NULL;

  return bracket ? g_strndup (bracket + 1, strcspn (bracket + 1, ")"))
                 : g_steal_pointer (&description);
}

static int
depth_of (const GstCaps *stored, const GstAudioInfo *decoded)
{
  static const char *const lossless[] = { "audio/x-flac", "audio/x-alac",
    "audio/x-wavpack", "audio/x-ffmpeg-parsed-ape", "audio/x-tta", NULL };
  const GstStructure *structure = gst_caps_get_structure (stored, 0);
  int depth = GST_AUDIO_INFO_DEPTH (decoded);

  if (!gst_structure_get_int (structure, "samplesize", &depth))
    gst_structure_get_int (structure, "depth", &depth);
  return g_strv_contains (lossless, gst_structure_get_name (structure)) ? depth
                                                                        : 0;
}

void
codec_identify (Codec *codec, GstPad *pad)
{
  g_autoptr (GstPad) inner = gst_object_ref (pad);
  g_autoptr (GstCaps) decoded = gst_pad_get_current_caps (pad);
  GstAudioInfo info;

  while (inner && GST_IS_GHOST_PAD (inner)) {
    g_autoptr (GstPad) outer = inner;

    inner = gst_ghost_pad_get_target (GST_GHOST_PAD (outer));
  }

  g_autoptr (GstElement) last =
      inner ? gst_pad_get_parent_element (inner) : NULL;
  if (codec->name || !last || !decoded
      || !gst_audio_info_from_caps (&info, decoded))
    return;
  if (GST_IS_AUDIO_DECODER (last)) {
    g_autoptr (GstCaps) stored =
        gst_pad_get_current_caps (GST_AUDIO_DECODER_SINK_PAD (last));

    codec->decoder = g_steal_pointer (&last);
    codec->name = stored ? short_name (stored) : NULL;
    codec->depth = stored ? depth_of (stored, &info) : 0;
  } else if (!g_str_has_prefix (GST_ELEMENT_NAME (last), "sfdec")) {
    /* libsndfile gives floats, and does not tell what from. */
    codec->name = g_strdup ("PCM");
    codec->depth = GST_AUDIO_INFO_DEPTH (&info);
    codec->plain_bit_rate = 8 * (gint64) info.bpf * info.rate;
  }
}

void
codec_clear (Codec *codec)
{
  g_clear_pointer (&codec->name, g_free);
  gst_clear_object (&codec->decoder);
}

gint64
codec_bit_rate (const Codec *codec)
{
  const Tally *tally = codec->decoder
      ? g_object_get_data (G_OBJECT (codec->decoder), TALLY_KEY)
      : NULL;
  const GstClockTime time = !tally ? 0
      : tally->lacks_times         ? tally->time_out
                                   : tally->time_in;

  return time > 0 ? (gint64) gst_util_uint64_scale_round (
             tally->bytes, 8 * GST_SECOND, time)
                  : codec->plain_bit_rate;
}
