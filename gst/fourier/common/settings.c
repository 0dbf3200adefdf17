/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Publishes settings whole, and falls back on the last good ones. */
#include "common/settings.h"

#include "common/errors.h"
#include "common/log.h"

static GQuark
settings_quark (void)
{
  return g_quark_from_static_string ("gst-fourier-settings");
}

/* Copies are counted and never change, so threads can share them. */
static gpointer
copy_new (const GstFourierSettings *self)
{
  gpointer copy = g_atomic_rc_box_dup (self->kind->size, self->requested);

  if (self->kind->own)
    self->kind->own (copy);
  return copy;
}

/* Takes `copy`. */
static void
replace (const GstFourierSettings *self, gpointer *place, gpointer copy)
{
  if (*place)
    g_atomic_rc_box_release_full (*place, self->kind->clear);
  *place = copy;
}

static void
settings_free (gpointer data)
{
  GstFourierSettings *self = data;

  replace (self, &self->requested, NULL);
  replace (self, &self->published, NULL);
  replace (self, &self->initial, NULL);
  replace (self, &self->last_good, NULL);
  g_free (self);
}

GstFourierSettings *
gst_fourier_settings_new (gpointer element, const GstFourierSettingsKind *kind)
{
  GstFourierSettings *self = g_new (GstFourierSettings, 1);

  *self = (GstFourierSettings){ element, kind,
    .requested = g_atomic_rc_box_alloc0 (kind->size), .is_edited = TRUE };
  g_object_set_qdata_full (element, settings_quark (), self, settings_free);
  return self;
}

GstFourierSettings *
gst_fourier_settings_of (gpointer element)
{
  return g_object_get_qdata (element, settings_quark ());
}

void
gst_fourier_settings_publish (GstFourierSettings *self)
{
  GST_OBJECT_LOCK (self->element);
  if (self->is_edited) {
    self->is_edited = FALSE;
    replace (self, &self->published, copy_new (self));
    if (!self->has_stream && GST_STATE (self->element) != GST_STATE_PLAYING)
      replace (self, &self->initial, g_atomic_rc_box_acquire (self->published));
    g_atomic_int_set (&self->has_news, TRUE);
  }
  GST_OBJECT_UNLOCK (self->element);
}

gpointer
gst_fourier_settings_begin_edit (GstFourierSettings *self)
{
  GST_OBJECT_LOCK (self->element);
  return self->requested;
}

void
gst_fourier_settings_end_edit (GstFourierSettings *self)
{
  self->is_edited = TRUE;
  GST_OBJECT_UNLOCK (self->element);
  gst_fourier_settings_publish (self);
}

/* Returns a reference. */
static gpointer
take_published (GstFourierSettings *self)
{
  GST_OBJECT_LOCK (self->element);
  gpointer published = g_atomic_rc_box_acquire (self->published);
  gpointer initial = g_steal_pointer (&self->initial);
  self->has_stream = TRUE;
  g_atomic_int_set (&self->has_news, FALSE);
  GST_OBJECT_UNLOCK (self->element);

  if (initial) {
    replace (self, &self->last_good, initial);
    self->has_worked = FALSE;
  }
  return published;
}

/* A slider that is dragged through wrong values gives one warning. */
static void
warn_once (GstFourierSettings *self, const fftcore_error *refusal)
{
  const gboolean is_idle = self->state == GST_FOURIER_SETTINGS_IDLE;

  if (self->state == self->warned_of)
    return;
  self->warned_of = self->state;
  GST_ELEMENT_WARNING_WITH_DETAILS (self->element, LIBRARY, SETTINGS,
      ("%s %s for now.", refusal->text,
          is_idle ? self->kind->idle_phrase : "The last good settings hold"),
      ("This is not reported again until the settings have worked."),
      ("refusal", G_TYPE_STRING, refusal->text, NULL));
}

GstFourierSettingsState
gst_fourier_settings_apply (GstFourierSettings *self, GstFourierSettingsUse use)
{
  const gboolean is_working = gst_fourier_settings_are_in_use (self);
  gpointer wanted = take_published (self);
  const gboolean is_change = wanted != self->last_good;
  fftcore_error refusal, ignored;

  if (use (self->element, wanted, is_change, &refusal)) {
    GST_FOURIER_DEBUG (self->element, "the requested settings are in use");
    replace (self, &self->last_good, wanted);
    self->has_worked = TRUE;
    return self->state = self->warned_of = GST_FOURIER_SETTINGS_APPLIED;
  }
  GST_FOURIER_DEBUG (self->element, "settings refused: %s", refusal.text);
  replace (self, &wanted, NULL);
  if (is_working
      || (is_change && use (self->element, self->last_good, FALSE, &ignored))) {
    self->has_worked = TRUE;
    self->state = GST_FOURIER_SETTINGS_KEPT;
  } else if (self->has_worked) {
    self->state = GST_FOURIER_SETTINGS_IDLE;
  } else {
    gst_fourier_post_error (self->element, &refusal);
    return self->state = GST_FOURIER_SETTINGS_FAILED;
  }
  warn_once (self, &refusal);
  return self->state;
}

void
gst_fourier_settings_invalidate (GstFourierSettings *self)
{
  self->state = GST_FOURIER_SETTINGS_UNTRIED;
  g_atomic_int_set (&self->has_news, TRUE);
}

void
gst_fourier_settings_retry (GstFourierSettings *self)
{
  if (self->state != GST_FOURIER_SETTINGS_APPLIED)
    g_atomic_int_set (&self->has_news, TRUE);
}

/* The last good settings outlast a stop, since players stop between tracks. */
void
gst_fourier_settings_stop (GstFourierSettings *self)
{
  gst_fourier_settings_invalidate (self);
  self->warned_of = GST_FOURIER_SETTINGS_UNTRIED;
  GST_OBJECT_LOCK (self->element);
  self->has_stream = FALSE;
  GST_OBJECT_UNLOCK (self->element);
}
