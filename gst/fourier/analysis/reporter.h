/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decides which of fft's frames go into which message, and posts those. */
#pragma once

#include "analysis/analyser.h"
#include "analysis/message.h"

/* Start it zeroed. */
typedef struct
{
  GstClockTime interval;
  GstFourierMessageFormat format;

  /* The samples that the open message covers. */
  guint64 from, to;
  /* Messages are due at whole intervals after this sample. Counting from there,
   * not from the last message, keeps the cadence from drifting. */
  guint64 origin;
  GstClockTime due;
  GstFourierAxisCache axes;
} GstFourierReporter;

/* Before `next` replaces the element's analyser. */
void gst_fourier_reporter_adopt (GstFourierReporter *self,
    GstFourierAnalyser *element, const fftcore_analyser *next,
    GstClockTime interval, GstFourierMessageFormat format);

/* Counts the frame that was just summed, and posts a message if one is due. */
GstFlowReturn gst_fourier_reporter_add (GstFourierReporter *self,
    GstFourierAnalyser *element, const fftcore_progress *frame);
/* Posts the open message, if it has any frames. */
GstFlowReturn gst_fourier_reporter_post (
    GstFourierReporter *self, GstFourierAnalyser *element);
/* Counts the intervals from this sample. */
void gst_fourier_reporter_restart (GstFourierReporter *self, guint64 sample);
