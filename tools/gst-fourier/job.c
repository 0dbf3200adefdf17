/* Follows a pipeline's bus, and hands over its results. */
#include "job.h"

#include "common/text.h"
#include "pipeline.h"
#include "show/report.h"
#include "show/screen.h"
#include "show/terminal.h"

#include <math.h>

struct Job
{
  Pipeline pipeline;
  gboolean is_over;
  /* The latest of each fft. */
  GstStructure *messages[USE_COUNT];
  /* Each fft may have the same to say. */
  char *last_warning;
};

static double
double_of (GstElement *element, const char *property)
{
  double value;

  g_object_get (element, property, &value, NULL);
  return value;
}

static const char *
name_of (const Job *job)
{
  return source_name (job->pipeline.options, job->pipeline.source.input);
}

void
job_redraw (Job *job)
{
  GstElement *fft = job->pipeline.ffts[USE_TERMINAL];
  guint bands;

  if (!job->messages[USE_TERMINAL])
    return;
  terminal_show (job->messages[USE_TERMINAL], double_of (fft, "tuning"),
      double_of (fft, "offset"));
  /* The element takes a new number of bands while it plays. */
  g_object_get (fft, "bands", &bands, NULL);
  if (bands && !options_setting (job->pipeline.options, "bands"))
    g_object_set (fft, "bands", terminal_bands (), NULL);
}

static void
take_spectrum (Job *job, GstMessage *message)
{
  for (Use use = 0; use < USE_COUNT; use++) {
    if (GST_MESSAGE_SRC (message) == (GstObject *) job->pipeline.ffts[use]) {
      gst_clear_structure (&job->messages[use]);
      job->messages[use] =
          gst_structure_copy (gst_message_get_structure (message));
    }
  }
  job_redraw (job);
  /* Nobody reads any more, as after `| head`. */
  job->is_over = job->messages[USE_TERMINAL] && ferror (stdout);
}

/* A decoder that fails to start drops its elements before their errors are
 * read. */
static gboolean
is_of_source (const Pipeline *pipeline, GstObject *origin)
{
  return gst_object_has_as_ancestor (
             origin, GST_OBJECT (pipeline->source.element))
      || !gst_object_has_as_ancestor (origin, GST_OBJECT (pipeline->bin));
}

static void
take_error (Job *job, GstMessage *message)
{
  Pipeline *pipeline = &job->pipeline;
  GstObject *origin = GST_MESSAGE_SRC (message);
  const gboolean has_audio = g_atomic_int_get (&pipeline->excerpt.has_audio);
  const Output *output = origin == (GstObject *) pipeline->picture_sink
      ? &pipeline->picture
      : origin == (GstObject *) pipeline->export_sink ? &pipeline->export
                                                      : NULL;
  g_autoptr (GError) cause = NULL;

  job->is_over = TRUE;
  gst_message_parse_error (message, &cause, NULL);
  /* That is how a video sink says that its window was closed. */
  if (origin == (GstObject *) pipeline->window && has_audio
      && cause->domain == GST_RESOURCE_ERROR)
    return;
  if (output)
    text_fail (&pipeline->error, "Cannot write '%s': %s.", output->name,
        cause->code == GST_RESOURCE_ERROR_NO_SPACE_LEFT ? "the disk is full"
                                                        : "writing failed");
  else if (!has_audio && is_of_source (pipeline, origin))
    source_explain (&pipeline->source, cause, &pipeline->error);
  else
    text_fail (&pipeline->error, "Cannot analyse '%s': %s", name_of (job),
        cause->message);
}

/* Those of a stock element, such as a missing video decoder, are mostly noise.
 */
static void
take_warning (Job *job, GstMessage *message)
{
  const GstObject *origin = GST_MESSAGE_SRC (message);
  g_autoptr (GError) cause = NULL;
  gboolean matters = origin == (GstObject *) job->pipeline.source.element
      && job->pipeline.options->microphone;

  for (Use use = USE_WINDOW; use <= USE_BANDS; use++)
    matters |= origin == (GstObject *) job->pipeline.ffts[use];
  gst_message_parse_warning (message, &cause, NULL);
  if (!matters || g_strcmp0 (cause->message, job->last_warning) == 0
      || (job->pipeline.ffts[USE_TERMINAL] && screen_is_interactive ()))
    return;
  text_print (stderr, "Warning for '%s': %s", name_of (job), cause->message);
  g_free (job->last_warning);
  job->last_warning = g_strdup (cause->message);
}

static gboolean
on_message (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  Job *job = data;
  Pipeline *pipeline = &job->pipeline;

  if (job->is_over)
    return G_SOURCE_CONTINUE;
  if (gst_message_has_name (message, "fft")) {
    take_spectrum (job, message);
  } else if (gst_message_has_name (message, "missing-plugin")) {
    source_note_missing_plugin (&pipeline->source, message);
  } else if (gst_message_has_name (message, EXCERPT_IS_EMPTY)
      || (gst_message_has_name (message, EXCERPT_WANTS_SEEK)
          && !excerpt_seek (&pipeline->excerpt))) {
    source_explain (&pipeline->source, NULL, &pipeline->error);
    job->is_over = TRUE;
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_LATENCY) {
    gst_bin_recalculate_latency (GST_BIN (pipeline->bin));
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
    take_warning (job, message);
  } else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    take_error (job, message);
  } else {
    job->is_over = GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS;
  }
  return G_SOURCE_CONTINUE;
}

Job *
job_start (const Options *options, const char *input)
{
  Job *job = g_new0 (Job, 1);

  pipeline_build (&job->pipeline, options, input);
  gst_bus_add_watch (GST_ELEMENT_BUS (job->pipeline.bin), on_message, job);
  job->is_over = job->pipeline.error != NULL;
  /* If this fails, the cause is on the bus. */
  if (!job->is_over)
    gst_element_set_state (job->pipeline.bin, GST_STATE_PLAYING);
  return job;
}

gboolean
job_is_over (const Job *job)
{
  return job->is_over;
}

double
job_progress (Job *job)
{
  return g_atomic_int_get (&job->pipeline.excerpt.per_mille) / 1000.0;
}

void
job_end_audio (Job *job)
{
  gst_element_send_event (job->pipeline.bin, gst_event_new_eos ());
}

/* The message is the mean of ceil (samples / hop) + 1 frames. */
static Measurement
measurement_of (const Job *job, Use use)
{
  GstElement *fft = job->pipeline.ffts[use];
  const double samples = (double) job->pipeline.excerpt.passed;
  guint size, hop;

  g_object_get (fft, "size", &size, "hop", &hop, NULL);
  hop = hop ? MIN (hop, size) : size / 2;
  return (Measurement){ job->messages[use],
    10 * log10 ((ceil (samples / hop) + 1) * hop / samples),
    double_of (fft, "threshold") };
}

static char **
word_report (const Job *job)
{
  const Pipeline *pipeline = &job->pipeline;
  const Report report = { name_of (job),
    (double) pipeline->excerpt.passed / pipeline->excerpt.info.rate,
    double_of (pipeline->ffts[USE_BANDS], "tuning"),
    double_of (pipeline->ffts[USE_BANDS], "offset"),
    measurement_of (job, USE_BANDS), measurement_of (job, USE_LEVEL),
    measurement_of (job, USE_LEVEL_A) };

  return pipeline->options->json ? report_as_json (&report)
                                 : report_as_table (&report);
}

static void
save (Job *job, Output *output, const char *what)
{
  const gboolean is_file = output->draft != NULL;

  /* A report has the standard output to itself. */
  if (!job->pipeline.error && output_commit (output, &job->pipeline.error)
      && is_file && !job->pipeline.options->report)
    text_print (stdout, "Saved the %s as %s", what, output->name);
}

char **
job_finish (Job *job)
{
  Pipeline *pipeline = &job->pipeline;
  char **report = NULL;

  screen_restore ();
  gst_element_set_state (pipeline->bin, GST_STATE_NULL);
  save (job, &pipeline->picture, "spectrogram");
  save (job, &pipeline->export, "spectra");
  if (pipeline->error)
    text_print (stderr, "%s", pipeline->error->message);
  else
    report = pipeline->options->report ? word_report (job) : g_new0 (char *, 1);
  job_abandon (job);
  return report;
}

void
job_abandon (Job *job)
{
  gst_bus_remove_watch (GST_ELEMENT_BUS (job->pipeline.bin));
  pipeline_clear (&job->pipeline);
  for (Use use = 0; use < USE_COUNT; use++)
    gst_clear_structure (&job->messages[use]);
  g_free (job->last_warning);
  g_free (job);
}
