/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the command adds to an interactive fftscope. */
#pragma once

#include "live/parts.h"

/* The window's length while all frequencies are shown. */
#define LIVE_WINDOW_SECONDS 0.17

typedef struct Window Window;

Window *window_new (const LiveParts *parts);
void window_stop (Window *self);
void window_free (Window *self);

/* Fits the analysis to the range that is shown, once that is at rest. */
void window_sharpen_soon (Window *self);
/* Resets the mean and the maximum, once new settings have reached the picture.
 */
void window_reset_soon (Window *self);

/* The latest picture as a PNG, or NULL. */
GBytes *window_picture (Window *self, GError **error);
