/* What all the elements share. */
#pragma once

#include "base/errors.h"

#include <gst/gst.h>

#define GST_FOURIER_AUTHOR "The gst-fourier authors"

GST_ELEMENT_REGISTER_DECLARE (fft);
GST_ELEMENT_REGISTER_DECLARE (ifft);
GST_ELEMENT_REGISTER_DECLARE (fftscope);
GST_ELEMENT_REGISTER_DECLARE (fftenc);
GST_ELEMENT_REGISTER_DECLARE (fftspectrum);

void gst_fourier_post_error (gpointer element, const fftcore_error *error);

/* g_try_malloc (), but a large block leaves headroom. */
gpointer gst_fourier_try_malloc (gsize bytes);

/* Posts the error and returns GST_FLOW_ERROR. */
GstFlowReturn gst_fourier_out_of_memory (
    gpointer element, const char *what, gsize bytes);

/* A GstValueArray or GstValueList of floats. GLib aborts if it cannot allocate
 * one, so ask gst_fourier_has_room_for_values () first. */
void gst_fourier_value_set_floats (
    GValue *value, GType type, const float *floats, gsize count);
gboolean gst_fourier_has_room_for_values (gpointer element, gsize count);

/* With nothing linked there are still messages to post and samples to count. */
static inline gboolean
gst_fourier_may_go_on (GstFlowReturn flow)
{
  return flow == GST_FLOW_OK || flow == GST_FLOW_NOT_LINKED;
}

/* For a wait, which must not come out short. */
static inline GstClockTime
gst_fourier_samples_to_time_ceil (guint64 samples, guint rate)
{
  return gst_util_uint64_scale_int_ceil (samples, GST_SECOND, (gint) rate);
}

static inline GstClockTime
gst_fourier_samples_to_time (guint64 samples, guint rate)
{
  return gst_util_uint64_scale_int (samples, GST_SECOND, (gint) rate);
}

/* Reverse play is analysed as it is heard, so its times are mirrored to run
 * forward. This gives the start of a span so mirrored, and also undoes that. */
static inline GstClockTime
gst_fourier_mirror (
    const GstSegment *segment, GstClockTime time, GstClockTime duration)
{
  const GstClockTime mirror = (GstClockTime) 1 << 61;

  return segment->rate < 0 && GST_CLOCK_TIME_IS_VALID (time)
      ? mirror - MIN (time + duration, mirror)
      : time;
}

/* When a sink begins to play a span: in reverse, that is at its end. */
static inline GstClockTime
gst_fourier_running_time (
    const GstSegment *segment, GstClockTime time, GstClockTime duration)
{
  return gst_segment_to_running_time (segment, GST_FORMAT_TIME,
      segment->rate < 0 ? MIN (time + duration, segment->stop) : time);
}

/* Where the segment begins to play, in mirrored time. */
static inline GstClockTime
gst_fourier_segment_origin (const GstSegment *segment)
{
  return segment->rate < 0 && GST_CLOCK_TIME_IS_VALID (segment->stop)
      ? gst_fourier_mirror (segment, segment->stop, 0)
      : gst_fourier_mirror (segment, segment->start, 0);
}
