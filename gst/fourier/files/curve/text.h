/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a text file in any usual encoding into plain lines. */
#pragma once

#include <glib.h>

/* Stands for a space that holds the digits of a number together. */
#define GST_FOURIER_HARD_SPACE '\v'
/* And for a degree sign, which tells an angle from a level. */
#define GST_FOURIER_DEGREE_SIGN '\b'

/* ASCII with LF line ends, for g_free (), or NULL if memory ran out. Dashes and
 * spaces of any kind become ours, and other characters a question mark. */
char *gst_fourier_text_to_ascii (const guint8 *data, gsize size);
