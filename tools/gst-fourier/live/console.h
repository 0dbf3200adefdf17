/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The state of the bars in the terminal, and the keys that change it. */
#pragma once

#include "live/parts.h"

typedef struct Console Console;

Console *console_new (const LiveParts *parts);
void console_free (Console *self);

/* This draws too. The others leave that to the next console_draw (). */
void console_take_spectrum (Console *self, const GstStructure *spectrum);
void console_draw (Console *self);

void console_press (Console *self, int key);
void console_say (Console *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* `alert` is static, or NULL. */
void console_set_meter (Console *self, const char *text, const char *alert);
/* Resets the mean and the maximum, once new settings have reached the bars. */
void console_reset_soon (Console *self);

/* The mean if it is shown, or else the bars, as fftcore_response_point. */
GBytes *console_curve (const Console *self);
