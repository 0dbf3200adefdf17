/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftmel
 *
 * Turns audio into the very mel features that a speech or audio model was
 * trained on. It posts no messages.
 *
 * |[
 * gst-launch-1.0 -e autoaudiosrc ! audioconvert ! audioresample quality=10 \
 *     ! fftmel model=whisper bands=128 ! fftenc format=npy \
 *     ! filesink location=speech.npy
 * ]|
 */
#include "analysis/analyser.h"
#include "common/enums.h"
#include "common/log.h"
#include "common/properties.h"
#include "common/spectruminfo.h"
#include "elements/elements.h"

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_FOURIER_SPECTRUM_MEDIA_TYPE
            ", format = F32LE, content = features, "
            "rate = [ 1, max ], channels = [ 1, 256 ]"));

typedef struct
{
  fftcore_mel_settings mel;
  guint frames_per_buffer;
} Settings;

G_DECLARE_FINAL_TYPE (
    GstFourierMel, gst_fourier_mel, GST_FOURIER, MEL, GstFourierAnalyser)

struct _GstFourierMel
{
  GstFourierAnalyser parent;
  /* How many empty bands the last warning named. */
  gsize warned_empty;
};

G_DEFINE_TYPE (
    GstFourierMel, gst_fourier_mel, gst_fourier_analyser_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftmel, "fftmel", GST_RANK_NONE, gst_fourier_mel_get_type ());

static GstFourierPlan
make_plan (gconstpointer settings)
{
  GstFourierPlan plan = { .analysis.mel = ((const Settings *) settings)->mel,
    .frames_per_buffer = ((const Settings *) settings)->frames_per_buffer,
    .tolerance = GST_FOURIER_DEFAULT_TOLERANCE };

  plan.analysis.mel.enabled = true;
  return plan;
}

static GstCaps *
audio_needed (gconstpointer settings)
{
  const guint rate =
      fftcore_models[((const Settings *) settings)->mel.model].rate;

  return rate ? gst_caps_new_simple ("audio/x-raw", "rate", G_TYPE_INT, rate,
             "channels", G_TYPE_INT, 1, NULL)
              : NULL;
}

static void
adopt (GstFourierAnalyser *analyser, G_GNUC_UNUSED gconstpointer settings,
    const fftcore_analyser *next)
{
  GstFourierMel *self = GST_FOURIER_MEL (analyser);
  const fftcore_description *output = fftcore_analyser_describe (next);

  if (output->empty_bands && output->empty_bands != self->warned_empty)
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("No bin falls in %zu of the %zu bands, which are therefore silent. "
         "Lower bands, or raise size or min-frequency.",
            output->empty_bands, output->bins),
        ("The model's own code gives the same."));
  self->warned_empty = output->empty_bands;
}

static gboolean
start (GstBaseTransform *base)
{
  GST_FOURIER_MEL (base)->warned_empty = 0;
  return TRUE;
}

#define FIELD(name) offsetof (Settings, mel.name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static void
gst_fourier_mel_class_init (GstFourierMelClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  const GstFourierProperty properties[] = {
    { FIELD (model),
        g_param_spec_enum ("model", "Model", "Whose features to make",
            gst_fourier_model_get_type (), FFTCORE_MODEL_WHISPER, FLAGS) },
    { FIELD (bands),
        g_param_spec_uint ("bands", "Bands",
            "Number of mel bands (0 = the model's)", 0, FFTCORE_MAX_BANDS, 0,
            FLAGS) },
    { FIELD (size),
        g_param_spec_uint ("size", "Size",
            "Window length in samples (0 = the model's)", 0, FFTCORE_MAX_SIZE,
            0, FLAGS) },
    { FIELD (hop),
        g_param_spec_uint ("hop", "Hop",
            "Samples between frames, at most size (0 = the model's)", 0,
            FFTCORE_MAX_SIZE, 0, FLAGS) },
    { FIELD (min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "Where the bands start, in Hz (0 = the model's)", 0, G_MAXINT, 0,
            FLAGS) },
    { FIELD (max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "Where the bands end, in Hz (0 = half the sample rate)", 0,
            G_MAXINT, 0, FLAGS) },
    { offsetof (Settings, frames_per_buffer),
        gst_fourier_frames_per_buffer_spec () },
  };

  gst_fourier_properties_install (
      G_OBJECT_CLASS (klass), properties, G_N_ELEMENTS (properties));
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Mel features",
      "Filter/Analyzer/Audio",
      "Turns audio into the input of speech and audio models",
      GST_FOURIER_AUTHOR);
  gst_fourier_log_init (klass, "fftmel", "mel features");
  GST_BASE_TRANSFORM_CLASS (klass)->start = start;
  klass->parent_class.make_plan = make_plan;
  klass->parent_class.audio_needed = audio_needed;
  klass->parent_class.adopt = adopt;
}

static void
gst_fourier_mel_init (GstFourierMel *self)
{
  static const GstFourierSettingsKind kind = { .size = sizeof (Settings),
    .idle_phrase = "Nothing is analysed" };

  self->parent.parent.settings = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
}
