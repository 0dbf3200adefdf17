/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gives times to the samples of a run: a stretch of audio with no jump. In
 * reverse play samples count as they are heard, and only stamps run back. */
#pragma once

#include <gst/audio/audio.h>

/* The defaults, which are those of audio sinks. */
#define GST_FOURIER_ALIGNMENT_THRESHOLD (40 * GST_MSECOND)
#define GST_FOURIER_DISCONT_WAIT GST_SECOND

/* Timestamps must be this far out, for this long, to be a jump. */
typedef struct
{
  GstClockTime threshold, wait;
} GstFourierTolerance;

#define GST_FOURIER_DEFAULT_TOLERANCE \
  { \
    GST_FOURIER_ALIGNMENT_THRESHOLD, GST_FOURIER_DISCONT_WAIT \
  }

typedef struct
{
  /* Always in time, whatever upstream sent. */
  GstSegment segment;
  guint rate;
  GstAudioStreamAlign *align;
  /* The time of the run's first sample, and how many it has so far. */
  GstClockTime origin;
  guint64 samples;
  gboolean running;
  /* How far the last timestamp was from the count of samples. */
  GstClockTimeDiff drift;
} GstFourierTimeline;

/* Part of a buffer or a gap. */
typedef struct
{
  GstClockTime time;
  gsize first, count;
} GstFourierSpan;

void gst_fourier_timeline_init (GstFourierTimeline *timeline);
void gst_fourier_timeline_clear (GstFourierTimeline *timeline);

/* Both need the run to have ended. A NULL segment starts at 0. */
void gst_fourier_timeline_set_segment (
    GstFourierTimeline *timeline, const GstSegment *segment);
void gst_fourier_timeline_set_rate (GstFourierTimeline *timeline, guint rate);
/* Call it after setting the rate. */
void gst_fourier_timeline_set_tolerance (
    GstFourierTimeline *timeline, const GstFourierTolerance *tolerance);

/* The part of `count` samples at `time` that lies in the segment. */
GstFourierSpan gst_fourier_timeline_clip (
    const GstFourierTimeline *timeline, GstClockTime time, gsize count);

/* Call once for each span. If it does not continue the run, end the run before
 * appending it. */
gboolean gst_fourier_timeline_continues (
    GstFourierTimeline *timeline, const GstFourierSpan *span, gboolean discont);
void gst_fourier_timeline_append (
    GstFourierTimeline *timeline, const GstFourierSpan *span);
void gst_fourier_timeline_end_run (GstFourierTimeline *timeline);

/* For the frames of one buffer: a timeline that stamps them as the one that
 * stamped the buffer would have. It needs no clearing. */
GstFourierTimeline gst_fourier_timeline_of_block (const GstSegment *segment,
    guint rate, const GstBuffer *block, guint64 from, guint64 to);

/* Stamps the samples `from` up to `to`. Where there are none, as in the closing
 * frame, it is the time of the sample before: a sink would drop anything
 * stamped at the end of the segment. */
void gst_fourier_timeline_stamp (const GstFourierTimeline *timeline,
    guint64 from, guint64 to, GstClockTime *time, GstClockTime *duration);
