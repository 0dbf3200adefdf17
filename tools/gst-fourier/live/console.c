/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Zooms by changing fft's bands, and holds the maximum and the mean of them. */
#include "live/console.h"

#include "common/properties.h"
#include "common/text.h"
#include "live/keyboard.h"
#include "measure/average.h"
#include "measure/notes.h"
#include "show/screen.h"
#include "show/terminal.h"

#include <math.h>

#define NOTICE_TIME (3 * G_TIME_SPAN_SECOND)
/* A file's messages are made this long before they are shown, at most. */
#define SETTLING_TIME (400 * G_TIME_SPAN_MILLISECOND)
#define ZOOM_FACTOR 0.7
#define LEVEL_STEP 10
#define MOST_SHIFT 200
#define TONES 8
/* The cursor snaps to a tone within this ratio, and a zoom stops at it. */
#define NEAR 1.02

static const char keys[] =
    ", .\tThe cursor to the previous and the next peak\n"
    "+ - 0\tZoom in and out about the cursor; all of the range\n"
    "Up Down\tMove the level range\n"
    "Space\tFreeze, and pause a file\n"
    "Left Right\tSeek a file by 5 s\n"
    "l n\tLog or linear; Hz or notes\n"
    "h a r\tMax hold (^); mean (=); reset them and the meter\n"
    "k\tKeep the curve as a reference (o)\n"
    "w\tThe next weighting: none, A, C\n"
    "s\tSave the curve\n"
    "? q\tShow or hide these keys; quit\n";

struct Console
{
  const LiveParts *parts;
  Keyboard keyboard;
  GstStructure *spectrum;
  /* As the presets had them, once there has been a zoom. */
  double lowest, highest, cycles;
  double low, high, cursor, shift;
  gboolean has_notes, shows_maximum, shows_mean, shows_keys;
  char *meter, *notice;
  const char *alert;
  gint64 notice_until, resets_until;

  /* Of the loudest channel in each band. `levels` is room for a frame. */
  fftcore_arena arena;
  fftcore_average average;
  GBytes *frequencies, *reference;
  float *levels;
};

Console *
console_new (const LiveParts *parts)
{
  Console *self = g_new0 (Console, 1);

  self->parts = self->keyboard.parts = parts;
  return self;
}

void
console_free (Console *self)
{
  keyboard_clear (&self->keyboard);
  gst_clear_structure (&self->spectrum);
  fftcore_arena_free (self->arena);
  g_bytes_unref (self->frequencies);
  g_bytes_unref (self->reference);
  g_free (self->meter);
  g_free (self->notice);
  g_free (self);
}

void
console_say (Console *self, const char *format, ...)
{
  va_list arguments;

  g_free (self->notice);
  va_start (arguments, format);
  self->notice = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  self->notice_until = g_get_monotonic_time () + NOTICE_TIME;
}

void
console_set_meter (Console *self, const char *text, const char *alert)
{
  g_free (self->meter);
  self->meter = g_strdup (text);
  self->alert = alert;
}

void
console_reset_soon (Console *self)
{
  self->resets_until = g_get_monotonic_time () + SETTLING_TIME;
}

/* Of `powers`, or of the latest levels if that is NULL. */
static GBytes *
curve_new (const Console *self, const double *powers)
{
  const float *hz = g_bytes_get_data (self->frequencies, NULL);
  GArray *points = g_array_new (FALSE, FALSE, sizeof (fftcore_response_point));

  for (gsize k = hz[0] == 0; k < self->average.count; k++)
    g_array_append_vals (points,
        &(fftcore_response_point){ hz[k],
            powers ? fmax (
                fftcore_level_to_decibels (FFTCORE_OUTPUT_POWER, powers[k]),
                -1000)
                   : self->levels[k] },
        1);

  const gsize bytes = points->len * sizeof (fftcore_response_point);
  return g_bytes_new_take (g_array_free (points, FALSE), bytes);
}

static fftcore_response
as_response (GBytes *curve)
{
  return curve ? (fftcore_response){ .points = g_bytes_get_data (curve, NULL),
    .count = g_bytes_get_size (curve) / sizeof (fftcore_response_point) }
               : (fftcore_response){ 0 };
}

GBytes *
console_curve (const Console *self)
{
  return self->levels
      ? curve_new (self, self->shows_mean ? self->average.means : NULL)
      : NULL;
}

/* New bands start from the held curves of the old ones. */
static void
take_bands (Console *self, GBytes *frequencies)
{
  g_autoptr (GBytes)
      maxima = self->levels ? curve_new (self, self->average.maxima) : NULL,
      means = self->levels ? curve_new (self, self->average.means) : NULL;
  const fftcore_response old_maxima = as_response (maxima),
                         old_means = as_response (means);
  const gsize count = g_bytes_get_size (frequencies) / sizeof (float);
  const float *hz = g_bytes_get_data (frequencies, NULL);
  const double weight = self->average.weight;

  fftcore_arena_free (self->arena);
  self->arena = (fftcore_arena){ 0 };
  g_bytes_unref (self->frequencies);
  self->frequencies = g_bytes_ref (frequencies);
  fftcore_average_init (&self->average, &self->arena, count);
  self->levels = fftcore_arena_array (&self->arena, count, sizeof (float));
  for (gsize k = 0; self->levels && k < count; k++) {
    const double from = (hz[k] + hz[k - (k > 0)]) / 2,
                 to = (hz[k] + hz[k + (k + 1 < count)]) / 2;

    self->average.maxima[k] =
        pow (10, fftcore_response_level (&old_maxima, from, to) / 10);
    self->average.means[k] =
        pow (10, fftcore_response_level (&old_means, hz[k], hz[k]) / 10);
  }
  self->average.weight = weight;
}

static void
hold (Console *self)
{
  GBytes *frequencies = g_value_get_boxed (
      gst_structure_get_value (self->spectrum, "frequencies"));
  const float *levels = message_floats (self->spectrum, "magnitude");
  GstClockTime duration = 0;
  int channels = 0;

  gst_structure_get (self->spectrum, "channels", G_TYPE_INT, &channels,
      "duration", G_TYPE_UINT64, &duration, NULL);
  if (!self->frequencies || !g_bytes_equal (frequencies, self->frequencies))
    take_bands (self, frequencies);
  if (!self->levels)
    return;
  for (gsize k = 0; k < channels * self->average.count; k++) {
    float *level = &self->levels[k % self->average.count];

    *level = k < self->average.count ? levels[k] : MAX (*level, levels[k]);
  }
  if (g_get_monotonic_time () < self->resets_until)
    fftcore_average_reset (&self->average);
  fftcore_average_add (&self->average, self->levels, FFTCORE_SINGLE,
      FFTCORE_OUTPUT_DB, (double) duration);
}

void
console_take_spectrum (Console *self, const GstStructure *spectrum)
{
  gst_clear_structure (&self->spectrum);
  self->spectrum = gst_structure_copy (spectrum);
  if (screen_is_interactive ())
    hold (self);
  console_draw (self);
}

typedef struct
{
  double hz, level;
} Tone;

/* fft's list of tones. That costs a fifth of the time, so it is made only once
 * the cursor is used, and the tops of the bars stand in until it comes. */
static GArray *
list_tones (const Console *self)
{
  const GValue *list =
      gst_structure_get_value (self->spectrum, "peak-frequencies");
  const gsize count = list
      ? g_bytes_get_size (g_value_get_boxed (list)) / sizeof (float)
      : self->levels ? self->average.count
                     : 0;
  const float *hz = message_floats (
                  self->spectrum, list ? "peak-frequencies" : "frequencies"),
              *levels = list ? message_floats (self->spectrum, "peak-levels")
                             : self->levels;
  GArray *tones = g_array_new (FALSE, FALSE, sizeof (Tone));

  for (gsize k = 0; k < count; k++)
    if (list
        || (levels[k] >= levels[k - (k > 0)]
            && levels[k] >= levels[k + (k + 1 < count)]))
      g_array_append_vals (tones, &(Tone){ hz[k], levels[k] }, 1);
  return tones;
}

/* Of the tones in sight from `from` to `to` Hz: the strongest, or with a
 * `direction`, the first that way. It has 0 Hz if there is none. */
static Tone
find_tone (const Console *self, double from, double to, int direction)
{
  g_autoptr (GArray) tones = list_tones (self);
  const double floor =
      double_of (self->parts->fft, "offset") + self->shift - 80;
  Tone best = { 0, -INFINITY };

  for (guint k = 0; k < tones->len; k++) {
    const Tone tone = g_array_index (tones, Tone, k);
    /* Two channels list the same tone at nearly the same frequency. */
    const gboolean is_other = direction && best.hz > 0
        && fabs (log (tone.hz / best.hz)) > log (NEAR) / 2;

    if (tone.hz > MAX (from, self->low) && tone.hz < to
        && (self->high == 0 || tone.hz < self->high) && tone.level > floor
        && (is_other ? (tone.hz - best.hz) * direction < 0
                     : tone.level > best.level))
      best = tone;
  }
  return best;
}

static char *
describe_cursor (const Console *self, double tuning)
{
  const double reach =
      gst_structure_has_field (self->spectrum, "peak-frequencies") ? NEAR
                                                                   : 1.15;
  const Tone tone =
      find_tone (self, self->cursor / reach, self->cursor * reach, 0);
  const fftcore_note note = fftcore_note_of (tone.hz, tuning);

  return tone.hz > 0
      ? g_strdup_printf ("Cursor %.2f Hz %.1f dB  %s %+ld cents", tone.hz,
          tone.level, note.name, lround (note.cents))
      : g_strdup_printf ("Cursor %.2f Hz: no tone", self->cursor);
}

void
console_draw (Console *self)
{
  GstElement *fft = self->parts->fft;

  if (!self->spectrum)
    return;

  const double tuning = double_of (fft, "tuning");
  g_autoptr (GBytes) maxima = self->shows_maximum && self->levels
      ? curve_new (self, self->average.maxima)
      : NULL,
                     means = self->shows_mean && self->levels
      ? curve_new (self, self->average.means)
      : NULL;
  g_autofree char *readout =
      self->cursor > 0 ? describe_cursor (self, tuning) : NULL;
  const char *hint = screen_has_keyboard ()
      ? "Space freezes, + zooms, q quits, ? shows all keys"
      : NULL;

  terminal_show (&(Scene){ self->spectrum, tuning,
      double_of (fft, "offset") + self->shift, self->low, self->high,
      self->cursor, self->has_notes, as_response (maxima), as_response (means),
      as_response (self->reference), self->meter, self->alert,
      g_get_monotonic_time () < self->notice_until ? self->notice
          : readout                                ? readout
                                                   : hint,
      self->shows_keys ? keys : NULL });
  keyboard_listen (&self->keyboard);
  /* The element takes a new number of bands while it plays. */
  if (uint_of (fft, "bands") && uint_of (fft, "bands") != terminal_bands ()
      && !options_setting (self->parts->options, "bands"))
    g_object_set (fft, "bands", terminal_bands (), NULL);
}

static gboolean
is_set_to (const Console *self, const char *property, const char *nick)
{
  g_autofree char *value = nick_of (self->parts->fft, property);

  return g_str_equal (value, nick);
}

/* A `factor` of 0 goes back to all of the range. */
static void
zoom (Console *self, double factor)
{
  GstElement *fft = self->parts->fft;

  if (self->highest == 0) {
    self->low = self->lowest = double_of (fft, "min-frequency");
    self->high = self->highest = MIN (double_of (fft, "max-frequency"),
        self->parts->excerpt->info.rate / 2.0);
    self->cycles = double_of (fft, "cycles");
  }

  const gboolean is_linear =
      is_set_to (self, "scale", "linear") || self->lowest == 0;
#define PLACE(hz) (is_linear ? (hz) : log (hz))
#define HERTZ(place) (is_linear ? (place) : exp (place))
  const double whole = PLACE (self->highest) - PLACE (self->lowest),
               old = PLACE (self->high) - PLACE (self->low),
               span = factor > 0 ? MIN (old * factor, whole) : whole;
  const double about = self->cursor > self->low && self->cursor < self->high
      ? (PLACE (self->cursor) - PLACE (self->low)) / old
      : 0.5;
  const double from = CLAMP (PLACE (self->low) + about * (old - span),
      PLACE (self->lowest), PLACE (self->highest) - span);
  const gboolean is_all = span > 0.999 * whole;

  if (is_all || HERTZ (from + span) > HERTZ (from) * NEAR * NEAR) {
    self->low = is_all ? self->lowest : HERTZ (from);
    self->high = is_all ? self->highest : HERTZ (from + span);
  }
  /* Named bands stay as they are, and fewer of them are shown. With cycles=0,
   * windows are as long as it takes to tell the narrower bands apart. */
  if (uint_of (fft, "bands") && !uint_of (fft, "bands-per-octave")
      && !is_set_to (self, "scale", "note"))
    g_object_set (fft, "min-frequency", self->low, "max-frequency", self->high,
        "cycles", is_all ? self->cycles : 0, NULL);
  console_say (self, "%.0f to %.0f Hz", self->low, self->high);
}

static void
step_to_tone (Console *self, int direction)
{
  const Tone tone = self->cursor == 0 ? find_tone (self, 0, INFINITY, 0)
      : direction > 0 ? find_tone (self, self->cursor * NEAR, INFINITY, 1)
                      : find_tone (self, 0, self->cursor / NEAR, -1);

  double strongest = 0;

  g_object_set (self->parts->fft, "peaks", TONES, NULL);
  gst_structure_get_double (self->spectrum, "peak-frequency", &strongest);
  self->notice_until = 0;
  if (tone.hz > 0)
    self->cursor =
        self->cursor == 0 && strongest > self->low ? strongest : tone.hz;
  else
    console_say (self, "No further peak");
}

static void
toggle (Console *self, gboolean *flag, const char *on, const char *off)
{
  *flag = !*flag;
  console_say (self, "%s", *flag ? on : off);
}

static void
toggle_scale (Console *self)
{
  GstElement *fft = self->parts->fft;
  const gboolean is_log = is_set_to (self, "scale", "log");

  if (!uint_of (fft, "bands") || uint_of (fft, "bands-per-octave")
      || !(is_log || is_set_to (self, "scale", "linear"))) {
    console_say (self, "These bands keep their own spacing");
    return;
  }
  gst_util_set_object_arg (G_OBJECT (fft), "scale", is_log ? "linear" : "log");
  console_say (self, "%s frequency axis", is_log ? "Linear" : "Logarithmic");
}

void
console_press (Console *self, int key)
{
  switch (self->spectrum ? key : 0) {
    case ',':
    case '.':
      step_to_tone (self, key == ',' ? -1 : 1);
      break;
    case '+':
    case '-':
    case '0':
      zoom (self, key == '+' ? ZOOM_FACTOR : key == '-' ? 1 / ZOOM_FACTOR : 0);
      break;
    case KEY_UP:
    case KEY_DOWN:
      self->shift =
          CLAMP (self->shift + (key == KEY_UP ? LEVEL_STEP : -LEVEL_STEP),
              -MOST_SHIFT, MOST_SHIFT);
      console_say (self, "Levels up to %.0f dB",
          double_of (self->parts->fft, "offset") + self->shift);
      break;
    case 'l':
      toggle_scale (self);
      break;
    case 'n':
      toggle (self, &self->has_notes, "Labelled with notes", "Labelled in Hz");
      break;
    case 'h':
      toggle (self, &self->shows_maximum, "Max hold on (^); r resets it",
          "Max hold off");
      break;
    case 'a':
      toggle (self, &self->shows_mean, "Mean on (=); r resets it", "Mean off");
      break;
    case 'r':
      if (self->levels)
        fftcore_average_reset (&self->average);
      self->alert = NULL;
      console_say (self, "Reset");
      break;
    case 'k':
      g_bytes_unref (self->reference);
      self->reference = console_curve (self);
      console_say (self, "Kept the %s as a reference (o)",
          self->shows_mean ? "mean" : "curve");
      break;
    case 'v':
      console_say (self, "The other views need --window");
      break;
    case '?':
      self->shows_keys = !self->shows_keys;
      break;
    default:
      break;
  }
}
