/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Prints what the fft element's messages say: its properties do all the maths.
 */
#include "show/terminal.h"

#include "common/text.h"
#include "measure/notes.h"
#include "show/screen.h"

#include <math.h>

#define RANGE_DB 80
#define LABEL_STEP_DB 20
#define MARGIN 5
#define BAR_PITCH 2
#define MOST_BARS 512
#define PLAIN_BANDS 32

typedef struct
{
  const GstStructure *spectrum;
  Screen screen;
  int channels, bands, bars, pitch;
  /* The level at the top. */
  double offset;
} View;

static int
room_for_bars (Screen screen)
{
  return CLAMP ((screen.columns - MARGIN - 1) / BAR_PITCH, 1, MOST_BARS);
}

guint
terminal_bands (void)
{
  return screen_is_interactive () ? room_for_bars (screen_describe ())
                                  : PLAIN_BANDS;
}

/* The greatest of its bands in any channel, so that one channel is not hidden
 * by silent ones. */
static double
level_of_bar (const View *view, const float *levels, int bar)
{
  double most = -INFINITY;

  for (int channel = 0; levels && channel < view->channels; channel++)
    for (int band = bar * view->bands / view->bars;
         band < (bar + 1) * view->bands / view->bars; band++)
      most = MAX (most, levels[channel * view->bands + band]);
  return MAX (most - view->offset, -RANGE_DB);
}

static int
steps_of (double level, int steps)
{
  return CLAMP ((int) ((level + RANGE_DB) * steps / RANGE_DB), 0, steps);
}

static void
add_heading (GString *text, const GstStructure *spectrum, double tuning)
{
  GstClockTime time = 0;
  double frequency = 0, level = 0, total = 0;

  gst_structure_get (spectrum, "stream-time", G_TYPE_UINT64, &time,
      "peak-frequency", G_TYPE_DOUBLE, &frequency, "peak-level", G_TYPE_DOUBLE,
      &level, "total-level", G_TYPE_DOUBLE, &total, NULL);

  const fftcore_note note = fftcore_note_of (frequency, tuning);
  g_autofree char *pitch = *note.name
      ? g_strdup_printf ("%s %+ld cents", note.name, lround (note.cents))
      : g_strdup ("");
  g_string_append_printf (text,
      "%7.2f s  peak %7.1f Hz %6.1f dB  %-13s  total %6.1f dB",
      (double) time / GST_SECOND, frequency, level, pitch, total);
}

static void
add_shades (GString *text, const View *view)
{
  const float *levels = message_floats (view->spectrum, "magnitude");

  g_string_append (text, "  |");
  for (int bar = 0; bar < view->bars; bar++)
    g_string_append_c (
        text, text_shade (level_of_bar (view, levels, bar), -RANGE_DB));
  g_string_append (text, "|\n");
}

static void
add_color (GString *text, Screen screen, int row, int rows)
{
  static const int ember[] = { 55, 91, 127, 162, 168, 203, 209, 215, 221, 229 };

  if (screen.colors == 256)
    g_string_append_printf (
        text, "\033[38;5;%dm", ember[row * G_N_ELEMENTS (ember) / rows]);
  else if (screen.colors)
    g_string_append_printf (text, "\033[%dm",
        8 * row >= 7 * rows       ? 31
            : 3 * row >= 2 * rows ? 33
                                  : 32);
}

/* `above` is the eighths of a row by which the bar passes this row's bottom. */
static const char *
cell_of (Screen screen, int above, gboolean has_cap)
{
  static const char *const eighths[] = { " ", "▁", "▂", "▃", "▄", "▅", "▆", "▇",
    "█" };

  if (above <= 0 && has_cap)
    return "-";
  if (screen.has_unicode)
    return eighths[CLAMP (above, 0, 8)];
  return above >= 4 ? "#" : " ";
}

static void
add_bars (GString *text, const View *view, int rows)
{
  const float *levels = message_floats (view->spectrum, "magnitude"),
              *hold = message_floats (view->spectrum, "hold");
  int heights[MOST_BARS], caps[MOST_BARS], next_label = 0;

  for (int bar = 0; bar < view->bars; bar++) {
    heights[bar] = steps_of (level_of_bar (view, levels, bar), 8 * rows);
    caps[bar] = steps_of (level_of_bar (view, hold, bar), rows);
  }
  for (int row = rows - 1; row >= 0; row--) {
    const gsize start = g_string_append (text, "\n")->len;

    for (; MIN (steps_of (next_label, rows), rows - 1) >= row
         && next_label >= -RANGE_DB;
         next_label -= LABEL_STEP_DB)
      if (text->len == start)
        g_string_append_printf (
            text, "%*.0f", MARGIN - 1, next_label + view->offset);
    g_string_append_printf (
        text, "%*s", (int) (start + MARGIN - text->len), "");
    add_color (text, view->screen, row, rows);
    for (int bar = 0; bar < view->bars; bar++) {
      for (int k = 1; k < view->pitch; k++)
        g_string_append (text,
            cell_of (view->screen, heights[bar] - 8 * row,
                row > 0 && caps[bar] == row));
      g_string_append_c (text, ' ');
    }
    g_string_append (text, view->screen.colors ? "\033[m\033[K" : "\033[K");
  }
}

/* The column of the bar that a frequency is in, or -1. */
static int
column_of (const View *view, double hz)
{
  const float *edges = message_floats (view->spectrum, "band-edges"),
              *centres = message_floats (view->spectrum, "frequencies");

  if (hz < (edges ? edges : centres)[0])
    return -1;
  for (int bar = 0; bar < view->bars; bar++) {
    const int end = (bar + 1) * view->bands / view->bars;

    if (hz < (edges ? edges[end] : centres[end - 1]))
      return MARGIN + bar * view->pitch + (view->pitch - 2) / 2;
  }
  return -1;
}

/* The roundest frequencies get the first pick of the room. */
static void
add_labels (GString *text, const View *view)
{
  static const int digits[] = { 1, 5, 2 };
  const int width = view->screen.columns - 1;
  g_autofree char *line = g_strdup_printf ("%-*s", width, " Hz");

  for (gsize k = 0; k < G_N_ELEMENTS (digits); k++) {
    for (int decade = 8; decade >= -3; decade--) {
      const double hz = digits[k] * pow (10, decade);
      g_autofree char *label = hz < 1000 ? g_strdup_printf ("%g", hz)
                                         : g_strdup_printf ("%gk", hz / 1000);
      const int length = (int) strlen (label), column = column_of (view, hz),
                left = MIN (column - (length - 1) / 2, width - length);

      if (left > 0
          && (int) strspn (line + left - 1, " ")
              >= MIN (length + 2, width - left + 1))
        for (int at = 0; at < length; at++)
          line[left + at] = label[at];
    }
  }
  g_string_append_printf (text, "\n%.*s\033[J", width, line);
}

void
terminal_show (const GstStructure *spectrum, double tuning, double offset)
{
  g_autoptr (GString) text = g_string_new (NULL);
  View view = { spectrum, screen_describe (), .offset = offset };

  gst_structure_get (spectrum, "channels", G_TYPE_INT, &view.channels, "bins",
      G_TYPE_INT, &view.bands, NULL);
  view.bars = MIN (view.bands, (int) terminal_bands ());
  view.pitch = MAX ((view.screen.columns - MARGIN - 1) / view.bars, BAR_PITCH);
  add_heading (text, spectrum, tuning);
  if (screen_is_interactive ()) {
    screen_take ();
    g_string_truncate (text, view.screen.columns - 1);
    g_string_append (g_string_prepend (text, "\033[H"), "\033[K");
    add_bars (text, &view, MAX (view.screen.rows - 2, 1));
    add_labels (text, &view);
  } else {
    add_shades (text, &view);
  }
  fputs (text->str, stdout);
  fflush (stdout);
}
