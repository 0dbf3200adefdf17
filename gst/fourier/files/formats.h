/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The file formats of fftenc, as docs/formats.md defines them. */
#pragma once

#include "common/spectruminfo.h"

typedef enum
{
  GST_FOURIER_ENC_CSV,
  GST_FOURIER_ENC_JSONL,
  GST_FOURIER_ENC_NPY
} GstFourierEncFormat;

/* Both return NULL if memory runs out. */

/* Only NPY has the number of frames, and its header has one size for any. */
GstBuffer *gst_fourier_write_header (GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, guint64 frames);

/* For the text formats: NPY takes a frame's bytes as they are. */
GstBuffer *gst_fourier_write_frame (GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, GstClockTime time,
    gconstpointer values);
