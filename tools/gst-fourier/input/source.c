/* Opens a file, a URI, the microphone or the built-in signal. */
#include "input/source.h"

#include "common/text.h"
#include "input/devices.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define HOLD_TURN_MICROSECONDS 200
#define MOST_HOLD_TURNS 10000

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

/* A plain WAV header gives many channels no positions, which audioconvert
 * cannot read. */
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
  if (tracks < source->options->track)
    GST_ELEMENT_ERROR (
        decoder, STREAM, FAILED, ("The track is missing."), (NULL));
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
 */
static GstBusSyncReply
hold_new_demuxer (
    G_GNUC_UNUSED GstBus *bus, GstMessage *message, G_GNUC_UNUSED gpointer data)
{
  if (GST_MESSAGE_TYPE (message) != GST_MESSAGE_STREAM_STATUS)
    return GST_BUS_PASS;

  g_autoptr (GstPad) pad = pad_before_new_thread (message);
  for (int turn = 0; pad && turn < MOST_HOLD_TURNS; turn++) {
    if (GST_PAD_STREAM_TRYLOCK (pad)) {
      GST_PAD_STREAM_UNLOCK (pad);
      break;
    }
    g_usleep (HOLD_TURN_MICROSECONDS);
  }
  return GST_BUS_PASS;
}

static GstElement *
open_file (Source *source, GError **error)
{
  g_autofree char *path = source_path (source->input);
  const gboolean is_folder = path && g_file_test (path, G_FILE_TEST_IS_DIR);

  if (is_folder || (path && g_access (path, R_OK) != 0)) {
    text_fail (error, "Cannot read '%s': %s.", source->input,
        g_strerror (is_folder ? EISDIR : errno));
    return NULL;
  }

  /* Not gst_filename_to_uri (), which resolves ".." past a symbolic link. */
  g_autofree char *folder = g_get_current_dir ();
  g_autofree char *whole = path && !g_path_is_absolute (path)
      ? g_build_filename (folder, path, NULL)
      : g_strdup (path);
  g_autofree char *uri =
      whole ? g_filename_to_uri (whole, NULL, NULL) : g_strdup (source->input);
  g_autoptr (GstCaps) audio = gst_caps_new_empty_simple ("audio/x-raw");
  GstElement *decoder = gst_element_factory_make_full ("uridecodebin", "uri",
      uri, "caps", audio, "expose-all-streams", FALSE, NULL);
  if (decoder) {
    g_signal_connect (decoder, "pad-added", G_CALLBACK (on_track), source);
    g_signal_connect (
        decoder, "no-more-pads", G_CALLBACK (on_last_track), source);
  }
  return decoder;
}

gboolean
source_attach (Source *source, GstBin *bin, GstElement *next, GError **error)
{
  source->next = next;
  if (source->input)
    source->element = open_file (source, error);
  else if (source->options->microphone)
    source->element = devices_microphone (source->options->device, error);
  else
    source->element =
        gst_parse_bin_from_description (BUILT_IN_SIGNAL, TRUE, NULL);
  if (!source->element)
    return text_fail (error, "GStreamer's base plugins are missing.");
  gst_bin_add (bin, source->element);
  if (source->input)
    gst_bus_set_sync_handler (
        GST_ELEMENT_BUS (bin), hold_new_demuxer, NULL, NULL);
  else
    gst_element_link (source->element, next);
  return TRUE;
}

static const char *
package_for (const GstStructure *format)
{
  static const char *const packages[][2] = {
    { "plugins-base",
        " application/ogg audio/ogg audio/x-vorbis audio/x-opus " },
    { "plugins-good",
        " audio/x-wav audio/x-flac audio/x-m4a video/quicktime "
        "audio/x-matroska "
        "video/x-matroska audio/webm video/webm video/x-msvideo "
        "application/x-id3 " },
    { "plugins-bad", " audio/x-aiff video/mpegts " },
    { "plugins-ugly", " video/x-ms-asf application/vnd.rn-realmedia " },
  };
  g_autofree char *word =
      g_strdup_printf (" %s ", gst_structure_get_name (format));

  for (gsize k = 0; k < G_N_ELEMENTS (packages); k++)
    if (strstr (packages[k][1], word))
      return packages[k][0];
  return "libav";
}

void
source_note_missing_plugin (Source *source, GstMessage *message)
{
  const GstStructure *report = gst_message_get_structure (message);
  const GValue *detail = gst_structure_get_value (report, "detail");

  if (source->missing || !GST_VALUE_HOLDS_CAPS (detail))
    return;

  const GstStructure *format =
      gst_caps_get_structure (gst_value_get_caps (detail), 0);
  const char *package = package_for (format);
  /* The fallback knows only audio; anything else is no loss. */
  if (!g_str_equal (package, "libav")
      || g_str_has_prefix (gst_structure_get_name (format), "audio/"))
    source->missing =
        g_strdup_printf ("the %s, which is in the package gstreamer1.0-%s",
            gst_structure_get_string (report, "name"), package);
}

void
source_explain (Source *source, const GError *cause, GError **error)
{
  const int tracks = g_atomic_int_get (&source->tracks);
  const char *name = source_name (source->options, source->input);

  if (source->missing)
    text_fail (error, "'%s' needs %s.", name, source->missing);
  else if (tracks > 0 && tracks < source->options->track)
    text_fail (error, "'%s' has no audio track %d, only %d.", name,
        source->options->track, tracks);
  else if (!cause && source->options->start > 0)
    text_fail (
        error, "'%s' has no audio after %g s.", name, source->options->start);
  else if (cause
      && (!source->input || cause->domain == GST_RESOURCE_ERROR
          || (is_uri (name) && cause->domain == GST_CORE_ERROR)))
    text_fail (error, "Cannot read '%s': %s", name, cause->message);
  else
    text_fail (error, "'%s' has no audio that GStreamer can decode.", name);
}
