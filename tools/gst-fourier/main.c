/* Parses the arguments, builds the pipeline and runs it. */
#include "app.h"

#include <glib-unix.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#define INPUT "audioconvert name=input ! "
#define BARS \
  INPUT "fft name=fft size=4096 hop=512 channel-mode=power-mean bands=32 " \
        "min-frequency=40 "
#define LIVE_BARS \
  BARS "interval=33333333 release=60000000 peak-hold=800000000 " \
       "sync-messages=true ! audioconvert ! audioresample name=last"
#define PLAIN_LINES BARS "interval=250000000 ! identity name=last"
#define PICTURE \
  INPUT "fft name=fft hop=256 post-messages=false ! fftscope mode=overview ! " \
        "videoconvert ! pngenc name=last"

void
app_fail (App *app, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  if (!app->failure)
    app->failure = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_main_loop_quit (app->loop);
}

static gboolean
on_message (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  App *app = data;

  if (gst_message_has_name (message, "fft"))
    terminal_show (app, gst_message_get_structure (message));
  else if (gst_message_has_name (message, "missing-plugin"))
    source_note_missing_plugin (app, message);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_LATENCY)
    gst_bin_recalculate_latency (GST_BIN (app->pipeline));
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    source_explain (app, message);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS
      && !g_atomic_int_get (&app->heard_audio))
    source_explain (app, NULL);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    g_main_loop_quit (app->loop);
  return G_SOURCE_CONTINUE;
}

/* A picture of the microphone ends here; one of a file is given up. */
static gboolean
on_interrupt (gpointer data)
{
  App *app = data;

  if (app->picture && app->microphone)
    gst_element_send_event (app->pipeline, gst_event_new_eos ());
  else if (app->picture)
    app_fail (app, "Interrupted before the picture was complete.");
  else
    g_main_loop_quit (app->loop);
  return G_SOURCE_CONTINUE;
}

static GstPadProbeReturn
on_first_audio (G_GNUC_UNUSED GstPad *pad, G_GNUC_UNUSED GstPadProbeInfo *info,
    gpointer app)
{
  g_atomic_int_set (&((App *) app)->heard_audio, TRUE);
  return GST_PAD_PROBE_REMOVE;
}

/* Returns the sink, which the pipeline owns. */
static GstElement *
build_pipeline (App *app)
{
  const gboolean live = !app->picture && terminal_is_interactive ();
  g_autoptr (GError) error = NULL;

  app->pipeline = gst_parse_launch_full (app->picture ? PICTURE
          : live                                      ? LIVE_BARS
                                                      : PLAIN_LINES,
      NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (!app->pipeline) {
    app_fail (app, "Cannot build the pipeline: %s.", error->message);
    return NULL;
  }

  GstBin *bin = GST_BIN (app->pipeline);
  g_autoptr (GstElement) input = gst_bin_get_by_name (bin, "input");
  g_autoptr (GstElement) last = gst_bin_get_by_name (bin, "last");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (input, "src");
  GstElement *sink = live && app->file
      ? speaker_new ()
      : gst_element_factory_make_full (
          "fakesink", "sync", live && !app->microphone, NULL);

  app->fft = gst_bin_get_by_name (bin, "fft");
  if (app->microphone)
    g_object_set (app->fft, "sync-messages", FALSE, NULL);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, on_first_audio, app, NULL);
  gst_bin_add (bin, sink);
  gst_element_link (last, sink);
  return source_attach (app, input) ? sink : NULL;
}

static void
run (App *app)
{
  GstElement *sink = build_pipeline (app);

  if (!sink)
    return;

  g_autoptr (GstBus) bus = gst_element_get_bus (app->pipeline);
  gst_bus_add_watch (bus, on_message, app);
  g_unix_signal_add (SIGINT, on_interrupt, app);
  g_unix_signal_add (SIGTERM, on_interrupt, app);
  if (app->picture && app->file)
    g_timeout_add (200, picture_report_progress, app);
  /* If this fails, the cause is on the bus. */
  gst_element_set_state (app->pipeline, GST_STATE_PLAYING);
  g_main_loop_run (app->loop);
  gst_bus_remove_watch (bus);
  terminal_restore ();
  if (app->picture && !app->failure)
    picture_save (app, sink);
}

static gboolean
parse_arguments (App *app, int argc, char **argv)
{
  const GOptionEntry options[] = {
    { "mic", 0, 0, G_OPTION_ARG_NONE, &app->microphone,
        "Listen to the microphone until Ctrl-C", NULL },
    { "picture", 0, 0, G_OPTION_ARG_FILENAME, &app->picture,
        "Save a spectrogram of it all", "OUT.png" },
    { 0 },
  };
  g_autoptr (GOptionContext) context = g_option_context_new ("[FILE]");
  g_autoptr (GError) error = NULL;

  g_option_context_set_summary (context,
      "Shows the spectrum of a file, the microphone or a built-in signal.");
  g_option_context_add_main_entries (context, options, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    app_fail (app, "%s.", error->message);
  else if (argc - 1 + app->microphone > 1)
    app_fail (app, "Give one file, or --mic.");
  else if (argc == 2)
    app->file = g_strdup (argv[1]);
  return !app->failure;
}

int
main (int argc, char **argv)
{
  App app = { .loop = g_main_loop_new (NULL, FALSE) };

  setlocale (LC_CTYPE, "");
  gst_init (NULL, NULL);
  if (parse_arguments (&app, argc, argv))
    run (&app);
  if (app.pipeline)
    gst_element_set_state (app.pipeline, GST_STATE_NULL);

  const int status = app.failure ? EXIT_FAILURE : EXIT_SUCCESS;
  if (app.failure)
    fprintf (stderr, "%s\n", app.failure);
  gst_clear_object (&app.fft);
  gst_clear_object (&app.pipeline);
  g_main_loop_unref (app.loop);
  g_free (app.failure);
  g_free (app.missing);
  g_free (app.file);
  g_free (app.picture);
  return status;
}
