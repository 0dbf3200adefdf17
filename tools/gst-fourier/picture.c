/* Progress and saving for --picture. */
#include "app.h"

#include <stdio.h>
#include <unistd.h>

static int reported_percent = -1;

gboolean
picture_report_progress (gpointer data)
{
  const App *app = data;
  const gboolean in_place = isatty (STDERR_FILENO);
  gint64 position, duration;

  /* The sink has seen nothing yet, so the pipeline itself cannot answer. */
  if (!gst_element_query_position (app->fft, GST_FORMAT_TIME, &position)
      || !gst_element_query_duration (app->fft, GST_FORMAT_TIME, &duration)
      || position < 0 || duration <= 0)
    return G_SOURCE_CONTINUE;

  const int percent =
      (int) gst_util_uint64_scale (MIN (position, duration), 100, duration);
  if (in_place || reported_percent < 0 || percent >= reported_percent + 10) {
    fprintf (stderr, "Analysing: %d%%%s", percent, in_place ? "\r" : "\n");
    reported_percent = percent;
  }
  return G_SOURCE_CONTINUE;
}

/* Only now, and in one step, so that a failure leaves an older file as it was.
 */
void
picture_save (App *app, GstElement *sink)
{
  g_autoptr (GstSample) sample = NULL;
  g_autoptr (GError) error = NULL;
  GstMapInfo map;

  g_object_get (sink, "last-sample", &sample, NULL);
  if (!sample
      || !gst_buffer_map (gst_sample_get_buffer (sample), &map, GST_MAP_READ)) {
    app_fail (app, "The audio gave no picture.");
    return;
  }
  if (g_file_set_contents (
          app->picture, (const char *) map.data, (gssize) map.size, &error))
    printf ("Saved the spectrogram as %s\n", app->picture);
  else
    app_fail (app, "Cannot write '%s': %s.", app->picture, error->message);
  gst_buffer_unmap (gst_sample_get_buffer (sample), &map);
}
