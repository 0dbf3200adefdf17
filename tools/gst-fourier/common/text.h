/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Words for a person: safe on a terminal, whatever a file is called. */
#pragma once

#include <gst/gst.h>
#include <stdio.h>

/* Prints a line without control characters, over the progress line if any. */
void text_print (FILE *stream, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* On a terminal only. An empty one removes it. */
void text_show_progress (const char *line);

/* Sets the error, unless it has been set, and returns FALSE. */
gboolean text_fail (GError **error, const char *format, ...)
    G_GNUC_PRINTF (2, 3);

void text_append_json (GString *json, const char *text);

/* Ten shades from `floor` up to `floor` + 80 dB. */
char text_shade (double level, double floor);

/* An array in one of fft's messages. */
const float *message_floats (const GstStructure *message, const char *field);
