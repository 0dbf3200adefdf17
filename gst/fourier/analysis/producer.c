/* The buffers and events of the elements that make spectra from audio. */
#include "analysis/negotiation.h"
#include "common/properties.h"
#include "common/spectruminfo.h"
#include "workarounds/stopping.h"

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE ("sink",
    GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_FOURIER_AUDIO_CAPS));

G_DEFINE_ABSTRACT_TYPE (
    GstFourierProducer, gst_fourier_producer, GST_TYPE_BASE_TRANSFORM);
#define PARENT_CLASS \
  GST_BASE_TRANSFORM_CLASS (gst_fourier_producer_parent_class)

static void
own_settings (gpointer values)
{
  GstFourierProducerSettings *settings = values;

  settings->correction_file = g_strdup (settings->correction_file);
  if (settings->correction)
    g_bytes_ref (settings->correction);
}

static void
clear_settings (gpointer values)
{
  GstFourierProducerSettings *settings = values;

  g_free (settings->correction_file);
  g_bytes_unref (settings->correction);
}

static const GstFourierSettingsKind settings_kind = {
  sizeof (GstFourierProducerSettings), own_settings, clear_settings,
  "Nothing is analysed"
};

/* Inline and without messages, nobody would see the result. */
static gboolean
is_idle (GstFourierProducer *self)
{
  const gboolean idle =
      self->stream.is_inline && !self->stream.settings.analysis.summary.enabled;

  if (idle && self->stream.timeline.running)
    gst_fourier_stream_discard (&self->stream);
  return idle;
}

/* New settings are taken before each frame. */
static GstFlowReturn
run_frames (
    GstFourierProducer *self, const fftcore_audio *audio, GstFourierSpan span)
{
  GstFlowReturn flow = GST_FLOW_OK;

  do {
    const GstFlowReturn update = gst_fourier_producer_apply_new_settings (self);

    if (update != GST_FLOW_OK)
      return update;
  } while (gst_fourier_stream_step (&self->stream, audio, &span, &flow)
      && gst_fourier_may_go_on (flow));
  return flow;
}

static GstFlowReturn
end_run (GstFourierProducer *self)
{
  return self->stream.timeline.running ? gst_fourier_stream_drain (
             &self->stream, run_frames (self, NULL, (GstFourierSpan){ 0 }))
                                       : GST_FLOW_OK;
}

static void
drain (GstFourierProducer *self)
{
  gst_fourier_outlet_drained (&self->stream.outlet, end_run (self));
}

/* Analyses `count` samples that start at `time`. NULL audio is silence. */
static GstFlowReturn
feed (GstFourierProducer *self, const fftcore_audio *audio, gsize count,
    GstClockTime time, gboolean discont)
{
  GstFourierTimeline *timeline = &self->stream.timeline;
  const GstFourierSpan span = gst_fourier_timeline_clip (timeline, time, count);
  GstFlowReturn flow = GST_FLOW_OK;

  if (span.count == 0)
    return GST_FLOW_OK;
  if (!gst_fourier_timeline_continues (timeline, &span, discont))
    flow = end_run (self);
  if (gst_fourier_may_go_on (flow)) {
    gst_fourier_timeline_append (timeline, &span);
    flow = run_frames (self, audio, span);
  }
  if (!gst_fourier_may_go_on (flow))
    gst_fourier_stream_discard (&self->stream);
  return flow;
}

/* A sink waits out the latency for a GAP, and a live source cannot wait long.
 * It needs no preroll either. */
static void
keep_alive (GstFourierProducer *self, double backlog)
{
  GstFourierStream *stream = &self->stream;
  const gboolean would_block = self->latency.delay > 100 * GST_MSECOND
      && stream->outlet.backlog + backlog >= GST_FOURIER_LONG_BACKLOG
      && gst_fourier_upstream_is_live (self->parent.sinkpad);

  if (!stream->is_inline && !would_block)
    gst_fourier_outlet_keep_alive (&stream->outlet, backlog,
        &stream->timeline.segment, gst_fourier_stream_next_time (stream));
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
analyse_buffer (GstFourierProducer *self, GstBuffer *buffer)
{
  GstFourierAudioInput *input = &self->input;
  GstFlowReturn flow = self->audio_caps
      ? gst_fourier_producer_apply_new_settings (self)
      : GST_FLOW_NOT_NEGOTIATED;

  if (flow != GST_FLOW_OK || is_idle (self))
    return flow;
  if (!self->stream.analyser) {
    if (!self->stream.is_inline)
      gst_fourier_outlet_skip (&self->stream.outlet,
          &self->stream.timeline.segment, GST_BUFFER_PTS (buffer));
    return GST_FLOW_OK;
  }
  if (!gst_fourier_audio_input_map (input, self, buffer))
    return GST_FLOW_ERROR;
  input->audio.backwards_from =
      self->stream.timeline.segment.rate < 0 ? input->samples : 0;
  flow = feed (self,
      GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) ? NULL
                                                           : &input->audio,
      input->samples, GST_BUFFER_PTS (buffer), GST_BUFFER_IS_DISCONT (buffer));
  gst_fourier_audio_input_unmap (input);
  if (flow == GST_FLOW_OK)
    keep_alive (self, backlog_of (input));
  return self->stream.is_inline
      ? flow
      : gst_fourier_outlet_tell_upstream (&self->stream.outlet, flow);
}

/* The stream pushes spectra itself, as it must when it drains at an event. */
static GstFlowReturn
generate_output (GstBaseTransform *base, GstBuffer **output)
{
  GstFourierProducer *self = (GstFourierProducer *) base;
  g_autoptr (GstBuffer) buffer = g_steal_pointer (&base->queued_buf);
  const GstFlowReturn flow =
      buffer ? analyse_buffer (self, buffer) : GST_FLOW_OK;

  if (flow == GST_FLOW_OK && self->stream.is_inline)
    *output = g_steal_pointer (&buffer);
  return flow;
}

static gboolean
take_caps (GstFourierProducer *self, GstEvent *event)
{
  GstAudioInfo info;
  GstCaps *caps;

  gst_event_parse_caps (event, &caps);

  g_autoptr (GstCaps) complete = gst_fourier_audio_caps_complete (caps);
  if (!gst_audio_info_from_caps (&info, complete)) {
    gst_event_unref (event);
    return FALSE;
  }
  if (info.rate != self->input.info.rate
      || info.channels != self->input.info.channels) {
    drain (self);
    gst_fourier_stream_release (&self->stream);
    gst_fourier_timeline_set_rate (&self->stream.timeline, info.rate);
    gst_fourier_settings_invalidate (self->settings);
    self->refused = FALSE;
  }
  return gst_fourier_producer_take_caps (self, event, &info);
}

/* Spectra are in time even if the audio comes in bytes. */
static GstEvent *
take_segment (GstFourierProducer *self, GstEvent *event)
{
  const GstSegment *segment;

  gst_event_parse_segment (event, &segment);
  gst_fourier_timeline_set_segment (&self->stream.timeline, segment);
  if (segment->format == GST_FORMAT_TIME || self->stream.is_inline)
    return event;

  GstEvent *in_time = gst_event_new_segment (&self->stream.timeline.segment);
  gst_event_set_seqnum (in_time, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return in_time;
}

/* Returns whether spectra, or a GAP before the next, now stand for the gap. */
static gboolean
fill_gap (GstFourierProducer *self, GstEvent *event)
{
  GstFourierStream *stream = &self->stream;
  GstClockTime time, duration;

  gst_event_parse_gap (event, &time, &duration);
  if (!stream->analyser || !gst_base_transform_reconfigure (&self->parent)
      || gst_fourier_producer_apply_new_settings (self) != GST_FLOW_OK
      || is_idle (self))
    return FALSE;

  const guint64 samples = GST_CLOCK_TIME_IS_VALID (duration)
      ? gst_util_uint64_scale_round (
          duration, self->input.info.rate, GST_SECOND)
      : 0;
  const GstFlowReturn flow =
      feed (self, NULL, MIN (samples, G_MAXUINT), time, FALSE);
  if (!gst_fourier_may_go_on (flow))
    gst_fourier_outlet_drained (&stream->outlet, flow);
  if (stream->is_inline || !stream->timeline.running)
    return FALSE;
  keep_alive (self, GST_FOURIER_LONG_BACKLOG);
  return TRUE;
}

static void
forget_stream (GstFourierProducer *self)
{
  gst_fourier_stream_discard (&self->stream);
  gst_fourier_timeline_set_segment (&self->stream.timeline, NULL);
  gst_fourier_audio_input_reset (&self->input);
  gst_fourier_outlet_reset (&self->stream.outlet);
  self->stream.has_sent_frames = FALSE;
  gst_fourier_settings_retry (self->settings);
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstFourierProducer *self = GST_FOURIER_PRODUCER (base);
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
      gst_fourier_scheduler_set_flushing (self->stream.scheduler, TRUE);
      break;
    case GST_EVENT_FLUSH_STOP:
      forget_stream (self);
      gst_fourier_scheduler_set_flushing (self->stream.scheduler, FALSE);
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
      GST_FOURIER_PRODUCER (base)->stream.scheduler, event);
  return PARENT_CLASS->src_event (base, event);
}

static gboolean
query (GstBaseTransform *base, GstPadDirection direction, GstQuery *question)
{
  GstFourierProducer *self = GST_FOURIER_PRODUCER (base);

  if (direction == GST_PAD_SINK && GST_QUERY_TYPE (question) == GST_QUERY_CAPS)
    return gst_fourier_producer_answer_caps (self, question);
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
  if (GST_FOURIER_PRODUCER (base)->stream.is_inline)
    return PARENT_CLASS->propose_allocation (base, decided, question);
  gst_query_add_allocation_meta (question, GST_AUDIO_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
stop (GstBaseTransform *base)
{
  GstFourierProducer *self = GST_FOURIER_PRODUCER (base);

  forget_stream (self);
  gst_fourier_stream_release (&self->stream);
  gst_fourier_settings_stop (self->settings);
  gst_clear_caps (&self->audio_caps);
  self->stream.warned_of_bad_samples = FALSE;
  self->stream.warned_below = 0;
  self->stream.warned_empty = 0;
  self->stream.is_inline = FALSE;
  gst_base_transform_set_passthrough (base, FALSE);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstFourierScheduler *scheduler =
      GST_FOURIER_PRODUCER (element)->stream.scheduler;
  const gboolean stops = transition == GST_STATE_CHANGE_PAUSED_TO_READY;

  gst_fourier_scheduler_set_playing (
      scheduler, GST_STATE_TRANSITION_NEXT (transition) == GST_STATE_PLAYING);
  if (stops)
    gst_fourier_scheduler_set_flushing (scheduler, TRUE);

  const GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_fourier_producer_parent_class)
          ->change_state (element, transition);
  if (transition == GST_STATE_CHANGE_PLAYING_TO_PAUSED)
    gst_fourier_outlet_pause (&GST_FOURIER_PRODUCER (element)->stream.outlet);
  if (stops)
    gst_fourier_scheduler_stop (scheduler);
  return result;
}

static void
finalize (GObject *object)
{
  GstFourierProducer *self = GST_FOURIER_PRODUCER (object);

  gst_fourier_scheduler_stop (self->stream.scheduler);
  gst_fourier_scheduler_unref (self->stream.scheduler);
  gst_clear_caps (&self->spectrum_caps);
  gst_fourier_timeline_clear (&self->stream.timeline);
  G_OBJECT_CLASS (gst_fourier_producer_parent_class)->finalize (object);
}

static void
gst_fourier_producer_class_init (GstFourierProducerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);

  object_class->finalize = finalize;

  element_class->change_state = change_state;
  gst_element_class_add_static_pad_template (element_class, &sink_template);

  gst_fourier_producer_negotiation_install (transform_class);
  transform_class->generate_output = generate_output;
  transform_class->sink_event = sink_event;
  transform_class->src_event = src_event;
  transform_class->query = query;
  transform_class->stop = stop;
  transform_class->propose_allocation = propose_allocation;
}

static void
gst_fourier_producer_init (GstFourierProducer *self)
{
  self->settings = gst_fourier_settings_new (self, &settings_kind);
  gst_fourier_pad_stop_quietly (self->parent.sinkpad);
  gst_base_transform_set_passthrough (&self->parent, FALSE);
  gst_audio_info_init (&self->input.info);
  self->stream = (GstFourierStream){
    .element = GST_ELEMENT (self),
    .scheduler = gst_fourier_scheduler_new (GST_ELEMENT (self)),
  };
  gst_fourier_outlet_init (&self->stream.outlet, GST_ELEMENT (self),
      self->parent.sinkpad, self->parent.srcpad);
  gst_fourier_timeline_init (&self->stream.timeline);
}
