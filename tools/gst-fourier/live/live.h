/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The analyser that a person operates, in the terminal or in a window. */
#pragma once

#include "live/parts.h"

typedef struct Live Live;

/* Before the pipeline starts. */
Live *live_new (const LiveParts *parts);
/* Takes no more keys. Free it once the pipeline has stopped. */
void live_stop (Live *self);
void live_free (Live *self);

/* For a message of either fft. */
void live_take_spectrum (Live *self, GstMessage *message);
/* For a LIVE_REQUEST. Returns FALSE if it was to quit. */
gboolean live_take_request (Live *self, GstMessage *message);
void live_redraw (Live *self);

/* Shows a few words for a few seconds. */
void live_say (Live *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

gboolean live_is_frozen (const Live *self);
/* Whether the first settings have worked, so that a refusal is about a change.
 */
gboolean live_is_running (const Live *self);
