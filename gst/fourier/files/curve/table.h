/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a file of frequencies and levels, as docs/formats.md describes it. */
#pragma once

#include "spectrum/response.h"

#include <gst/gst.h>

#define GST_FOURIER_MAX_CURVE_BYTES (16 << 20)

typedef enum
{
  GST_FOURIER_CORRECTION,
  GST_FOURIER_REFERENCE
} GstFourierCurveKind;

/* Both give an array of fftcore_response_point, or NULL and an error that is a
 * whole sentence for the user. */
GBytes *gst_fourier_curve_load (
    GstFourierCurveKind kind, const char *path, GError **error);
GBytes *gst_fourier_curve_parse (const guint8 *data, gsize size,
    GstFourierCurveKind kind, const char *name, GError **error);
