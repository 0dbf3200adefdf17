/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds where each decoded buffer lies in a file, as a player would have it.
 *
 * Timestamps jitter and drift, so the samples are counted. Only a sudden step
 * forward is a gap. A step back, as between the parts of a chained file, is
 * passed over. */
#pragma once

#include <gst/audio/audio.h>

/* Start it zeroed. */
typedef struct
{
  GstSegment segment;
  /* The stream time at which the file starts, such as 1.4 s in MPEG-TS. */
  GstClockTimeDiff origin;
  /* Where the next buffer should be, and the steps that are not yet a gap. */
  GstClockTimeDiff expected, owed;
  gboolean has_origin, has_expected, has_new_segment;
} Timeline;

typedef struct
{
  /* Seconds that are missing before the buffer. */
  double gap;
  /* The decoder says that data was lost, and the timestamps do not say how
   * much. */
  gboolean is_damaged;
} Step;

/* For segments, new streams and flushes. */
void timeline_take_event (Timeline *self, GstEvent *event);

/* Seconds from the file's start, or a negative number without a timestamp. */
double timeline_time_of (Timeline *self, GstBuffer *buffer);

/* Call it for each buffer, with its length. */
Step timeline_step (Timeline *self, GstBuffer *buffer, GstClockTime duration);
