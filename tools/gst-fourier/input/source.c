/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens a file, a URI, the microphone or the built-in signal. */
#include "input/source.h"

#include "common/text.h"
#include "input/decoding/decoders.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define TONE(wave, hz, volume) \
  "audiotestsrc num-buffers=188 wave=" wave " freq=" hz " volume=" volume \
  " ! audio/x-raw,rate=48000,channels=1 ! mix. "
#define BUILT_IN_SIGNAL \
  TONE ("sine", "440", "0.5") \
  TONE ("sine", "3000", "0.05") \
  TONE ("pink-noise", "440", "0.02") "adder name=mix ! audioconvert"

const char *
source_name (const Options *options, const char *input)
{
  if (input)
    return input;
  if (options->monitor)
    return "monitor";
  return options->microphone ? "microphone" : "signal";
}

/* A file may well have a colon in its name. */
static gboolean
is_uri (const char *input)
{
  return strstr (input, ":/") && gst_uri_is_valid (input)
      && !g_file_test (input, G_FILE_TEST_EXISTS);
}

char *
source_path (const char *input)
{
  if (is_standard_stream (input))
    return g_strdup ("/dev/stdin");
  return input && is_uri (input) ? g_filename_from_uri (input, NULL, NULL)
                                 : g_strdup (input);
}

char *
source_base_name (const Options *options, const char *input)
{
  g_autofree char *path = source_path (input);

  if (!path && input)
    path = g_strndup (input, strcspn (input, "?#"));
  return g_path_get_basename (path ? path : source_name (options, input));
}

/* A plain WAV header and pipewiresrc give many channels no positions, which
 * audioconvert cannot read. */
static GstPadProbeReturn
complete_caps (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);
  GstCaps *caps;
  gint channels = 0;

  if (GST_EVENT_TYPE (event) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_event_parse_caps (event, &caps);

  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  gst_structure_get_int (structure, "channels", &channels);
  if (channels > 2 && !gst_structure_has_field (structure, "channel-mask")) {
    g_autoptr (GstCaps) complete = gst_caps_copy (caps);

    gst_caps_set_simple (
        complete, "channel-mask", GST_TYPE_BITMASK, (guint64) 0, NULL);
    GST_PAD_PROBE_INFO_DATA (info) = gst_event_new_caps (complete);
    gst_event_unref (event);
  }
  return GST_PAD_PROBE_OK;
}

static gboolean
is_convertible (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  gint channels = 0;

  if (caps)
    gst_structure_get_int (
        gst_caps_get_structure (caps, 0), "channels", &channels);
  return channels <= MOST_CONVERTIBLE_CHANNELS;
}

static void
on_track (G_GNUC_UNUSED GstElement *decoder, GstPad *pad, gpointer data)
{
  Source *source = data;
  const gboolean converts = is_convertible (pad);
  g_autoptr (GstPad) sink = gst_element_get_static_pad (
      converts ? source->next : source->past_next, "sink");
  g_autoptr (GstPad) converted = converts ? NULL : gst_pad_get_peer (sink);

  if (g_atomic_int_add (&source->tracks_seen, 1) + 1 != source->options->track)
    return;
  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, complete_caps, NULL, NULL);
  codec_identify (&source->codec, pad);
  if (converted)
    gst_pad_unlink (converted, sink);
  if (!gst_pad_is_linked (sink))
    gst_pad_link (pad, sink);
}

/* Each part of a chained file counts its tracks anew. */
static void
on_last_track (GstElement *decoder, gpointer data)
{
  Source *source = data;
  const int tracks = g_atomic_int_get (&source->tracks_seen);

  g_atomic_int_set (&source->tracks, tracks);
  g_atomic_int_set (&source->tracks_seen, 0);
  if (tracks > 1)
    g_atomic_int_set (&source->has_loose_length, TRUE);
  if (tracks < source->options->track)
    GST_ELEMENT_ERROR (
        decoder, STREAM, FAILED, ("The track is missing."), (NULL));
}

static void
on_reader (G_GNUC_UNUSED GstElement *decoder, GstElement *reader, gpointer data)
{
  bytes_watch (&((Source *) data)->bytes, reader);
}

static void
on_element (G_GNUC_UNUSED GstBin *decoder, G_GNUC_UNUSED GstBin *parent,
    GstElement *element, gpointer data)
{
  decoders_adjust (element, &((Source *) data)->bytes);
  codec_watch (element);
}

/* Called with each format that is found, from the container inwards. */
static gboolean
on_format (G_GNUC_UNUSED GstElement *decoder, GstPad *pad, GstCaps *caps,
    gpointer data)
{
  static const char *const unindexed[] = { "audio/mpeg", "audio/x-ac3",
    "audio/x-eac3", "audio/x-dts", "application/x-id3", "application/x-apetag",
    "video/mpegts", "video/mpeg", NULL };
  Source *source = data;
  const char *type = gst_caps_get_size (caps)
      ? gst_structure_get_name (gst_caps_get_structure (caps, 0))
      : "";
  g_autoptr (GstElement) owner = gst_pad_get_parent_element (pad);
  const gboolean is_container =
      owner && g_str_has_prefix (GST_ELEMENT_NAME (owner), "typefind");

  if (is_container ? g_strv_contains (unindexed, type)
                   : !g_str_has_prefix (type, "audio/"))
    g_atomic_int_set (&source->has_loose_length, TRUE);
  if (g_str_equal (type, "video/mpegts"))
    g_atomic_int_set (&source->is_transport_stream, TRUE);
  return TRUE;
}

/* Returns a GstAutoplugSelectResult, which no public header declares. */
static int
on_stream_candidate (GstElement *decoder, G_GNUC_UNUSED GstPad *pad,
    G_GNUC_UNUSED GstCaps *caps, GstElementFactory *factory,
    G_GNUC_UNUSED gpointer data)
{
  enum
  {
    TRY = 0,
    SKIP = 2
  };

  if (!decoders_aborts_on_streams (factory))
    return TRY;
  GST_ELEMENT_ERROR (decoder, STREAM, DEMUX,
      ("%s needs a file.", GST_OBJECT_NAME (factory)), (NULL));
  return SKIP;
}

/* filesrc cannot be stopped while it waits for a pipe, and fdsrc can. */
static char *
open_path (Source *source, const char *path, GError **error)
{
  const gboolean is_stdin = is_standard_stream (source->input);
  GStatBuf file;
  int cause =
      (is_stdin ? fstat (STDIN_FILENO, &file) : g_stat (path, &file)) != 0
          || (!is_stdin && g_access (path, R_OK) != 0)
      ? errno
      : S_ISDIR (file.st_mode) ? EISDIR
                               : 0;

  source->bytes.is_pipe =
      !cause && !S_ISREG (file.st_mode) && !S_ISBLK (file.st_mode);
  if (source->bytes.is_pipe && !is_stdin
      && (source->descriptor =
                 g_open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC, 0))
          < 0)
    cause = errno;
  if (cause) {
    text_fail (
        error, "Cannot read '%s': %s.", source->input, g_strerror (cause));
    return NULL;
  }
  if (source->bytes.is_pipe)
    return g_strdup_printf ("fd://%d", source->descriptor);

  bytes_look_at_file (&source->bytes, path, (guint64) file.st_size);

  /* Not gst_filename_to_uri (), which resolves ".." past a symbolic link. */
  g_autofree char *folder = g_get_current_dir ();
  g_autofree char *whole = g_path_is_absolute (path)
      ? g_strdup (path)
      : g_build_filename (folder, path, NULL);
  return g_filename_to_uri (whole, NULL, NULL);
}

static GstElement *
open_file (Source *source, GError **error)
{
  g_autofree char *path = source_path (source->input);
  g_autofree char *uri =
      path ? open_path (source, path, error) : g_strdup (source->input);
  g_autoptr (GstCaps) audio = gst_caps_new_empty_simple ("audio/x-raw");
  GstElement *decoder = uri
      ? gst_element_factory_make_full ("uridecodebin", "uri", uri, "caps",
          audio, "expose-all-streams", FALSE, NULL)
      : NULL;

  if (decoder)
    g_object_connect (decoder, "signal::pad-added", on_track, source,
        "signal::no-more-pads", on_last_track, source, "signal::source-setup",
        on_reader, source, "signal::deep-element-added", on_element, source,
        "signal::autoplug-continue", on_format, source, NULL);
  if (decoder && (!path || source->bytes.is_pipe))
    g_signal_connect (
        decoder, "autoplug-select", G_CALLBACK (on_stream_candidate), NULL);
  return decoder;
}

gboolean
source_attach (Source *source, GstBin *bin, GstElement *next, GError **error)
{
  source->next = next;
  if (source->input)
    source->element = open_file (source, error);
  else if (source->options->microphone)
    source->element =
        microphone_open (&source->microphone, source->options, error);
  else
    source->element =
        gst_parse_bin_from_description (BUILT_IN_SIGNAL, TRUE, NULL);
  if (!source->element)
    return text_fail (error, "GStreamer's base plugins are missing.");
  gst_bin_add (bin, source->element);
  if (!source->input) {
    gst_pad_add_probe (source->element->srcpads->data,
        GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, complete_caps, NULL, NULL);
    gst_element_link (source->element, next);
  }
  return TRUE;
}

void
source_clear (Source *source)
{
  if (source->descriptor > 0)
    close (source->descriptor);
  bytes_clear (&source->bytes);
  codec_clear (&source->codec);
  microphone_clear (&source->microphone);
  gst_clear_message (&source->missing);
}

double
source_length (const Source *source)
{
  const double declared = bytes_declared_seconds (&source->bytes);
  g_autoptr (GstPad) pad =
      gst_element_get_static_pad (source->past_next, "sink");
  gint64 length;

  if (declared > 0 || source->bytes.is_long_wav)
    return declared;
  return gst_pad_peer_query_duration (pad, GST_FORMAT_TIME, &length)
          && length > 0
      ? (double) length / GST_SECOND
      : 0;
}

/* wavparse only guesses the times of compressed audio, and tsdemux seeks in a
 * time that has no gaps. */
gboolean
source_seeks_exactly (const Source *source)
{
  const WavHeader *wav = &source->bytes.wav;

  return (!wav->start || wav->bytes_per_second)
      && !g_atomic_int_get (&source->is_transport_stream);
}
