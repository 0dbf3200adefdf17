/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How every element holds its settings. They pass through three hands:
 *
 *   requested  What the properties say. Setting one writes a field of it.
 *   published  A copy of that, made when a g_object_set () call is over, so
 *              that the properties of one call apply together.
 *   last good  The latest copy that the streaming thread could work with.
 *
 * Settings that are wrong from the start are an error. Later on, a slider or a
 * new track must not stop the music, so they give a warning and the last good
 * ones hold. */
#pragma once

#include "base/errors.h"

#include <gst/gst.h>

/* Describes an element's struct of settings. */
typedef struct
{
  gsize size;
  /* Optional. Makes a bytewise copy own what it points to, and frees that. */
  void (*own) (gpointer values);
  void (*clear) (gpointer values);
  /* Ends the warning that no settings suit the stream, as in "Nothing is
   * drawn". */
  const char *idle_phrase;
} GstFourierSettingsKind;

typedef enum
{
  /* There is no stream yet, or its format has changed. */
  GST_FOURIER_SETTINGS_UNTRIED,
  GST_FOURIER_SETTINGS_APPLIED,
  /* The published settings were refused, and the last good ones are in use. */
  GST_FOURIER_SETTINGS_KEPT,
  /* Neither suit this stream. The element lets it flow, without results. */
  GST_FOURIER_SETTINGS_IDLE,
  /* They never worked, and an error has been posted. */
  GST_FOURIER_SETTINGS_FAILED
} GstFourierSettingsState;

typedef struct
{
  GstElement *element;
  const GstFourierSettingsKind *kind;

  /* Under the object lock. */
  gpointer requested, published;
  /* What was published before the start, until the streaming thread takes it.
   */
  gpointer initial;
  gboolean is_edited, has_stream;
  /* Atomic: the streaming thread should call apply (). */
  gint has_news;

  /* The streaming thread's. */
  gpointer last_good;
  gboolean has_worked;
  GstFourierSettingsState state, warned_of;
} GstFourierSettings;

/* Makes the element work with `values`, which stay valid while they are in use.
 * A refusal must leave the element as it was. `is_change` says that there are
 * earlier settings to fall back on. */
typedef gboolean (*GstFourierSettingsUse) (gpointer element,
    gconstpointer values, gboolean is_change, fftcore_error *error);

/* Zeroed settings, which belong to the element and go with it. */
GstFourierSettings *gst_fourier_settings_new (
    gpointer element, const GstFourierSettingsKind *kind);
GstFourierSettings *gst_fourier_settings_of (gpointer element);

/* Does nothing unless `is_edited`. */
void gst_fourier_settings_publish (GstFourierSettings *self);

/* For a change that is no property's. The first takes the object lock and
 * returns the requested settings, and the second publishes them. */
gpointer gst_fourier_settings_begin_edit (GstFourierSettings *self);
void gst_fourier_settings_end_edit (GstFourierSettings *self);

static inline gboolean
gst_fourier_settings_have_news (GstFourierSettings *self)
{
  return g_atomic_int_get (&self->has_news);
}

/* The rest is for the streaming thread. */

/* Tries the published settings, and then the last good ones. Posts the warning
 * or the error. */
GstFourierSettingsState gst_fourier_settings_apply (
    GstFourierSettings *self, GstFourierSettingsUse use);

static inline gboolean
gst_fourier_settings_are_in_use (const GstFourierSettings *self)
{
  return self->state == GST_FOURIER_SETTINGS_APPLIED
      || self->state == GST_FOURIER_SETTINGS_KEPT;
}

/* What was built from the settings no longer fits the stream. */
void gst_fourier_settings_invalidate (GstFourierSettings *self);
/* Has refused settings tried again, as after a flush. */
void gst_fourier_settings_retry (GstFourierSettings *self);
void gst_fourier_settings_stop (GstFourierSettings *self);
