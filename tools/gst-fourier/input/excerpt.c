/* Counts samples in a pad probe, and stamps them anew. */
#include "input/excerpt.h"

#include <math.h>

/* Seconds. An earlier start is reached by decoding. */
#define WORTH_A_SEEK 2
/* A seek goes this much further back, for the decoder to settle. */
#define RUN_UP 1

double
excerpt_predict (const Excerpt *excerpt, GstPad *sinkpad)
{
  gint64 length;

  if (!gst_pad_peer_query_duration (sinkpad, GST_FORMAT_TIME, &length)
      || length <= 0)
    return excerpt->duration;

  const double left = MAX ((double) length / GST_SECOND - excerpt->start, 0);
  return excerpt->duration > 0 ? MIN (left, excerpt->duration) : left;
}

static gint64
samples_in (const Excerpt *excerpt, double seconds)
{
  return llround (seconds * excerpt->info.rate);
}

static GstClockTime
time_after (const Excerpt *excerpt, gint64 passed)
{
  return gst_util_uint64_scale_int (
      samples_in (excerpt, excerpt->start) + passed, GST_SECOND,
      excerpt->info.rate);
}

static void
post (const Excerpt *excerpt, const char *name)
{
  gst_element_post_message (GST_PAD_PARENT (excerpt->pad),
      gst_message_new_application (
          GST_OBJECT (excerpt->pad), gst_structure_new_empty (name)));
}

/* Past the probe. */
static void
send (const Excerpt *excerpt, GstEvent *event)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (excerpt->pad);

  gst_pad_send_event (peer, event);
}

static gboolean
can_seek (const Excerpt *excerpt)
{
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  gboolean seekable = FALSE;

  if (gst_pad_query (excerpt->pad, query))
    gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  return seekable;
}

gboolean
excerpt_seek (Excerpt *excerpt)
{
  const double seconds = excerpt->start - RUN_UP;

  return gst_pad_send_event (excerpt->pad,
      gst_event_new_seek (1, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, GST_SEEK_TYPE_SET,
          (gint64) (seconds * GST_SECOND), GST_SEEK_TYPE_NONE, -1));
}

static void
begin (Excerpt *excerpt, GstBuffer *buffer)
{
  const GstClockTime time = excerpt->state == EXCERPT_SOUGHT
          && excerpt->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
          &excerpt->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : 0;

  if (excerpt->state == EXCERPT_NEW && excerpt->start > WORTH_A_SEEK
      && can_seek (excerpt)) {
    excerpt->state = EXCERPT_SEEKING;
    post (excerpt, EXCERPT_WANTS_SEEK);
    return;
  }
  excerpt->state = EXCERPT_FLOWING;
  excerpt->position = samples_in (excerpt,
      GST_CLOCK_TIME_IS_VALID (time) ? (double) time / GST_SECOND
                                     : excerpt->start - RUN_UP);
}

static void
announce (Excerpt *excerpt, GstBuffer *first)
{
  const GstClockTime running_time =
      excerpt->start == 0 && excerpt->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (
          &excerpt->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (first))
      : 0;
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = segment.time = segment.position = time_after (excerpt, 0);
  segment.base = GST_CLOCK_TIME_IS_VALID (running_time) ? running_time : 0;
  g_atomic_int_set (&excerpt->has_audio, TRUE);
  send (excerpt, gst_event_new_segment (&segment));
}

/* Returns what is left of the buffer, or NULL. */
static GstBuffer *
cut (Excerpt *excerpt, GstBuffer *buffer, gint64 room)
{
  const GstAudioMeta *meta = gst_buffer_get_audio_meta (buffer);
  const gint64 samples =
      (gint64) (meta ? meta->samples
                     : gst_buffer_get_size (buffer) / excerpt->info.bpf);
  const gint64 early = CLAMP (
                   samples_in (excerpt, excerpt->start) - excerpt->position, 0,
                   samples),
               kept = MIN (samples - early, room);

  excerpt->position += samples;
  if (kept == 0) {
    gst_buffer_unref (buffer);
    return NULL;
  }
  if (excerpt->passed == 0)
    announce (excerpt, buffer);
  buffer = gst_buffer_make_writable (
      gst_audio_buffer_truncate (buffer, excerpt->info.bpf, early, kept));
  GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_DISCONT);
  GST_BUFFER_PTS (buffer) = time_after (excerpt, excerpt->passed);
  excerpt->passed += kept;
  GST_BUFFER_DURATION (buffer) =
      time_after (excerpt, excerpt->passed) - GST_BUFFER_PTS (buffer);
  if (excerpt->expected_seconds > 0)
    g_atomic_int_set (&excerpt->per_mille,
        (int) MIN (1000.0 * (double) excerpt->passed / excerpt->info.rate
                / excerpt->expected_seconds,
            1000));
  return buffer;
}

static GstPadProbeReturn
on_buffer (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Excerpt *excerpt = data;
  const gint64 room = excerpt->duration > 0
      ? MAX (samples_in (excerpt, excerpt->duration), 1) - excerpt->passed
      : G_MAXINT64;

  /* The caps were refused, which has been reported. */
  if (excerpt->info.bpf == 0)
    excerpt->state = EXCERPT_OVER;
  if (excerpt->state == EXCERPT_NEW || excerpt->state == EXCERPT_SOUGHT)
    begin (excerpt, info->data);
  if (excerpt->state == EXCERPT_FLOWING && room == 0) {
    excerpt->state = EXCERPT_OVER;
    send (excerpt, gst_event_new_eos ());
  }
  if (excerpt->state == EXCERPT_FLOWING) {
    info->data = cut (excerpt, info->data, room);
    return info->data ? GST_PAD_PROBE_OK : GST_PAD_PROBE_HANDLED;
  }
  /* Either way the source pauses, without an error. */
  gst_buffer_unref (info->data);
  GST_PAD_PROBE_INFO_FLOW_RETURN (info) =
      excerpt->state == EXCERPT_OVER ? GST_FLOW_EOS : GST_FLOW_FLUSHING;
  return GST_PAD_PROBE_HANDLED;
}

static gboolean
passes (Excerpt *excerpt, GstEvent *event)
{
  GstCaps *caps;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      return gst_audio_info_from_caps (&excerpt->info, caps);
    case GST_EVENT_SEGMENT:
      gst_event_copy_segment (event, &excerpt->segment);
      return FALSE;
    case GST_EVENT_FLUSH_STOP:
      if (excerpt->state == EXCERPT_SEEKING)
        excerpt->state = EXCERPT_SOUGHT;
      return FALSE;
    case GST_EVENT_STREAM_START:
      return excerpt->passed == 0;
    case GST_EVENT_EOS:
      if (excerpt->passed == 0 && excerpt->state != EXCERPT_SEEKING)
        post (excerpt, EXCERPT_IS_EMPTY);
      return excerpt->passed > 0 && excerpt->state != EXCERPT_OVER;
    default:
      return FALSE;
  }
}

static GstPadProbeReturn
on_event (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer excerpt)
{
  if (passes (excerpt, info->data))
    return GST_PAD_PROBE_OK;
  gst_event_unref (info->data);
  return GST_PAD_PROBE_HANDLED;
}

void
excerpt_attach (Excerpt *excerpt, GstPad *pad)
{
  excerpt->pad = pad;
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, on_buffer, excerpt, NULL);
  gst_pad_add_probe (pad,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
      on_event, excerpt, NULL);
}
