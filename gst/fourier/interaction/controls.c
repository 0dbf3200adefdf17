/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the view under its lock, and answers by changing the settings. */
#include "interaction/controls.h"

#include "common/log.h"
#include "drawing/overlay/cursor.h"
#include "files/curve/table.h"

#define NOTICE_TIME (3 * G_TIME_SPAN_SECOND)

void
gst_fourier_controls_refresh (GstFourierControls *self)
{
  GST_OBJECT_LOCK (self->element);
  const gboolean wanted = self->settings->has_stream
      && ((const GstFourierStyle *) self->settings->requested)->interactive;
  GST_OBJECT_UNLOCK (self->element);
  if (wanted)
    gst_fourier_redraw_request (&self->redraw);
}

static void
end_edit (GstFourierControls *self)
{
  gst_fourier_settings_end_edit (self->settings);
  gst_fourier_controls_refresh (self);
}

void
gst_fourier_controls_reset (GstFourierControls *self)
{
  GstFourierStyle *style = gst_fourier_settings_begin_edit (self->settings);

  style->resets++;
  end_edit (self);
}

void
gst_fourier_controls_show_notice (GstFourierControls *self, const char *text)
{
  GstFourierStyle *style = gst_fourier_settings_begin_edit (self->settings);

  g_free (style->notice);
  style->notice = g_strdup (text);
  style->notice_until = g_get_monotonic_time () + NOTICE_TIME;
  end_edit (self);
}

static GBytes *
copy_curves (GstFourierControls *self, guint *count)
{
  g_mutex_lock (&self->lock);
  GBytes *curves =
      self->view ? gst_fourier_view_curve (self->view, count) : NULL;
  g_mutex_unlock (&self->lock);
  return curves;
}

/* Takes the curves. */
static void
set_reference (
    GstFourierStyle *style, GBytes *curves, guint count, const GError *problem)
{
  g_bytes_unref (style->reference);
  g_free (style->reference_problem);
  style->reference = curves;
  style->reference_curves = count;
  style->reference_problem = problem ? g_strdup (problem->message) : NULL;
}

void
gst_fourier_controls_store_reference (GstFourierControls *self)
{
  guint count;
  GBytes *curves = copy_curves (self, &count);

  if (!curves)
    return;

  GstFourierStyle *style = gst_fourier_settings_begin_edit (self->settings);
  set_reference (style, curves, count, NULL);
  g_clear_pointer (&style->reference_file, g_free);
  end_edit (self);
  g_object_notify (G_OBJECT (self->element), "reference-file");
}

gboolean
gst_fourier_controls_load_reference (GstFourierControls *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  GBytes *curve = gst_fourier_has_text (path)
      ? gst_fourier_curve_load (GST_FOURIER_REFERENCE, path, &error)
      : NULL;

  GST_OBJECT_LOCK (self->element);
  const gboolean keeps_old = error
      && (self->settings->has_stream
          || GST_STATE (self->element) == GST_STATE_PLAYING);
  if (!keeps_old) {
    set_reference (self->settings->requested, curve, 1, error);
    self->settings->is_edited = TRUE;
  }
  GST_OBJECT_UNLOCK (self->element);
  if (keeps_old)
    GST_ELEMENT_WARNING (self->element, RESOURCE, READ, ("%s", error->message),
        ("The reference stays as it was."));
  return !keeps_old;
}

GBytes *
gst_fourier_controls_get_curve (GstFourierControls *self)
{
  guint count;
  GBytes *curves = copy_curves (self, &count);
  gsize bytes;

  if (!curves)
    return NULL;

  fftcore_response_point *points = g_bytes_unref_to_data (curves, &bytes);
  const gsize length = bytes / sizeof *points / count;
  for (gsize k = length; k < count * length; k++)
    points[k % length].decibels =
        MAX (points[k % length].decibels, points[k].decibels);
  return g_bytes_new_take (points, length * sizeof *points);
}

char *
gst_fourier_controls_read_cursor (GstFourierControls *self)
{
  double hz;

  g_object_get (self->element, "cursor-frequency", &hz, NULL);
  g_mutex_lock (&self->lock);
  char *text = self->view && hz > 0 ? gst_fourier_cursor_describe (
                   self->view, gst_fourier_cursor_read (self->view, hz))
                                    : NULL;
  g_mutex_unlock (&self->lock);
  return text;
}

static void
set_properties (GObject *element, const GstStructure *changes)
{
  g_object_freeze_notify (element);
  for (gint k = 0; k < gst_structure_n_fields (changes); k++) {
    const char *name = gst_structure_nth_field_name (changes, k);

    g_object_set_property (
        element, name, gst_structure_get_value (changes, name));
  }
  g_object_thaw_notify (element);
}

gboolean
gst_fourier_controls_navigate (GstFourierControls *self, GstEvent *event)
{
  g_autoptr (GstStructure) changes = gst_structure_new_empty ("changes");

  /* Only its numbers are read. */
  GST_OBJECT_LOCK (self->element);
  const GstFourierStyle style =
      *(const GstFourierStyle *) self->settings->requested;
  GST_OBJECT_UNLOCK (self->element);

  g_mutex_lock (&self->lock);
  GstFourierGesture gesture = { self->view, &style, &self->pointer,
    .changes = changes };
  const gboolean is_used = style.interactive && self->view
      && gst_fourier_gesture_read (&gesture, event);
  g_mutex_unlock (&self->lock);
  if (!is_used)
    return FALSE;

  GST_FOURIER_DEBUG (self->element,
      "a gesture asks for %" GST_PTR_FORMAT " (%s)", changes, gesture.notice);
  set_properties (G_OBJECT (self->element), changes);
  if (gesture.action == GST_FOURIER_RESET
      || gesture.action == GST_FOURIER_STORE_REFERENCE)
    g_signal_emit_by_name (self->element,
        gesture.action == GST_FOURIER_RESET ? "reset" : "store-reference");
  if (gesture.action == GST_FOURIER_TOGGLE_KEYS) {
    GstFourierStyle *requested =
        gst_fourier_settings_begin_edit (self->settings);

    requested->shows_keys = !requested->shows_keys;
    end_edit (self);
  }
  if (*gesture.notice)
    gst_fourier_controls_show_notice (self, gesture.notice);
  return TRUE;
}
