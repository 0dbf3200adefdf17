/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The meaning of each key, and the arithmetic of zooming and panning. */
#include "interaction/gestures.h"

#include "drawing/modes/modes.h"
#include "drawing/overlay/cursor.h"

#include <gst/video/navigation.h>
#include <math.h>

#define ZOOM_FACTOR 0.7
/* As parts of the rate, so that the axis always has room for its labels. */
#define NARROWEST 2e-5
#define LEVEL_STEP 10
#define LEVEL_LIMIT 600
/* GStreamer has changed its name for this bit. */
#define ALT_MASK (1 << 3)
#define WHEEL_UP 4
#define WHEEL_DOWN 5

const char gst_fourier_keys[] =
    "Pointer  ,  .\tThe cursor; the previous and the next peak\n"
    "Wheel  +  −  0\tZoom in and out; all of the range\n"
    "Drag\tPan\n"
    "Up  Down\tMove the level range\n"
    "Space\tFreeze\n"
    "v  l  n\tThe next view; log or linear; Hz or notes\n"
    "h  a  r\tMax hold; mean; reset them\n"
    "k\tKeep the curve as a reference\n"
    "?\tShow or hide these keys\n";

#define SAY(...) \
  g_snprintf (gesture->notice, sizeof gesture->notice, __VA_ARGS__)
#define SET(...) gst_structure_set (gesture->changes, __VA_ARGS__, NULL)

/* The range, as positions on the axis of all that could be shown. */
typedef struct
{
  fftcore_arena arena;
  GstFourierAxis whole;
  double from, to;
} Range;

static gboolean
range_init (Range *range, const GstFourierGesture *gesture)
{
  const GstFourierStyle *style = gesture->style;

  range->arena = (fftcore_arena){ 0 };
  if (!gst_fourier_axis_init (&range->whole, &range->arena,
          &gesture->view->info, &(GstFourierStyle){ .scale = style->scale }, 0)
      || range->arena.failed)
    return FALSE;
  range->from = style->min_frequency > 0
      ? gst_fourier_axis_position (&range->whole, style->min_frequency)
      : 0;
  range->to = style->max_frequency > 0
      ? gst_fourier_axis_position (&range->whole, style->max_frequency)
      : 1;
  range->from = CLAMP (range->from, 0, 1);
  range->to = CLAMP (range->to, 0, 1);
  if (range->from >= range->to) {
    range->from = 0;
    range->to = 1;
  }
  return TRUE;
}

/* Scales the range by `factor` about a position in the picture, and moves it by
 * `shift` of its width. */
static void
move_range (
    GstFourierGesture *gesture, double factor, double position, double shift)
{
  Range range;

  if (range_init (&range, gesture)) {
    const double old = range.to - range.from, span = MIN (old * factor, 1);
    const double from =
        CLAMP (range.from + CLAMP (position, 0, 1) * (old - span) + shift * old,
            0, 1 - span);
    const double low = gst_fourier_axis_frequency (&range.whole, from),
                 high = gst_fourier_axis_frequency (
                     &range.whole, MIN (from + span, 1));
    const gboolean is_all = span > 1 - 1e-9;

    if (high - low > NARROWEST * gesture->view->info.rate
        && (!range.whole.bands || span * range.whole.bands >= 2 || is_all)) {
      SET ("min-frequency", G_TYPE_DOUBLE, is_all ? 0 : low, "max-frequency",
          G_TYPE_DOUBLE, is_all ? 0 : high);
      SAY ("%.0f to %.0f Hz", low, high);
    } else {
      SAY ("That is as near as it goes");
    }
  }
  fftcore_arena_free (range.arena);
}

/* About the cursor, or the middle if that is out of sight. */
static void
zoom (GstFourierGesture *gesture, double factor)
{
  const double cursor = gesture->style->cursor;
  double position = 0.5;
  Range range;

  if (range_init (&range, gesture) && cursor > 0)
    position = (gst_fourier_axis_position (&range.whole, cursor) - range.from)
        / (range.to - range.from);
  fftcore_arena_free (range.arena);
  move_range (
      gesture, factor, position >= 0 && position <= 1 ? position : 0.5, 0);
}

static void
move_levels (GstFourierGesture *gesture, double step)
{
  const double low = gesture->style->min_level + step,
               high = gesture->style->max_level + step;

  if (MAX (fabs (low), fabs (high)) > LEVEL_LIMIT)
    return;
  SET ("min-level", G_TYPE_DOUBLE, low, "max-level", G_TYPE_DOUBLE, high);
  SAY ("%.0f to %.0f dB", low, high);
}

static void
step_to_tone (GstFourierGesture *gesture, int direction)
{
  const double hz = gst_fourier_cursor_next_tone (
      gesture->view, gesture->style->cursor, direction);

  if (hz > 0)
    SET ("cursor-frequency", G_TYPE_DOUBLE, hz);
  else
    SAY ("No further peak");
}

static void
next_view (GstFourierGesture *gesture)
{
  int mode = gesture->style->mode;

  do
    mode = gst_fourier_modes[mode + 1] ? mode + 1 : 0;
  while (gst_fourier_modes[mode]->is_still);
  SET ("mode", G_TYPE_INT, mode);
  SAY ("View: %s", gst_fourier_modes[mode]->nick);
}

static void
toggle (GstFourierGesture *gesture, const char *property, gboolean is_on,
    const char *on, const char *off)
{
  SET (property, G_TYPE_INT, !is_on);
  SAY ("%s", is_on ? off : on);
}

static void
toggle_scale (GstFourierGesture *gesture)
{
  if (gesture->view->info.edges)
    SAY ("Bands keep their own spacing");
  else
    toggle (gesture, "frequency-scale", gesture->style->scale == SCOPE_LINEAR,
        "Linear frequency axis", "Logarithmic frequency axis");
}

/* Sinks give X11's name for a key or its character, and some ignore Shift. */
static char
character_of (const char *key)
{
  static const struct
  {
    const char *name;
    char character;
  } names[] = { { "space", ' ' }, { "comma", ',' }, { "period", '.' },
    { "plus", '+' }, { "equal", '+' }, { "=", '+' }, { "KP_Add", '+' },
    { "minus", '-' }, { "KP_Subtract", '-' }, { "KP_0", '0' },
    { "question", '?' }, { "slash", '?' }, { "F1", '?' }, { "Up", '^' },
    { "Down", '_' } };

  for (gsize k = 0; k < G_N_ELEMENTS (names); k++)
    if (g_ascii_strcasecmp (key, names[k].name) == 0)
      return names[k].character;
  return strlen (key) == 1 && !strchr ("^_", *key) ? g_ascii_tolower (*key) : 0;
}

static gboolean
press_key (GstFourierGesture *gesture, char key)
{
  const GstFourierStyle *style = gesture->style;

  switch (key) {
    case ',':
    case '.':
      step_to_tone (gesture, key == ',' ? -1 : 1);
      break;
    case '+':
    case '-':
      zoom (gesture, key == '+' ? ZOOM_FACTOR : 1 / ZOOM_FACTOR);
      break;
    case '0':
      SET ("min-frequency", G_TYPE_DOUBLE, 0.0, "max-frequency", G_TYPE_DOUBLE,
          0.0);
      SAY ("All frequencies");
      break;
    case '^':
    case '_':
      move_levels (gesture, key == '^' ? LEVEL_STEP : -LEVEL_STEP);
      break;
    case ' ':
      toggle (
          gesture, "frozen", style->frozen, "Frozen; Space goes on", "Running");
      break;
    case 'v':
      next_view (gesture);
      break;
    case 'l':
      toggle_scale (gesture);
      break;
    case 'n':
      toggle (gesture, "frequency-labels", style->labels == SCOPE_NOTES,
          "Labelled with notes", "Labelled in Hz");
      break;
    case 'h':
      toggle (gesture, "max-hold", style->max_hold, "Max hold on; r resets it",
          "Max hold off");
      break;
    case 'a':
      toggle (gesture, "mean", style->mean, "Mean on; r resets it", "Mean off");
      break;
    case 'r':
      gesture->action = GST_FOURIER_RESET;
      SAY ("Reset");
      break;
    case 'k':
      gesture->action = GST_FOURIER_STORE_REFERENCE;
      SAY ("Kept the %s as a reference", style->mean ? "mean" : "curve");
      break;
    case '?':
      gesture->action = GST_FOURIER_TOGGLE_KEYS;
      break;
    default:
      return FALSE;
  }
  return TRUE;
}

static void
move_pointer (GstFourierGesture *gesture, double position)
{
  GstFourierPointer *pointer = gesture->pointer;

  if (pointer->is_dragging) {
    move_range (gesture, 1, 0, pointer->last_position - position);
  } else if (position >= 0 && position <= 1) {
    const double hz = gst_fourier_cursor_read (gesture->view,
        gst_fourier_axis_frequency (&gesture->view->axis, position))
                          .hz;

    SET ("cursor-frequency", G_TYPE_DOUBLE, hz);
  }
  pointer->last_position = position;
}

static gboolean
use_button (
    GstFourierGesture *gesture, int button, gboolean is_down, double position)
{
  if (button == 1) {
    gesture->pointer->is_dragging = FALSE;
    move_pointer (gesture, position);
    gesture->pointer->is_dragging = is_down;
  } else if (is_down && (button == WHEEL_UP || button == WHEEL_DOWN)) {
    move_range (gesture, button == WHEEL_UP ? ZOOM_FACTOR : 1 / ZOOM_FACTOR,
        position, 0);
  }
  return button == 1 || button == WHEEL_UP || button == WHEEL_DOWN;
}

/* With Control or Alt, a key is the application's. */
static gboolean
has_modifier (GstEvent *event)
{
  GstNavigationModifierType state;

  return gst_navigation_event_parse_modifier_state (event, &state)
      && state & (GST_NAVIGATION_MODIFIER_CONTROL_MASK | ALT_MASK);
}

gboolean
gst_fourier_gesture_read (GstFourierGesture *gesture, GstEvent *event)
{
  const GstNavigationEventType type = gst_navigation_event_get_type (event);
  const GstStructure *fields = gst_event_get_structure (event);
  const char *key = gst_structure_get_string (fields, "key");
  double x, y, turn;
  int button;

  if (type == GST_NAVIGATION_EVENT_KEY_PRESS)
    return key && !has_modifier (event)
        && press_key (gesture, character_of (key));
  if (!gst_structure_get (fields, "pointer_x", G_TYPE_DOUBLE, &x, "pointer_y",
          G_TYPE_DOUBLE, &y, NULL)
      || !isfinite (x + y))
    return FALSE;

  const double position =
      gst_fourier_layout_position (&gesture->view->layout, x, y);
  switch (type) {
    case GST_NAVIGATION_EVENT_MOUSE_MOVE:
      move_pointer (gesture, position);
      return TRUE;
    case GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS:
    case GST_NAVIGATION_EVENT_MOUSE_BUTTON_RELEASE:
      return gst_structure_get_int (fields, "button", &button)
          && use_button (gesture, button,
              type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS, position);
    case GST_NAVIGATION_EVENT_MOUSE_SCROLL:
      if (!gst_structure_get_double (fields, "delta_pointer_y", &turn)
          || !isfinite (turn) || turn == 0)
        return FALSE;
      move_range (gesture, pow (ZOOM_FACTOR, CLAMP (turn, -1, 1)), position, 0);
      return TRUE;
    default:
      return FALSE;
  }
}
