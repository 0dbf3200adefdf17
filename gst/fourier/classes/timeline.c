/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Clips audio to the segment, spots jumps, and stamps samples. */
#include "classes/timeline.h"

#include "common/times.h"

static GstClockTime
time_of (const GstFourierTimeline *timeline, guint64 sample)
{
  return timeline->origin
      + gst_fourier_samples_to_time (sample, timeline->rate);
}

static guint64
samples_in (const GstFourierTimeline *timeline, GstClockTime duration)
{
  return gst_util_uint64_scale_round (duration, timeline->rate, GST_SECOND);
}

void
gst_fourier_timeline_init (GstFourierTimeline *timeline)
{
  *timeline = (GstFourierTimeline){ .rate = 1,
    .align = gst_audio_stream_align_new (1, 0, 0) };
  gst_fourier_timeline_set_segment (timeline, NULL);
}

void
gst_fourier_timeline_clear (GstFourierTimeline *timeline)
{
  gst_audio_stream_align_free (timeline->align);
}

void
gst_fourier_timeline_set_segment (
    GstFourierTimeline *timeline, const GstSegment *segment)
{
  if (segment && segment->format == GST_FORMAT_TIME)
    timeline->segment = *segment;
  else
    gst_segment_init (&timeline->segment, GST_FORMAT_TIME);
  timeline->origin = gst_fourier_segment_origin (&timeline->segment);
  timeline->drift = 0;
}

void
gst_fourier_timeline_set_rate (GstFourierTimeline *timeline, guint rate)
{
  timeline->rate = rate;
  gst_audio_stream_align_set_rate (timeline->align, (gint) rate);
}

void
gst_fourier_timeline_set_tolerance (
    GstFourierTimeline *timeline, const GstFourierTolerance *tolerance)
{
  /* Rounding alone can put a timestamp two samples out. */
  gst_audio_stream_align_set_alignment_threshold (timeline->align,
      MAX (tolerance->threshold,
          gst_fourier_samples_to_time_ceil (3, timeline->rate)));
  gst_audio_stream_align_set_discont_wait (timeline->align, tolerance->wait);
}

GstFourierSpan
gst_fourier_timeline_clip (
    const GstFourierTimeline *timeline, GstClockTime time, gsize count)
{
  const GstSegment *segment = &timeline->segment;
  GstFourierSpan span = { time, 0, count };

  if (!GST_CLOCK_TIME_IS_VALID (time))
    return span;
  if (GST_CLOCK_TIME_IS_VALID (segment->stop))
    span.count = time < segment->stop
        ? MIN (count, samples_in (timeline, segment->stop - time))
        : 0;
  if (time < segment->start) {
    span.first = MIN (span.count, samples_in (timeline, segment->start - time));
    span.count -= span.first;
    span.time = segment->start;
  }
  if (segment->rate < 0)
    span.first = count - span.first - span.count;
  span.time = gst_fourier_mirror (segment, span.time,
      gst_fourier_samples_to_time (span.count, timeline->rate));
  return span;
}

gboolean
gst_fourier_timeline_continues (
    GstFourierTimeline *timeline, const GstFourierSpan *span, gboolean discont)
{
  const GstClockTime expected = time_of (timeline, timeline->samples);
  const gboolean stamped = GST_CLOCK_TIME_IS_VALID (span->time);

  if (stamped)
    timeline->drift = GST_CLOCK_DIFF (expected, span->time);
  /* After lost audio even a small step is a real one. But in reverse play
   * decoders flag every chunk, and stamp its ends loosely. */
  const gboolean broken = discont && timeline->segment.rate > 0
      && (!stamped || samples_in (timeline, ABS (timeline->drift)) > 0);
  return !gst_audio_stream_align_process (timeline->align,
      broken || !timeline->running, expected + timeline->drift,
      (guint) span->count, NULL, NULL, NULL);
}

void
gst_fourier_timeline_append (
    GstFourierTimeline *timeline, const GstFourierSpan *span)
{
  if (!timeline->running) {
    timeline->origin = GST_CLOCK_TIME_IS_VALID (span->time)
        ? span->time
        : timeline->origin + timeline->drift;
    timeline->drift = 0;
  }
  timeline->running = TRUE;
  timeline->samples += span->count;
}

void
gst_fourier_timeline_end_run (GstFourierTimeline *timeline)
{
  timeline->origin = time_of (timeline, timeline->samples);
  timeline->samples = 0;
  timeline->running = FALSE;
}

GstFourierTimeline
gst_fourier_timeline_of_block (const GstSegment *segment, guint rate,
    const GstBuffer *block, guint64 from, guint64 to)
{
  GstFourierTimeline timeline = { .segment = *segment, .rate = rate };
  const GstClockTime duration = GST_BUFFER_DURATION_IS_VALID (block)
      ? block->duration
      : time_of (&timeline, to) - time_of (&timeline, from);

  timeline.origin = gst_fourier_mirror (segment, block->pts, duration)
      - time_of (&timeline, from == to && from > 0 ? from - 1 : from);
  return timeline;
}

void
gst_fourier_timeline_stamp (const GstFourierTimeline *timeline, guint64 from,
    guint64 to, GstClockTime *time, GstClockTime *duration)
{
  const GstSegment *segment = &timeline->segment;

  *duration = time_of (timeline, to) - time_of (timeline, from);
  *time = gst_fourier_mirror (segment,
      time_of (timeline, from == to && from > 0 ? from - 1 : from), *duration);
  /* Jitter can carry the count of samples a little past the segment. */
  if (*time >= segment->stop && segment->stop > segment->start)
    *time = segment->stop - 1;
  *time = MAX (*time, segment->start);
}
