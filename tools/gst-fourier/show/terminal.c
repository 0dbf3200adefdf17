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
/* The heading, the meter, the notice and the labels. */
#define TEXT_ROWS 4

typedef struct
{
  const Scene *scene;
  const GstStructure *spectrum;
  Screen screen;
  /* Of the message's `all_bands`, so many from `first_band` on are shown. */
  int channels, all_bands, first_band, bands;
  int bars, pitch;
  const float *edges, *centres;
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

static int
band_of (const View *view, int bar)
{
  return view->first_band + bar * view->bands / view->bars;
}

/* Where a band begins. A bin reaches halfway to its neighbour. */
static double
edge_of (const View *view, int band)
{
  return view->edges ? view->edges[band]
                     : MAX (band - 0.5, 0) * view->centres[1];
}

/* The greatest of its bands in any channel, so that one channel is not hidden
 * by silent ones. */
static double
level_of_bar (const View *view, const float *levels, int bar)
{
  double most = -INFINITY;

  for (int channel = 0; levels && channel < view->channels; channel++)
    for (int band = band_of (view, bar); band < band_of (view, bar + 1); band++)
      most = MAX (most, levels[channel * view->all_bands + band]);
  return MAX (most - view->scene->top, -RANGE_DB);
}

static double
level_of_curve (const View *view, const fftcore_response *curve, int bar)
{
  return MAX (
      fftcore_response_level (curve, edge_of (view, band_of (view, bar)),
          edge_of (view, band_of (view, bar + 1)))
          - view->scene->top,
      -RANGE_DB);
}

/* The bar that a frequency is in, or -1. */
static int
bar_of (const View *view, double hz)
{
  for (int bar = 0;
       hz > 0 && hz >= edge_of (view, view->first_band) && bar < view->bars;
       bar++)
    if (hz < edge_of (view, band_of (view, bar + 1)))
      return bar;
  return -1;
}

static int
steps_of (double level, int steps)
{
  return (int) CLAMP ((level + RANGE_DB) * steps / RANGE_DB, 0, steps);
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
cell_of (Screen screen, int above, const char *empty)
{
  static const char *const eighths[] = { " ", "▁", "▂", "▃", "▄", "▅", "▆", "▇",
    "█" };

  if (above <= 0)
    return empty;
  if (screen.has_unicode)
    return eighths[MIN (above, 8)];
  return above >= 4 ? "#" : " ";
}

/* In rows. 0 is out of sight. */
typedef struct
{
  int eighths, cap, maximum, mean, reference;
} Bar;

/* The mean and the reference stand beside their bar, which would hide them. */
static void
add_bar (GString *text, const View *view, const Bar *bar, int row,
    gboolean has_cursor)
{
  const char *empty = has_cursor ? "|" : " ";

  if (bar->maximum == row + 1 || (row > 0 && bar->cap == row))
    empty = bar->maximum == row + 1 ? "^" : "-";
  for (int k = 1; k < view->pitch; k++)
    g_string_append (
        text, cell_of (view->screen, bar->eighths - 8 * row, empty));
  g_string_append_c (text,
      bar->mean == row + 1            ? '='
          : bar->reference == row + 1 ? 'o'
                                      : ' ');
}

static int
row_of_curve (
    const View *view, const fftcore_response *curve, int bar, int rows)
{
  return (steps_of (level_of_curve (view, curve, bar), 8 * rows) + 7) / 8;
}

static void
add_bars (GString *text, const View *view, int rows)
{
  const float *levels = message_floats (view->spectrum, "magnitude"),
              *hold = view->scene->maximum.count
      ? NULL
      : message_floats (view->spectrum, "hold");
  const Scene *scene = view->scene;
  const int cursor = bar_of (view, scene->cursor);
  Bar bars[MOST_BARS];
  int next_label = 0;

  for (int bar = 0; bar < view->bars; bar++)
    bars[bar] = (Bar){ steps_of (level_of_bar (view, levels, bar), 8 * rows),
      steps_of (level_of_bar (view, hold, bar), rows),
      row_of_curve (view, &scene->maximum, bar, rows),
      row_of_curve (view, &scene->mean, bar, rows),
      row_of_curve (view, &scene->reference, bar, rows) };
  for (int row = rows - 1; row >= 0; row--) {
    const gsize start = g_string_append (text, "\n")->len;

    for (; MIN (steps_of (next_label, rows), rows - 1) >= row
         && next_label >= -RANGE_DB;
         next_label -= LABEL_STEP_DB)
      if (text->len == start)
        g_string_append_printf (
            text, "%*.0f", MARGIN - 1, next_label + scene->top);
    g_string_append_printf (
        text, "%*s", (int) (start + MARGIN - text->len), "");
    add_color (text, view->screen, row, rows);
    for (int bar = 0; bar < view->bars; bar++)
      add_bar (text, view, &bars[bar], row, bar == cursor);
    g_string_append (text, view->screen.colors ? "\033[m\033[K" : "\033[K");
  }
}

/* Unless it would touch a label that is there. */
static void
place_label (char *line, const View *view, double hz, const char *label)
{
  const int width = view->screen.columns - 1, length = (int) strlen (label),
            bar = bar_of (view, hz),
            left = MIN (MARGIN + bar * view->pitch + (view->pitch - 2) / 2
                    - (length - 1) / 2,
                width - length);

  if (bar >= 0 && left > 0
      && (int) strspn (line + left - 1, " ")
          >= MIN (length + 2, width - left + 1))
    for (int at = 0; at < length; at++)
      line[left + at] = label[at];
}

static void
place_frequency (char *line, const View *view, double hz)
{
  g_autofree char *label = hz < 1000 ? g_strdup_printf ("%g", hz)
                                     : g_strdup_printf ("%gk", hz / 1000);

  place_label (line, view, hz, label);
}

/* The roundest frequencies get the first pick of the room. */
static void
place_frequencies (char *line, const View *view)
{
  static const int digits[] = { 1, 5, 2 };
  const double low = edge_of (view, view->first_band),
               high = edge_of (view, view->first_band + view->bands);
  const double middle = edge_of (view, view->first_band + view->bands / 2),
               unit = pow (10, floor (log10 (high - low)) - 1);

  for (gsize k = 0;
       k < G_N_ELEMENTS (digits) && middle - low < (high - low) / 4; k++)
    for (int decade = 8; decade >= -3; decade--)
      place_frequency (line, view, digits[k] * pow (10, decade));
  /* An axis that is narrow or linear gets even steps. */
  for (int step = 10; step > 1 && middle - low >= (high - low) / 4; step /= 2)
    for (int k = 0; k <= 100 / step; k++)
      place_frequency (
          line, view, (ceil (low / (step * unit)) + k) * step * unit);
}

static void
place_notes (char *line, const View *view)
{
  static const int above_a[] = { -9, -2, -5, 0, -7, -4, 2 };

  for (gsize k = 0; k < G_N_ELEMENTS (above_a); k++) {
    for (int octave = -5; octave < 9; octave++) {
      const double hz = view->scene->tuning * exp2 (octave + above_a[k] / 12.0);

      place_label (
          line, view, hz, fftcore_note_of (hz, view->scene->tuning).name);
    }
  }
}

static void
add_labels (GString *text, const View *view)
{
  const int width = view->screen.columns - 1;
  g_autofree char *line =
      g_strdup_printf ("%-*s", width, view->scene->has_notes ? "" : " Hz");

  (view->scene->has_notes ? place_notes : place_frequencies) (line, view);
  g_string_append_printf (text, "\n%.*s\033[J", width, line);
}

static void
add_line (GString *text, const View *view, const char *line, const char *alert)
{
  const int width = view->screen.columns - 1,
            room = width - (alert ? (int) strlen (alert) + 2 : 0);

  g_string_append_printf (text, "\n%.*s", MAX (room, 0), line ? line : "");
  if (alert && room >= 0)
    g_string_append_printf (text, "  %s%s\033[m",
        view->screen.colors ? "\033[41;97m" : "\033[7m", alert);
  g_string_append (text, "\033[K");
}

static void
add_keys (GString *text, const View *view)
{
  g_auto (GStrv) lines = g_strsplit (view->scene->keys, "\n", -1);

  for (int k = 0; lines[k] && *lines[k] && k < view->screen.rows - TEXT_ROWS;
       k++) {
    const int tab = (int) strcspn (lines[k], "\t");
    g_autofree char *line =
        g_strdup_printf ("%12.*s   %s", tab, lines[k], lines[k] + tab + 1);

    add_line (text, view, line, NULL);
  }
  g_string_append (text, "\033[J");
}

/* A frozen spectrum may be wider than the range that is asked for. */
static void
choose_bands (View *view)
{
  int end = view->all_bands;

  while (view->first_band + 1 < end
      && edge_of (view, view->first_band + 1) <= view->scene->low)
    view->first_band++;
  while (view->scene->high > 0 && view->first_band + 1 < end
      && edge_of (view, end - 1) >= view->scene->high)
    end--;
  view->bands = end - view->first_band;
}

void
terminal_show (const Scene *scene)
{
  g_autoptr (GString) text = g_string_new (NULL);
  View view = { scene, scene->spectrum, screen_describe (),
    .edges = message_floats (scene->spectrum, "band-edges"),
    .centres = message_floats (scene->spectrum, "frequencies") };

  gst_structure_get (scene->spectrum, "channels", G_TYPE_INT, &view.channels,
      "bins", G_TYPE_INT, &view.all_bands, NULL);
  choose_bands (&view);
  view.bars = MIN (view.bands, (int) terminal_bands ());
  view.pitch = MAX ((view.screen.columns - MARGIN - 1) / view.bars, BAR_PITCH);
  add_heading (text, scene->spectrum, scene->tuning);
  if (screen_is_interactive ()) {
    screen_take ();
    g_string_truncate (text, view.screen.columns - 1);
    g_string_append (g_string_prepend (text, "\033[H"), "\033[K");
    if (view.screen.rows > TEXT_ROWS) {
      add_line (text, &view, scene->meter, scene->alert);
      add_line (text, &view, scene->notice, NULL);
    }
    if (scene->keys) {
      add_keys (text, &view);
    } else {
      add_bars (text, &view, MAX (view.screen.rows - TEXT_ROWS, 1));
      add_labels (text, &view);
    }
  } else {
    add_shades (text, &view);
  }
  fputs (text->str, stdout);
  fflush (stdout);
}
