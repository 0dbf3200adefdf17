/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns refusals and a lack of memory into errors on the bus. */
#pragma once

#include "base/errors.h"

#include <gst/gst.h>

void gst_fourier_post_error (gpointer element, const fftcore_error *error);

/* g_try_malloc (), but a large block leaves headroom. */
gpointer gst_fourier_try_malloc (gsize bytes);

/* Posts the error and returns GST_FLOW_ERROR. */
GstFlowReturn gst_fourier_out_of_memory (
    gpointer element, const char *what, gsize bytes);
