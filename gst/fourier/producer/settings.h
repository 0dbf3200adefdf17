/* The properties of fft. */
#pragma once

#include "analysers/settings.h"
#include "fft/timeline.h"

#include <gst/gst.h>

typedef enum
{
  GST_FOURIER_MESSAGE_PACKED,
  GST_FOURIER_MESSAGE_ARRAY,
  GST_FOURIER_MESSAGE_SUMMARY
} GstFourierMessageFormat;

typedef struct
{
  fftcore_settings analysis;
  GstClockTime interval;
  GstFourierMessageFormat message_format;
  bool sync_messages, pass_audio;
  GstFourierTolerance tolerance;
  /* The points of the analysis's response. Each copy holds a reference. */
  GBytes *correction;
  /* Only under the object lock, and so not in a copy. */
  char *correction_file;
} GstFourierFftSettings;

void gst_fourier_fft_settings_install (
    GObjectClass *klass, gsize settings_offset);
