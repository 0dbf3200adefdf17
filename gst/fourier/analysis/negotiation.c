/* Chooses between spectra and audio, and follows new settings. */
#include "analysis/negotiation.h"

#include "analysis/mismatch.h"
#include "common/spectruminfo.h"
#include "common/times.h"
#include "flow/objection.h"
#include "workarounds/stopping.h"

GST_DEBUG_CATEGORY_STATIC (fft_debug);
#define GST_CAT_DEFAULT fft_debug

static GstBaseTransformClass *base_class;

static gboolean
downstream_agrees (GstFourierProducer *self,
    const GstFourierProducerSettings *settings,
    const fftcore_analyser *analyser, fftcore_error *error)
{
  GstPad *srcpad = self->parent.srcpad;
  g_autoptr (GstCaps) spectra = gst_fourier_spectrum_caps_new (
      fftcore_analyser_describe (analyser), self->audio_caps);

  return gst_fourier_check_downstream (self, srcpad, spectra,
             settings->pass_audio ? self->audio_caps : NULL, error)
      && (settings->pass_audio
          || gst_fourier_propose_spectra (srcpad, spectra,
              self->stream.has_sent_frames ? self->spectrum_caps : NULL,
              error));
}

static gboolean
use_settings (gpointer element, gconstpointer values, gboolean is_change,
    fftcore_error *error)
{
  GstFourierProducer *self = element;
  GstFourierProducerSettings settings =
      *(const GstFourierProducerSettings *) values;

  settings.analysis.format.rate = self->input.info.rate;
  settings.analysis.format.channels = self->input.info.channels;
  GST_DEBUG_OBJECT (self, "size %u for %u channels at %u Hz, on %s",
      settings.analysis.framing.size, settings.analysis.format.channels,
      settings.analysis.format.rate, fftcore_simd_name ());

  fftcore_analyser *analyser =
      fftcore_analyser_new (&settings.analysis, self->stream.analyser, error);
  if (!analyser
      || (is_change && !downstream_agrees (self, &settings, analyser, error))) {
    fftcore_analyser_free (analyser);
    return FALSE;
  }
  gst_fourier_stream_configure (&self->stream, &settings, analyser);
  return TRUE;
}

static gboolean
take_settings (GstFourierProducer *self)
{
  self->refused = gst_fourier_settings_apply (self->settings, use_settings)
      == GST_FOURIER_SETTINGS_FAILED;
  return !self->refused;
}

/* Says why negotiation failed, unless another element will. */
static void
explain_refusal (GstFourierProducer *self, GstCaps *audio)
{
  const GstFourierStream *stream = &self->stream;
  fftcore_error error;

  if (!audio || !stream->analyser || self->refused
      || gst_fourier_is_stopping (self->parent.sinkpad))
    return;

  g_autoptr (GstCaps) spectra =
      gst_fourier_spectrum_caps_new (stream->output, audio);
  self->refused = !gst_fourier_check_downstream (self, self->parent.srcpad,
      spectra, stream->settings.pass_audio ? audio : NULL, &error);
  if (self->refused)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION, ("%s", error.text),
        ("The spectra are %" GST_PTR_FORMAT, spectra));
}

static GstFlowReturn
check_negotiated (GstFourierProducer *self, GstFlowReturn flow)
{
  if (flow == GST_FLOW_NOT_NEGOTIATED) {
    g_autoptr (GstCaps) audio = gst_pad_get_current_caps (self->parent.sinkpad);

    explain_refusal (self, audio);
  }
  return flow;
}

static void
report_latency (GstFourierProducer *self)
{
  if (!self->stream.analyser)
    return;

  const GstClockTime wait = gst_fourier_samples_to_time_ceil (
      self->stream.output->wait, self->stream.timeline.rate);

  gst_fourier_set_latency (self, &self->latency,
      (GstFourierLatency){ self->stream.is_inline ? 0 : wait, 0 });
}

GstFlowReturn
gst_fourier_producer_apply_new_settings (GstFourierProducer *self)
{
  if (!gst_fourier_settings_have_news (self->settings))
    return self->refused ? GST_FLOW_ERROR : GST_FLOW_OK;
  if (!take_settings (self))
    return GST_FLOW_ERROR;
  /* It can change although the caps do not. */
  report_latency (self);
  gst_base_transform_reconfigure_src (&self->parent);
  return gst_base_transform_reconfigure (&self->parent)
      ? GST_FLOW_OK
      : check_negotiated (self, GST_FLOW_NOT_NEGOTIATED);
}

static gboolean
is_spectrum (const GstCaps *caps, guint index)
{
  return gst_structure_has_name (
      gst_caps_get_structure (caps, index), GST_FOURIER_SPECTRUM_MEDIA_TYPE);
}

/* The rate ties the two sides here, and upstream hears of the channels. The
 * rest depends on properties that fixate_caps () reads on the streaming thread.
 */
static GstCaps *
transform_caps (GstBaseTransform *base, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  const GstFourierProducer *self = GST_FOURIER_PRODUCER (base);
  g_autoptr (GstCaps) result = gst_caps_new_empty ();

  GST_OBJECT_LOCK (self);
  const GstFourierProducerSettings *settings = self->settings->published;
  const gboolean same_channels =
      settings->analysis.power.channel_mode == FFTCORE_CHANNELS_SEPARATE;
  const fftcore_mel_settings mel = settings->analysis.mel;
  GST_OBJECT_UNLOCK (self);

  for (guint k = 0; k < gst_caps_get_size (caps); k++) {
    const GstStructure *structure = gst_caps_get_structure (caps, k);

    if (direction == GST_PAD_SINK)
      result = gst_caps_merge_structure (result,
          gst_fourier_counterpart (
              structure, GST_FOURIER_SPECTRUM_MEDIA_TYPE, FALSE));
    if (is_spectrum (caps, k))
      result = gst_caps_merge_structure (result,
          gst_fourier_counterpart (structure, "audio/x-raw", same_channels));
    else if (!mel.enabled)
      result =
          gst_caps_merge_structure (result, gst_structure_copy (structure));
  }
  if (direction == GST_PAD_SRC && mel.enabled
      && fftcore_models[mel.model].rate) {
    g_autoptr (GstCaps) any = g_steal_pointer (&result);
    g_autoptr (GstCaps) fixed =
        gst_caps_new_simple ("audio/x-raw", "rate", G_TYPE_INT,
            fftcore_models[mel.model].rate, "channels", G_TYPE_INT, 1, NULL);

    result = gst_caps_intersect (any, fixed);
  }
  return filter
      ? gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&result);
}

gboolean
gst_fourier_producer_answer_caps (GstFourierProducer *self, GstQuery *question)
{
  g_autoptr (GstCaps) any_spectrum =
      gst_caps_new_empty_simple (GST_FOURIER_SPECTRUM_MEDIA_TYPE);
  GstCaps *needed;

  if (!base_class->query (&self->parent, GST_PAD_SINK, question))
    return FALSE;
  gst_query_parse_caps_result (question, &needed);
  if (!gst_caps_is_empty (needed))
    return TRUE;

  /* Inline, a refusal would not be ours. */
  g_autoptr (GstCaps) spectra =
      gst_pad_peer_query_caps (self->parent.srcpad, any_spectrum);
  if (!gst_caps_is_empty (spectra))
    gst_fourier_answer_caps (
        self->parent.sinkpad, question, gst_caps_ref (needed));
  return TRUE;
}

static GstCaps *
fixate_caps (GstBaseTransform *base, G_GNUC_UNUSED GstPadDirection direction,
    GstCaps *audio, GstCaps *possible)
{
  const GstFourierProducer *self = GST_FOURIER_PRODUCER (base);
  const GstFourierStream *stream = &self->stream;
  gboolean spectra = !gst_pad_is_linked (base->srcpad) && !stream->is_inline;

  for (guint k = 0; k < gst_caps_get_size (possible); k++)
    spectra |= is_spectrum (possible, k);
  gst_caps_unref (possible);
  if (!spectra || stream->settings.pass_audio)
    return gst_caps_ref (audio);
  if (stream->analyser)
    return gst_fourier_spectrum_caps_new (stream->output, audio);
  return gst_caps_ref (self->spectrum_caps ? self->spectrum_caps : audio);
}

static gboolean
set_caps (GstBaseTransform *base, G_GNUC_UNUSED GstCaps *audio, GstCaps *output)
{
  GstFourierProducer *self = GST_FOURIER_PRODUCER (base);

  if (self->settings->state == GST_FOURIER_SETTINGS_FAILED)
    return FALSE;
  self->stream.is_inline = !is_spectrum (output, 0);
  if (!self->stream.is_inline)
    gst_caps_replace (&self->spectrum_caps, output);
  gst_base_transform_set_passthrough (base, self->stream.is_inline);
  report_latency (self);
  return TRUE;
}

static GstFlowReturn
submit_input_buffer (
    GstBaseTransform *base, gboolean discont, GstBuffer *buffer)
{
  return check_negotiated ((GstFourierProducer *) base,
      base_class->submit_input_buffer (base, discont, buffer));
}

gboolean
gst_fourier_producer_take_caps (
    GstFourierProducer *self, GstEvent *event, const GstAudioInfo *info)
{
  g_autoptr (GstEvent) held = event;
  GstCaps *caps;

  if (self->refused && !gst_fourier_settings_have_news (self->settings))
    return FALSE;
  gst_event_parse_caps (held, &caps);
  gst_caps_replace (&self->audio_caps, caps);
  gst_fourier_audio_input_set_info (&self->input, info);
  if (!self->stream.analyser && !take_settings (self))
    return FALSE;
  if (base_class->sink_event (&self->parent, gst_event_ref (held)))
    return TRUE;
  explain_refusal (self, caps);
  return FALSE;
}

void
gst_fourier_producer_negotiation_install (GstBaseTransformClass *klass)
{
  GST_DEBUG_CATEGORY_INIT (fft_debug, "fft", 0, "Fourier analyser");
  base_class = g_type_class_peek_parent (klass);
  klass->transform_caps = transform_caps;
  klass->fixate_caps = fixate_caps;
  klass->set_caps = set_caps;
  klass->submit_input_buffer = submit_input_buffer;
}
