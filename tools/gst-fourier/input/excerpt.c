/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts samples in a pad probe, and stamps them anew. */
#include "input/excerpt.h"

#include <math.h>

/* Seconds. A longer gap is believed only if the file's length has room for it.
 */
#define LONGEST_PLAIN_GAP 10
#define SILENCE_SAMPLES 4096
#define MOST_WARNINGS 5

double
excerpt_predict (const Excerpt *excerpt)
{
  const double length = source_length (excerpt->source),
               left = MAX (length - excerpt->start, 0);

  if (length == 0)
    return excerpt->duration;
  return excerpt->duration > 0 ? MIN (left, excerpt->duration) : left;
}

static gint64
samples_in (const Excerpt *excerpt, double seconds)
{
  return llround (seconds * excerpt->info.rate);
}

static double
seconds_so_far (const Excerpt *excerpt)
{
  return (double) excerpt->position / excerpt->info.rate;
}

static GstClockTime
time_after (const Excerpt *excerpt, gint64 passed)
{
  return gst_util_uint64_scale_int (
      samples_in (excerpt, excerpt->start) + passed, GST_SECOND,
      excerpt->info.rate);
}

static gint64
samples_of (const Excerpt *excerpt, GstBuffer *buffer)
{
  const GstAudioMeta *meta = gst_buffer_get_audio_meta (buffer);

  return (gint64) (meta ? meta->samples
                        : gst_buffer_get_size (buffer) / excerpt->info.bpf);
}

static gint64
room_left (const Excerpt *excerpt)
{
  return excerpt->duration > 0
      ? MAX (samples_in (excerpt, excerpt->duration), 1) - excerpt->passed
      : G_MAXINT64;
}

static G_GNUC_PRINTF (2, 3) void warn (
    Excerpt *excerpt, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (excerpt->warnings++ <= MOST_WARNINGS)
    GST_ELEMENT_WARNING (GST_PAD_PARENT (excerpt->pad), STREAM, DECODE,
        ("%s",
            excerpt->warnings > MOST_WARNINGS ? "There are more such places."
                                              : text),
        (NULL));
}

/* Past the probe. */
static void
send (const Excerpt *excerpt, GstEvent *event)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (excerpt->pad);

  gst_pad_send_event (peer, event);
}

/* A live source's audio is due by the clock, and a file's at once. */
static void
announce (Excerpt *excerpt, GstBuffer *first)
{
  const GstSegment *theirs = &excerpt->timeline.segment;
  const GstClockTime running_time =
      first && excerpt->is_live && theirs->format == GST_FORMAT_TIME
      ? gst_segment_to_running_time (
          theirs, GST_FORMAT_TIME, GST_BUFFER_PTS (first))
      : 0;
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = segment.time = segment.position =
      time_after (excerpt, excerpt->passed);
  segment.base = GST_CLOCK_TIME_IS_VALID (running_time) ? running_time : 0;
  send (excerpt, gst_event_new_segment (&segment));
}

static void
finish (Excerpt *excerpt)
{
  if (!g_atomic_int_compare_and_exchange (&excerpt->is_over, FALSE, TRUE))
    return;
  if (excerpt->has_jumped)
    announce (excerpt, NULL);
  if (excerpt->passed > 0)
    send (excerpt, gst_event_new_eos ());
  else
    pad_post (excerpt->pad, EXCERPT_IS_EMPTY);
}

/* Takes the buffer, and passes on the part that is wanted. */
static GstFlowReturn
pass_on (Excerpt *excerpt, GstBuffer *buffer)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (excerpt->pad);
  const gint64 samples = samples_of (excerpt, buffer),
               early = CLAMP (
                   samples_in (excerpt, excerpt->start) - excerpt->position, 0,
                   samples),
               kept = MIN (samples - early, room_left (excerpt));

  excerpt->position += samples;
  if (kept == 0) {
    gst_buffer_unref (buffer);
    return GST_FLOW_OK;
  }
  if (excerpt->passed == 0 || excerpt->has_jumped)
    announce (excerpt, buffer);
  excerpt->has_jumped = FALSE;
  buffer = gst_buffer_make_writable (
      gst_audio_buffer_truncate (buffer, excerpt->info.bpf, early, kept));
  GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_DISCONT);
  GST_BUFFER_PTS (buffer) = time_after (excerpt, excerpt->passed);
  excerpt->passed += kept;
  GST_BUFFER_DURATION (buffer) =
      time_after (excerpt, excerpt->passed) - GST_BUFFER_PTS (buffer);
  return gst_pad_chain (peer, buffer);
}

static GstFlowReturn
pass_silence (Excerpt *excerpt, double seconds)
{
  const gint64 end = excerpt->position + samples_in (excerpt, seconds);
  GstFlowReturn flow = GST_FLOW_OK;

  excerpt->position =
      CLAMP (samples_in (excerpt, excerpt->start), excerpt->position, end);
  while (flow == GST_FLOW_OK && excerpt->position < end
      && room_left (excerpt) > 0) {
    const gsize count = MIN (end - excerpt->position, SILENCE_SAMPLES),
                size = count * excerpt->info.bpf;
    gpointer silence = g_malloc (size);
    GstBuffer *buffer = gst_buffer_new_wrapped (silence, size);

    gst_audio_format_info_fill_silence (excerpt->info.finfo, silence, size);
    if (excerpt->info.layout == GST_AUDIO_LAYOUT_NON_INTERLEAVED)
      gst_buffer_add_audio_meta (buffer, &excerpt->info, count, NULL);
    flow = pass_on (excerpt, buffer);
  }
  return flow;
}

static gboolean
is_believable (const Excerpt *excerpt, double gap)
{
  return gap <= LONGEST_PLAIN_GAP
      || seconds_so_far (excerpt) + gap < source_length (excerpt->source);
}

static GstFlowReturn
bridge (Excerpt *excerpt, Step step)
{
  const double now = seconds_so_far (excerpt);
  const gboolean matters = now + step.gap > excerpt->start;

  if (step.gap > 0 && is_believable (excerpt, step.gap)) {
    if (matters)
      warn (excerpt,
          "There is no audio from %.2f to %.2f s, which counts as silence.",
          now, now + step.gap);
    return pass_silence (excerpt, step.gap);
  }
  if (step.gap > 0)
    warn (excerpt, "At %.2f s the timestamps jump by %.0f s, which is ignored.",
        now, step.gap);
  else if (step.is_damaged && matters)
    warn (excerpt,
        "The file is damaged at %.2f s, so later times may be early.", now);
  return GST_FLOW_OK;
}

static gboolean
is_live (GstPad *pad)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean live = FALSE;

  if (gst_pad_query (pad, query))
    gst_query_parse_latency (query, &live, NULL, NULL);
  return live;
}

/* A track may start later than its file, as a video's often does. */
static GstFlowReturn
begin (Excerpt *excerpt, GstBuffer *first)
{
  const gboolean has_sought = excerpt->seek.state == START_SOUGHT;

  excerpt->is_live = is_live (excerpt->pad);
  if (!source_seeks_exactly (excerpt->source))
    excerpt->seek.seconds = 0;

  const double time =
      excerpt->is_live ? -1 : timeline_time_of (&excerpt->timeline, first);
  if (!start_admits (&excerpt->seek, time))
    return GST_FLOW_FLUSHING;
  if (has_sought)
    excerpt->position = samples_in (excerpt, time);
  return !has_sought && time > 0 && is_believable (excerpt, time)
      ? pass_silence (excerpt, time)
      : GST_FLOW_OK;
}

static GstFlowReturn
take_buffer (Excerpt *excerpt, GstBuffer *buffer)
{
  /* Without a format, the caps were refused, which has been reported. */
  GstFlowReturn flow =
      excerpt->info.bpf == 0 || g_atomic_int_get (&excerpt->is_over)
      ? GST_FLOW_EOS
      : GST_FLOW_OK;

  if (flow == GST_FLOW_OK && excerpt->seek.state != START_REACHED)
    flow = begin (excerpt, buffer);
  if (flow == GST_FLOW_OK && excerpt->source->input)
    flow = bridge (excerpt,
        timeline_step (&excerpt->timeline, buffer,
            GST_FRAMES_TO_CLOCK_TIME (
                samples_of (excerpt, buffer), excerpt->info.rate)));
  if (flow == GST_FLOW_OK)
    flow = pass_on (excerpt, gst_buffer_ref (buffer));
  if (flow == GST_FLOW_OK && room_left (excerpt) == 0)
    finish (excerpt);
  return flow;
}

/* A flow of EOS or FLUSHING pauses the source, without an error. */
static GstPadProbeReturn
on_buffer (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Excerpt *excerpt = data;

  g_atomic_int_inc (&excerpt->buffers);
  GST_PAD_PROBE_INFO_FLOW_RETURN (info) = take_buffer (excerpt, info->data);
  gst_buffer_unref (info->data);
  return GST_PAD_PROBE_HANDLED;
}

static void
warn_if_cut_short (Excerpt *excerpt)
{
  const double length = source_length (excerpt->source),
               slack = g_atomic_int_get (&excerpt->source->has_loose_length)
      ? 0.5 + length / 20
      : 0.1;

  if (excerpt->passed > 0 && excerpt->jump_target == 0
      && !g_atomic_int_get (&excerpt->is_over) && excerpt->source->input
      && seconds_so_far (excerpt) + slack < length)
    warn (excerpt,
        "The audio ends at %.2f s, but the file says that it lasts %.2f s.",
        seconds_so_far (excerpt), length);
}

/* The flush of a seek by hand goes on, unlike that of the seek to the start. */
static gboolean
follow_jump (Excerpt *excerpt, GstEvent *flush)
{
  if (excerpt->jump_target > 0
      && GST_EVENT_TYPE (flush) == GST_EVENT_FLUSH_STOP) {
    excerpt->position = samples_in (excerpt, excerpt->jump_target);
    excerpt->passed =
        MAX (excerpt->position - samples_in (excerpt, excerpt->start), 1);
    excerpt->has_jumped = TRUE;
    g_atomic_int_set (&excerpt->is_over, FALSE);
  }
  return excerpt->jump_target > 0;
}

static gboolean
passes (Excerpt *excerpt, GstEvent *event)
{
  GstCaps *caps;

  timeline_take_event (&excerpt->timeline, event);
  if (start_takes_event (&excerpt->seek, event))
    return FALSE;
  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      return gst_audio_info_from_caps (&excerpt->info, caps);
    case GST_EVENT_FLUSH_START:
    case GST_EVENT_FLUSH_STOP:
      return follow_jump (excerpt, event);
    case GST_EVENT_STREAM_START:
      return excerpt->passed == 0;
    case GST_EVENT_EOS:
      warn_if_cut_short (excerpt);
      finish (excerpt);
      return FALSE;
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
  excerpt->pad = excerpt->seek.pad = pad;
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, on_buffer, excerpt, NULL);
  gst_pad_add_probe (pad,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
      on_event, excerpt, NULL);
}

/* The streaming thread holds this pad's lock while it is in the probes. */
static GstPad *
entrance (const Excerpt *excerpt)
{
  return GST_PAD_PARENT (excerpt->pad)->sinkpads->data;
}

void
excerpt_end (Excerpt *excerpt)
{
  GST_PAD_STREAM_LOCK (entrance (excerpt));
  warn_if_cut_short (excerpt);
  finish (excerpt);
  GST_PAD_STREAM_UNLOCK (entrance (excerpt));
}

gboolean
excerpt_jump (Excerpt *excerpt, double seconds)
{
  const double length = excerpt_predict (excerpt);

  if (!excerpt->source->input || excerpt->source->bytes.is_pipe
      || excerpt->passed == 0 || length == 0 || !pad_can_seek (excerpt->pad))
    return FALSE;
  /* Just inside, so that there is audio to go on with. */
  excerpt->jump_target =
      excerpt->start + MAX (MIN (seconds - excerpt->start, length - 0.1), 1e-9);
  return pad_seek (excerpt->pad, excerpt->jump_target);
}

gboolean
excerpt_is_busy (Excerpt *excerpt)
{
  if (!GST_PAD_STREAM_TRYLOCK (entrance (excerpt)))
    return TRUE;
  GST_PAD_STREAM_UNLOCK (entrance (excerpt));
  return FALSE;
}
