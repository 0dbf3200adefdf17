/* All that a producer can be asked to do. fft has a property for most of it. */
#pragma once

#include "analysers/settings.h"
#include "classes/timeline.h"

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
  char *correction_file;
  /* The points of the analysis's response. */
  GBytes *correction;
} GstFourierProducerSettings;
