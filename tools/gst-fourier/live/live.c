/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The level meter, and the keys that mean the same in the terminal and the
 * window. */
#include "live/live.h"

#include "common/properties.h"
#include "common/text.h"
#include "live/console.h"
#include "live/saving.h"
#include "live/tuner.h"
#include "live/window.h"

#include <math.h>

#define SEEK_SECONDS 5
/* The elements' first warnings have come by then. */
#define SETTLED_READINGS 3

struct Live
{
  LiveParts parts;
  /* One of the three. */
  Window *window;
  Tuner *tuner;
  Console *console;
  gboolean is_frozen;
  /* Since the last reset. */
  double sample_peak;
  gboolean has_clipped;
  guint readings;
};

Live *
live_new (const LiveParts *parts)
{
  Live *self = g_new0 (Live, 1);

  self->parts = *parts;
  self->sample_peak = -INFINITY;
  if (parts->scope)
    self->window = window_new (&self->parts);
  else if (parts->options->tuner)
    self->tuner = tuner_new (&self->parts);
  else
    self->console = console_new (&self->parts);
  return self;
}

void
live_stop (Live *self)
{
  if (self->window)
    window_stop (self->window);
  g_clear_pointer (&self->console, console_free);
  g_clear_pointer (&self->tuner, tuner_free);
}

void
live_free (Live *self)
{
  live_stop (self);
  g_clear_pointer (&self->window, window_free);
  g_free (self);
}

gboolean
live_is_frozen (const Live *self)
{
  return self->is_frozen;
}

gboolean
live_is_running (const Live *self)
{
  return self->readings >= SETTLED_READINGS;
}

void
live_redraw (Live *self)
{
  if (self->console)
    console_draw (self->console);
  if (self->tuner)
    tuner_draw (self->tuner);
}

void
live_say (Live *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (self->window)
    g_signal_emit_by_name (self->parts.scope, "show-notice", text);
  else if (self->console)
    console_say (self->console, "%s", text);
}

static double
loudest (const GstStructure *message, const char *field)
{
  const float *levels = message_floats (message, field);
  int channels = 0;
  double most = -INFINITY;

  gst_structure_get_int (message, "channels", &channels);
  for (int k = 0; k < channels; k++)
    most = MAX (most, levels[k]);
  return most;
}

static void
take_reading (Live *self, const GstStructure *message)
{
  g_autofree char *nick = nick_of (self->parts.meter, "meter-weighting");
  g_autofree char *letter =
      g_ascii_strup (g_str_equal (nick, "none") ? "z" : nick, -1);

  self->readings++;
  self->sample_peak =
      MAX (self->sample_peak, loudest (message, "sample-peaks"));
  self->has_clipped |= loudest (message, "clipped-counts") > 0;

  const char *alert = self->has_clipped ? "CLIP" : NULL;
  g_autofree char *text = g_strdup_printf (
      "Fast %6.1f   Leq %6.1f   max %6.1f dB(%s)   peak %6.1f dBFS",
      loudest (message, "fast-levels"), loudest (message, "equivalent-levels"),
      loudest (message, "fast-maxima"), letter, self->sample_peak);
  if (self->window)
    g_object_set (self->parts.scope, "status", text, "alert", alert, NULL);
  else
    console_set_meter (self->console, text, alert);
}

void
live_take_spectrum (Live *self, GstMessage *message)
{
  if (GST_MESSAGE_SRC (message) == (GstObject *) self->parts.meter)
    take_reading (self, gst_message_get_structure (message));
  else if (self->console && !self->is_frozen)
    console_take_spectrum (self->console, gst_message_get_structure (message));
  else if (self->tuner && !self->is_frozen)
    tuner_take_pitch (self->tuner, gst_message_get_structure (message));
}

static void
reset_meter (Live *self)
{
  g_signal_emit_by_name (self->parts.meter, "reset-meter");
  self->sample_peak = -INFINITY;
  self->has_clipped = FALSE;
}

static void
next_weighting (Live *self)
{
  g_autofree char *old = nick_of (self->parts.fft, "weighting");
  const char *next = g_str_equal (old, "none") ? "a"
      : g_str_equal (old, "a")                 ? "c"
                                               : "none";

  gst_util_set_object_arg (G_OBJECT (self->parts.fft), "weighting", next);
  gst_util_set_object_arg (
      G_OBJECT (self->parts.meter), "meter-weighting", next);
  /* Levels with two weightings make no mean and no maximum. */
  if (self->window)
    window_reset_soon (self->window);
  else
    console_reset_soon (self->console);
  if (next[1])
    live_say (self, "No weighting");
  else
    live_say (self, "%c weighting", g_ascii_toupper (*next));
}

static void
seek (Live *self, double step)
{
  Excerpt *excerpt = self->parts.excerpt;
  gint64 position;
  /* While a seek is under way, the sinks do not know their place. */
  const double now =
      gst_element_query_position (self->parts.bin, GST_FORMAT_TIME, &position)
      ? (double) position / GST_SECOND
      : excerpt->jump_target;

  if (excerpt_jump (excerpt, now + step))
    live_say (self, "At %d:%02d", (int) excerpt->jump_target / 60,
        (int) excerpt->jump_target % 60);
  else
    live_say (self, "This input cannot seek");
}

static void
save (Live *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) curve = NULL, picture = NULL;

  if (self->window) {
    g_signal_emit_by_name (self->parts.scope, "get-curve", &curve);
    picture = window_picture (self->window, &error);
  } else {
    curve = console_curve (self->console);
  }

  g_autofree char *stem =
      curve && !error ? saving_write (curve, picture, &error) : NULL;
  if (stem)
    live_say (self, "Saved %s.txt%s", stem, picture ? " and .png" : "");
  else
    live_say (
        self, "%s", error ? error->message : "There is nothing to save yet");
}

gboolean
live_take_request (Live *self, GstMessage *message)
{
  int key = 0;

  gst_structure_get_int (gst_message_get_structure (message), "key", &key);
  /* The tuner has no meter and no curve. */
  if (self->tuner && (key == 'r' || key == 'w' || key == 's'))
    return TRUE;
  if (self->console)
    console_press (self->console, key);
  switch (key) {
    case ' ':
      self->is_frozen = !self->is_frozen;
      live_say (self, self->is_frozen ? "Frozen; Space goes on" : "Running");
      break;
    case KEY_FROZEN_CHANGED:
      g_object_get (self->parts.scope, "frozen", &self->is_frozen, NULL);
      break;
    case KEY_RANGE_CHANGED:
      window_sharpen_soon (self->window);
      break;
    case KEY_LEFT:
    case KEY_RIGHT:
      seek (self, key == KEY_LEFT ? -SEEK_SECONDS : SEEK_SECONDS);
      break;
    case 'r':
      reset_meter (self);
      break;
    case 'w':
      next_weighting (self);
      break;
    case 's':
      save (self);
      break;
    default:
      break;
  }
  live_redraw (self);
  return key != 'q';
}
