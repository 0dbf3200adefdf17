/* Where the audio comes from and goes to, and what to say if it does not. */
#include "app.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define TONE(wave, hz, volume) \
  "audiotestsrc num-buffers=188 wave=" wave " freq=" hz " volume=" volume \
  " ! audio/x-raw,rate=48000,channels=1 ! mix. "
#define BUILT_IN_SIGNAL \
  TONE ("sine", "440", "0.5") \
  TONE ("sine", "3000", "0.05") \
  TONE ("pink-noise", "440", "0.02") "adder name=mix ! audioconvert"

/* The first of these that opens a device. The auto elements would stand in with
 * silence, and ALSA prints a page of errors if there is no sound card. */
static GstElement *
open_device (const char *const *factories)
{
  for (; *factories; factories++) {
    if (g_str_has_prefix (*factories, "alsa")
        && !g_file_test ("/dev/snd", G_FILE_TEST_IS_DIR))
      continue;

    GstElement *element = gst_element_factory_make (*factories, NULL);
    if (!element)
      continue;

    const gboolean opened = gst_element_set_state (element, GST_STATE_READY)
        == GST_STATE_CHANGE_SUCCESS;
    gst_element_set_state (element, GST_STATE_NULL);
    if (opened)
      return element;
    gst_object_unref (element);
  }
  return NULL;
}

GstElement *
speaker_new (void)
{
  GstElement *sink = open_device (
      (const char *[]){ "pulsesink", "alsasink", "osxaudiosink", NULL });

  return sink ? sink
              : gst_element_factory_make_full ("fakesink", "sync", TRUE, NULL);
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

static void
link_first_audio (
    G_GNUC_UNUSED GstElement *decoder, GstPad *pad, gpointer input)
{
  g_autoptr (GstPad) sink = gst_element_get_static_pad (input, "sink");

  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, complete_caps, NULL, NULL);
  if (!gst_pad_is_linked (sink))
    gst_pad_link (pad, sink);
}

static GstElement *
open_file (App *app, GstElement *input)
{
  GStatBuf file, picture;

  if (g_stat (app->file, &file) != 0 || g_access (app->file, R_OK) != 0
      || S_ISDIR (file.st_mode)) {
    app_fail (app, "Cannot read '%s': %s.", app->file,
        g_strerror (
            g_file_test (app->file, G_FILE_TEST_IS_DIR) ? EISDIR : errno));
    return NULL;
  }
  if (app->picture && g_stat (app->picture, &picture) == 0
      && picture.st_dev == file.st_dev && picture.st_ino == file.st_ino) {
    app_fail (
        app, "The picture would overwrite the audio file '%s'.", app->file);
    return NULL;
  }

  g_autofree char *uri = gst_filename_to_uri (app->file, NULL);
  g_autoptr (GstCaps) audio = gst_caps_new_empty_simple ("audio/x-raw");
  GstElement *decoder = gst_element_factory_make_full ("uridecodebin", "uri",
      uri, "caps", audio, "expose-all-streams", FALSE, NULL);
  g_signal_connect (decoder, "pad-added", G_CALLBACK (link_first_audio), input);
  return decoder;
}

gboolean
source_attach (App *app, GstElement *input)
{
  if (app->file)
    app->source = open_file (app, input);
  else if (app->microphone)
    app->source = open_device (
        (const char *[]){ "pulsesrc", "alsasrc", "osxaudiosrc", NULL });
  else
    app->source = gst_parse_bin_from_description (BUILT_IN_SIGNAL, TRUE, NULL);
  if (!app->source) {
    source_explain (app, NULL);
    return FALSE;
  }
  gst_bin_add (GST_BIN (app->pipeline), app->source);
  if (!app->file)
    gst_element_link (app->source, input);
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
source_note_missing_plugin (App *app, GstMessage *message)
{
  const GstStructure *report = gst_message_get_structure (message);
  const GValue *detail = gst_structure_get_value (report, "detail");

  if (app->missing || !GST_VALUE_HOLDS_CAPS (detail))
    return;

  const GstStructure *format =
      gst_caps_get_structure (gst_value_get_caps (detail), 0);
  const char *package = package_for (format);
  /* The fallback knows only audio; anything else is no loss. */
  if (!g_str_equal (package, "libav")
      || g_str_has_prefix (gst_structure_get_name (format), "audio/"))
    app->missing =
        g_strdup_printf ("the %s, which is in the package gstreamer1.0-%s",
            gst_structure_get_string (report, "name"), package);
}

void
source_explain (App *app, GstMessage *error)
{
  const gboolean from_source = !error
      || gst_object_has_as_ancestor (
          GST_MESSAGE_SRC (error), GST_OBJECT (app->source));
  const gboolean no_audio =
      from_source && !g_atomic_int_get (&app->heard_audio);
  g_autoptr (GError) cause = NULL;

  if (error)
    gst_message_parse_error (error, &cause, NULL);
  if (no_audio && app->missing)
    app_fail (app, "'%s' needs %s.", app->file, app->missing);
  else if (no_audio && app->file)
    app_fail (app, "'%s' has no audio that GStreamer can decode.", app->file);
  else if (no_audio && app->microphone)
    app_fail (app, "No microphone was found.");
  else
    app_fail (app, "The audio stopped: %s",
        cause ? cause->message : "GStreamer's base plugins are missing.");
}
