/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftbeat
 *
 * Passes audio through, and posts messages named `fftbeat` for its onsets, its
 * beats and its tempo. At EOS the tempo also goes downstream as a tag.
 *
 * * #guint64 `timestamp`, `stream-time`, `running-time`: of the event
 * * #gchararray `event`: `onset`, `beat` or `tempo`
 * * #gdouble `strength`: of an onset, from 0 to 1
 * * #gdouble `tempo`, `confidence`: of the other two, in beats a minute and
 * from 0 to 1
 *
 * |[
 * gst-launch-1.0 -m autoaudiosrc ! fftbeat ! fakesink
 * ]|
 */
#include "analysers/rhythm.h"
#include "classes/listener.h"
#include "common/log.h"
#include "common/properties.h"
#include "elements/elements.h"

typedef struct
{
  GstFourierListenerSettings messages;
  fftcore_rhythm_settings range;
  double sensitivity;
} Settings;

G_DECLARE_FINAL_TYPE (
    GstFourierBeat, gst_fourier_beat, GST_FOURIER, BEAT, GstFourierListener)

struct _GstFourierBeat
{
  GstFourierListener parent;
  /* NULL while there is no audio at a rate that suits. */
  fftcore_rhythm *core;
  Settings settings;
};

G_DEFINE_TYPE (
    GstFourierBeat, gst_fourier_beat, gst_fourier_listener_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftbeat, "fftbeat", GST_RANK_NONE, gst_fourier_beat_get_type ());

static void
release (GstFourierAudioBase *base)
{
  g_clear_pointer (&GST_FOURIER_BEAT (base)->core, fftcore_rhythm_free);
}

static gboolean
configure (gpointer element, gconstpointer values,
    G_GNUC_UNUSED gboolean is_change, fftcore_error *error)
{
  GstFourierBeat *self = element;
  const Settings *settings = values;
  const fftcore_rhythm_settings *range = &settings->range;
  const gboolean starts_anew = !self->core
      || range->min_tempo != self->settings.range.min_tempo
      || range->max_tempo != self->settings.range.max_tempo;
  fftcore_format format;

  if (range->min_tempo > range->max_tempo)
    return fftcore_refuse (error,
        "min-tempo=%g must not be above max-tempo=%g.", range->min_tempo,
        range->max_tempo);
  if (starts_anew
      && gst_fourier_listener_find_format (&self->parent, &format)) {
    fftcore_rhythm *core = fftcore_rhythm_new (&format, range, error);

    if (!core)
      return FALSE;
    GST_FOURIER_DEBUG (self, "looking for %g to %g beats a minute",
        range->min_tempo, range->max_tempo);
    release (element);
    self->core = core;
  }
  self->settings = *settings;
  gst_fourier_listener_adopt (&self->parent, &settings->messages, starts_anew);
  return TRUE;
}

static GstStructure *
event_new (const char *event)
{
  GstStructure *structure = gst_fourier_message_new ("fftbeat");

  gst_structure_set (structure, "event", G_TYPE_STRING, event, NULL);
  return structure;
}

static GstFlowReturn
post_pulse (GstFourierBeat *self, const char *event, fftcore_pulse pulse,
    guint64 position)
{
  GstStructure *structure = event_new (event);

  gst_structure_set (structure, "tempo", G_TYPE_DOUBLE, pulse.tempo,
      "confidence", G_TYPE_DOUBLE, pulse.confidence, NULL);
  return gst_fourier_listener_post (&self->parent, structure, position);
}

static gboolean
feed (GstFourierAudioBase *base, const fftcore_audio *audio,
    GstFourierSpan *span, GstFlowReturn *flow)
{
  GstFourierBeat *self = (GstFourierBeat *) base;
  fftcore_rhythm_events found = { 0 };
  const gsize taken = self->core
      ? fftcore_rhythm_feed (self->core, audio, span->first, span->count,
          self->settings.sensitivity, &found)
      : span->count;

  if (found.saw_non_finite)
    gst_fourier_audio_base_saw_bad_samples (base);
  if (found.onset_strength > 0) {
    GstStructure *structure = event_new ("onset");

    gst_structure_set (
        structure, "strength", G_TYPE_DOUBLE, found.onset_strength, NULL);
    *flow = gst_fourier_listener_post (
        &self->parent, structure, found.onset_position);
  }
  if (found.beat.tempo > 0 && *flow == GST_FLOW_OK)
    *flow = post_pulse (self, "beat", found.beat, found.beat_position);
  return gst_fourier_listener_advance (&self->parent, span, taken);
}

static void
reset (GstFourierAudioBase *base)
{
  GstFourierBeat *self = GST_FOURIER_BEAT (base);

  gst_fourier_listener_rewind (&self->parent);
  if (self->core)
    fftcore_rhythm_reset (self->core, false);
}

/* A stream's tags replace those before them, so upstream's go with ours. */
static void
push_tag (GstBaseTransform *base, double tempo)
{
  GstTagList *tags = gst_tag_list_new (GST_TAG_BEATS_PER_MINUTE, tempo, NULL),
             *earlier;

  for (guint k = 0;; k++) {
    g_autoptr (GstEvent) event =
        gst_pad_get_sticky_event (base->sinkpad, GST_EVENT_TAG, k);

    if (!event)
      break;
    gst_event_parse_tag (event, &earlier);
    if (gst_tag_list_get_scope (earlier) == GST_TAG_SCOPE_STREAM)
      gst_tag_list_insert (tags, earlier, GST_TAG_MERGE_KEEP);
  }
  gst_pad_push_event (base->srcpad, gst_event_new_tag (tags));
}

static void
announce_tempo (GstFourierBeat *self)
{
  GstFourierAudioBase *base = &self->parent.parent;
  const fftcore_pulse pulse = fftcore_rhythm_tempo (self->core);
  const gboolean syncs = base->syncs_messages;

  GST_FOURIER_DEBUG (self, "the stream's tempo is %g", pulse.tempo);
  if (pulse.tempo == 0)
    return;
  /* If it waited for the clock, EOS might come first and end the application.
   */
  base->syncs_messages = FALSE;
  post_pulse (self, "tempo", pulse, self->parent.heard - self->parent.origin);
  base->syncs_messages = syncs;
  push_tag (&base->parent, pulse.tempo);
}

static gboolean
sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstFourierBeat *self = GST_FOURIER_BEAT (base);
  const GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_EOS && self->core)
    announce_tempo (self);
  if ((type == GST_EVENT_FLUSH_STOP || type == GST_EVENT_STREAM_START)
      && self->core)
    fftcore_rhythm_reset (self->core, true);
  return GST_BASE_TRANSFORM_CLASS (gst_fourier_beat_parent_class)
      ->sink_event (base, event);
}

#define FIELD(name) offsetof (Settings, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static void
gst_fourier_beat_class_init (GstFourierBeatClass *klass)
{
  GstFourierAudioBaseClass *audio_class = &klass->parent_class.parent;
  const GstFourierProperty properties[] = {
    { FIELD (messages.post_messages), gst_fourier_post_messages_spec () },
    { FIELD (messages.sync_messages), gst_fourier_sync_messages_spec () },
    { FIELD (range.min_tempo),
        g_param_spec_double ("min-tempo", "Minimum tempo",
            "The fewest beats a minute", 20, 500, 55, FLAGS) },
    { FIELD (range.max_tempo),
        g_param_spec_double ("max-tempo", "Maximum tempo",
            "The most beats a minute", 20, 500, 215, FLAGS) },
    { FIELD (sensitivity),
        g_param_spec_double ("sensitivity", "Sensitivity",
            "Higher gives more onsets", 0, 100, 1, FLAGS) },
  };

  gst_fourier_log_init (klass, "fftbeat", "beat tracker");
  gst_fourier_properties_install (
      G_OBJECT_CLASS (klass), properties, G_N_ELEMENTS (properties));
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass),
      "Beat tracker", "Filter/Analyzer/Audio",
      "Posts the onsets, the beats and the tempo of audio", GST_FOURIER_AUTHOR);
  audio_class->parent.sink_event = sink_event;
  audio_class->configure = configure;
  audio_class->feed = feed;
  audio_class->reset = reset;
  audio_class->release = release;
  audio_class->makes_tags = TRUE;
}

static void
gst_fourier_beat_init (GstFourierBeat *self)
{
  static const GstFourierSettingsKind kind = { .size = sizeof (Settings),
    .idle_phrase = "There are no beats" };

  self->parent.parent.settings = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
}
