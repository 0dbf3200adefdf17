/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds the element messages of fft. */
#pragma once

#include "analysers/analyser.h"

#include <gst/gst.h>

typedef enum
{
  GST_FOURIER_MESSAGE_PACKED,
  GST_FOURIER_MESSAGE_ARRAY,
  GST_FOURIER_MESSAGE_SUMMARY
} GstFourierMessageFormat;

/* The arrays that all messages of one analyser share. Start it zeroed. */
typedef struct
{
  GBytes *frequencies, *band_edges;
} GstFourierAxisCache;

void gst_fourier_axis_cache_clear (GstFourierAxisCache *cache);

/* Adds all fields, with the duration still to be filled in, and gives the
 * size of the arrays. On failure the element has posted an error. */
gboolean gst_fourier_message_fill (GstStructure *structure, gpointer element,
    const fftcore_description *output, const fftcore_report *report,
    GstFourierMessageFormat format, GstFourierAxisCache *cache, gsize *bytes);
