/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works through the inputs, a few at a time, until they end or Ctrl-C. */
#include "common/text.h"
#include "input/decoding/decoders.h"
#include "input/devices/devices.h"
#include "job.h"
#include "output.h"
#include "presets.h"
#include "show/screen.h"
#include "signals.h"

#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct
{
  Job *job;
  /* Once the job is over, until those before it are too. */
  char **report;
} Slot;

typedef struct
{
  const Options *options;
  Slot *slots;
  guint count, started, finished, printed;
  gboolean is_interrupted, has_failed;
} Batch;

static gboolean
for_each_job (const Batch *batch, void (*function) (Job *job))
{
  for (guint k = batch->printed; k < batch->started; k++)
    if (batch->slots[k].job)
      function (batch->slots[k].job);
  return G_SOURCE_REMOVE;
}

/* A recording ends here, and is saved. All else is given up. */
static gboolean
on_interrupt (gpointer data)
{
  Batch *batch = data;

  batch->is_interrupted = TRUE;
  for (guint k = batch->printed; k < batch->started; k++)
    if (batch->slots[k].job && !job_end_recording (batch->slots[k].job))
      g_clear_pointer (&batch->slots[k].job, job_abandon);
  return G_SOURCE_REMOVE;
}

static gboolean
on_abort (G_GNUC_UNUSED gpointer data)
{
  screen_restore ();
  outputs_remove_drafts ();
  _exit (EXIT_FAILURE);
}

static gboolean
on_suspend (gpointer batch)
{
  screen_restore ();
  return for_each_job (batch, job_suspend);
}

static gboolean
on_resume (gpointer batch)
{
  return for_each_job (batch, job_resume);
}

static gboolean
on_resize (gpointer batch)
{
  return screen_is_interactive () && for_each_job (batch, job_redraw);
}

static gboolean
on_progress (gpointer data)
{
  const Batch *batch = data;
  g_autoptr (GString) line = g_string_new (NULL);
  double done = batch->finished;

  for (guint k = batch->printed; k < batch->started; k++)
    done += batch->slots[k].job ? job_progress (batch->slots[k].job) : 0;
  if (batch->options->microphone)
    g_string_assign (line, "Listening; Ctrl-C ends it.");
  else
    g_string_printf (line, "Analysing: %.0f%%", 100 * done / batch->count);
  if (batch->count > 1)
    g_string_append_printf (
        line, ", %u of %u files done", batch->finished, batch->count);
  text_show_progress (line->str);
  return G_SOURCE_CONTINUE;
}

/* Returns whether any job was over. Reports come in the order of the inputs. */
static gboolean
collect (Batch *batch)
{
  const guint before = batch->finished + batch->printed;

  for (Slot *slot = batch->slots + batch->printed;
       slot < batch->slots + batch->started; slot++) {
    if (slot->job && job_is_over (slot->job)) {
      batch->has_failed |=
          !job_finish (g_steal_pointer (&slot->job), &slot->report);
      batch->finished++;
    }
  }
  for (; batch->printed < batch->started && !batch->slots[batch->printed].job;
       batch->printed++) {
    g_auto (GStrv) report =
        g_steal_pointer (&batch->slots[batch->printed].report);

    for (char **line = report; line && *line; line++)
      text_print (stdout, "%s", *line);
  }
  return batch->finished + batch->printed > before;
}

static gboolean
run (const Options *options, GError **error)
{
  const gboolean is_live = options_are_live (options);
  const guint count = options->inputs ? g_strv_length (options->inputs) : 1,
              at_a_time = is_live ? 1 : options->jobs;
  g_autofree Slot *slots = g_new0 (Slot, count);
  Batch batch = { .options = options, .slots = slots, .count = count };

  signals_watch (&(Signals){
      on_interrupt, on_abort, on_suspend, on_resume, on_resize, &batch });
  decoders_prefer_float ();
  presets_warn_of_idle_settings (options);
  if (!options->inputs && !options->microphone)
    text_print (stderr,
        "No file was given, so this is the built-in signal; - is standard "
        "input.");
  if (!is_live)
    g_timeout_add (200, on_progress, &batch);
  while (batch.printed < (batch.is_interrupted ? batch.started : count)) {
    for (; !batch.is_interrupted
         && batch.started < MIN (count, batch.finished + at_a_time);
         batch.started++)
      slots[batch.started].job = job_start (
          options, options->inputs ? options->inputs[batch.started] : NULL);
    g_main_context_iteration (NULL, !collect (&batch));
  }
  screen_restore ();
  text_show_progress ("");
  if (!is_live && batch.finished < count)
    return text_fail (error, "Interrupted; nothing unfinished was saved.");
  if (options->report && ferror (stdout))
    return text_fail (error, "Cannot write the report.");
  return !batch.has_failed;
}

static gboolean
obey (const Options *options, GError **error)
{
  if (options->lists_devices)
    return devices_list (error);
  if (!options->shows_version)
    return outputs_check (options, error) && run (options, error);
  text_print (stdout, "gst-fourier " VERSION);
  return TRUE;
}

int
main (G_GNUC_UNUSED int argc, char **argv)
{
  g_auto (GStrv) arguments = g_strdupv (argv);
  g_autoptr (GError) error = NULL;
  Options options;

  setlocale (LC_CTYPE, "");
  g_set_prgname ("gst-fourier");
  /* As errors of a write, these leave time to remove what is unfinished. */
  signal (SIGPIPE, SIG_IGN);
  signal (SIGXFSZ, SIG_IGN);

  const gboolean done =
      options_parse (&options, &arguments, &error) && obey (&options, &error);
  if (error)
    text_print (stderr, "%s", error->message);
  options_clear (&options);
  return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
