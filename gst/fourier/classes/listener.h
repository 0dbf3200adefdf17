/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base of the elements that pass audio through untouched, and post what
 * they hear in it: fftbeat and fftpitch. */
#pragma once

#include "classes/audiobase.h"
#include "frames/framing.h"

/* The start of a subclass's settings. */
typedef struct
{
  bool post_messages, sync_messages;
} GstFourierListenerSettings;

typedef struct
{
  GstFourierAudioBase parent;
  /* Samples of the run so far, and before the analysis last started. */
  guint64 heard, origin;
  gboolean warned_of_rate;
} GstFourierListener;

typedef struct
{
  GstFourierAudioBaseClass parent;
} GstFourierListenerClass;

GType gst_fourier_listener_get_type (void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstFourierListener, gst_object_unref)

/* For `configure`. Returns whether the audio's rate can be analysed, and warns
 * if not: that is no reason to stop the music. */
gboolean gst_fourier_listener_find_format (
    GstFourierListener *self, fftcore_format *format);
/* Once `configure` cannot fail any more. `starts_anew` says that a new analysis
 * counts its positions from here. */
void gst_fourier_listener_adopt (GstFourierListener *self,
    const GstFourierListenerSettings *settings, gboolean starts_anew);

/* What `feed` returns, after it has taken so many samples. */
gboolean gst_fourier_listener_advance (
    GstFourierListener *self, GstFourierSpan *span, gsize taken);
/* For `reset`. */
void gst_fourier_listener_rewind (GstFourierListener *self);

/* Takes a structure from gst_fourier_message_new (), about a position of the
 * analysis. */
GstFlowReturn gst_fourier_listener_post (
    GstFourierListener *self, GstStructure *structure, guint64 position);
