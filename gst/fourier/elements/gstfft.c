/**
 * SECTION:element-fft
 *
 * Cuts audio into windows, and pushes a spectrum buffer for each and posts
 * messages named `fft`. Where downstream takes only audio, the audio passes
 * through and there are only the messages.
 *
 * |[
 * gst-launch-1.0 -m audiotestsrc num-buffers=20 \
 *     ! fft message-format=summary ! fakesink
 * ]|
 */
#include "analysis/negotiation.h"
#include "common/enums.h"
#include "common/properties.h"
#include "common/spectruminfo.h"
#include "elements/elements.h"
#include "files/curve/table.h"
#include "frames/windows.h"

#define SPECTRUM_CAPS \
  GST_FOURIER_SPECTRUM_MEDIA_TYPE \
  ", format = { F32LE, F64LE }, " \
  "content = { db, magnitude, power, psd, phase, complex }, " \
  "rate = [ 1, max ], channels = [ 1, 256 ]"

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (SPECTRUM_CAPS "; " GST_FOURIER_AUDIO_CAPS));

G_DECLARE_FINAL_TYPE (
    GstFourierFft, gst_fourier_fft, GST_FOURIER, FFT, GstFourierProducer)

struct _GstFourierFft
{
  GstFourierProducer parent;
  /* Under the object lock: why the file that was set before the start is of no
   * use. */
  GError *correction_error;
  gboolean is_started;
};

G_DEFINE_TYPE (
    GstFourierFft, gst_fourier_fft, gst_fourier_producer_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fft, "fft", GST_RANK_NONE, gst_fourier_fft_get_type ());

#define FIELD(name) offsetof (GstFourierProducerSettings, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static GST_FOURIER_DEFINE_ENUM (message_format_get_type,
    "GstFourierMessageFormat",
    { GST_FOURIER_MESSAGE_PACKED, "Arrays as GBytes of float32", "packed" },
    { GST_FOURIER_MESSAGE_ARRAY, "Arrays as GstValueArray of floats", "array" },
    { GST_FOURIER_MESSAGE_SUMMARY, "No arrays", "summary" })

static GST_FOURIER_DEFINE_ENUM (detrend_get_type, "GstFourierDetrend",
    { FFTCORE_DETREND_NONE, "Leave the samples as they are", "none" },
    { FFTCORE_DETREND_CONSTANT, "Subtract their mean", "constant" })

static GST_FOURIER_DEFINE_ENUM (resolution_get_type, "GstFourierResolution",
    { FFTCORE_RESOLUTION_AUTO,
        "Multi for octave and note bands, otherwise single", "auto" },
    { FFTCORE_RESOLUTION_SINGLE, "One window for all frequencies", "single" },
    { FFTCORE_RESOLUTION_MULTI, "Longer windows for lower bands", "multi" })

static void
install_properties (GObjectClass *klass)
{
  const GstFourierProperty properties[] = {
    { FIELD (analysis.framing.size),
        g_param_spec_uint ("size", "Size", "Window length in samples", 2,
            FFTCORE_MAX_SIZE, 2048, FLAGS) },
    { FIELD (analysis.power.zero_pad),
        g_param_spec_uint ("zero-pad", "Zero padding",
            "Factor on size: the transform length is the smallest power of two "
            "that is at least size times zero-pad samples",
            1, FFTCORE_MAX_ZERO_PAD, 1, FLAGS) },
    { FIELD (analysis.framing.hop),
        g_param_spec_uint ("hop", "Hop",
            "Samples between frames, at most size (0 = half of size)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (analysis.framing.center),
        g_param_spec_boolean ("center", "Centre",
            "Whether frame k is centred on sample k times hop, rather than "
            "starting there",
            TRUE, FLAGS) },
    { FIELD (analysis.framing.window),
        g_param_spec_enum ("window", "Window",
            "Window function that each frame is multiplied by",
            gst_fourier_window_get_type (), FFTCORE_WINDOW_HANN, FLAGS) },
    { FIELD (analysis.framing.window_param),
        g_param_spec_double ("window-param", "Window parameter",
            "Shape of the windows that take a parameter, in the unit listed "
            "under window (0 = the default in brackets there)",
            0, FFTCORE_MAX_WINDOW_PARAM, 0, FLAGS) },
    { FIELD (analysis.power.detrend),
        g_param_spec_enum ("detrend", "Detrend",
            "What is taken out of each frame before the window",
            detrend_get_type (), FFTCORE_DETREND_NONE, FLAGS) },
    { FIELD (analysis.levels.output),
        g_param_spec_enum ("output", "Output",
            "Unit of the values in buffers; messages are always in dB",
            gst_fourier_output_get_type (), FFTCORE_OUTPUT_DB, FLAGS) },
    { FIELD (analysis.levels.threshold),
        g_param_spec_double ("threshold", "Threshold",
            "Floor of every dB value, in dB", -1000, 1000, -120, FLAGS) },
    { FIELD (analysis.format.precision),
        g_param_spec_enum ("precision", "Precision",
            "Floating-point precision of the arithmetic and of buffers",
            gst_fourier_precision_get_type (), FFTCORE_SINGLE, FLAGS) },
    { FIELD (analysis.power.channel_mode),
        g_param_spec_enum ("channel-mode", "Channel mode",
            "Whether channels are analysed apart or combined into one",
            gst_fourier_channel_mode_get_type (), FFTCORE_CHANNELS_SEPARATE,
            FLAGS) },
    { FIELD (analysis.power.algorithm),
        g_param_spec_enum ("algorithm", "Algorithm",
            "FFT algorithm; all give the same result, to rounding",
            gst_fourier_algorithm_get_type (), FFTCORE_FAST, FLAGS) },
    { FIELD (analysis.summary.enabled),
        g_param_spec_boolean ("post-messages", "Post messages",
            "Whether to post element messages named 'fft' on the bus", TRUE,
            FLAGS) },
    { FIELD (interval),
        g_param_spec_uint64 ("interval", "Interval",
            "Nanoseconds between messages, at most one per frame (0 = every "
            "frame)",
            0, G_MAXUINT64, 100 * GST_MSECOND, FLAGS) },
    { FIELD (analysis.summary.integrate),
        g_param_spec_boolean ("integrate", "Integrate",
            "Whether there is one message, at the end of the audio, in which "
            "every sample weighs the same",
            FALSE, FLAGS) },
    { FIELD (message_format),
        g_param_spec_enum ("message-format", "Message format",
            "How messages hold their arrays", message_format_get_type (),
            GST_FOURIER_MESSAGE_PACKED, FLAGS) },
    { FIELD (sync_messages),
        g_param_spec_boolean ("sync-messages", "Synchronise messages",
            "Whether each message waits until the pipeline clock says that its "
            "audio is heard",
            FALSE, FLAGS) },
    { FIELD (pass_audio),
        g_param_spec_boolean ("pass-audio", "Pass audio",
            "Whether to pass the audio through even where downstream would "
            "take spectra",
            FALSE, FLAGS) },
    { FIELD (tolerance.threshold),
        g_param_spec_uint64 ("alignment-threshold", "Alignment threshold",
            "Nanoseconds by which timestamps must be out to count as a jump", 0,
            G_MAXINT64, GST_FOURIER_ALIGNMENT_THRESHOLD, FLAGS) },
    { FIELD (tolerance.wait),
        g_param_spec_uint64 ("discont-wait", "Discontinuity wait",
            "Nanoseconds for which timestamps must stay out to count as a jump",
            0, G_MAXINT64, GST_FOURIER_DISCONT_WAIT, FLAGS) },
    { FIELD (analysis.power.banding.count),
        g_param_spec_uint ("bands", "Bands",
            "Number of bands to sum the bins into (0 = keep the bins)", 0,
            FFTCORE_MAX_BANDS, 0, FLAGS) },
    { FIELD (analysis.power.banding.scale),
        g_param_spec_enum ("scale", "Scale", "Spacing of the bands",
            gst_fourier_scale_get_type (), FFTCORE_SCALE_LOG, FLAGS) },
    { FIELD (analysis.power.banding.per_octave),
        g_param_spec_uint ("bands-per-octave", "Bands per octave",
            "IEC 61260 bands per octave, in place of bands and scale (0 = off, "
            "3 = third octaves)",
            0, 96, 0, FLAGS) },
    { FIELD (analysis.power.banding.tuning),
        g_param_spec_double ("tuning", "Tuning",
            "With scale=note, the centre of one of the bands, in Hz", 1, 100000,
            440, FLAGS) },
    { FIELD (analysis.power.banding.min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "Where the bands start, in Hz", 0, G_MAXINT, 20, FLAGS) },
    { FIELD (analysis.power.banding.max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "Where the bands end, in Hz; cut at half the sample rate", 0,
            G_MAXINT, 20000, FLAGS) },
    { FIELD (analysis.power.ladder.resolution),
        g_param_spec_enum ("resolution", "Resolution",
            "Whether lower bands get windows longer than size",
            resolution_get_type (), FFTCORE_RESOLUTION_AUTO, FLAGS) },
    { FIELD (analysis.power.ladder.cycles),
        g_param_spec_double ("cycles", "Cycles",
            "With multi, the least cycles of each frequency that its window "
            "holds (0 = enough to tell neighbouring bands apart)",
            0, 1e6, 0, FLAGS) },
    { FIELD (analysis.power.ladder.max_window),
        g_param_spec_uint64 ("max-window", "Longest window",
            "With multi, the nanoseconds that no window passes, unless size "
            "does",
            0, G_MAXUINT64, 2 * GST_SECOND, FLAGS) },
    { FIELD (analysis.power.ladder.look_ahead),
        g_param_spec_boolean ("look-ahead", "Look ahead",
            "With multi, whether all windows share a centre, which adds "
            "latency, rather than an end",
            FALSE, FLAGS) },
    { FIELD (analysis.power.response.weighting),
        g_param_spec_enum ("weighting", "Weighting",
            "Frequency weighting of every level, 0 dB at 1 kHz",
            gst_fourier_weighting_get_type (), FFTCORE_WEIGHTING_NONE, FLAGS) },
    { FIELD (correction_file),
        g_param_spec_string ("correction-file", "Correction file",
            "A text file with a microphone's response in Hz and dB, which is "
            "subtracted from every level",
            NULL, FLAGS) },
    { FIELD (analysis.power.offset),
        g_param_spec_double ("offset", "Offset",
            "dB added to every level, for a calibrated microphone", -200, 200,
            0, FLAGS) },
    { FIELD (analysis.levels.attack),
        g_param_spec_uint64 ("attack", "Attack",
            "Time constant that smooths rising power, in nanoseconds (0 = "
            "none)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (analysis.levels.release),
        g_param_spec_uint64 ("release", "Release",
            "Time constant that smooths falling power, in nanoseconds (0 = "
            "none)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (analysis.summary.peak_hold),
        g_param_spec_uint64 ("peak-hold", "Peak hold",
            "Nanoseconds for which the messages' hold array keeps each maximum "
            "(0 = no such array)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (analysis.summary.peaks),
        g_param_spec_uint ("peaks", "Peaks",
            "Number of strongest tones that each message lists per channel", 0,
            FFTCORE_MAX_PEAKS, 0, FLAGS) },
    { FIELD (analysis.summary.descriptors),
        g_param_spec_boolean ("descriptors", "Descriptors",
            "Whether messages have 13 spectral descriptors per channel, such "
            "as centroid and flatness",
            FALSE, FLAGS) },
  };

  gst_fourier_properties_install (klass, properties, G_N_ELEMENTS (properties));
}

/* Returns whether the property takes the name. Before the start it does even
 * if the file is bad, and the start then fails. */
static gboolean
load_correction (GstFourierFft *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  GBytes *points =
      path && *path ? gst_fourier_correction_load (path, &error) : NULL;

  GST_OBJECT_LOCK (self);
  const gboolean keeps_old = error && self->is_started;
  if (!keeps_old) {
    GstFourierProducerSettings *requested = self->parent.settings->requested;
    fftcore_response *response = &requested->analysis.power.response;

    g_bytes_unref (requested->correction);
    requested->correction = points;
    response->points = points ? g_bytes_get_data (points, NULL) : NULL;
    response->count =
        points ? g_bytes_get_size (points) / sizeof *response->points : 0;
    /* A file may have changed although its name has not. */
    self->parent.settings->is_edited = TRUE;
    g_clear_error (&self->correction_error);
    self->correction_error = g_steal_pointer (&error);
  }
  GST_OBJECT_UNLOCK (self);
  if (keeps_old)
    GST_ELEMENT_WARNING (self, RESOURCE, READ, ("%s", error->message),
        ("The correction stays as it was."));
  return !keeps_old;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (!g_str_equal (spec->name, "correction-file")
      || load_correction (GST_FOURIER_FFT (object), g_value_get_string (value)))
    gst_fourier_property_set (object, id, value, spec);
}

static gboolean
start (GstBaseTransform *base)
{
  GstFourierFft *self = GST_FOURIER_FFT (base);

  GST_OBJECT_LOCK (self);
  g_autofree char *problem = self->correction_error
      ? g_strdup (self->correction_error->message)
      : NULL;
  self->is_started = !problem;
  GST_OBJECT_UNLOCK (self);
  if (problem)
    GST_ELEMENT_ERROR (self, RESOURCE, READ, ("%s", problem), (NULL));
  return !problem;
}

static gboolean
stop (GstBaseTransform *base)
{
  GST_OBJECT_LOCK (base);
  GST_FOURIER_FFT (base)->is_started = FALSE;
  GST_OBJECT_UNLOCK (base);
  return GST_BASE_TRANSFORM_CLASS (gst_fourier_fft_parent_class)->stop (base);
}

static void
finalize (GObject *object)
{
  GstFourierFft *self = GST_FOURIER_FFT (object);

  g_clear_error (&self->correction_error);
  G_OBJECT_CLASS (gst_fourier_fft_parent_class)->finalize (object);
}

static void
gst_fourier_fft_class_init (GstFourierFftClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  install_properties (object_class);
  object_class->set_property = set_property;
  object_class->finalize = finalize;
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Fourier analyser",
      "Filter/Analyzer/Audio",
      "Turns audio into calibrated spectra, as buffers and bus messages",
      GST_FOURIER_AUTHOR);
  GST_BASE_TRANSFORM_CLASS (klass)->start = start;
  GST_BASE_TRANSFORM_CLASS (klass)->stop = stop;
}

static void
gst_fourier_fft_init (GstFourierFft *self)
{
  gst_fourier_properties_set_defaults (self);
}
