/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* application/x-spectrum caps, as docs/formats.md defines them. */
#pragma once

#include "analysers/analyser.h"
#include "frames/windows.h"

#include <gst/gst.h>

#define GST_FOURIER_SPECTRUM_MEDIA_TYPE "application/x-spectrum"

#define GST_FOURIER_MAX_FRAMES 65536

G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

typedef struct
{
  fftcore_precision precision;
  fftcore_output content;
  /* Only for features. */
  fftcore_model_id model;
  guint rate, channels, bins, fft_size;
  /* The most frames that a buffer holds. */
  guint frames;
  fftcore_framing framing;
  gboolean has_channel_mask;
  guint64 channel_mask;
  /* NULL unless the bins are bands: `bins` centres, then `bins` + 1 edges. */
  gdouble *centres, *edges;
  /* Of note bands, and otherwise the usual one. */
  gdouble tuning;
} GstFourierSpectrumInfo;

/* `audio_caps` gives the channel positions. */
GstCaps *gst_fourier_spectrum_caps_new (
    const fftcore_description *output, guint frames, const GstCaps *audio_caps);

/* Trusts nothing: caps can come from a file or a network. */
gboolean gst_fourier_spectrum_info_parse (
    GstFourierSpectrumInfo *info, const GstCaps *caps, fftcore_error *error);
void gst_fourier_spectrum_info_copy (
    GstFourierSpectrumInfo *to, const GstFourierSpectrumInfo *from);
void gst_fourier_spectrum_info_clear (GstFourierSpectrumInfo *info);

gdouble gst_fourier_spectrum_info_frequency (
    const GstFourierSpectrumInfo *info, guint bin);
gsize gst_fourier_spectrum_info_frame_size (const GstFourierSpectrumInfo *info);
const char *gst_fourier_spectrum_info_content (
    const GstFourierSpectrumInfo *info);

const char *gst_fourier_spectrum_info_window (
    const GstFourierSpectrumInfo *info);

/* Such as L or LFE, or the number from 1, for g_free (). NULL for a lone
 * channel without a position, which may be a mix of any. */
char *gst_fourier_spectrum_info_channel_name (
    const GstFourierSpectrumInfo *info, guint channel);

/* Another media type at the same rate, and perhaps with the same channels. */
GstStructure *gst_fourier_counterpart (const GstStructure *structure,
    const char *media_type, gboolean same_channels);
