/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names files for the time, and counts up until they can be made anew. */
#include "live/saving.h"

#include "common/text.h"
#include "spectrum/response.h"

#include <errno.h>
#include <glib/gstdio.h>

static GBytes *
curve_as_text (GBytes *curve)
{
  gsize bytes;
  const fftcore_response_point *points = g_bytes_get_data (curve, &bytes);
  GString *text = g_string_new ("Hz dB\n");

  for (gsize k = 0; k < bytes / sizeof *points; k++)
    g_string_append_printf (
        text, "%.9g %.2f\n", points[k].hz, points[k].decibels);
  return g_string_free_to_bytes (text);
}

/* Returns 0 or an errno, and leaves no file of its own if it fails. */
static int
write_new (const char *path, GBytes *contents)
{
  FILE *file = g_fopen (path, "wbx");
  const gsize size = g_bytes_get_size (contents);

  if (!file)
    return errno;

  int cause = fwrite (g_bytes_get_data (contents, NULL), 1, size, file) == size
      ? 0
      : errno;
  if (fclose (file) != 0 && !cause)
    cause = errno;
  if (cause)
    g_unlink (path);
  return cause;
}

char *
saving_write (GBytes *curve, GBytes *picture, GError **error)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "gst-fourier-%Y%m%d-%H%M%S");
  g_autoptr (GBytes) text = curve_as_text (curve);

  for (guint number = 1;; number++) {
    g_autofree char *stem =
        number > 1 ? g_strdup_printf ("%s-%u", time, number) : g_strdup (time);
    g_autofree char *text_path = g_strconcat (stem, ".txt", NULL),
                    *picture_path = g_strconcat (stem, ".png", NULL);
    int cause = write_new (text_path, text);

    if (!cause && picture && (cause = write_new (picture_path, picture)))
      g_unlink (text_path);
    if (!cause)
      return g_steal_pointer (&stem);
    if (cause != EEXIST) {
      text_fail (error, "Cannot save in this folder: %s.", g_strerror (cause));
      return NULL;
    }
  }
}
