/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes Audacity's labels, and rows of CSV. */
#include "tracks.h"

#include "common/text.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <math.h>

static void
note_result (Track *self, int result)
{
  if (result < 0 && !self->cause)
    self->cause = errno;
}

static gboolean
check (const Track *self, GError **error)
{
  return !self->cause
      || text_fail (error, "Cannot write '%s': %s.", self->output.name,
          g_strerror (self->cause));
}

gboolean
track_open (Track *self, const Options *options, const char *pattern,
    const char *input, const char *heading, GError **error)
{
  const char *path =
      output_open (&self->output, options, pattern, input, error);

  if (!path)
    return FALSE;
  self->file = is_standard_stream (path) ? stdout : g_fopen (path, "w");
  /* Someone may be reading a microphone's rows as they come. */
  if (self->file && options->microphone)
    setvbuf (self->file, NULL, _IOLBF, 0);
  note_result (self, self->file ? fputs (heading, self->file) : -1);
  return check (self, error);
}

static GstClockTime
time_of (const GstStructure *message)
{
  GstClockTime time = 0;

  gst_structure_get_uint64 (message, "stream-time", &time);
  return time;
}

void
track_take_beat (Track *self, const GstStructure *message)
{
  const char *event = gst_structure_get_string (message, "event");
  const double seconds = (double) time_of (message) / GST_SECOND;

  if (g_str_equal (event, "tempo"))
    gst_structure_get_double (message, "tempo", &self->tempo);
  else if (g_str_equal (event, "beat"))
    note_result (self,
        fprintf (
            self->file, "%.6f\t%.6f\t%u\n", seconds, seconds, ++self->beats));
}

/* In whole numbers, which printf () writes several times as fast. */
void
track_take_pitch (Track *self, const GstStructure *message)
{
  const GstClockTime milliseconds =
      GST_TIME_AS_MSECONDS (time_of (message) + GST_MSECOND / 2);
  double hz = 0, confidence = 0;

  gst_structure_get_double (message, "frequency", &hz);
  gst_structure_get_double (message, "confidence", &confidence);

  const int millihertz = (int) lround (1000 * hz),
            permille = (int) lround (1000 * confidence);
  note_result (self,
      fprintf (self->file, "%" G_GUINT64_FORMAT ".%03d,%d.%03d,%d.%03d\n",
          milliseconds / 1000, (int) (milliseconds % 1000), millihertz / 1000,
          millihertz % 1000, permille / 1000, permille % 1000));
}

gboolean
track_close (Track *self, GError **error)
{
  if (self->file)
    note_result (
        self, self->file == stdout ? fflush (stdout) : fclose (self->file));
  self->file = NULL;
  return check (self, error);
}

void
track_clear (Track *self)
{
  g_autoptr (GError) ignored = NULL;

  track_close (self, &ignored);
  output_clear (&self->output);
}
