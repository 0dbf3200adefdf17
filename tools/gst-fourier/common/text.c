/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Prints, escapes and names. */
#include "common/text.h"

#include <unistd.h>

static gboolean shows_progress;

void
text_show_progress (const char *line)
{
  if (!isatty (STDERR_FILENO) || (!*line && !shows_progress))
    return;
  /* Spaces, since even a dumb terminal has those. */
  fprintf (stderr, "\r%-48s\r", line);
  shows_progress = *line != 0;
}

/* Control characters drive a terminal, and direction marks reorder a line. */
static gboolean
is_harmless (gunichar c)
{
  return !g_unichar_iscntrl (c) && !(c >= 0x2028 && c <= 0x202e)
      && !(c >= 0x2066 && c <= 0x2069);
}

void
text_print (FILE *stream, const char *format, ...)
{
  g_autoptr (GString) line = g_string_new (NULL);
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *raw = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *valid = g_utf8_make_valid (raw, -1);
  for (const char *c = valid; *c; c = g_utf8_next_char (c))
    g_string_append_unichar (
        line, is_harmless (g_utf8_get_char (c)) ? g_utf8_get_char (c) : '?');
  text_show_progress ("");
  fprintf (stream, "%s\n", line->str);
  fflush (stream);
}

gboolean
text_fail (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  if (!*error)
    *error = g_error_new_valist (
        GST_CORE_ERROR, GST_CORE_ERROR_FAILED, format, arguments);
  va_end (arguments);
  return FALSE;
}

void
text_append_json (GString *json, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  g_string_append_c (json, '"');
  for (const char *next = valid; *next; next = g_utf8_next_char (next)) {
    const gunichar c = g_utf8_get_char (next);

    if (c == '"' || c == '\\')
      g_string_append_c (json, '\\');
    if (is_harmless (c))
      g_string_append_unichar (json, c);
    else
      g_string_append_printf (json, "\\u%04x", c);
  }
  g_string_append_c (json, '"');
}

char
text_shade (double level, double floor)
{
  return " .:-=+*#%@"[CLAMP ((int) ((level - floor) * 9 / 80), 0, 9)];
}

const float *
message_floats (const GstStructure *message, const char *field)
{
  const GValue *array = gst_structure_get_value (message, field);

  return array ? g_bytes_get_data (g_value_get_boxed (array), NULL) : NULL;
}
