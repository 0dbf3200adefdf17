/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftspectrum
 *
 * Stands in for the `spectrum` element: the same properties, caps and messages.
 * New applications are better served by `fft`.
 *
 * Its messages are named `spectrum`, and have these fields:
 *
 * * #guint64 `timestamp`, `stream-time`, `running-time`: the interval's start
 * * #guint64 `duration`, `endtime`: its length, and its end in stream time
 * * #GstValueList of #gfloat `magnitude`: dB for each band
 * * #GstValueList of #gfloat `phase`: radians, with `message-phase`
 *
 * With `multi-channel`, each list becomes a #GstValueArray of one per channel.
 *
 * |[
 * gst-launch-1.0 -m audiotestsrc num-buffers=20 \
 *     ! fftspectrum bands=8 ! fakesink
 * ]|
 */
#include "analysers/stock_spectrum.h"
#include "classes/audioinput.h"
#include "common/log.h"
#include "common/properties.h"
#include "common/times.h"
#include "common/values.h"
#include "elements/elements.h"
#include "workarounds/stopping.h"

#include <gst/audio/gstaudiofilter.h>
#include <math.h>

#define AUDIO_CAPS \
  GST_AUDIO_CAPS_MAKE ("{ S16LE, S24LE, S32LE, F32LE, F64LE }") \
  ", layout = interleaved"

typedef struct
{
  bool post_messages, message_magnitude, message_phase, multi_channel;
  GstClockTime interval;
  guint bands;
  gint threshold;
} Settings;

/* An interval is a whole number of samples, and one more whenever the fractions
 * left over have added up to one. Fractions are in billionths of a sample. */
typedef struct
{
  guint64 whole, fraction, owed;
  guint64 length, elapsed;
  GstClockTime start;
} Interval;

G_DECLARE_FINAL_TYPE (GstFourierSpectrum, gst_fourier_spectrum, GST_FOURIER,
    SPECTRUM, GstAudioFilter)

struct _GstFourierSpectrum
{
  GstAudioFilter parent;
  GstFourierSettings *holder;
  /* Those in use. */
  Settings settings;
  GstFourierAudioInput input;
  fftcore_stock *analysis;
  Interval interval;
};

G_DEFINE_TYPE (GstFourierSpectrum, gst_fourier_spectrum, GST_TYPE_AUDIO_FILTER);
GST_ELEMENT_REGISTER_DEFINE (fftspectrum, "fftspectrum", GST_RANK_NONE,
    gst_fourier_spectrum_get_type ());

static Interval
first_interval (GstClockTime duration, gint rate)
{
  const guint64 whole = gst_util_uint64_scale_int (duration, rate, GST_SECOND);

  return (Interval){ .whole = MAX (whole, 1),
    .length = whole,
    .fraction = duration % GST_SECOND * rate % GST_SECOND };
}

static fftcore_stock *
analysis_new (GstFourierSpectrum *self, const Settings *settings,
    fftcore_precision precision, fftcore_error *error)
{
  const GstAudioInfo *info = &self->input.info;
  /* The stock element takes 2^(bits - 1) - 1 for full scale. */
  const double gain = GST_AUDIO_INFO_IS_FLOAT (info)
      ? 1
      : 1 / (1 - ldexp (1, 1 - GST_AUDIO_INFO_WIDTH (info)));

  GST_FOURIER_DEBUG (
      self, "%u bands in precision %d", settings->bands, precision);
  return fftcore_stock_new (settings->bands, info->channels,
      !settings->multi_channel, gain, precision, error);
}

/* As in the stock element, new bands, channels or intervals start anew. */
static gboolean
use_settings (gpointer element, gconstpointer values,
    G_GNUC_UNUSED gboolean is_change, fftcore_error *error)
{
  GstFourierSpectrum *self = element;
  const Settings *settings = values;
  fftcore_stock *old = self->analysis;
  const fftcore_precision precision =
      fftcore_stock_precision (settings->threshold);
  const gboolean goes_on = old && settings->bands == self->settings.bands
      && settings->interval == self->settings.interval
      && settings->multi_channel == self->settings.multi_channel;

  if (!goes_on || old->precision != precision) {
    fftcore_stock *analysis = analysis_new (self, settings, precision, error);

    if (!analysis)
      return FALSE;
    if (goes_on)
      fftcore_stock_continue (analysis, old);
    else
      self->interval =
          first_interval (settings->interval, self->input.info.rate);
    fftcore_stock_free (old);
    self->analysis = analysis;
  }
  self->settings = *settings;
  return TRUE;
}

static void
take_settings (GstFourierSpectrum *self)
{
  if (gst_fourier_settings_have_news (self->holder))
    gst_fourier_settings_apply (self->holder, use_settings);
}

/* A list for the mix, or an array with an array per channel. */
static gboolean
add_values (GstFourierSpectrum *self, GstStructure *structure,
    const char *field, const float *values)
{
  const gsize bands = self->analysis->bands,
              channels = self->analysis->channels;
  GValue all = G_VALUE_INIT;

  if (!gst_fourier_has_room_for_values (self, channels * bands))
    return FALSE;
  if (!self->settings.multi_channel)
    gst_fourier_value_set_floats (&all, GST_TYPE_LIST, values, bands);
  else
    gst_value_array_init (&all, channels);
  for (gsize channel = 0; self->settings.multi_channel && channel < channels;
       channel++) {
    GValue row = G_VALUE_INIT;

    gst_fourier_value_set_floats (
        &row, GST_TYPE_ARRAY, values + channel * bands, bands);
    gst_value_array_append_and_take_value (&all, &row);
  }
  gst_structure_take_value (structure, field, &all);
  return TRUE;
}

static gboolean
post_message (GstFourierSpectrum *self)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  const GstClockTime time = self->interval.start,
                     duration = self->settings.interval;
  const gboolean timed = segment->format == GST_FORMAT_TIME;
  const GstClockTime stream_time = timed
      ? gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time)
      : GST_CLOCK_TIME_NONE;
  GstStructure *structure = gst_structure_new ("spectrum", "endtime",
      G_TYPE_UINT64, stream_time + duration, "timestamp", G_TYPE_UINT64, time,
      "stream-time", G_TYPE_UINT64, stream_time, "running-time", G_TYPE_UINT64,
      timed ? gst_segment_to_running_time (segment, GST_FORMAT_TIME, time)
            : GST_CLOCK_TIME_NONE,
      "duration", G_TYPE_UINT64, duration, NULL);

  if ((self->settings.message_magnitude
          && !add_values (self, structure, "magnitude", self->analysis->levels))
      || (self->settings.message_phase
          && !add_values (self, structure, "phase", self->analysis->phases))) {
    gst_structure_free (structure);
    return FALSE;
  }
  gst_element_post_message (GST_ELEMENT (self),
      gst_message_new_element (GST_OBJECT (self), structure));
  return TRUE;
}

static gboolean
end_interval (GstFourierSpectrum *self)
{
  Interval *interval = &self->interval;
  const gboolean extra = interval->owed >= GST_SECOND;

  fftcore_stock_close (self->analysis);
  if (self->settings.post_messages && !post_message (self))
    return FALSE;
  if (GST_CLOCK_TIME_IS_VALID (interval->start))
    interval->start +=
        gst_fourier_samples_to_time (interval->elapsed, self->input.info.rate);
  interval->elapsed = 0;
  interval->length = interval->whole + extra;
  interval->owed =
      interval->owed + interval->fraction - (extra ? GST_SECOND : 0);
  return TRUE;
}

/* A transform follows each whole length of an interval, and the samples left
 * over go unseen. An interval shorter than that gets one at its end. */
static gboolean
analyse (GstFourierSpectrum *self)
{
  const Settings *settings = &self->settings;
  Interval *interval = &self->interval;

  for (gsize done = 0; done < self->input.samples;) {
    const gsize length = self->analysis->length;
    const gsize count = MIN (self->input.samples - done,
        MIN (interval->length - interval->elapsed,
            length - interval->elapsed % length));

    fftcore_stock_feed (self->analysis, &self->input.audio, done, count);
    done += count;
    interval->elapsed += count;

    const gboolean complete = interval->elapsed == interval->length;
    if (interval->elapsed % length == 0
        || (complete && self->analysis->frames == 0))
      fftcore_stock_transform (self->analysis, settings->message_magnitude,
          settings->message_phase, settings->threshold);
    if (!complete)
      continue;
    if (!end_interval (self))
      return FALSE;

    /* A bus handler may have set a property. */
    const GstClockTime now = interval->start;
    take_settings (self);
    interval->start = now;
  }
  return TRUE;
}

static GstFlowReturn
transform_ip (GstBaseTransform *base, GstBuffer *buffer)
{
  GstFourierSpectrum *self = (GstFourierSpectrum *) base;

  take_settings (self);
  if (!self->analysis)
    return self->holder->state == GST_FOURIER_SETTINGS_IDLE ? GST_FLOW_OK
                                                            : GST_FLOW_ERROR;
  if (GST_BUFFER_IS_DISCONT (buffer)) {
    GST_FOURIER_DEBUG (self, "a discontinuity starts the interval anew");
    self->interval.elapsed = self->interval.owed = 0;
    if (self->analysis->frames)
      fftcore_stock_close (self->analysis);
  }
  if (self->interval.elapsed == 0)
    self->interval.start = GST_BUFFER_PTS (buffer);
  if (!gst_fourier_audio_input_map (&self->input, self, buffer))
    return GST_FLOW_ERROR;

  const gboolean ok = analyse (self);
  gst_fourier_audio_input_unmap (&self->input);
  return ok ? GST_FLOW_OK : GST_FLOW_ERROR;
}

static gboolean
set_caps (GstBaseTransform *base, GstCaps *input, GstCaps *output)
{
  g_autoptr (GstCaps) complete = gst_fourier_audio_caps_complete (input);

  GST_FOURIER_DEBUG (base, "input is %" GST_PTR_FORMAT, input);
  return GST_BASE_TRANSFORM_CLASS (gst_fourier_spectrum_parent_class)
      ->set_caps (base, complete, output);
}

static gboolean
setup (GstAudioFilter *filter, const GstAudioInfo *info)
{
  GstFourierSpectrum *self = GST_FOURIER_SPECTRUM (filter);

  gst_fourier_audio_input_set_info (&self->input, info);
  g_clear_pointer (&self->analysis, fftcore_stock_free);
  gst_fourier_settings_invalidate (self->holder);
  return TRUE;
}

static gboolean
stop (GstBaseTransform *base)
{
  GstFourierSpectrum *self = GST_FOURIER_SPECTRUM (base);

  gst_fourier_audio_input_reset (&self->input);
  g_clear_pointer (&self->analysis, fftcore_stock_free);
  gst_fourier_settings_stop (self->holder);
  return TRUE;
}

#define FIELD(name) offsetof (Settings, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static void
gst_fourier_spectrum_class_init (GstFourierSpectrumClass *klass)
{
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_caps_from_string (AUDIO_CAPS);
  const GstFourierProperty properties[] = {
    { FIELD (post_messages),
        g_param_spec_boolean ("post-messages", "Post messages",
            "Whether to post an element message named 'spectrum' after each "
            "interval",
            TRUE, FLAGS) },
    { FIELD (message_magnitude),
        g_param_spec_boolean ("message-magnitude", "Magnitude",
            "Whether messages have a magnitude field, in dB", TRUE, FLAGS) },
    { FIELD (message_phase),
        g_param_spec_boolean ("message-phase", "Phase",
            "Whether messages have a phase field, in radians", FALSE, FLAGS) },
    { FIELD (interval),
        g_param_spec_uint64 ("interval", "Interval",
            "Nanoseconds between messages", 1, G_MAXUINT64, 100 * GST_MSECOND,
            FLAGS) },
    { FIELD (bands),
        g_param_spec_uint ("bands", "Bands",
            "Number of equally spaced bands from 0 Hz to half the sample rate",
            2, 1U << 30, 128, FLAGS) },
    { FIELD (threshold),
        g_param_spec_int ("threshold", "Threshold",
            "Floor of each transform's magnitudes before they are averaged, in "
            "dB",
            G_MININT, 0, -60, FLAGS) },
    { FIELD (multi_channel),
        g_param_spec_boolean ("multi-channel", "Multi-channel",
            "Whether each channel is analysed apart, rather than their mix",
            FALSE, FLAGS) },
  };

  gst_fourier_log_init (klass, "fftspectrum", "stand-in for spectrum");
  gst_fourier_properties_install (
      G_OBJECT_CLASS (klass), properties, G_N_ELEMENTS (properties));
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass),
      "Spectrum analyser", "Filter/Analyzer/Audio",
      "A faster stand-in for the spectrum element", GST_FOURIER_AUTHOR);
  gst_audio_filter_class_add_pad_templates (
      GST_AUDIO_FILTER_CLASS (klass), caps);
  GST_AUDIO_FILTER_CLASS (klass)->setup = setup;
  transform_class->passthrough_on_same_caps = TRUE;
  transform_class->set_caps = set_caps;
  transform_class->transform_ip = transform_ip;
  transform_class->stop = stop;
}

static void
gst_fourier_spectrum_init (GstFourierSpectrum *self)
{
  static const GstFourierSettingsKind kind = { .size = sizeof (Settings),
    .idle_phrase = "There are no messages" };

  self->holder = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
  gst_fourier_transform_stop_quietly (GST_BASE_TRANSFORM (self));
  gst_audio_info_init (&self->input.info);
}
