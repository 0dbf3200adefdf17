/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows a pipeline's bus, and hands over its results. */
#include "job.h"

#include "common/properties.h"
#include "common/text.h"
#include "input/decoding/decoders.h"
#include "input/failure.h"
#include "live/live.h"
#include "pipeline.h"
#include "show/report.h"
#include "show/screen.h"

#include <gst/pbutils/missing-plugins.h>
#include <signal.h>

#define TICK_MILLISECONDS 200
/* Ticks without audio before a decoder counts as stuck, or a source that has
 * failed as drained. */
#define STUCK_TICKS 20
#define DRAINED_TICKS 2
/* For the sink to hear of a pause, before Ctrl-Z stops the program. */
#define PAUSE_TIME (200 * GST_MSECOND)

struct Job
{
  Pipeline pipeline;
  /* NULL unless the audio is shown as it plays. */
  Live *live;
  gboolean is_over, is_buffering, is_suspended;
  guint ticker, idle_ticks;
  gint activity;
  /* Why the source broke off after some audio. */
  GError *break_off;
  /* The latest of each fft. */
  GstStructure *messages[USE_COUNT];
  /* All so far, since each fft may have the same to say, and how many of them
   * have been printed. */
  GPtrArray *warnings;
  guint printed;
};

static const char *
name_of (const Job *job)
{
  return source_name (job->pipeline.options, job->pipeline.source.input);
}

/* Does nothing unless GST_DEBUG_DUMP_DOT_DIR is set. */
static void
dump_graph (const Job *job, const char *name)
{
  GST_DEBUG_BIN_TO_DOT_FILE_WITH_TS (
      GST_BIN (job->pipeline.bin), GST_DEBUG_GRAPH_SHOW_ALL, name);
}

void
job_redraw (Job *job)
{
  if (job->live)
    live_redraw (job->live);
}

static void
take_spectrum (Job *job, GstMessage *message)
{
  if (job->live) {
    live_take_spectrum (job->live, message);
    /* Nobody reads any more, as after `| head`. */
    job->is_over = ferror (stdout);
    return;
  }
  for (Use use = 0; use < USE_COUNT; use++) {
    if (GST_MESSAGE_SRC (message) == (GstObject *) job->pipeline.ffts[use]) {
      gst_clear_structure (&job->messages[use]);
      job->messages[use] =
          gst_structure_copy (gst_message_get_structure (message));
    }
  }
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

static gboolean
has_audio (const Job *job)
{
  return job->pipeline.excerpt.passed > 0;
}

/* Whether there is no reading it again, and no end to wait for. */
static gboolean
is_recording (const Job *job)
{
  const Source *source = &job->pipeline.source;
  g_autofree char *path = source_path (source->input);

  return !options_are_live (source->options)
      && (source->options->microphone || source->bytes.is_pipe
          || (source->input && !path && source_length (source) == 0));
}

static gboolean on_message (GstBus *bus, GstMessage *message, gpointer data);

static void
launch (Job *job, const Options *options, const char *input, gboolean may_seek)
{
  pipeline_build (&job->pipeline, options, input, may_seek);
  gst_bus_add_watch (GST_ELEMENT_BUS (job->pipeline.bin), on_message, job);
  job->is_over = job->pipeline.error != NULL;
  if (!job->is_over && options_are_live (options))
    job->live = live_new (&(LiveParts){ options, job->pipeline.bin,
        options->tuner
            ? job->pipeline.pitch_tracker
            : job->pipeline.ffts[options->window ? USE_WINDOW : USE_TERMINAL],
        job->pipeline.ffts[USE_METER], job->pipeline.scope,
        &job->pipeline.excerpt });
  /* If this fails, the cause is on the bus. */
  if (!job->is_over)
    gst_element_set_state (job->pipeline.bin, GST_STATE_PLAYING);
}

/* A web server shows that it cannot seek only when it is asked to. */
static void
start_again_without_seeking (Job *job)
{
  const Options *options = job->pipeline.options;
  const char *input = job->pipeline.source.input;

  gst_bus_remove_watch (GST_ELEMENT_BUS (job->pipeline.bin));
  pipeline_clear (&job->pipeline);
  g_clear_pointer (&job->live, live_free);
  job->is_buffering = FALSE;
  launch (job, options, input, FALSE);
}

/* The bars would draw over them, so they wait until the screen is given back.
 */
static void
print_warnings (Job *job)
{
  for (; job->printed < job->warnings->len; job->printed++)
    text_print (stderr, "Warning for '%s': %s", name_of (job),
        (char *) job->warnings->pdata[job->printed]);
}

static void
warn (Job *job, const char *text)
{
  if (!g_ptr_array_find_with_equal_func (
          job->warnings, text, g_str_equal, NULL))
    g_ptr_array_add (job->warnings, g_strdup (text));
  if (!job->live || job->pipeline.window || !screen_is_interactive ())
    print_warnings (job);
}

/* What came before is worth keeping, unless a whole file could be had by trying
 * again. */
static void
take_source_error (Job *job, const GError *cause)
{
  Pipeline *pipeline = &job->pipeline;

  if (!has_audio (job) && !pipeline->source.bytes.hides_seeking
      && !pipeline->source.bytes.is_pipe
      && g_error_matches (cause, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SEEK)) {
    start_again_without_seeking (job);
  } else if (has_audio (job)
      && (is_recording (job) || cause->domain == GST_STREAM_ERROR)) {
    if (!job->break_off)
      job->break_off = g_error_copy (cause);
    /* An error cancels a change of state that is still under way. */
    gst_element_set_state (pipeline->bin, GST_STATE_PLAYING);
  } else {
    failure_explain (&pipeline->source, cause, &pipeline->error);
    job->is_over = TRUE;
  }
}

static void
take_error (Job *job, GstMessage *message)
{
  Pipeline *pipeline = &job->pipeline;
  GstObject *origin = GST_MESSAGE_SRC (message);
  const Output *output = origin == (GstObject *) pipeline->picture_sink
      ? &pipeline->picture
      : origin == (GstObject *) pipeline->export_sink ? &pipeline->export
                                                      : NULL;
  const gboolean is_of_window = pipeline->window
      && gst_object_has_as_ancestor (origin, GST_OBJECT (pipeline->window));
  g_autoptr (GError) cause = NULL;

  gst_message_parse_error (message, &cause, NULL);
  dump_graph (job, "gst-fourier.error");
  if (is_of_source (pipeline, origin)) {
    take_source_error (job, cause);
    return;
  }
  job->is_over = TRUE;
  /* That is how a video sink says that its window was closed. */
  if (is_of_window && has_audio (job)
      && g_error_matches (
          cause, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND))
    return;
  if (output)
    text_fail (&pipeline->error, "Cannot write '%s': %s.", output->name,
        cause->code == GST_RESOURCE_ERROR_NO_SPACE_LEFT ? "the disk is full"
                                                        : "writing failed");
  else
    text_fail (&pipeline->error, "Cannot %s '%s': %s",
        is_of_window ? "show" : "analyse", name_of (job), cause->message);
}

/* Those of a stock element, such as a missing video decoder, are mostly noise.
 */
static void
take_warning (Job *job, GstMessage *message)
{
  Pipeline *pipeline = &job->pipeline;
  const GstObject *origin = GST_MESSAGE_SRC (message);
  g_autoptr (GError) cause = NULL;
  const GstStructure *details;
  gboolean matters = origin == (GstObject *) pipeline->format
      || origin == (GstObject *) pipeline->beat_tracker
      || origin == (GstObject *) pipeline->pitch_tracker
      || (origin == (GstObject *) pipeline->source.element
          && pipeline->options->microphone);

  for (Use use = USE_WINDOW; use <= USE_BANDS; use++)
    matters |= origin == (GstObject *) pipeline->ffts[use];
  gst_message_parse_warning (message, &cause, NULL);
  gst_message_parse_warning_details (message, &details);

  const char *refusal =
      details ? gst_structure_get_string (details, "refusal") : NULL;
  /* Our settings come with the audio's format, which for a live source is after
   * the start. So an element would go on with its defaults. */
  if (refusal && job->live && live_is_running (job->live)) {
    live_say (job->live, "%s", refusal);
  } else if (refusal) {
    text_fail (
        &pipeline->error, "Cannot analyse '%s': %s", name_of (job), refusal);
    job->is_over = TRUE;
  } else if (matters
      || (details && gst_structure_has_field (details, DECODERS_WARNING))) {
    warn (job, cause->message);
  }
}

/* Without a pause the clock runs on, and the music of that time is skipped.
 * Returns whether the audio is of a kind that can pause. */
static gboolean
pause_or_play (Job *job)
{
  const gboolean can_pause = job->pipeline.is_heard
      && !job->pipeline.excerpt.is_live && !job->is_over,
                 waits = job->is_buffering || job->is_suspended
      || (job->live && live_is_frozen (job->live));

  if (can_pause)
    gst_element_set_state (
        job->pipeline.bin, waits ? GST_STATE_PAUSED : GST_STATE_PLAYING);
  return can_pause;
}

static void
take_buffering (Job *job, GstMessage *message)
{
  gint percent;

  gst_message_parse_buffering (message, &percent);
  if (job->is_buffering == (percent < 100))
    return;
  job->is_buffering = percent < 100;
  pause_or_play (job);
}

static void
take_request (Job *job, GstMessage *message)
{
  Pipeline *pipeline = &job->pipeline;

  if (job->live && gst_message_has_name (message, LIVE_REQUEST)) {
    const gboolean was_frozen = live_is_frozen (job->live);

    /* Quitting ends the files after this one too, as Ctrl-C does. */
    if (!live_take_request (job->live, message))
      raise (SIGINT);
    if (live_is_frozen (job->live) != was_frozen)
      pause_or_play (job);
  } else if (gst_message_has_name (message, EXCERPT_IS_EMPTY)) {
    failure_explain (&pipeline->source, NULL, &pipeline->error);
    job->is_over = TRUE;
  } else if (gst_message_has_name (message, START_WAS_MISSED)
      || (gst_message_has_name (message, START_WANTS_SEEK)
          && !start_seek (&pipeline->excerpt.seek))) {
    start_again_without_seeking (job);
  }
}

static gboolean
on_message (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  Job *job = data;
  GstElement *bin = job->pipeline.bin;

  switch (job->is_over ? GST_MESSAGE_UNKNOWN : GST_MESSAGE_TYPE (message)) {
    case GST_MESSAGE_ELEMENT:
      if (gst_message_has_name (message, "fft")
          || gst_message_has_name (message, "fftpitch"))
        take_spectrum (job, message);
      else if (gst_is_missing_plugin_message (message))
        failure_note_missing_plugin (&job->pipeline.source, message);
      break;
    case GST_MESSAGE_APPLICATION:
      take_request (job, message);
      break;
    case GST_MESSAGE_LATENCY:
      gst_bin_recalculate_latency (GST_BIN (bin));
      break;
    case GST_MESSAGE_BUFFERING:
      take_buffering (job, message);
      break;
    case GST_MESSAGE_CLOCK_LOST:
      gst_element_set_state (bin, GST_STATE_PAUSED);
      if (!pause_or_play (job))
        gst_element_set_state (bin, GST_STATE_PLAYING);
      break;
    case GST_MESSAGE_WARNING:
      take_warning (job, message);
      break;
    case GST_MESSAGE_ERROR:
      take_error (job, message);
      break;
    case GST_MESSAGE_STREAM_START:
    case GST_MESSAGE_ASYNC_DONE:
      dump_graph (job, "gst-fourier.started");
      break;
    case GST_MESSAGE_EOS:
      dump_graph (job, "gst-fourier.ended");
      job->is_over = TRUE;
      break;
    default:
      break;
  }
  return G_SOURCE_CONTINUE;
}

/* Some demuxers never end a file that is cut off, and a source that has failed
 * need not either. Ticks are counted and not seconds, so that Ctrl-Z or a
 * sleeping laptop is no stall. */
static gboolean
on_tick (gpointer data)
{
  Job *job = data;
  Pipeline *pipeline = &job->pipeline;
  Bytes *bytes = &pipeline->source.bytes;
  const gint activity = g_atomic_int_get (&bytes->reads)
      ^ g_atomic_int_get (&pipeline->excerpt.buffers) << 8;

  if (job->is_over || activity != job->activity
      || excerpt_is_busy (&pipeline->excerpt))
    job->idle_ticks = 0;
  else if (job->break_off || !bytes_are_awaited (bytes))
    job->idle_ticks++;
  else if (pipeline->options->microphone && has_audio (job)
      && !g_atomic_int_get (&pipeline->excerpt.is_over))
    microphone_check (pipeline->source.element);
  job->activity = activity;
  /* Nobody reads the rows any more, as after `| head`. */
  if (pipeline->beats.cause || pipeline->pitch.cause)
    excerpt_end (&pipeline->excerpt);
  if (job->idle_ticks >= (job->break_off ? DRAINED_TICKS : STUCK_TICKS))
    excerpt_end (&pipeline->excerpt);
  return G_SOURCE_CONTINUE;
}

Job *
job_start (const Options *options, const char *input)
{
  Job *job = g_new0 (Job, 1);

  job->warnings = g_ptr_array_new_with_free_func (g_free);
  job->ticker = g_timeout_add (TICK_MILLISECONDS, on_tick, job);
  launch (job, options, input, TRUE);
  return job;
}

gboolean
job_is_over (const Job *job)
{
  return job->is_over;
}

static double
seconds_heard (const Job *job)
{
  const Excerpt *excerpt = &job->pipeline.excerpt;

  return has_audio (job) ? (double) excerpt->passed / excerpt->info.rate : 0;
}

double
job_progress (Job *job)
{
  return has_audio (job) && job->pipeline.audio.seconds > 0
      ? MIN (seconds_heard (job) / job->pipeline.audio.seconds, 1)
      : 0;
}

gboolean
job_end_recording (Job *job)
{
  if (!job->is_over && is_recording (job))
    excerpt_end (&job->pipeline.excerpt);
  return job->is_over || is_recording (job);
}

void
job_suspend (Job *job)
{
  job->is_suspended = TRUE;
  pause_or_play (job);
  gst_element_get_state (job->pipeline.bin, NULL, NULL, PAUSE_TIME);
}

void
job_resume (Job *job)
{
  job->is_suspended = FALSE;
  pause_or_play (job);
}

static char **
word_report (const Job *job)
{
  GstElement *fft = job->pipeline.ffts[USE_BANDS];
  g_autofree char *weighting = nick_of (fft, "weighting"),
                  *channel_mode = nick_of (fft, "channel-mode");
  const Report report = { name_of (job), seconds_heard (job),
    double_of (fft, "tuning"), double_of (fft, "offset"),
    g_str_equal (weighting, "none") ? NULL : weighting,
    !g_str_equal (channel_mode, "separate"), job->messages[USE_BANDS],
    job->messages[USE_LEVEL], job->pipeline.source.codec.name,
    codec_bit_rate (&job->pipeline.source.codec) };

  return job->pipeline.options->json ? report_as_json (&report)
                                     : report_as_table (&report);
}

static void
commit (Job *job, Output *output, const char *what)
{
  const Options *options = job->pipeline.options;
  const gboolean is_file = output->draft != NULL;

  /* A report or another output may have the standard output to itself. */
  if (output_commit (output, &job->pipeline.error) && is_file
      && !options->report && !options_fill_standard_output (options))
    text_print (stdout, "Saved the %s as %s", what, output->name);
}

static void
save (Job *job, GstElement *sink, Output *output, const char *what)
{
  if (job->pipeline.error || !sink)
    return;
  /* This closes the file, without waiting for the source. */
  gst_element_set_state (sink, GST_STATE_NULL);
  commit (job, output, what);
}

static void
save_track (Job *job, Track *track, const char *what)
{
  if (!job->pipeline.error && track->file
      && track_close (track, &job->pipeline.error))
    commit (job, &track->output, what);
}

/* It joins the report, unless a program reads the standard output. */
static void
add_tempo (const Job *job, char ***report)
{
  const Options *options = job->pipeline.options;
  const double tempo = job->pipeline.beats.tempo;
  const guint count = *report ? g_strv_length (*report) : 0;
  g_autofree char *line = tempo > 0
      ? g_strdup_printf ("%s: %.1f beats a minute", name_of (job), tempo)
      : g_strdup_printf ("%s: no tempo", name_of (job));

  if (options->json || options_fill_standard_output (options)) {
    text_print (stderr, "%s", line);
    return;
  }
  *report = g_renew (char *, *report, count + 2);
  (*report)[count] = g_steal_pointer (&line);
  (*report)[count + 1] = NULL;
}

gboolean
job_finish (Job *job, char ***report)
{
  Pipeline *pipeline = &job->pipeline;

  screen_restore ();
  print_warnings (job);
  save (job, pipeline->picture_sink, &pipeline->picture, "spectrogram");
  save (job, pipeline->export_sink, &pipeline->export, "spectra");
  save_track (job, &pipeline->beats, "beats");
  save_track (job, &pipeline->pitch, "pitch");
  if (!pipeline->error && pipeline->options->report)
    *report = word_report (job);
  if (!pipeline->error && pipeline->options->beats)
    add_tempo (job, report);
  if (job->break_off)
    text_fail (&pipeline->error, "'%s' broke off at %.2f s: %s", name_of (job),
        pipeline->excerpt.start + seconds_heard (job), job->break_off->message);

  const gboolean is_done = !pipeline->error;
  if (pipeline->error)
    text_print (stderr, "%s", pipeline->error->message);
  job_abandon (job);
  return is_done;
}

void
job_abandon (Job *job)
{
  g_source_remove (job->ticker);
  gst_bus_remove_watch (GST_ELEMENT_BUS (job->pipeline.bin));
  screen_restore ();
  print_warnings (job);
  if (job->live)
    live_stop (job->live);
  /* Its threads still use the job then, so that is never freed. */
  if (!pipeline_stop (&job->pipeline))
    return;
  pipeline_clear (&job->pipeline);
  g_clear_pointer (&job->live, live_free);
  for (Use use = 0; use < USE_COUNT; use++)
    gst_clear_structure (&job->messages[use]);
  g_ptr_array_unref (job->warnings);
  g_clear_error (&job->break_off);
  g_free (job);
}
