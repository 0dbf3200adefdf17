/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows the buffers and events of audio, and calls a subclass's hooks. */
#include "classes/audiobase.h"

#include "common/log.h"
#include "common/properties.h"
#include "common/times.h"
#include "workarounds/stopping.h"

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_FOURIER_AUDIO_CAPS));

G_DEFINE_ABSTRACT_TYPE (
    GstFourierAudioBase, gst_fourier_audio_base, GST_TYPE_BASE_TRANSFORM);
#define PARENT_CLASS \
  GST_BASE_TRANSFORM_CLASS (gst_fourier_audio_base_parent_class)

static const GstFourierAudioBaseClass *
class_of (GstFourierAudioBase *self)
{
  return (GstFourierAudioBaseClass *) G_OBJECT_GET_CLASS (self);
}

static gboolean
is_configured (const GstFourierAudioBase *self)
{
  return gst_fourier_settings_are_in_use (self->settings);
}

static gboolean
take_settings (GstFourierAudioBase *self)
{
  self->refused =
      gst_fourier_settings_apply (self->settings, class_of (self)->configure)
      == GST_FOURIER_SETTINGS_FAILED;
  return !self->refused;
}

static GstFlowReturn
apply_new_settings (GstFourierAudioBase *self)
{
  if (!gst_fourier_settings_have_news (self->settings))
    return self->refused ? GST_FLOW_ERROR : GST_FLOW_OK;
  if (!take_settings (self))
    return GST_FLOW_ERROR;
  return class_of (self)->renegotiate ? class_of (self)->renegotiate (self)
                                      : GST_FLOW_OK;
}

static void
discard_run (GstFourierAudioBase *self)
{
  if (self->timeline.running)
    class_of (self)->reset (self);
  gst_fourier_timeline_end_run (&self->timeline);
}

static void
release (GstFourierAudioBase *self)
{
  discard_run (self);
  class_of (self)->release (self);
}

/* Inline and without messages, nobody would see the result. */
static gboolean
is_idle (GstFourierAudioBase *self)
{
  const gboolean idle =
      self->is_inline && !self->posts_messages && !class_of (self)->makes_tags;

  if (idle && self->timeline.running)
    discard_run (self);
  return idle;
}

/* New settings are taken before each frame. */
static GstFlowReturn
run_frames (
    GstFourierAudioBase *self, const fftcore_audio *audio, GstFourierSpan span)
{
  GstFlowReturn flow = GST_FLOW_OK;

  do {
    const GstFlowReturn update = apply_new_settings (self);

    if (update != GST_FLOW_OK)
      return update;
  } while (class_of (self)->feed (self, audio, &span, &flow)
      && gst_fourier_may_go_on (flow));
  return flow;
}

static GstFlowReturn
end_run (GstFourierAudioBase *self)
{
  if (!self->timeline.running)
    return GST_FLOW_OK;
  GST_FOURIER_DEBUG (self, "draining a run of %" G_GUINT64_FORMAT " samples",
      self->timeline.samples);

  GstFlowReturn flow = run_frames (self, NULL, (GstFourierSpan){ 0 });
  if (class_of (self)->drain)
    flow = class_of (self)->drain (self, flow);
  discard_run (self);
  return flow;
}

static void
drain (GstFourierAudioBase *self)
{
  gst_fourier_outlet_drained (&self->outlet, end_run (self));
}

/* Analyses `count` samples that start at `time`. NULL audio is silence. */
static GstFlowReturn
feed (GstFourierAudioBase *self, const fftcore_audio *audio, gsize count,
    GstClockTime time, gboolean discont)
{
  GstFourierTimeline *timeline = &self->timeline;
  const GstFourierSpan span = gst_fourier_timeline_clip (timeline, time, count);
  GstFlowReturn flow = GST_FLOW_OK;

  if (span.count == 0)
    return GST_FLOW_OK;
  if (!gst_fourier_timeline_continues (timeline, &span, discont)) {
    GST_FOURIER_DEBUG (self,
        "%s at %" GST_TIME_FORMAT ", %" GST_STIME_FORMAT
        " from the count of samples",
        timeline->running ? "the audio jumps" : "a run starts",
        GST_TIME_ARGS (time), GST_STIME_ARGS (timeline->drift));
    flow = end_run (self);
  }
  if (gst_fourier_may_go_on (flow)) {
    gst_fourier_timeline_append (timeline, &span);
    flow = run_frames (self, audio, span);
  }
  if (!gst_fourier_may_go_on (flow))
    discard_run (self);
  return flow;
}

/* Lets the sink preroll while there is no output. But a sink holds a GAP for as
 * long as the latency, and a live source would lose audio meanwhile. Nothing
 * waits for its preroll, so it gets none. */
static void
keep_alive (GstFourierAudioBase *self, double backlog)
{
  GstClockTime time, duration;

  if (self->is_inline
      || (self->latency.delay > 100 * GST_MSECOND
          && self->outlet.backlog + backlog >= GST_FOURIER_LONG_BACKLOG
          && gst_fourier_upstream_is_live (self->parent.sinkpad)))
    return;

  const guint64 position = class_of (self)->next_position (self);
  gst_fourier_timeline_stamp (
      &self->timeline, position, position + 1, &time, &duration);
  gst_fourier_outlet_keep_alive (
      &self->outlet, backlog, &self->timeline.segment, time);
}

/* A default queue holds a second, 200 buffers or 10 MiB. */
static double
backlog_of (const GstFourierAudioInput *input)
{
  const double share_per_sample =
      MAX (1.0 / input->info.rate, input->info.bpf / (10.0 * (1 << 20)));

  return MAX ((double) input->samples * share_per_sample, 1.0 / 200);
}

static GstFlowReturn
analyse_buffer (GstFourierAudioBase *self, GstBuffer *buffer)
{
  GstFourierAudioInput *input = &self->input;
  GstFlowReturn flow =
      self->audio_caps ? apply_new_settings (self) : GST_FLOW_NOT_NEGOTIATED;

  if (flow != GST_FLOW_OK || is_idle (self))
    return flow;
  if (!is_configured (self)) {
    if (!self->is_inline)
      gst_fourier_outlet_skip (
          &self->outlet, &self->timeline.segment, GST_BUFFER_PTS (buffer));
    return GST_FLOW_OK;
  }
  if (!gst_fourier_audio_input_map (input, self, buffer))
    return GST_FLOW_ERROR;
  input->audio.backwards_from =
      self->timeline.segment.rate < 0 ? input->samples : 0;
  flow = feed (self,
      GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) ? NULL
                                                           : &input->audio,
      input->samples, GST_BUFFER_PTS (buffer), GST_BUFFER_IS_DISCONT (buffer));
  gst_fourier_audio_input_unmap (input);
  if (flow == GST_FLOW_OK)
    keep_alive (self, backlog_of (input));
  return self->is_inline
      ? flow
      : gst_fourier_outlet_tell_upstream (&self->outlet, flow);
}

/* A subclass pushes its own output, since an input can give many buffers and a
 * drain at an event has no input at all. */
static GstFlowReturn
generate_output (GstBaseTransform *base, GstBuffer **output)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) base;
  g_autoptr (GstBuffer) buffer = g_steal_pointer (&base->queued_buf);
  const GstFlowReturn flow =
      buffer ? analyse_buffer (self, buffer) : GST_FLOW_OK;

  if (flow == GST_FLOW_OK && self->is_inline)
    *output = g_steal_pointer (&buffer);
  return flow;
}

static gboolean
take_caps (GstFourierAudioBase *self, GstEvent *event)
{
  g_autoptr (GstEvent) held = event;
  GstAudioInfo info;
  GstCaps *caps;

  gst_event_parse_caps (held, &caps);
  GST_FOURIER_DEBUG (self, "input is %" GST_PTR_FORMAT, caps);

  g_autoptr (GstCaps) complete = gst_fourier_audio_caps_complete (caps);
  if (!gst_audio_info_from_caps (&info, complete))
    return FALSE;
  if (info.rate != self->input.info.rate
      || info.channels != self->input.info.channels) {
    drain (self);
    release (self);
    gst_fourier_timeline_set_rate (&self->timeline, info.rate);
    gst_fourier_settings_invalidate (self->settings);
    self->refused = FALSE;
  }
  if (self->refused && !gst_fourier_settings_have_news (self->settings))
    return FALSE;
  gst_caps_replace (&self->audio_caps, caps);
  gst_fourier_audio_input_set_info (&self->input, &info);
  return (is_configured (self) || take_settings (self))
      && PARENT_CLASS->sink_event (&self->parent, gst_event_ref (held));
}

static gboolean
set_caps (GstBaseTransform *base, G_GNUC_UNUSED GstCaps *audio, GstCaps *output)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) base;

  if (self->settings->state == GST_FOURIER_SETTINGS_FAILED)
    return FALSE;
  GST_FOURIER_DEBUG (self, "output is %" GST_PTR_FORMAT, output);
  self->is_inline = gst_structure_has_name (
      gst_caps_get_structure (output, 0), "audio/x-raw");
  gst_base_transform_set_passthrough (base, self->is_inline);
  return TRUE;
}

/* Spectra are in time even if the audio comes in bytes. */
static GstEvent *
take_segment (GstFourierAudioBase *self, GstEvent *event)
{
  const GstSegment *segment;

  gst_event_parse_segment (event, &segment);
  gst_fourier_timeline_set_segment (&self->timeline, segment);
  if (segment->format == GST_FORMAT_TIME || self->is_inline)
    return event;

  GstEvent *in_time = gst_event_new_segment (&self->timeline.segment);
  gst_event_set_seqnum (in_time, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return in_time;
}

/* Returns whether spectra, or a GAP before the next, now stand for the gap. */
static gboolean
fill_gap (GstFourierAudioBase *self, GstEvent *event)
{
  GstClockTime time, duration;

  gst_event_parse_gap (event, &time, &duration);
  if (class_of (self)->restarts_at_gaps) {
    if (duration > 0)
      drain (self);
    return FALSE;
  }
  if (!is_configured (self) || !gst_base_transform_reconfigure (&self->parent)
      || apply_new_settings (self) != GST_FLOW_OK || is_idle (self))
    return FALSE;

  const guint64 samples = GST_CLOCK_TIME_IS_VALID (duration)
      ? gst_util_uint64_scale_round (
          duration, self->input.info.rate, GST_SECOND)
      : 0;
  GST_FOURIER_DEBUG (self,
      "a gap of %" G_GUINT64_FORMAT " samples counts as silence", samples);

  const GstFlowReturn flow =
      feed (self, NULL, MIN (samples, G_MAXUINT), time, FALSE);
  if (!gst_fourier_may_go_on (flow))
    gst_fourier_outlet_drained (&self->outlet, flow);
  if (self->is_inline || !self->timeline.running)
    return FALSE;
  keep_alive (self, GST_FOURIER_LONG_BACKLOG);
  return TRUE;
}

static void
forget_stream (GstFourierAudioBase *self)
{
  discard_run (self);
  gst_fourier_timeline_set_segment (&self->timeline, NULL);
  gst_fourier_audio_input_reset (&self->input);
  gst_fourier_outlet_reset (&self->outlet);
  gst_fourier_settings_retry (self->settings);
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) base;
  const GstEventType type = GST_EVENT_TYPE (event);

  switch (type) {
    case GST_EVENT_CAPS:
      return take_caps (self, event);
    case GST_EVENT_GAP:
      if (fill_gap (self, event)) {
        gst_event_unref (event);
        return TRUE;
      }
      break;
    case GST_EVENT_STREAM_START:
    case GST_EVENT_SEGMENT:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_EOS:
      drain (self);
      gst_fourier_audio_input_reset (&self->input);
      if (type == GST_EVENT_SEGMENT)
        event = take_segment (self, event);
      break;
    case GST_EVENT_FLUSH_START:
      gst_fourier_scheduler_set_flushing (self->scheduler, TRUE);
      break;
    case GST_EVENT_FLUSH_STOP:
      GST_FOURIER_DEBUG (self, "flushed: the audio in hand is discarded");
      forget_stream (self);
      gst_fourier_scheduler_set_flushing (self->scheduler, FALSE);
      break;
    default:
      break;
  }
  return PARENT_CLASS->sink_event (base, event);
}

static gboolean
src_event (GstBaseTransform *base, GstEvent *event)
{
  gst_fourier_scheduler_observe (
      ((GstFourierAudioBase *) base)->scheduler, event);
  return PARENT_CLASS->src_event (base, event);
}

static gboolean
query (GstBaseTransform *base, GstPadDirection direction, GstQuery *question)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) base;

  if (direction == GST_PAD_SRC) {
    if (gst_fourier_query_is_foreign (question, TRUE)
        && !gst_base_transform_is_passthrough (base))
      return FALSE;
    switch (GST_QUERY_TYPE (question)) {
      case GST_QUERY_LATENCY:
        return gst_fourier_query_latency (
            base, &self->latency, base->sinkpad, question);
      case GST_QUERY_POSITION:
        return gst_pad_peer_query (base->sinkpad, question);
      case GST_QUERY_SCHEDULING:
        gst_query_add_scheduling_mode (question, GST_PAD_MODE_PUSH);
        return TRUE;
      default:
        break;
    }
  }
  return PARENT_CLASS->query (base, direction, question);
}

static gboolean
propose_allocation (
    GstBaseTransform *base, GstQuery *decided, GstQuery *question)
{
  if (((GstFourierAudioBase *) base)->is_inline)
    return PARENT_CLASS->propose_allocation (base, decided, question);
  gst_query_add_allocation_meta (question, GST_AUDIO_META_API_TYPE, NULL);
  return TRUE;
}

GParamSpec *
gst_fourier_post_messages_spec (void)
{
  return g_param_spec_boolean ("post-messages", "Post messages",
      "Whether to post element messages on the bus", TRUE,
      GST_FOURIER_PARAM_FLAGS);
}

GParamSpec *
gst_fourier_sync_messages_spec (void)
{
  return g_param_spec_boolean ("sync-messages", "Synchronise messages",
      "Whether each message waits until the pipeline clock says that its audio "
      "is heard",
      FALSE, GST_FOURIER_PARAM_FLAGS);
}

void
gst_fourier_audio_base_set_messages (
    GstFourierAudioBase *self, gboolean post, gboolean sync)
{
  self->posts_messages = post;
  self->syncs_messages = sync;
  if (!post)
    gst_fourier_scheduler_drop (self->scheduler);
  else if (!sync)
    gst_fourier_scheduler_release (self->scheduler);
}

GstFlowReturn
gst_fourier_audio_base_post (GstFourierAudioBase *self, GstStructure *structure,
    guint64 from, guint64 to, gsize bytes)
{
  const GstSegment *segment = &self->timeline.segment;
  GstClockTime time, duration;

  gst_fourier_timeline_stamp (&self->timeline, from, to, &time, &duration);

  const GstClockTime running_time =
      gst_fourier_running_time (segment, time, duration);
  gst_structure_set (structure, "timestamp", G_TYPE_UINT64, time, "stream-time",
      G_TYPE_UINT64,
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time),
      "running-time", G_TYPE_UINT64, running_time, NULL);
  if (gst_structure_has_field (structure, "duration"))
    gst_structure_set (structure, "duration", G_TYPE_UINT64, duration, NULL);

  GstMessage *message = gst_message_new_element (GST_OBJECT (self), structure);
  if (!self->syncs_messages)
    gst_element_post_message (GST_ELEMENT (self), message);
  else if (!gst_fourier_scheduler_add (
               self->scheduler, message, running_time, bytes))
    return GST_FLOW_ERROR;
  return GST_FLOW_OK;
}

GstStructure *
gst_fourier_message_new (const char *name)
{
  return gst_structure_new (name, "timestamp", G_TYPE_UINT64,
      GST_CLOCK_TIME_NONE, "stream-time", G_TYPE_UINT64, GST_CLOCK_TIME_NONE,
      "running-time", G_TYPE_UINT64, GST_CLOCK_TIME_NONE, NULL);
}

void
gst_fourier_audio_base_saw_bad_samples (GstFourierAudioBase *self)
{
  if (self->warned_of_bad_samples)
    return;
  self->warned_of_bad_samples = TRUE;
  GST_ELEMENT_WARNING (self, STREAM, DECODE,
      ("The audio has NaN or infinite samples, which count as silence."),
      ("This is reported once."));
}

static gboolean
stop (GstBaseTransform *base)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) base;

  forget_stream (self);
  release (self);
  gst_fourier_settings_stop (self->settings);
  gst_clear_caps (&self->audio_caps);
  self->warned_of_bad_samples = FALSE;
  self->is_inline = FALSE;
  gst_base_transform_set_passthrough (base, FALSE);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstFourierScheduler *scheduler = ((GstFourierAudioBase *) element)->scheduler;
  const gboolean stops = transition == GST_STATE_CHANGE_PAUSED_TO_READY;

  gst_fourier_scheduler_set_playing (
      scheduler, GST_STATE_TRANSITION_NEXT (transition) == GST_STATE_PLAYING);
  if (stops)
    gst_fourier_scheduler_set_flushing (scheduler, TRUE);

  const GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_fourier_audio_base_parent_class)
          ->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PLAYING_TO_PAUSED)
    gst_fourier_outlet_pause (&((GstFourierAudioBase *) element)->outlet);
  if (stops)
    gst_fourier_scheduler_stop (scheduler);
  return result;
}

static void
finalize (GObject *object)
{
  GstFourierAudioBase *self = (GstFourierAudioBase *) object;

  gst_fourier_scheduler_stop (self->scheduler);
  gst_fourier_scheduler_unref (self->scheduler);
  gst_fourier_timeline_clear (&self->timeline);
  G_OBJECT_CLASS (gst_fourier_audio_base_parent_class)->finalize (object);
}

static void
gst_fourier_audio_base_class_init (GstFourierAudioBaseClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);

  object_class->finalize = finalize;
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);

  element_class->change_state = change_state;
  gst_element_class_add_static_pad_template (element_class, &sink_template);

  transform_class->set_caps = set_caps;
  transform_class->generate_output = generate_output;
  transform_class->sink_event = sink_event;
  transform_class->src_event = src_event;
  transform_class->query = query;
  transform_class->stop = stop;
  transform_class->propose_allocation = propose_allocation;
}

static void
gst_fourier_audio_base_init (GstFourierAudioBase *self)
{
  gst_fourier_transform_stop_quietly (&self->parent);
  gst_base_transform_set_passthrough (&self->parent, FALSE);
  gst_audio_info_init (&self->input.info);
  self->scheduler = gst_fourier_scheduler_new (GST_ELEMENT (self));
  gst_fourier_outlet_init (&self->outlet, GST_ELEMENT (self),
      self->parent.sinkpad, self->parent.srcpad);
  gst_fourier_timeline_init (&self->timeline);
}
