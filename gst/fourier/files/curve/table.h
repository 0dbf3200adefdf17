/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a microphone's correction file, as docs/formats.md describes it. */
#pragma once

#include "spectrum/response.h"

#include <gst/gst.h>

#define GST_FOURIER_MAX_CORRECTION_BYTES (16 << 20)

/* Both give an array of fftcore_response_point, or NULL and an error that is a
 * whole sentence for the user. */
GBytes *gst_fourier_correction_load (const char *path, GError **error);
GBytes *gst_fourier_correction_parse (
    const guint8 *data, gsize size, const char *name, GError **error);
