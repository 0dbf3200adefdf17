/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells a missing plugin, a playlist and a broken file apart. */
#include "input/failure.h"

#include "common/text.h"

#include <gst/pbutils/pbutils.h>

/* Debian's package, or NULL if none is known to read this format. */
static const char *
package_for (const char *media_type)
{
  static const char *const packages[][2] = {
    { "plugins-base",
        " application/ogg audio/ogg audio/x-vorbis audio/x-opus " },
    { "plugins-good",
        " audio/x-wav audio/x-rf64 audio/x-flac audio/x-m4a video/quicktime "
        "audio/x-matroska "
        "video/x-matroska audio/webm video/webm video/x-msvideo video/x-flv "
        "application/x-id3 audio/x-wavpack audio/x-au " },
    { "plugins-bad", " audio/x-aiff audio/x-w64 video/mpegts " },
    { "plugins-ugly", " video/x-ms-asf application/vnd.rn-realmedia " },
    { "libav",
        " audio/mpeg audio/x-ac3 audio/x-eac3 audio/x-dts audio/x-alac "
        "audio/x-wma audio/x-true-hd audio/x-ttafile application/x-ape " },
  };
  g_autofree char *word = g_strdup_printf (" %s ", media_type);

  for (gsize k = 0; k < G_N_ELEMENTS (packages); k++)
    if (strstr (packages[k][1], word))
      return packages[k][0];
  return NULL;
}

static const GstCaps *
missing_format (GstMessage *message)
{
  const GValue *detail =
      gst_structure_get_value (gst_message_get_structure (message), "detail");

  return GST_VALUE_HOLDS_CAPS (detail) ? gst_value_get_caps (detail) : NULL;
}

static const char *
type_of (const GstCaps *format)
{
  return gst_structure_get_name (gst_caps_get_structure (format, 0));
}

/* Then it is reported missing because it cannot work on a stream. */
static gboolean
is_installed (const GstCaps *format)
{
  GList *all = gst_element_factory_list_get_elements (
            GST_ELEMENT_FACTORY_TYPE_DECODABLE, GST_RANK_MARGINAL),
        *fitting =
            gst_element_factory_list_filter (all, format, GST_PAD_SINK, FALSE);
  gboolean has_decoder = FALSE;

  for (const GList *item = fitting; item; item = item->next)
    has_decoder |= !gst_element_factory_list_is_type (
        item->data, GST_ELEMENT_FACTORY_TYPE_PARSER);
  gst_plugin_feature_list_free (fitting);
  gst_plugin_feature_list_free (all);
  return has_decoder;
}

/* A missing decoder for video or subtitles is no loss. */
void
failure_note_missing_plugin (Source *source, GstMessage *message)
{
  const GstCaps *format = missing_format (message);

  if (!source->missing && format && !is_installed (format)
      && (package_for (type_of (format))
          || g_str_has_prefix (type_of (format), "audio/")))
    source->missing = gst_message_ref (message);
}

static void
explain_missing (const char *name, GstMessage *message, GError **error)
{
  const GstCaps *format = missing_format (message);
  const char *package = package_for (type_of (format));
  g_autofree char *plugin =
      gst_missing_plugin_message_get_description (message);
  g_autofree char *kind = gst_pb_utils_get_codec_description (format);

  if (package)
    text_fail (error,
        "'%s' needs the %s, which is in the package gstreamer1.0-%s.", name,
        plugin, package);
  else
    text_fail (error,
        "'%s' is in the format %s, which no installed plugin of GStreamer "
        "reads: convert it to WAV or FLAC.",
        name, kind ? kind : type_of (format));
}

static gboolean
is_playlist (const Source *source)
{
  const char *head = (const char *) source->bytes.head;

  /* HLS looks the same, and is a stream. */
  return !strstr (head, "#EXT-X-")
      && (g_regex_match_simple ("^.{0,3}\\s*(#EXTM3U|\\[playlist])", head,
              G_REGEX_CASELESS | G_REGEX_RAW, 0)
          || g_regex_match_simple ("\\.(m3u8?|pls|xspf|cue)$", source->input,
              G_REGEX_CASELESS | G_REGEX_RAW, 0));
}

void
failure_explain (const Source *source, const GError *cause, GError **error)
{
  const int tracks = g_atomic_int_get (&source->tracks);
  const char *name = source_name (source->options, source->input);
  g_autofree char *path = source_path (source->input);

  if (cause
      && (!source->input || cause->domain == GST_RESOURCE_ERROR
          || (!path && source->bytes.head_size == 0 && !source->missing
              && tracks == 0)))
    text_fail (error, "Cannot read '%s': %s", name, cause->message);
  else if (!source->input)
    text_fail (error, "No audio came from the %s.", name);
  else if (is_playlist (source))
    text_fail (
        error, "'%s' is a playlist: give the files that it lists.", name);
  else if (source->missing)
    explain_missing (name, source->missing, error);
  else if (tracks > 0 && tracks < source->options->track)
    text_fail (error, "'%s' has no audio track %d, only %d.", name,
        source->options->track, tracks);
  else if (!cause && tracks > 0 && source->options->start > 0)
    text_fail (
        error, "'%s' has no audio after %g s.", name, source->options->start);
  else if (source->bytes.head_size > 0 && (source->bytes.is_pipe || !path))
    text_fail (error,
        "'%s' has no audio that GStreamer can decode from a stream. Some "
        "formats can be read only from a file.",
        name);
  else
    text_fail (error, "'%s' has no audio that GStreamer can decode.", name);
}
