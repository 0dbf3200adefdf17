/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picks and words the values along each kind of axis. */
#include "drawing/parts/ticks.h"

#include <math.h>

#define LOWEST_OCTAVE (-9)
#define HIGHEST_OCTAVE 14

/* The smallest of 1, 2 or 5 times a power of ten that is at least `least`. */
static double
round_step (double least)
{
  const double decade = pow (10, floor (log10 (least)));

  return decade
      * (least <= decade            ? 1
              : least <= 2 * decade ? 2
              : least <= 5 * decade ? 5
                                    : 10);
}

static void
word_number (GstFourierTick *tick, double value)
{
  char digits[24];

  g_snprintf (tick->label, sizeof tick->label, "%s%s", value < 0 ? "−" : "",
      g_ascii_formatd (digits, sizeof digits, "%.8g", fabs (value)));
}

static void
word_frequency (GstFourierTick *tick, double hz)
{
  word_number (tick, hz >= 1000 ? hz / 1000 : hz);
  g_strlcat (tick->label, hz >= 1000 ? "k" : "", sizeof tick->label);
}

static void
word_clock (GstFourierTick *tick, double seconds)
{
  const guint64 whole = (guint64) MIN (fabs (seconds) + 0.5, 1e15);
  const char *sign = seconds < 0 ? "−" : "";

  if (whole >= 3600)
    g_snprintf (tick->label, sizeof tick->label,
        "%s%" G_GUINT64_FORMAT ":%02d:%02d", sign, whole / 3600,
        (int) (whole / 60 % 60), (int) (whole % 60));
  else
    g_snprintf (tick->label, sizeof tick->label, "%s%d:%02d", sign,
        (int) (whole / 60), (int) (whole % 60));
}

static void
add_steps (GstFourierTicks *ticks, double low, double high, double step,
    void (*word) (GstFourierTick *, double))
{
  const double first = ceil (low / step - 1e-9);

  for (ticks->count = 0; ticks->count < SCOPE_MAX_TICKS; ticks->count++) {
    const double value = (first + ticks->count) * step;
    GstFourierTick *tick = &ticks->ticks[ticks->count];

    if (!(value <= high + step * 1e-9))
      break;
    tick->position = CLAMP ((value - low) / (high - low), 0, 1);
    word (tick, value);
  }
}

static gboolean
is_clear_of_labels (
    const GstFourierTicks *ticks, double position, double spacing)
{
  for (int k = 0; k < ticks->count; k++)
    if (ticks->ticks[k].label[0]
        && fabs (ticks->ticks[k].position - position) < spacing)
      return FALSE;
  return TRUE;
}

/* Whatever the scale: the roundest frequencies get the first pick of the room.
 */
static void
add_by_roundness (
    GstFourierTicks *ticks, const GstFourierAxis *axis, double spacing)
{
  static const int digits[] = { 1, 5, 2, 3, 4, 6, 7, 8, 9 };
  const int top_decade = (int) floor (log10 (MAX (axis->high, 1e-3)));

  ticks->count = 0;
  for (gsize k = 0; k < G_N_ELEMENTS (digits); k++) {
    for (int decade = top_decade;
         decade > top_decade - 6 && ticks->count < SCOPE_MAX_TICKS; decade--) {
      const double hz = digits[k] * pow (10, decade);
      GstFourierTick tick = { .position =
                                  gst_fourier_axis_position (axis, hz) };

      if (hz < axis->low || hz > axis->high)
        continue;
      if (k < 3 && is_clear_of_labels (ticks, tick.position, spacing))
        word_frequency (&tick, hz);
      ticks->ticks[ticks->count++] = tick;
    }
  }
}

void
gst_fourier_ticks_for_frequency (
    GstFourierTicks *ticks, const GstFourierAxis *axis, double spacing)
{
  if (axis->high > 8 * axis->low
      && gst_fourier_axis_position (axis, (axis->low + axis->high) / 2) > 0.6) {
    add_by_roundness (ticks, axis, spacing);
    return;
  }

  /* A curved axis has the least room for each Hz at its top. */
  const double least = axis->high
      - gst_fourier_axis_frequency (axis, 1 - CLAMP (spacing, 0.04, 1));
  add_steps (ticks, axis->low, axis->high, round_step (least), word_frequency);
  for (int k = 0; k < ticks->count; k++)
    ticks->ticks[k].position = gst_fourier_axis_position (
        axis, axis->low + ticks->ticks[k].position * (axis->high - axis->low));
}

/* As above: each C picks first, and the sharps last. */
void
gst_fourier_ticks_for_notes (GstFourierTicks *ticks, const GstFourierAxis *axis,
    double tuning, double spacing)
{
  static const struct
  {
    const char *name;
    int above_a;
  } notes[] = { { "C", -9 }, { "G", -2 }, { "E", -5 }, { "A", 0 }, { "D", -7 },
    { "F", -4 }, { "B", 2 }, { "C♯", -8 }, { "D♯", -6 }, { "F♯", -3 },
    { "G♯", -1 }, { "A♯", 1 } };

  ticks->count = 0;
  for (gsize k = 0; k < G_N_ELEMENTS (notes); k++) {
    for (int octave = HIGHEST_OCTAVE;
         octave >= LOWEST_OCTAVE && ticks->count < SCOPE_MAX_TICKS; octave--) {
      const double hz = tuning * exp2 (octave - 4 + notes[k].above_a / 12.0);
      GstFourierTick tick = { .position =
                                  gst_fourier_axis_position (axis, hz) };

      if (hz < axis->low || hz > axis->high)
        continue;
      if (is_clear_of_labels (ticks, tick.position, spacing))
        g_snprintf (
            tick.label, sizeof tick.label, "%s%d", notes[k].name, octave);
      if (tick.label[0] || k == 0)
        ticks->ticks[ticks->count++] = tick;
    }
  }
}

void
gst_fourier_ticks_for_level (
    GstFourierTicks *ticks, double low, double high, double spacing)
{
  add_steps (ticks, low, high, round_step (MAX (spacing, 0.07) * (high - low)),
      word_number);
}

static void
word_seconds (GstFourierTick *tick, double seconds)
{
  word_number (tick, seconds);
  g_strlcat (tick->label, " s", sizeof tick->label);
}

void
gst_fourier_ticks_for_time (
    GstFourierTicks *ticks, double from, double to, double spacing)
{
  static const double clock_steps[] = { 5, 10, 15, 30, 60, 120, 300, 600, 900,
    1800, 3600 };
  const double least = spacing * (to - from);
  gsize k = 0;

  if (least <= 2 || MAX (fabs (from), fabs (to)) < 60) {
    add_steps (ticks, from, to, round_step (least), word_seconds);
    return;
  }
  while (k < G_N_ELEMENTS (clock_steps) && clock_steps[k] < least)
    k++;
  add_steps (ticks, from, to,
      k < G_N_ELEMENTS (clock_steps) ? clock_steps[k]
                                     : 3600 * round_step (least / 3600),
      word_clock);
}
