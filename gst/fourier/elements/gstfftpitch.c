/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftpitch
 *
 * Passes audio through, and posts messages named `fftpitch` with the pitch of
 * one voice or instrument.
 *
 * * #guint64 `timestamp`, `stream-time`, `running-time`: the moment described
 * * #gdouble `frequency`: in Hz, or 0 without a pitch
 * * #gdouble `confidence`: from 0 to 1
 * * #gdouble `level`: in dB, with 0 for a full-scale sine
 * * #gchararray `note`: the nearest, such as `C#4`, or empty
 * * #gdouble `cents`: above that note
 *
 * |[
 * gst-launch-1.0 -m autoaudiosrc ! fftpitch ! fakesink
 * ]|
 */
#include "analysers/pitch.h"
#include "classes/listener.h"
#include "common/log.h"
#include "common/properties.h"
#include "elements/elements.h"
#include "measure/notes.h"

#define FRAME_TIME (GST_SECOND / FFTCORE_PITCH_FRAMES_PER_SECOND)

typedef struct
{
  GstFourierListenerSettings messages;
  fftcore_pitch_settings range;
  GstClockTime interval;
  double tuning;
} Settings;

G_DECLARE_FINAL_TYPE (
    GstFourierPitch, gst_fourier_pitch, GST_FOURIER, PITCH, GstFourierListener)

struct _GstFourierPitch
{
  GstFourierListener parent;
  /* NULL while there is no audio at a rate that suits. */
  fftcore_pitch *core;
  Settings settings;
};

G_DEFINE_TYPE (
    GstFourierPitch, gst_fourier_pitch, gst_fourier_listener_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftpitch, "fftpitch", GST_RANK_NONE, gst_fourier_pitch_get_type ());

static void
release (GstFourierAudioBase *base)
{
  g_clear_pointer (&GST_FOURIER_PITCH (base)->core, fftcore_pitch_free);
}

static gboolean
configure (gpointer element, gconstpointer values,
    G_GNUC_UNUSED gboolean is_change, fftcore_error *error)
{
  GstFourierPitch *self = element;
  const Settings *settings = values;
  const fftcore_pitch_settings *range = &settings->range;
  const gboolean starts_anew = !self->core
      || range->min_frequency != self->settings.range.min_frequency
      || range->max_frequency != self->settings.range.max_frequency;
  fftcore_format format;

  if (range->min_frequency >= range->max_frequency)
    return fftcore_refuse (error,
        "min-frequency=%g must be below max-frequency=%g.",
        range->min_frequency, range->max_frequency);
  if (starts_anew
      && gst_fourier_listener_find_format (&self->parent, &format)) {
    fftcore_pitch *core = fftcore_pitch_new (&format, range, error);

    if (!core)
      return FALSE;
    GST_FOURIER_DEBUG (self, "looking for %g to %g Hz", range->min_frequency,
        range->max_frequency);
    release (element);
    self->core = core;
  }
  self->settings = *settings;
  gst_fourier_listener_adopt (&self->parent, &settings->messages, starts_anew);
  return TRUE;
}

static guint64
position_of (const GstFourierPitch *self, const fftcore_pitch_reading *reading)
{
  return reading->frame * self->parent.parent.input.info.rate
      / FFTCORE_PITCH_FRAMES_PER_SECOND;
}

/* The first frame at or after each whole interval is posted. */
static GstFlowReturn
report (GstFourierPitch *self, const fftcore_pitch_reading *reading)
{
  if (!reading->is_ready
      || reading->frame * FRAME_TIME % self->settings.interval >= FRAME_TIME)
    return GST_FLOW_OK;

  const fftcore_note note =
      fftcore_note_of (reading->frequency, self->settings.tuning);
  GstStructure *structure = gst_fourier_message_new ("fftpitch");
  gst_structure_set (structure, "frequency", G_TYPE_DOUBLE, reading->frequency,
      "confidence", G_TYPE_DOUBLE, reading->confidence, "level", G_TYPE_DOUBLE,
      reading->level, "cents", G_TYPE_DOUBLE, note.cents, "note", G_TYPE_STRING,
      note.name, NULL);
  return gst_fourier_listener_post (
      &self->parent, structure, position_of (self, reading));
}

static gboolean
feed (GstFourierAudioBase *base, const fftcore_audio *audio,
    GstFourierSpan *span, GstFlowReturn *flow)
{
  GstFourierPitch *self = (GstFourierPitch *) base;
  fftcore_pitch_reading reading = { 0 };
  const gsize taken = self->core ? fftcore_pitch_feed (
                          self->core, audio, span->first, span->count, &reading)
                                 : span->count;

  if (reading.saw_non_finite)
    gst_fourier_audio_base_saw_bad_samples (base);
  *flow = report (self, &reading);
  return gst_fourier_listener_advance (&self->parent, span, taken);
}

/* Silence follows, until the last moment of the audio has had its look-ahead.
 */
static GstFlowReturn
drain (GstFourierAudioBase *base, GstFlowReturn flow)
{
  GstFourierPitch *self = GST_FOURIER_PITCH (base);
  fftcore_pitch_reading reading;

  while (self->core && flow == GST_FLOW_OK) {
    fftcore_pitch_feed (self->core, NULL, 0, G_MAXINT, &reading);
    if (reading.is_ready
        && self->parent.origin + position_of (self, &reading)
            >= self->parent.heard)
      break;
    flow = report (self, &reading);
  }
  return flow;
}

static void
reset (GstFourierAudioBase *base)
{
  GstFourierPitch *self = GST_FOURIER_PITCH (base);

  gst_fourier_listener_rewind (&self->parent);
  if (self->core)
    fftcore_pitch_reset (self->core);
}

#define FIELD(name) offsetof (Settings, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static void
gst_fourier_pitch_class_init (GstFourierPitchClass *klass)
{
  GstFourierAudioBaseClass *audio_class = &klass->parent_class.parent;
  const GstFourierProperty properties[] = {
    { FIELD (messages.post_messages), gst_fourier_post_messages_spec () },
    { FIELD (messages.sync_messages), gst_fourier_sync_messages_spec () },
    { FIELD (range.min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "The lowest pitch that is looked for, in Hz", 25, 5000, 40,
            FLAGS) },
    { FIELD (range.max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "The highest pitch that is looked for, in Hz", 25, 5000, 2200,
            FLAGS) },
    { FIELD (interval),
        g_param_spec_uint64 ("interval", "Interval",
            "Nanoseconds between messages", FRAME_TIME, G_MAXUINT64,
            50 * GST_MSECOND, FLAGS) },
    { FIELD (tuning),
        g_param_spec_double ("tuning", "Tuning", "The frequency of A4, in Hz",
            1, 100000, 440, FLAGS) },
  };

  gst_fourier_log_init (klass, "fftpitch", "pitch tracker");
  gst_fourier_properties_install (
      G_OBJECT_CLASS (klass), properties, G_N_ELEMENTS (properties));
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass),
      "Pitch tracker", "Filter/Analyzer/Audio",
      "Posts the pitch and the note of a voice or an instrument",
      GST_FOURIER_AUTHOR);
  audio_class->configure = configure;
  audio_class->feed = feed;
  audio_class->drain = drain;
  audio_class->reset = reset;
  audio_class->release = release;
}

static void
gst_fourier_pitch_init (GstFourierPitch *self)
{
  static const GstFourierSettingsKind kind = { .size = sizeof (Settings),
    .idle_phrase = "There is no pitch" };

  self->parent.parent.settings = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
}
