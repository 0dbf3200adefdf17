/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converts between samples, timestamps and running time. */
#pragma once

#include <gst/gst.h>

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
