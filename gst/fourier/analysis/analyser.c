/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds fftcore's analyser for the settings, and pushes its frames. */
#include "analysis/analyser.h"

#include "analysis/mismatch.h"
#include "common/log.h"
#include "common/properties.h"
#include "common/spectruminfo.h"
#include "common/times.h"
#include "flow/objection.h"
#include "workarounds/stopping.h"

#define MOST_BLOCK_BYTES (256 << 20)

G_DEFINE_ABSTRACT_TYPE (GstFourierAnalyser, gst_fourier_analyser,
    gst_fourier_audio_base_get_type ());
#define PARENT_CLASS \
  GST_BASE_TRANSFORM_CLASS (gst_fourier_analyser_parent_class)

static gboolean
downstream_agrees (GstFourierAnalyser *self, const GstFourierPlan *plan,
    const fftcore_analyser *core, fftcore_error *error)
{
  GstPad *srcpad = self->parent.outlet.srcpad;
  GstCaps *audio = self->parent.audio_caps;
  g_autoptr (GstCaps) spectra = gst_fourier_spectrum_caps_new (
      fftcore_analyser_describe (core), plan->frames_per_buffer, audio);

  return gst_fourier_check_downstream (
             self, srcpad, spectra, plan->pass_audio ? audio : NULL, error)
      && (plan->pass_audio
          || gst_fourier_propose_spectra (srcpad, spectra,
              self->has_sent_frames ? self->spectrum_caps : NULL, error));
}

GParamSpec *
gst_fourier_frames_per_buffer_spec (void)
{
  return g_param_spec_uint ("frames-per-buffer", "Frames per buffer",
      "Frames in each buffer; more are quicker to pass on, and add latency", 1,
      GST_FOURIER_MAX_FRAMES, 1, GST_FOURIER_PARAM_FLAGS);
}

static gboolean
fits_a_buffer (const GstFourierPlan *plan, const fftcore_analyser *core,
    fftcore_error *error)
{
  const guint64 bytes = (guint64) plan->frames_per_buffer
      * fftcore_analyser_describe (core)->frame_bytes;

  return plan->frames_per_buffer == 1 || bytes <= MOST_BLOCK_BYTES
      || fftcore_refuse (error,
          "frames-per-buffer=%u makes buffers of %" G_GUINT64_FORMAT
          " bytes, and the limit is 256 MiB.",
          plan->frames_per_buffer, bytes);
}

static gboolean
configure (gpointer element, gconstpointer settings, gboolean is_change,
    fftcore_error *error)
{
  GstFourierAnalyser *self = element;
  GstFourierPlan plan =
      gst_fourier_analyser_class_of (self)->make_plan (settings);

  plan.analysis.format.rate = self->parent.input.info.rate;
  plan.analysis.format.channels = self->parent.input.info.channels;

  fftcore_analyser *core =
      fftcore_analyser_new (&plan.analysis, self->core, error);
  if (!core || !fits_a_buffer (&plan, core, error)
      || (is_change && !downstream_agrees (self, &plan, core, error))) {
    fftcore_analyser_free (core);
    return FALSE;
  }
  gst_fourier_analyser_class_of (self)->adopt (self, settings, core);
  fftcore_analyser_free (self->core);
  self->core = core;
  self->output = fftcore_analyser_describe (core);
  self->plan = plan;
  gst_fourier_timeline_set_tolerance (&self->parent.timeline, &plan.tolerance);
  GST_FOURIER_DEBUG (self,
      "size %u and hop %u give %zu values for each of %zu channels, on %s",
      self->output->settings.framing.size, self->output->settings.framing.hop,
      self->output->bins, self->output->channels, fftcore_simd_name ());
  return TRUE;
}

static GstBuffer *
close_block (GstFourierAnalyser *self)
{
  GstFourierBlock *block = &self->block;

  if (block->buffer)
    gst_memory_unmap (block->map.memory, &block->map);
  return g_steal_pointer (&block->buffer);
}

/* In reverse play, a reader counts a block's frames back from its end. So that
 * must stay where it is if the start was cut off at the segment's. */
static void
keep_end (GstFourierAnalyser *self, GstBuffer *block)
{
  GstClockTime time, duration;

  gst_fourier_timeline_stamp (&self->parent.timeline, block->offset,
      MIN (block->offset + 1, block->offset_end), &time, &duration);
  block->duration = time + duration - block->pts;
}

static GstFlowReturn
send_block (GstFourierAnalyser *self)
{
  const gboolean is_short = self->block.filled < self->block.map.size;
  GstBuffer *buffer = close_block (self);

  if (!buffer)
    return GST_FLOW_OK;
  if (is_short)
    gst_buffer_set_size (buffer, (gssize) self->block.filled);
  gst_fourier_timeline_stamp (&self->parent.timeline,
      GST_BUFFER_OFFSET (buffer), GST_BUFFER_OFFSET_END (buffer),
      &GST_BUFFER_PTS (buffer), &GST_BUFFER_DURATION (buffer));
  if (self->parent.timeline.segment.rate < 0
      && self->block.filled > self->output->frame_bytes)
    keep_end (self, buffer);
  if (GST_BUFFER_OFFSET (buffer) == 0)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  return gst_fourier_outlet_push (&self->parent.outlet, buffer);
}

/* Frames share a buffer, and not a buffer list, which applications' buffer
 * probes would not see. */
static GstFlowReturn
send_frame (GstFourierAnalyser *self, const fftcore_progress *frame)
{
  GstFourierAudioBase *base = &self->parent;
  GstFourierBlock *block = &self->block;
  GstFlowReturn flow = GST_FLOW_OK;

  if (!base->is_inline && !block->buffer) {
    flow = gst_fourier_buffers_acquire (&self->buffers, self,
        self->plan.frames_per_buffer * self->output->frame_bytes,
        &block->buffer, &block->map);
    if (flow != GST_FLOW_OK)
      return flow;
    block->filled = 0;
    GST_BUFFER_OFFSET (block->buffer) = frame->from;
  }
  fftcore_analyser_take_frame (
      self->core, block->buffer ? block->map.data + block->filled : NULL);
  if (base->posts_messages)
    flow = gst_fourier_analyser_class_of (self)->frame_taken (self, frame);
  if (!block->buffer || flow != GST_FLOW_OK)
    return flow;
  self->has_sent_frames = TRUE;
  GST_BUFFER_OFFSET_END (block->buffer) = frame->to;
  block->filled += self->output->frame_bytes;
  return block->filled < block->map.size ? GST_FLOW_OK : send_block (self);
}

static gboolean
feed (GstFourierAudioBase *base, const fftcore_audio *audio,
    GstFourierSpan *span, GstFlowReturn *flow)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;
  const gsize taken =
      fftcore_analyser_feed (self->core, audio, span->first, span->count);
  const fftcore_progress frame = fftcore_analyser_progress (self->core);

  span->first += taken;
  span->count -= taken;
  if (frame.saw_non_finite)
    gst_fourier_audio_base_saw_bad_samples (base);
  if (frame.is_ready)
    *flow = send_frame (self, &frame);
  return frame.is_ready;
}

static GstFlowReturn
drain (GstFourierAudioBase *base, GstFlowReturn flow)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;

  fftcore_analyser_finish (self->core);
  for (fftcore_progress frame; gst_fourier_may_go_on (flow)
       && (frame = fftcore_analyser_progress (self->core)).is_ready;)
    flow = send_frame (self, &frame);
  return gst_fourier_may_go_on (flow) && self->block.buffer ? send_block (self)
                                                            : flow;
}

static void
reset (GstFourierAudioBase *base)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;
  g_autoptr (GstBuffer) unsent G_GNUC_UNUSED = close_block (self);

  fftcore_analyser_reset (self->core);
}

static void
release (GstFourierAudioBase *base)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;

  g_clear_pointer (&self->core, fftcore_analyser_free);
  gst_fourier_buffers_clear (&self->buffers);
}

static guint64
next_position (GstFourierAudioBase *base)
{
  const GstFourierAnalyser *self = (GstFourierAnalyser *) base;

  return self->block.buffer ? GST_BUFFER_OFFSET (self->block.buffer)
                            : fftcore_analyser_progress (self->core).from;
}

/* Says why negotiation failed, unless another element will. */
static void
explain_refusal (GstFourierAnalyser *self)
{
  GstFourierAudioBase *base = &self->parent;
  fftcore_error error;

  if (!base->audio_caps || !self->core || base->refused
      || gst_fourier_is_stopping (base->outlet.sinkpad))
    return;

  g_autoptr (GstCaps) spectra = gst_fourier_spectrum_caps_new (
      self->output, self->plan.frames_per_buffer, base->audio_caps);
  base->refused = !gst_fourier_check_downstream (self, base->outlet.srcpad,
      spectra, self->plan.pass_audio ? base->audio_caps : NULL, &error);
  if (base->refused)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION, ("%s", error.text),
        ("The spectra are %" GST_PTR_FORMAT, spectra));
}

static void
report_latency (GstFourierAnalyser *self)
{
  GstFourierAudioBase *base = &self->parent;

  if (self->core)
    gst_fourier_set_latency (self, &base->latency,
        (GstFourierLatency){ base->is_inline
                ? 0
                : gst_fourier_samples_to_time_ceil (self->output->wait
                        + (guint64) (self->plan.frames_per_buffer - 1)
                            * self->output->settings.framing.hop,
                    base->timeline.rate),
            0 });
}

static GstFlowReturn
renegotiate (GstFourierAudioBase *base)
{
  /* It can change although the caps do not. */
  report_latency ((GstFourierAnalyser *) base);
  gst_base_transform_reconfigure_src (&base->parent);
  if (gst_base_transform_reconfigure (&base->parent))
    return GST_FLOW_OK;
  explain_refusal ((GstFourierAnalyser *) base);
  return GST_FLOW_NOT_NEGOTIATED;
}

static gboolean
is_spectrum (const GstCaps *caps, guint index)
{
  return gst_structure_has_name (
      gst_caps_get_structure (caps, index), GST_FOURIER_SPECTRUM_MEDIA_TYPE);
}

/* Spectra have the rate of their audio, and mostly its channels. So if a sink
 * needs 16 kHz mono spectra, a converter before us is asked for such audio. The
 * other fields depend on properties, and fixate_caps () fills them in. */
static GstCaps *
transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  const GstFourierAnalyserClass *klass = gst_fourier_analyser_class_of (base);
  g_autoptr (GstCaps) result = gst_caps_new_empty ();

  GST_OBJECT_LOCK (base);
  gconstpointer settings = ((GstFourierAudioBase *) base)->settings->published;
  const gboolean same_channels =
      klass->make_plan (settings).analysis.power.channel_mode
      == FFTCORE_CHANNELS_SEPARATE;
  g_autoptr (GstCaps) needed =
      klass->audio_needed ? klass->audio_needed (settings) : NULL;
  GST_OBJECT_UNLOCK (base);

  for (guint k = 0; k < gst_caps_get_size (caps); k++) {
    const GstStructure *structure = gst_caps_get_structure (caps, k);

    if (direction == GST_PAD_SINK)
      result = gst_caps_merge_structure (result,
          gst_fourier_counterpart (
              structure, GST_FOURIER_SPECTRUM_MEDIA_TYPE, FALSE));
    if (is_spectrum (caps, k))
      result = gst_caps_merge_structure (result,
          gst_fourier_counterpart (structure, "audio/x-raw", same_channels));
    else if (klass->can_pass_audio)
      result =
          gst_caps_merge_structure (result, gst_structure_copy (structure));
  }
  if (direction == GST_PAD_SRC && needed)
    gst_caps_take (&result, gst_caps_intersect (result, needed));
  return filter
      ? gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&result);
}

static GstCaps *
fixate_caps (GstBaseTransform *base, G_GNUC_UNUSED GstPadDirection direction,
    GstCaps *audio, GstCaps *possible)
{
  const GstFourierAnalyser *self = (GstFourierAnalyser *) base;
  gboolean spectra =
      !gst_pad_is_linked (base->srcpad) && !self->parent.is_inline;

  for (guint k = 0; k < gst_caps_get_size (possible); k++)
    spectra |= is_spectrum (possible, k);
  gst_caps_unref (possible);
  if (!spectra || self->plan.pass_audio)
    return gst_caps_ref (audio);
  if (self->core)
    return gst_fourier_spectrum_caps_new (
        self->output, self->plan.frames_per_buffer, audio);
  return gst_caps_ref (self->spectrum_caps ? self->spectrum_caps : audio);
}

static gboolean
set_caps (GstBaseTransform *base, GstCaps *audio, GstCaps *output)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;

  /* Its frames belong to the caps so far. Upstream hears of a missing link with
   * its next buffer. */
  if (self->block.buffer && !gst_caps_is_equal (output, self->spectrum_caps)) {
    const GstFlowReturn flow = send_block (self);

    if (!gst_fourier_may_go_on (flow))
      gst_fourier_outlet_drained (&self->parent.outlet, flow);
  }
  if (!PARENT_CLASS->set_caps (base, audio, output))
    return FALSE;
  if (!self->parent.is_inline)
    gst_caps_replace (&self->spectrum_caps, output);
  report_latency (self);
  return TRUE;
}

static gboolean
query (GstBaseTransform *base, GstPadDirection direction, GstQuery *question)
{
  GstCaps *needed;

  if (!PARENT_CLASS->query (base, direction, question))
    return FALSE;
  if (direction != GST_PAD_SINK || GST_QUERY_TYPE (question) != GST_QUERY_CAPS)
    return TRUE;
  gst_query_parse_caps_result (question, &needed);
  if (!gst_caps_is_empty (needed))
    return TRUE;

  /* No audio suits the spectra that downstream wants. Let some in anyway, so
   * that our error can name the property to change. If downstream wants audio,
   * the mismatch is between our neighbours, and GStreamer reports it. */
  g_autoptr (GstCaps) any_spectrum =
      gst_caps_new_empty_simple (GST_FOURIER_SPECTRUM_MEDIA_TYPE);
  g_autoptr (GstCaps) spectra =
      gst_pad_peer_query_caps (base->srcpad, any_spectrum);
  if (!gst_caps_is_empty (spectra))
    gst_fourier_answer_caps (base->sinkpad, question, gst_caps_ref (needed));
  return TRUE;
}

static GstFlowReturn
submit_input_buffer (
    GstBaseTransform *base, gboolean discont, GstBuffer *buffer)
{
  const GstFlowReturn flow =
      PARENT_CLASS->submit_input_buffer (base, discont, buffer);

  if (flow == GST_FLOW_NOT_NEGOTIATED)
    explain_refusal ((GstFourierAnalyser *) base);
  return flow;
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstFourierAnalyser *self = (GstFourierAnalyser *) base;
  const GstEventType type = GST_EVENT_TYPE (event);
  const gboolean handled = PARENT_CLASS->sink_event (base, event);

  if (type == GST_EVENT_FLUSH_STOP)
    self->has_sent_frames = FALSE;
  if (type == GST_EVENT_CAPS && !handled)
    explain_refusal (self);
  return handled;
}

static gboolean
stop (GstBaseTransform *base)
{
  ((GstFourierAnalyser *) base)->has_sent_frames = FALSE;
  return PARENT_CLASS->stop (base);
}

static void
finalize (GObject *object)
{
  gst_clear_caps (&((GstFourierAnalyser *) object)->spectrum_caps);
  G_OBJECT_CLASS (gst_fourier_analyser_parent_class)->finalize (object);
}

static void
gst_fourier_analyser_class_init (GstFourierAnalyserClass *klass)
{
  GstFourierAudioBaseClass *audio_class = &klass->parent;
  GstBaseTransformClass *transform_class = &audio_class->parent;

  G_OBJECT_CLASS (klass)->finalize = finalize;
  transform_class->transform_caps = transform_caps;
  transform_class->fixate_caps = fixate_caps;
  transform_class->set_caps = set_caps;
  transform_class->query = query;
  transform_class->submit_input_buffer = submit_input_buffer;
  transform_class->sink_event = sink_event;
  transform_class->stop = stop;
  audio_class->configure = configure;
  audio_class->feed = feed;
  audio_class->drain = drain;
  audio_class->reset = reset;
  audio_class->release = release;
  audio_class->renegotiate = renegotiate;
  audio_class->next_position = next_position;
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

static void
gst_fourier_analyser_init (G_GNUC_UNUSED GstFourierAnalyser *self)
{
}
