/* Prints what the fft element's messages say: its properties do all the maths.
 */
#include "app.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define FLOOR_DB (-80)
#define LABEL_STEP_DB 20
#define MARGIN 5
#define BAR_PITCH 2
#define LABEL_PITCH 8

static gboolean cursor_hidden;

gboolean
terminal_is_interactive (void)
{
  return isatty (STDOUT_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
}

static const float *
floats_of (const GstStructure *spectrum, const char *field)
{
  return g_bytes_get_data (
      g_value_get_boxed (gst_structure_get_value (spectrum, field)), NULL);
}

static int
steps_of (float level, int steps)
{
  return CLAMP (
      (int) ((FLOOR_DB - level) * (float) steps / FLOOR_DB), 0, steps);
}

static void
add_heading (GString *text, const GstStructure *spectrum)
{
  GstClockTime time = 0;
  double frequency = 0, level = 0;

  gst_structure_get (spectrum, "stream-time", G_TYPE_UINT64, &time,
      "peak-frequency", G_TYPE_DOUBLE, &frequency, "peak-level", G_TYPE_DOUBLE,
      &level, NULL);
  g_string_append_printf (text, "%7.2f s  peak %7.1f Hz %6.1f dB",
      (double) time / GST_SECOND, frequency, level);
}

static void
add_plain_line (GString *text, const GstStructure *spectrum, int bands)
{
  static const char shades[] = " .:-=+*#%@";
  const float *levels = floats_of (spectrum, "magnitude");

  add_heading (text, spectrum);
  g_string_append (text, "  |");
  for (int band = 0; band < bands; band++)
    g_string_append_c (
        text, shades[steps_of (levels[band], sizeof shades - 2)]);
  g_string_append (text, "|\n");
}

static void
add_bars (GString *text, const GstStructure *spectrum, int bands, int rows)
{
  static const char *const eighths[] = { " ", "▁", "▂", "▃", "▄", "▅", "▆", "▇",
    "█" };
  const float *levels = floats_of (spectrum, "magnitude"),
              *hold = floats_of (spectrum, "hold");
  const gboolean unicode = g_get_charset (NULL);
  int next_label = 0;

  for (int row = rows - 1; row >= 0; row--) {
    if (MIN (steps_of ((float) next_label, rows), rows - 1) >= row) {
      g_string_append_printf (text, "%*d ", MARGIN - 1, next_label);
      next_label -= LABEL_STEP_DB;
    } else {
      g_string_append_printf (text, "%*s", MARGIN, "");
    }
    g_string_append_printf (text, "\033[%dm",
        8 * row >= 7 * rows       ? 31
            : 3 * row >= 2 * rows ? 33
                                  : 32);
    for (int band = 0; band < bands; band++) {
      const int above = steps_of (levels[band], 8 * rows) - 8 * row;
      const int filled = CLAMP (above, 0, 8);

      if (filled == 0 && row > 0 && steps_of (hold[band], rows) == row)
        g_string_append (text, "- ");
      else
        g_string_append_printf (text, "%s ",
            unicode           ? eighths[filled]
                : filled >= 4 ? "#"
                              : " ");
    }
    g_string_append (text, "\033[m\033[K\n");
  }
}

static void
add_labels (GString *text, const GstStructure *spectrum, int bands)
{
  const float *frequencies = floats_of (spectrum, "frequencies");

  g_string_append_printf (text, "%*s ", MARGIN - 1, "Hz");
  for (int band = 0; band + 2 < bands; band += LABEL_PITCH / BAR_PITCH) {
    const float hz = frequencies[band];
    g_autofree char *label = hz < 1000 ? g_strdup_printf ("%.0f", hz)
                                       : g_strdup_printf ("%.1fk", hz / 1000);

    g_string_append_printf (text, "%-*s",
        band + 2 + LABEL_PITCH / BAR_PITCH < bands ? LABEL_PITCH : 0, label);
  }
}

static void
add_screen (App *app, GString *text, const GstStructure *spectrum, int bands)
{
  struct winsize size;

  if (ioctl (STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
    size = (struct winsize){ .ws_row = 24, .ws_col = 80 };

  /* The element takes a new number of bands while it plays. */
  const int room = CLAMP ((size.ws_col - MARGIN - 1) / BAR_PITCH, 1, 512);
  g_object_set (app->fft, "bands", room, NULL);
  g_string_append (text, cursor_hidden ? "\033[H" : "\033[?25l\033[2J\033[H");
  cursor_hidden = TRUE;
  add_heading (text, spectrum);
  g_string_append (text, "\033[K\n");
  add_bars (text, spectrum, MIN (bands, room), MAX (size.ws_row - 4, 2));
  add_labels (text, spectrum, MIN (bands, room));
  g_string_append (text, "\033[J");
}

void
terminal_show (App *app, const GstStructure *spectrum)
{
  g_autoptr (GString) text = g_string_new (NULL);
  int bands = 0;

  gst_structure_get_int (spectrum, "bins", &bands);
  if (terminal_is_interactive ())
    add_screen (app, text, spectrum, bands);
  else
    add_plain_line (text, spectrum, bands);
  fputs (text->str, stdout);
  fflush (stdout);
}

void
terminal_restore (void)
{
  if (cursor_hidden)
    fputs ("\033[?25h\n", stdout);
  fflush (stdout);
}
