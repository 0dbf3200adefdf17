/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Steadies the pitch, and draws it. */
#include "live/tuner.h"

#include "common/properties.h"
#include "live/keyboard.h"
#include "measure/needle.h"
#include "measure/notes.h"
#include "show/screen.h"

#include <math.h>
#include <stdio.h>

#define IN_TUNE_CENTS 2.5
#define PLAIN_INTERVAL (250 * GST_MSECOND)
#define PLAIN_REACH 10

struct Tuner
{
  const LiveParts *parts;
  Keyboard keyboard;
  fftcore_needle needle;
  double hz;
  GstClockTime time, next_line;
};

Tuner *
tuner_new (const LiveParts *parts)
{
  Tuner *self = g_new0 (Tuner, 1);

  self->parts = self->keyboard.parts = parts;
  return self;
}

void
tuner_free (Tuner *self)
{
  keyboard_clear (&self->keyboard);
  g_free (self);
}

/* `reach` columns to each side of the middle stand for 50 cents. */
static void
add_scale (
    GString *text, int reach, const fftcore_note *note, const char *needle)
{
  const long place = lround (note->cents * reach / 50);

  for (int column = -reach; column <= reach; column++)
    g_string_append (text,
        *note->name && column == place         ? needle
            : column == 0                      ? "|"
            : column % MAX (reach / 5, 1) == 0 ? "+"
                                               : "-");
}

static char *
describe (const Tuner *self, const fftcore_note *note)
{
  return self->hz > 0 ? g_strdup_printf (
             "%-4s %+5.1f cents %8.2f Hz", note->name, note->cents, self->hz)
                      : g_strdup_printf ("%-28s", "-");
}

static void
add_centred (GString *text, int width, const char *color, const char *line)
{
  g_string_append_printf (text, "%*s%s%.*s\033[m\033[K\n\033[K\n",
      MAX ((width - (int) strlen (line)) / 2, 0), "", color, width, line);
}

static void
draw_screen (Tuner *self, const fftcore_note *note, GString *text)
{
  const Screen screen = screen_describe ();
  const int reach = CLAMP ((screen.columns - 4) / 10 * 5, 1, 50),
            width = screen.columns - 1;
  const gboolean is_in_tune = fabs (note->cents) < IN_TUNE_CENTS;
  const char *color = !screen.colors || self->hz == 0 ? ""
      : is_in_tune                                    ? "\033[1;32m"
                                                      : "\033[1;33m";
  g_autofree char *reading = describe (self, note),
                  *needle = g_strconcat (
                      color, screen.has_unicode ? "█" : "#", "\033[m", NULL);

  screen_take ();
  keyboard_listen (&self->keyboard);
  g_string_append (text, "\033[H");
  for (int row = 0; row < (screen.rows - 9) / 2; row++)
    g_string_append (text, "\033[K\n");
  add_centred (text, width, color, self->hz > 0 ? reading : "Play a note");
  g_string_append_printf (text, "%*s", MAX (width / 2 - reach, 0), "");
  add_scale (text, reach, note, needle);
  g_string_append (text, "\033[K\n\033[K\n");
  add_centred (text, width, color,
      self->hz == 0         ? ""
          : is_in_tune      ? "in tune"
          : note->cents < 0 ? "flat: tune up"
                            : "sharp: tune down");
  add_centred (text, width, "", screen_has_keyboard () ? "q quits" : "");
  g_string_append (text, "\033[J");
}

void
tuner_draw (Tuner *self)
{
  const fftcore_note note =
      fftcore_note_of (self->hz, double_of (self->parts->fft, "tuning"));
  g_autoptr (GString) text = g_string_new (NULL);

  if (screen_is_interactive ()) {
    draw_screen (self, &note, text);
  } else if (self->time >= self->next_line) {
    g_autofree char *reading = describe (self, &note);

    self->next_line = (self->time / PLAIN_INTERVAL + 1) * PLAIN_INTERVAL;
    g_string_printf (
        text, "%7.2f s  %s  ", (double) self->time / GST_SECOND, reading);
    add_scale (text, PLAIN_REACH, &note, "#");
    g_string_append_c (text, '\n');
  }
  fputs (text->str, stdout);
  fflush (stdout);
}

void
tuner_take_pitch (Tuner *self, const GstStructure *message)
{
  double hz = 0, confidence = 0;

  gst_structure_get (message, "stream-time", G_TYPE_UINT64, &self->time,
      "frequency", G_TYPE_DOUBLE, &hz, "confidence", G_TYPE_DOUBLE, &confidence,
      NULL);
  self->hz = fftcore_needle_add (&self->needle, hz, confidence);
  tuner_draw (self);
}
