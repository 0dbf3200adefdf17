/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One accurate seek, to a little before the start. */
#include "input/start.h"

/* Seconds. An earlier start is reached by decoding. */
#define WORTH_A_SEEK 2
/* A seek goes this much further back, for the decoder to settle. */
#define RUN_UP 1

void
pad_post (GstPad *pad, const char *name)
{
  gst_element_post_message (GST_PAD_PARENT (pad),
      gst_message_new_application (
          GST_OBJECT (pad), gst_structure_new_empty (name)));
}

gboolean
pad_can_seek (GstPad *pad)
{
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  gboolean seekable = FALSE;

  if (gst_pad_query (pad, query))
    gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  return seekable;
}

static void
wait_after (Start *self, const char *message)
{
  self->state = START_SEEKING;
  pad_post (self->pad, message);
}

/* Audio that comes too late may follow a gap or a careless seek, and only
 * reading from the start can tell which. */
gboolean
start_admits (Start *self, double time)
{
  if (self->state == START_NEW && time >= 0
      && self->seconds > time + WORTH_A_SEEK && pad_can_seek (self->pad))
    wait_after (self, START_WANTS_SEEK);
  else if (self->state == START_SOUGHT
      && (time < 0 || time > self->seconds - RUN_UP / 2.0))
    wait_after (self, START_WAS_MISSED);
  else if (self->state != START_SEEKING)
    self->state = START_REACHED;
  return self->state == START_REACHED;
}

gboolean
start_takes_event (Start *self, GstEvent *event)
{
  if (self->state == START_SEEKING
      && GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    self->state = START_SOUGHT;
  else if (self->state == START_SOUGHT
      && GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    wait_after (self, START_WAS_MISSED);
  return self->state == START_SEEKING
      && GST_EVENT_TYPE (event) == GST_EVENT_EOS;
}

gboolean
pad_seek (GstPad *pad, double seconds)
{
  return gst_pad_send_event (pad,
      gst_event_new_seek (1, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, GST_SEEK_TYPE_SET,
          (gint64) (seconds * GST_SECOND), GST_SEEK_TYPE_NONE, -1));
}

gboolean
start_seek (const Start *self)
{
  return pad_seek (self->pad, self->seconds - RUN_UP);
}
