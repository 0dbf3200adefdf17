/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Logs under the category of the element at hand, also from the code that
 * elements share. So GST_DEBUG=fftmel:5 shows all that fftmel does. */
#pragma once

#include <gst/gst.h>

/* For an element's class_init. */
void gst_fourier_log_init (
    gpointer klass, const char *name, const char *description);
GstDebugCategory *gst_fourier_log_of (gpointer element);

/* While logging is off, this does not even look the category up. */
#define GST_FOURIER_DEBUG(element, ...) \
  GST_CAT_DEBUG_OBJECT (gst_fourier_log_of (element), element, __VA_ARGS__)
