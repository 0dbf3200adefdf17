/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares each timestamp with the end of the buffer before. */
#include "input/timeline.h"

/* Containers round times to a millisecond, and some decoders drift. */
#define JITTER (2500 * GST_USECOND)
/* As in audio sinks. */
#define TOLERANCE (40 * GST_MSECOND)

void
timeline_take_event (Timeline *self, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT) {
    gst_event_copy_segment (event, &self->segment);
    self->has_new_segment = TRUE;
  } else if (GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START
      || GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP) {
    self->has_expected = FALSE;
  }
}

static gboolean
find_time (Timeline *self, GstBuffer *buffer, GstClockTimeDiff *time)
{
  const GstSegment *segment = &self->segment;

  if (segment->format != GST_FORMAT_TIME || !GST_BUFFER_PTS_IS_VALID (buffer))
    return FALSE;
  if (!self->has_origin)
    self->origin = GST_CLOCK_DIFF (segment->base, segment->time);
  self->has_origin = TRUE;
  *time = GST_CLOCK_DIFF (segment->start, GST_BUFFER_PTS (buffer))
      + (gint64) segment->time - self->origin;
  return TRUE;
}

double
timeline_time_of (Timeline *self, GstBuffer *buffer)
{
  GstClockTimeDiff time;

  return find_time (self, buffer, &time) ? (double) MAX (time, 0) / GST_SECOND
                                         : -1;
}

Step
timeline_step (Timeline *self, GstBuffer *buffer, GstClockTime duration)
{
  const gboolean is_broken = GST_BUFFER_IS_DISCONT (buffer)
      && self->has_expected && !self->has_new_segment;
  GstClockTimeDiff time = self->expected;
  const gboolean has_time = find_time (self, buffer, &time);
  const GstClockTimeDiff jump = self->has_expected ? time - self->expected : 0;
  Step step = { 0 };

  if (ABS (jump) > (gint64) JITTER)
    self->owed = jump < -(gint64) TOLERANCE
        ? 0
        : MAX (self->owed + jump, -(gint64) TOLERANCE);
  if (self->owed > (gint64) (is_broken ? JITTER : TOLERANCE)) {
    step.gap = (double) self->owed / GST_SECOND;
    self->owed = 0;
  }
  step.is_damaged = is_broken && step.gap == 0;
  self->has_expected |= has_time;
  self->has_new_segment = FALSE;
  self->expected = time + (gint64) duration;
  return step;
}
