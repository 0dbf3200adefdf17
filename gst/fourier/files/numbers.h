/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes values as printf's %.9g and %.17g do in the C locale, but quickly.
 * Those digits read back as the same float and double. */
#pragma once

#include <glib.h>

/* What a call may write, although it keeps less. */
#define GST_FOURIER_NUMBER_ROOM 48

/* Once, before any of the others. */
void gst_fourier_numbers_init (void);

/* These return the end of the text, which has no NUL. */
char *gst_fourier_write_float (char *to, float value);
char *gst_fourier_write_double (char *to, double value);
