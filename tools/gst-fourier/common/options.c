/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Parses the command line, and refuses what makes no sense. */
#include "common/options.h"

#include "common/text.h"

GST_PLUGIN_STATIC_DECLARE (fourier);

#define MOST_SECONDS 1e9
#define MOST_PIXELS 8192

const char *
options_export_format (const Options *options)
{
  static const char *const formats[] = { "csv", "jsonl", "npy" };
  const char *dot = strrchr (options->export, '.');

  if (is_standard_stream (options->export))
    return formats[0];
  for (gsize k = 0; dot && k < G_N_ELEMENTS (formats); k++)
    if (g_ascii_strcasecmp (dot + 1, formats[k]) == 0)
      return formats[k];
  return NULL;
}

const char *
options_setting (const Options *options, const char *name)
{
  const char *value = NULL;

  for (char **setting = options->settings; setting && *setting; setting++)
    if (g_str_has_prefix (*setting, name) && (*setting)[strlen (name)] == '=')
      value = *setting + strlen (name) + 1;
  return value;
}

/* Not those of its base classes, such as `name`. */
static GParamSpec *
find_property (GstElement *element, const char *setting)
{
  g_autofree char *name = g_strndup (setting, strcspn (setting, "="));
  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);

  return spec && spec->owner_type == G_OBJECT_TYPE (element)
          && g_str_equal (spec->name, name)
      ? spec
      : NULL;
}

static gboolean
read_value (GParamSpec *spec, const char *text, GValue *value)
{
  g_value_init (value, spec->value_type);
  if (!G_VALUE_HOLDS_STRING (value))
    return *text && !(*text == '-' && G_VALUE_HOLDS_UINT64 (value))
        && gst_value_deserialize (value, text)
        && !g_param_value_validate (spec, value);
  g_value_set_string (value, text);
  return TRUE;
}

void
options_apply (const Options *options, GstElement *element)
{
  for (char **setting = options->settings; setting && *setting; setting++) {
    GParamSpec *spec = find_property (element, *setting);
    g_auto (GValue) value = G_VALUE_INIT;

    if (spec && read_value (spec, strchr (*setting, '=') + 1, &value))
      g_object_set_property (G_OBJECT (element), spec->name, &value);
  }
}

/* It must suit each element in use that has such a property. */
static gboolean
check_setting (const Options *options, const char *setting, GError **error)
{
  const struct
  {
    const char *factory, *needs;
    gboolean is_used;
  } users[] = { { "fft", "an output with spectra", options_need_fft (options) },
    { "fftscope", "--picture or --window",
        options->picture || options->window },
    { "fftbeat", "--beats", options->beats != NULL },
    { "fftpitch", "--pitch or --tuner", options->pitch || options->tuner } };
  const char *needs = NULL, *text = strchr (setting, '=');
  gboolean is_taken = FALSE;

  for (gsize k = 0; text && k < G_N_ELEMENTS (users); k++) {
    g_autoptr (GstElement) element =
        gst_element_factory_make (users[k].factory, NULL);
    GParamSpec *spec = find_property (element, setting);
    g_auto (GValue) value = G_VALUE_INIT;

    if (spec && users[k].is_used && !read_value (spec, text + 1, &value))
      return text_fail (error,
          "--set %s has no value that %s takes: see gst-inspect-1.0 %s.",
          setting, spec->name, users[k].factory);
    is_taken |= spec && users[k].is_used;
    needs = spec && !needs ? users[k].needs : needs;
  }
  if (!needs)
    return text_fail (error,
        "--set %s is not NAME=VALUE for a property of fft, fftscope, fftbeat "
        "or fftpitch.",
        setting);
  return is_taken || text_fail (error, "--set %s needs %s.", setting, needs);
}

static gboolean
check_settings (const Options *options, GError **error)
{
  const char *mode = options_setting (options, "mode");

  for (char **setting = options->settings; setting && *setting; setting++)
    if (!check_setting (options, *setting, error))
      return FALSE;
  if (mode
      && (g_str_equal (mode, "overview") || g_str_equal (mode, "average"))
          == options->window)
    return text_fail (error,
        "--picture shows mode=overview or average, and --window the others.");
  return TRUE;
}

static gboolean
parse_size (Options *options, const char *size, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (size, "x", 2);
  guint64 width, height;

  if (g_strv_length (parts) != 2
      || !g_ascii_string_to_unsigned (
          parts[0], 10, 1, MOST_PIXELS, &width, NULL)
      || !g_ascii_string_to_unsigned (
          parts[1], 10, 1, MOST_PIXELS, &height, NULL))
    return text_fail (error,
        "--size is in pixels, such as 1920x1080, up to %d each way.",
        MOST_PIXELS);
  options->width = (int) width;
  options->height = (int) height;
  return options->picture || text_fail (error, "--size needs --picture.");
}

static gboolean
check (const Options *options, GError **error)
{
  if (options->microphone && options->inputs)
    return text_fail (error, "Give one file or more, or --mic, but not both.");
  if (options->window && !options_are_live (options))
    return text_fail (error,
        "--window does not go with --picture, --export, --report, --beats or "
        "--pitch.");
  if (options->tuner && (options->window || !options_are_live (options)))
    return text_fail (error, "--tuner does not go with another output.");
  if (options->export && !options_export_format (options))
    return text_fail (error,
        "The name after --export must end in .csv, .jsonl or .npy. Is it "
        "missing?");
  if (!(options->start >= 0 && options->start <= MOST_SECONDS))
    return text_fail (error, "--start takes seconds, from 0.");
  if (!(options->duration > 0))
    return text_fail (error, "--duration takes seconds, above 0.");
  if (options->track < 1 || options->jobs < 1)
    return text_fail (error, "--track and --jobs count from 1.");
  if (options->track > 1 && !options->inputs)
    return text_fail (error, "--track needs a file.");
  return check_settings (options, error);
}

/* GStreamer has loaded an installed copy of the plugin if it could not scan
 * that in a process of its own. Types cannot be registered twice. */
static void
register_elements (void)
{
  if (!g_type_from_name ("GstFourierFft"))
    GST_PLUGIN_STATIC_REGISTER (fourier);
}

gboolean
options_parse (Options *options, char ***arguments, GError **error)
{
  g_autofree char *size = NULL;
  const GOptionEntry entries[] = {
    { "mic", 0, 0, G_OPTION_ARG_NONE, &options->microphone,
        "Listen to the microphone until Ctrl-C", NULL },
    { "device", 0, 0, G_OPTION_ARG_FILENAME, &options->device,
        "The same, with this device", "NAME" },
    { "monitor", 0, 0, G_OPTION_ARG_NONE, &options->monitor,
        "The same, with what the computer is playing", NULL },
    { "list-devices", 0, 0, G_OPTION_ARG_NONE, &options->lists_devices,
        "List the audio inputs", NULL },
    { "window", 0, 0, G_OPTION_ARG_NONE, &options->window,
        "Open a window that obeys the mouse and keys", NULL },
    { "linear", 0, 0, G_OPTION_ARG_NONE, &options->linear,
        "A linear frequency axis and a deeper range, to see a lossy cut-off",
        NULL },
    { "picture", 0, 0, G_OPTION_ARG_FILENAME, &options->picture,
        "Save a spectrogram", "OUT.png" },
    { "size", 0, 0, G_OPTION_ARG_STRING, &size, "Of the picture (1280x720)",
        "WxH" },
    { "export", 0, 0, G_OPTION_ARG_FILENAME, &options->export,
        "Save the spectra as .csv, .jsonl or .npy", "OUT" },
    { "beats", 0, 0, G_OPTION_ARG_FILENAME, &options->beats,
        "Save the beats as Audacity labels, and print the tempo", "OUT.txt" },
    { "pitch", 0, 0, G_OPTION_ARG_FILENAME, &options->pitch,
        "Save the pitch, every 10 ms", "OUT.csv" },
    { "tuner", 0, 0, G_OPTION_ARG_NONE, &options->tuner,
        "Show the note and a needle; of the microphone, unless a file is given",
        NULL },
    { "report", 0, 0, G_OPTION_ARG_NONE, &options->report,
        "Print the levels and the peak of each channel", NULL },
    { "json", 0, 0, G_OPTION_ARG_NONE, &options->json,
        "Print the report as a line of JSON", NULL },
    { "start", 0, 0, G_OPTION_ARG_DOUBLE, &options->start,
        "Skip this many seconds", "S" },
    { "duration", 0, 0, G_OPTION_ARG_DOUBLE, &options->duration,
        "Stop after this many seconds", "S" },
    { "track", 0, 0, G_OPTION_ARG_INT, &options->track,
        "The audio track, from 1", "N" },
    { "set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->settings,
        "Any property of the elements in use; may be repeated", "NAME=VALUE" },
    { "jobs", 0, 0, G_OPTION_ARG_INT, &options->jobs,
        "Files at a time (one per core)", "N" },
    { "audiosink", 0, 0, G_OPTION_ARG_STRING, &options->audio_sink,
        "Play through this element, such as \"alsasink device=hw:1\"", "SINK" },
    { "videosink", 0, 0, G_OPTION_ARG_STRING, &options->video_sink,
        "The same for --window", "SINK" },
    { "version", 0, 0, G_OPTION_ARG_NONE, &options->shows_version,
        "Print the version", NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->inputs,
        NULL, "[FILE|URI|-...]" },
    { 0 },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) problem = NULL;

  *options = (Options){ .duration = G_MAXDOUBLE,
    .width = 1280,
    .height = 720,
    .track = 1,
    .jobs = (int) g_get_num_processors () };
  g_option_context_set_summary (context,
      "Shows the spectrum of files, the microphone or a built-in signal.\n"
      "In OUT, %n stands for each file's name without its folder and "
      "extension.");
  g_option_context_add_main_entries (context, entries, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse_strv (context, arguments, &problem))
    return text_fail (error, "%s.", problem->message);
  register_elements ();
  if (options->monitor
      && (options->microphone || options->device || options->inputs))
    return text_fail (error,
        "--monitor is an input of its own: leave out files, --mic and "
        "--device.");
  options->microphone |= options->device || options->monitor
      || (options->tuner && !options->inputs);
  options->report |= options->json;
  if ((size && !parse_size (options, size, error)) || !check (options, error))
    return FALSE;
  if (options->duration > MOST_SECONDS)
    options->duration = 0;
  return TRUE;
}

void
options_clear (Options *options)
{
  g_strfreev (options->inputs);
  g_strfreev (options->settings);
  g_free (options->device);
  g_free (options->audio_sink);
  g_free (options->video_sink);
  g_free (options->picture);
  g_free (options->export);
  g_free (options->beats);
  g_free (options->pitch);
}
