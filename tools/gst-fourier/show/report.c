/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table and the JSON of --report. */
#include "show/report.h"

#include "common/text.h"
#include "measure/notes.h"

#include <math.h>

#define JSON_VERSION 1

typedef struct
{
  double level, level_a, peak_frequency, peak_level;
  fftcore_note note;
  double level_a_max, sample_peak, clipped;
} Channel;

static int
count_of (const Report *report, const char *field)
{
  int count = 0;

  gst_structure_get_int (report->bands, field, &count);
  return count;
}

static double
level_at (const GstStructure *message, const char *field, int index)
{
  return message_floats (message, field)[index];
}

static Channel
channel_at (const Report *report, int index)
{
  const double hz = message_floats (report->bands, "peak-frequencies")[index];

  return (Channel){ level_at (report->level, "total-levels", index),
    level_at (report->bands, "equivalent-levels", index), hz,
    level_at (report->bands, "peak-levels", index),
    fftcore_note_of (hz, report->tuning),
    level_at (report->bands, "fast-maxima", index),
    level_at (report->bands, "sample-peaks", index),
    level_at (report->bands, "clipped-counts", index) };
}

static double
cut_off_of (const Report *report)
{
  double hz = 0;

  gst_structure_get_double (report->bands, "cut-off", &hz);
  return hz;
}

static char *
heading_of (const Report *report)
{
  GString *line = g_string_new (NULL);

  g_string_printf (line, "%s: %.2f s at %d Hz", report->name, report->seconds,
      count_of (report, "rate"));
  if (report->codec)
    g_string_append_printf (line, ", %s", report->codec);
  if (report->bit_rate)
    g_string_append_printf (
        line, ", %.0f kbit/s", (double) report->bit_rate / 1000);
  if (cut_off_of (report) > 0)
    g_string_append_printf (
        line, ", cut off at %.1f kHz", cut_off_of (report) / 1000);
  return g_string_free (line, FALSE);
}

static char *
table_row (const Report *report, int index)
{
  const Channel channel = channel_at (report, index);
  const int bands = count_of (report, "bins");
  g_autofree char *name = count_of (report, "channels") == 2
      ? g_strdup (index ? "R" : "L")
      : report->is_mix ? g_strdup ("mix")
                       : g_strdup_printf ("%d", index + 1);
  g_autofree char *note = *channel.note.name ? g_strdup_printf ("%s %+ld",
                              channel.note.name, lround (channel.note.cents))
                                             : g_strdup ("-");
  GString *row = g_string_new (NULL);

  g_string_printf (row,
      "%3s %7.1f %7.1f %9.1f %7.1f  %-8s %6.1f %6.1f %7.0f  |", name,
      channel.level, channel.level_a, channel.peak_frequency,
      channel.peak_level, note, channel.level_a_max, channel.sample_peak,
      channel.clipped);
  for (int band = 0; band < bands; band++)
    g_string_append_c (row,
        text_shade (level_at (report->bands, "magnitude", index * bands + band),
            report->offset - 80));
  return g_string_free (g_string_append_c (row, '|'), FALSE);
}

/* Nominal, so 19.95 Hz reads as 20. */
static char *
name_frequency (double hz)
{
  return g_strdup_printf (hz < 999.5 ? "%.*g Hz" : "%.*g kHz", hz < 99 ? 2 : 3,
      hz < 999.5 ? hz : hz / 1000);
}

char **
report_as_table (const Report *report)
{
  const int channels = count_of (report, "channels");
  const float *centres = message_floats (report->bands, "frequencies");
  g_autofree char *bottom = name_frequency (centres[0]),
                  *top =
                      name_frequency (centres[count_of (report, "bins") - 1]);
  char **lines = g_new0 (char *, channels + 3);
  g_autofree char *letter =
      g_ascii_strup (report->weighting ? report->weighting : "", -1);
  g_autofree char *unit = g_strdup_printf (*letter ? "dB(%s)" : "dB%s",
      g_str_has_suffix (letter, "468") ? "468" : letter);
  g_autofree char *peak_unit = g_strconcat (*letter ? "" : "Peak ", unit, NULL);

  lines[0] = heading_of (report);
  lines[1] = g_strdup_printf (
      "%3s %7s %7s %9s %7s  %-8s %6s %6s %7s   %s to %s", "", unit, "dB(A)",
      "Peak Hz", peak_unit, "Note", "LAFmax", "dBFS", "Clipped", bottom, top);
  for (int index = 0; index < channels; index++)
    lines[2 + index] = table_row (report, index);
  return lines;
}

static void
append_channel (GString *json, const Report *report, int index)
{
  const Channel channel = channel_at (report, index);
  const int bands = count_of (report, "bins");

  g_string_append_printf (json,
      "{\"level\":%.2f,\"level-a\":%.2f,\"peak-frequency\":%.7g,\"peak-level\":"
      "%.2f,\"peak-note\":",
      channel.level, channel.level_a, channel.peak_frequency,
      channel.peak_level);
  if (*channel.note.name)
    text_append_json (json, channel.note.name);
  else
    g_string_append (json, "null");
  g_string_append_printf (json,
      ",\"level-a-max\":%.2f,\"sample-peak\":%.2f,\"clipped\":%.0f,\"band-"
      "levels\":[",
      channel.level_a_max, channel.sample_peak, channel.clipped);
  for (int band = 0; band < bands; band++)
    g_string_append_printf (json, "%s%.2f", band ? "," : "",
        level_at (report->bands, "magnitude", index * bands + band));
  g_string_append (json, "]}");
}

static void
append_or_null (GString *json, const char *key, double value)
{
  g_string_append_printf (
      json, value > 0 ? ",\"%s\":%.0f" : ",\"%s\":null", key, value);
}

char **
report_as_json (const Report *report)
{
  const float *centres = message_floats (report->bands, "frequencies");
  GString *json = g_string_new (NULL);
  char **lines = g_new0 (char *, 2);

  g_string_printf (json, "{\"version\":%d,\"file\":", JSON_VERSION);
  text_append_json (json, report->name);
  if (report->weighting)
    text_append_json (
        g_string_append (json, ",\"weighting\":"), report->weighting);
  g_string_append (json, report->codec ? ",\"codec\":" : ",\"codec\":null");
  if (report->codec)
    text_append_json (json, report->codec);
  append_or_null (json, "bit-rate", (double) report->bit_rate);
  append_or_null (json, "cut-off", cut_off_of (report));
  g_string_append_printf (json,
      ",\"duration\":%.6f,\"rate\":%d,\"band-frequencies\":[", report->seconds,
      count_of (report, "rate"));
  for (int band = 0; band < count_of (report, "bins"); band++)
    g_string_append_printf (json, "%s%.6g", band ? "," : "", centres[band]);
  g_string_append (json, "],\"channels\":[");
  for (int index = 0; index < count_of (report, "channels"); index++)
    append_channel (g_string_append (json, index ? "," : ""), report, index);
  lines[0] = g_string_free (g_string_append (json, "]}"), FALSE);
  return lines;
}
