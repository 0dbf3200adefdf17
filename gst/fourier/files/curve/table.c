/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a file in each notation, and takes it if those that fit agree. */
#include "files/curve/table.h"

#include "base/precision.h"
#include "common/errors.h"
#include "files/curve/row.h"
#include "files/curve/text.h"

#include <errno.h>
#include <glib/gstdio.h>

#define MOST_HERTZ 1e10

static const struct
{
  const char *noun;
  double least, most;
  const char *out_of_range;
} kinds[] = {
  [GST_FOURIER_CORRECTION] = { "correction", -100, 200,
      "has a level outside -100 to 200 dB" },
  [GST_FOURIER_REFERENCE] = { "reference", -1000, 1000,
      "has a level outside -1000 to 1000 dB" },
};

static const GstFourierNotation notations[] = { { '.', FALSE }, { ',', FALSE },
  { '.', TRUE }, { ',', TRUE } };

typedef struct
{
  const char *text;
  guint number;
} Line;

typedef struct
{
  GstFourierCurveKind kind;
  GstFourierRow last;
  gsize rows;
  /* Of the frequencies: 1, -1, or 0 before it is known. */
  int direction;
  /* The first problem, if any. */
  const char *problem;
  guint line;
} Reading;

static Line
next_line (Line line)
{
  const char *end = line.text + strcspn (line.text, "\n");

  return (Line){ end + (*end != 0), line.number + 1 };
}

static gboolean
is_row (const char *line)
{
  GstFourierRow row;

  for (gsize k = 0; k < G_N_ELEMENTS (notations); k++)
    if (gst_fourier_row_parse (&row, line, notations[k]))
      return TRUE;
  return FALSE;
}

static gboolean
has_digit (const char *line)
{
  return g_ascii_isdigit (line[strcspn (line, "0123456789\n")]);
}

static gboolean
names_the_columns (const char *line)
{
  line += strspn (line, " \t\"'");
  return !g_ascii_strncasecmp (line, "freq", 4)
      || !g_ascii_strncasecmp (line, "Hz", 2);
}

/* The header ends with the last line of text before the first row. So a title
 * may start with a number, but a broken first row is not passed over. */
static Line
skip_header (const char *text, Line *heading)
{
  Line body = { text, 1 };

  for (Line line = body; *line.text && !is_row (line.text);
       line = next_line (line)) {
    const GstFourierLineKind kind = gst_fourier_line_kind (line.text);

    if (kind != GST_FOURIER_LINE_BLANK && has_digit (line.text)
        && names_the_columns (heading->text) && !has_digit (heading->text)
        && gst_fourier_line_count_words (line.text) < 2)
      break;
    if (kind == GST_FOURIER_LINE_TEXT
        || (kind == GST_FOURIER_LINE_NUMBERS
            && gst_fourier_line_count_words (line.text) > 1)) {
      *heading = line;
      body = next_line (line);
    }
  }
  return body;
}

/* As a column's unit, and not as in "Sensitivity at 1 kHz". */
static gboolean
names_kilohertz (const char *line)
{
  for (char before = 0; *line && *line != '\n'; line++) {
    if (g_ascii_strncasecmp (line, "kHz", 3) == 0 && !g_ascii_isdigit (before))
      return TRUE;
    before = *line == ' ' ? before : *line;
  }
  return FALSE;
}

static const char *
find_problem (Reading *reading, const char *line, GstFourierNotation notation)
{
  const GstFourierRow last = reading->last;
  const fftcore_response_point *point = &reading->last.point;

  if (!gst_fourier_row_parse (&reading->last, line, notation))
    return "is not a frequency and a level in the form of the other rows";
  if (reading->last.has_wide_gap && reading->last.cells < last.cells)
    return "has an empty cell in place of its level";
  if (!(point->hz >= 0 && point->hz <= MOST_HERTZ)
      || (point->hz > 0 && point->hz < 1 / MOST_HERTZ))
    return "has a frequency that no sound has";
  if (point->hz > 0
      && !(point->decibels >= kinds[reading->kind].least
          && point->decibels <= kinds[reading->kind].most))
    return kinds[reading->kind].out_of_range;
  if (reading->rows++ == 0)
    return NULL;

  const int direction =
      (point->hz > last.point.hz) - (point->hz < last.point.hz);
  if (direction == 0)
    return point->decibels == last.point.decibels
        ? NULL
        : "repeats a frequency with another level";
  if (direction == -reading->direction)
    return "changes the direction of the frequencies";
  reading->direction = direction;
  return NULL;
}

static Reading
check (Line line, GstFourierNotation notation, GstFourierCurveKind kind)
{
  Reading reading = { .kind = kind };

  for (; *line.text && !reading.problem; line = next_line (line)) {
    reading.line = line.number;
    if (gst_fourier_line_kind (line.text) != GST_FOURIER_LINE_BLANK)
      reading.problem = find_problem (&reading, line.text, notation);
  }
  return reading;
}

/* The first line that two notations, which both fit, read differently, or 0. */
static guint
find_difference (Line line, GstFourierNotation a, GstFourierNotation b)
{
  for (GstFourierRow x, y; *line.text; line = next_line (line))
    if (gst_fourier_row_parse (&x, line.text, a)
        && gst_fourier_row_parse (&y, line.text, b)
        && (x.point.hz != y.point.hz || x.point.decibels != y.point.decibels))
      return line.number;
  return 0;
}

/* Rising, each frequency once, and without 0 Hz, which has no logarithm. */
static GBytes *
gather (Line line, GstFourierNotation notation, const Reading *reading)
{
  fftcore_response_point *points =
      gst_fourier_try_malloc (reading->rows * sizeof *points);
  gsize count = 0;

  if (!points)
    return NULL;
  for (GstFourierRow row; *line.text; line = next_line (line))
    if (gst_fourier_row_parse (&row, line.text, notation) && row.point.hz > 0
        && (count == 0 || row.point.hz != points[count - 1].hz))
      points[count++] = row.point;
  if (reading->direction < 0)
    fftcore_reverse (points, count, sizeof *points);
  return g_bytes_new_take (points, count * sizeof *points);
}

static GBytes *
refuse (GError **error, GstFourierCurveKind kind, const char *name, guint line,
    const char *problem)
{
  g_autofree char *shown = g_filename_display_name (name);
  g_autofree char *subject =
      line ? g_strdup_printf ("Line %u of the", line) : g_strdup ("The");

  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
      "%s %s file \"%s\" %s.", subject, kinds[kind].noun, shown, problem);
  return NULL;
}

static GBytes *
parse_text (const char *text, GstFourierCurveKind kind, const char *name,
    GError **error)
{
  Line heading = { "", 0 };
  const Line body = skip_header (text, &heading);
  const GstFourierNotation *chosen = NULL;
  Reading best = { 0 };

  if (names_kilohertz (heading.text))
    return refuse (error, kind, name, heading.number,
        "says kHz, and frequencies must be in Hz");
  for (gsize k = 0; k < G_N_ELEMENTS (notations); k++) {
    const Reading reading = check (body, notations[k], kind);
    const guint line = chosen && !reading.problem
        ? find_difference (body, *chosen, notations[k])
        : 0;

    if (line)
      return refuse (error, kind, name, line,
          "can be read in two ways: write numbers with a decimal point, and "
          "without marks between thousands");
    /* If none fits, the one that gets furthest is likely the file's. */
    if (!chosen && (!reading.problem || reading.line > best.line)) {
      best = reading;
      chosen = reading.problem ? NULL : &notations[k];
    }
  }
  if (!chosen)
    return refuse (error, kind, name, best.line, best.problem);
  if (!best.direction)
    return refuse (error, kind, name, MAX (MAX (best.line, heading.number), 1),
        "is its last, and it needs two rows with a frequency and a level");

  GBytes *points = gather (body, *chosen, &best);
  return points ? points
                : refuse (error, kind, name, 0, "does not fit in memory");
}

GBytes *
gst_fourier_curve_parse (const guint8 *data, gsize size,
    GstFourierCurveKind kind, const char *name, GError **error)
{
  g_autofree char *text = gst_fourier_text_to_ascii (data, size);

  return text ? parse_text (text, kind, name, error)
              : refuse (error, kind, name, 0, "does not fit in memory");
}

/* Up to a byte past the limit. NULL with errno if it fails. */
static guint8 *
read_all (FILE *file, gsize *size)
{
  guint8 *data = NULL;

  *size = 0;
  for (gsize room = 1 << 16;;
       room = MIN (4 * room, GST_FOURIER_MAX_CURVE_BYTES + 1)) {
    guint8 *grown = g_try_realloc (data, room);

    if (grown)
      *size += fread ((data = grown) + *size, 1, room - *size, file);
    if (!grown || ferror (file)) {
      const int cause = grown ? errno : ENOMEM;

      g_free (data);
      errno = cause;
      return NULL;
    }
    if (*size < room || *size > GST_FOURIER_MAX_CURVE_BYTES)
      return data;
  }
}

/* Not g_file_get_contents (), which has no limit and aborts without memory. */
GBytes *
gst_fourier_curve_load (
    GstFourierCurveKind kind, const char *path, GError **error)
{
  FILE *file = g_fopen (path, "rb");
  gsize size = 0;
  g_autofree guint8 *data = file ? read_all (file, &size) : NULL;
  g_autofree char *failure =
      data ? NULL : g_strconcat ("cannot be read: ", g_strerror (errno), NULL);

  if (file)
    fclose (file);
  if (failure || size > GST_FOURIER_MAX_CURVE_BYTES)
    return refuse (error, kind, path, 0,
        failure ? failure : "is larger than the limit of 16 MiB");
  return gst_fourier_curve_parse (data, size, kind, path, error);
}
