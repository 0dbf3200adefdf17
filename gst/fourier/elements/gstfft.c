/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fft
 *
 * Cuts audio into windows, and pushes a spectrum buffer for each and posts
 * messages named `fft`. Where downstream takes only audio, the audio passes
 * through and there are only the messages.
 *
 * A message holds the mean power of the frames in its interval. Arrays are
 * #GBytes of floats unless #GstFourierFft:message-format says otherwise.
 *
 * * #guint64 `timestamp`, `stream-time`, `running-time`: of the first frame
 * * #guint64 `duration`: up to the next message's first frame
 * * #gint `rate`, `channels`, `bins`: as in the caps
 * * #gdouble `peak-frequency`, `peak-level`: the strongest tone, in Hz and dB
 * * #gdouble `total-level`: of the loudest channel, in dB
 * * #gdouble `sample-peak`: the greatest sample of any channel, in dBFS
 * * #guint64 `clipped`: samples in runs of three or more at full scale
 * * array `total-levels`, `sample-peaks`, `clipped-counts`: those by channel
 * * #gdouble `cut-off`: with #GstFourierFft:integrate, in Hz
 * * array `fast-levels`, `fast-maxima`, `equivalent-levels`: with
 *   #GstFourierFft:meter
 * * array `magnitude`: dB, as [channel][bin]
 * * array `frequencies`, and with bands `band-edges`: in Hz
 * * array `hold`: with #GstFourierFft:peak-hold
 * * array `peak-frequencies`, `peak-levels`: with #GstFourierFft:peaks
 * * an array per descriptor, such as `centroid`: with
 *   #GstFourierFft:descriptors
 *
 * |[
 * gst-launch-1.0 -m audiotestsrc num-buffers=20 \
 *     ! fft message-format=summary ! fakesink
 * ]|
 */
#include "analysis/reporter.h"
#include "common/enums.h"
#include "common/log.h"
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

typedef struct
{
  GstFourierPlan plan;
  GstClockTime interval;
  GstFourierMessageFormat message_format;
  bool sync_messages;
  char *correction_file;
  /* The points of the analysis's response. */
  GBytes *correction;
} Settings;

G_DECLARE_FINAL_TYPE (
    GstFourierFft, gst_fourier_fft, GST_FOURIER, FFT, GstFourierAnalyser)

struct _GstFourierFft
{
  GstFourierAnalyser parent;
  GstFourierReporter reporter;
  /* The frequency that the last warning of blurred bands named. */
  double warned_below;
  /* Under the object lock: why the file that was set before the start is of no
   * use. */
  GError *correction_error;
  gboolean is_started;
};

G_DEFINE_TYPE (
    GstFourierFft, gst_fourier_fft, gst_fourier_analyser_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fft, "fft", GST_RANK_NONE, gst_fourier_fft_get_type ());

#define AUDIO_PARENT_CLASS \
  ((GstFourierAudioBaseClass *) gst_fourier_fft_parent_class)
#define FIELD(name) offsetof (Settings, name)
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
    { FIELD (plan.analysis.framing.size),
        g_param_spec_uint ("size", "Size", "Window length in samples", 2,
            FFTCORE_MAX_SIZE, 2048, FLAGS) },
    { FIELD (plan.analysis.power.zero_pad),
        g_param_spec_uint ("zero-pad", "Zero padding",
            "Factor on size: the transform length is the smallest power of two "
            "that is at least size times zero-pad samples",
            1, FFTCORE_MAX_ZERO_PAD, 1, FLAGS) },
    { FIELD (plan.analysis.framing.hop),
        g_param_spec_uint ("hop", "Hop",
            "Samples between frames, at most size (0 = half of size)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (plan.analysis.framing.center),
        g_param_spec_boolean ("center", "Centre",
            "Whether frame k is centred on sample k times hop, rather than "
            "starting there",
            TRUE, FLAGS) },
    { FIELD (plan.analysis.framing.window),
        g_param_spec_enum ("window", "Window",
            "Window function that each frame is multiplied by",
            gst_fourier_window_get_type (), FFTCORE_WINDOW_HANN, FLAGS) },
    { FIELD (plan.analysis.framing.window_param),
        g_param_spec_double ("window-param", "Window parameter",
            "Shape of the windows that take a parameter, in the unit listed "
            "under window (0 = the default in brackets there)",
            0, FFTCORE_MAX_WINDOW_PARAM, 0, FLAGS) },
    { FIELD (plan.analysis.power.detrend),
        g_param_spec_enum ("detrend", "Detrend",
            "What is taken out of each frame before the window",
            detrend_get_type (), FFTCORE_DETREND_NONE, FLAGS) },
    { FIELD (plan.analysis.levels.output),
        g_param_spec_enum ("output", "Output",
            "Unit of the values in buffers; messages are always in dB",
            gst_fourier_output_get_type (), FFTCORE_OUTPUT_DB, FLAGS) },
    { FIELD (plan.analysis.levels.threshold),
        g_param_spec_double ("threshold", "Threshold",
            "Floor of every dB value, in dB", -1000, 1000, -120, FLAGS) },
    { FIELD (plan.analysis.format.precision),
        g_param_spec_enum ("precision", "Precision",
            "Floating-point precision of the arithmetic and of buffers",
            gst_fourier_precision_get_type (), FFTCORE_SINGLE, FLAGS) },
    { FIELD (plan.analysis.power.channel_mode),
        g_param_spec_enum ("channel-mode", "Channel mode",
            "Whether channels are analysed apart or combined into one",
            gst_fourier_channel_mode_get_type (), FFTCORE_CHANNELS_SEPARATE,
            FLAGS) },
    { FIELD (plan.analysis.power.algorithm),
        g_param_spec_enum ("algorithm", "Algorithm",
            "FFT algorithm; all give the same result, to rounding",
            gst_fourier_algorithm_get_type (), FFTCORE_FAST, FLAGS) },
    { FIELD (plan.analysis.summary.enabled),
        gst_fourier_post_messages_spec () },
    { FIELD (interval),
        g_param_spec_uint64 ("interval", "Interval",
            "Nanoseconds between messages, at most one per frame (0 = every "
            "frame)",
            0, G_MAXUINT64, 100 * GST_MSECOND, FLAGS) },
    { FIELD (plan.analysis.summary.integrate),
        g_param_spec_boolean ("integrate", "Integrate",
            "Whether there is one message, at the end of the audio, in which "
            "every sample weighs the same",
            FALSE, FLAGS) },
    { FIELD (message_format),
        g_param_spec_enum ("message-format", "Message format",
            "How messages hold their arrays", message_format_get_type (),
            GST_FOURIER_MESSAGE_PACKED, FLAGS) },
    { FIELD (sync_messages), gst_fourier_sync_messages_spec () },
    { FIELD (plan.pass_audio),
        g_param_spec_boolean ("pass-audio", "Pass audio",
            "Whether to pass the audio through even where downstream would "
            "take spectra",
            FALSE, FLAGS) },
    { FIELD (plan.frames_per_buffer), gst_fourier_frames_per_buffer_spec () },
    { FIELD (plan.tolerance.threshold),
        g_param_spec_uint64 ("alignment-threshold", "Alignment threshold",
            "Nanoseconds by which timestamps must be out to count as a jump", 0,
            G_MAXINT64, GST_FOURIER_ALIGNMENT_THRESHOLD, FLAGS) },
    { FIELD (plan.tolerance.wait),
        g_param_spec_uint64 ("discont-wait", "Discontinuity wait",
            "Nanoseconds for which timestamps must stay out to count as a jump",
            0, G_MAXINT64, GST_FOURIER_DISCONT_WAIT, FLAGS) },
    { FIELD (plan.analysis.power.banding.count),
        g_param_spec_uint ("bands", "Bands",
            "Number of bands to sum the bins into (0 = keep the bins)", 0,
            FFTCORE_MAX_BANDS, 0, FLAGS) },
    { FIELD (plan.analysis.power.banding.scale),
        g_param_spec_enum ("scale", "Scale", "Spacing of the bands",
            gst_fourier_scale_get_type (), FFTCORE_SCALE_LOG, FLAGS) },
    { FIELD (plan.analysis.power.banding.per_octave),
        g_param_spec_uint ("bands-per-octave", "Bands per octave",
            "IEC 61260 bands per octave, in place of bands and scale (0 = off, "
            "3 = third octaves)",
            0, 96, 0, FLAGS) },
    { FIELD (plan.analysis.power.banding.tuning),
        g_param_spec_double ("tuning", "Tuning",
            "With scale=note, the centre of one of the bands, in Hz", 1, 100000,
            440, FLAGS) },
    { FIELD (plan.analysis.power.banding.min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "Where the bands start, in Hz", 0, G_MAXINT, 20, FLAGS) },
    { FIELD (plan.analysis.power.banding.max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "Where the bands end, in Hz; cut at half the sample rate", 0,
            G_MAXINT, 20000, FLAGS) },
    { FIELD (plan.analysis.power.ladder.resolution),
        g_param_spec_enum ("resolution", "Resolution",
            "Whether lower bands get windows longer than size",
            resolution_get_type (), FFTCORE_RESOLUTION_AUTO, FLAGS) },
    { FIELD (plan.analysis.power.ladder.cycles),
        g_param_spec_double ("cycles", "Cycles",
            "With multi, the least cycles of each frequency that its window "
            "holds (0 = enough to tell neighbouring bands apart)",
            0, 1e6, 0, FLAGS) },
    { FIELD (plan.analysis.power.ladder.max_window),
        g_param_spec_uint64 ("max-window", "Longest window",
            "With multi, the nanoseconds that no window passes, unless size "
            "does",
            0, G_MAXUINT64, 2 * GST_SECOND, FLAGS) },
    { FIELD (plan.analysis.power.ladder.look_ahead),
        g_param_spec_boolean ("look-ahead", "Look ahead",
            "With multi, whether all windows share a centre, which adds "
            "latency, rather than an end",
            FALSE, FLAGS) },
    { FIELD (plan.analysis.power.response.weighting),
        g_param_spec_enum ("weighting", "Weighting",
            "Frequency weighting of every level, 0 dB at 1 kHz",
            gst_fourier_weighting_get_type (), FFTCORE_WEIGHTING_NONE, FLAGS) },
    { FIELD (correction_file),
        g_param_spec_string ("correction-file", "Correction file",
            "A text file with a microphone's response in Hz and dB, which is "
            "subtracted from every level",
            NULL, FLAGS) },
    { FIELD (plan.analysis.power.offset),
        g_param_spec_double ("offset", "Offset",
            "dB added to every level, for a calibrated microphone", -200, 200,
            0, FLAGS) },
    { FIELD (plan.analysis.levels.attack),
        g_param_spec_uint64 ("attack", "Attack",
            "Time constant that smooths rising power, in nanoseconds (0 = "
            "none)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (plan.analysis.levels.release),
        g_param_spec_uint64 ("release", "Release",
            "Time constant that smooths falling power, in nanoseconds (0 = "
            "none)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (plan.analysis.summary.peak_hold),
        g_param_spec_uint64 ("peak-hold", "Peak hold",
            "Nanoseconds for which the messages' hold array keeps each maximum "
            "(0 = no such array)",
            0, G_MAXUINT64, 0, FLAGS) },
    { FIELD (plan.analysis.summary.peaks),
        g_param_spec_uint ("peaks", "Peaks",
            "Number of strongest tones that each message lists per channel", 0,
            FFTCORE_MAX_PEAKS, 0, FLAGS) },
    { FIELD (plan.analysis.summary.descriptors),
        g_param_spec_boolean ("descriptors", "Descriptors",
            "Whether messages have 13 spectral descriptors per channel, such "
            "as centroid and flatness",
            FALSE, FLAGS) },
    { FIELD (plan.analysis.summary.meter.enabled),
        g_param_spec_boolean ("meter", "Level meter",
            "Whether messages have the Fast level, its maximum and the "
            "equivalent level",
            FALSE, FLAGS) },
    { FIELD (plan.analysis.summary.meter.weighting),
        g_param_spec_enum ("meter-weighting", "Meter weighting",
            "Frequency weighting of those three, in place of weighting",
            gst_fourier_weighting_get_type (), FFTCORE_WEIGHTING_A, FLAGS) },
  };

  gst_fourier_properties_install (klass, properties, G_N_ELEMENTS (properties));
}

/* Returns whether the property takes the name. Before the start it does even
 * if the file is bad, and the start then fails. */
static gboolean
load_correction (GstFourierFft *self, const char *path)
{
  g_autoptr (GError) error = NULL;
  GBytes *points = path && *path
      ? gst_fourier_curve_load (GST_FOURIER_CORRECTION, path, &error)
      : NULL;

  GST_OBJECT_LOCK (self);
  const gboolean keeps_old = error && self->is_started;
  if (!keeps_old) {
    Settings *requested = self->parent.parent.settings->requested;
    fftcore_response *response = &requested->plan.analysis.power.response;

    g_bytes_unref (requested->correction);
    requested->correction = points;
    response->points = points ? g_bytes_get_data (points, NULL) : NULL;
    response->count =
        points ? g_bytes_get_size (points) / sizeof *response->points : 0;
    /* A file may have changed although its name has not. */
    self->parent.parent.settings->is_edited = TRUE;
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

static void
reset_meter (GstFourierAudioBase *self)
{
  Settings *requested = gst_fourier_settings_begin_edit (self->settings);

  requested->plan.analysis.summary.meter.resets++;
  gst_fourier_settings_end_edit (self->settings);
}

static GstFourierPlan
make_plan (gconstpointer settings)
{
  return ((const Settings *) settings)->plan;
}

static void
warn_of_long_hop (GstFourierAnalyser *self, const fftcore_framing *framing)
{
  const fftcore_framing *old = &self->plan.analysis.framing;

  if (framing->hop > framing->size
      && (!self->core || old->hop != framing->hop
          || old->size != framing->size))
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("hop=%u is above size=%u, and is lowered to it.", framing->hop,
            framing->size),
        ("A longer hop would skip audio."));
}

/* Octave and note bands have names, so people trust what stands under them. */
static void
warn_of_blurred_bands (GstFourierFft *self, const fftcore_description *output)
{
  const fftcore_power_settings *power = &output->settings.power;
  const double hz = power->banding.per_octave ? output->blurred_below : 0;

  if (hz > 0 && hz != self->warned_below)
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("Below %.*f Hz the bands are too narrow for the windows to tell "
         "apart. %s, or raise min-frequency.",
            hz < 10, hz,
            power->ladder.resolution == FFTCORE_RESOLUTION_MULTI
                ? "Raise max-window"
                : "Set resolution=multi"),
        ("A tone there reads low, and shows in the neighbouring bands."));
  self->warned_below = hz;
}

static void
adopt (GstFourierAnalyser *analyser, gconstpointer values,
    const fftcore_analyser *next)
{
  GstFourierFft *self = GST_FOURIER_FFT (analyser);
  const Settings *settings = values;

  gst_fourier_reporter_adopt (&self->reporter, analyser, next,
      settings->interval, settings->message_format);
  gst_fourier_audio_base_set_messages (&analyser->parent,
      settings->plan.analysis.summary.enabled, settings->sync_messages);
  warn_of_long_hop (analyser, &settings->plan.analysis.framing);
  warn_of_blurred_bands (self, fftcore_analyser_describe (next));
}

static GstFlowReturn
frame_taken (GstFourierAnalyser *analyser, const fftcore_progress *frame)
{
  return gst_fourier_reporter_add (
      &((GstFourierFft *) analyser)->reporter, analyser, frame);
}

static GstFlowReturn
drain (GstFourierAudioBase *base, GstFlowReturn flow)
{
  GstFourierFft *self = GST_FOURIER_FFT (base);

  flow = AUDIO_PARENT_CLASS->drain (base, flow);
  if ((gst_fourier_may_go_on (flow) || flow == GST_FLOW_EOS)
      && gst_fourier_reporter_post (&self->reporter, &self->parent)
          != GST_FLOW_OK)
    return GST_FLOW_ERROR;
  return flow;
}

static void
reset (GstFourierAudioBase *base)
{
  AUDIO_PARENT_CLASS->reset (base);
  gst_fourier_reporter_restart (&GST_FOURIER_FFT (base)->reporter, 0);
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
  GstFourierFft *self = GST_FOURIER_FFT (base);

  GST_OBJECT_LOCK (self);
  self->is_started = FALSE;
  GST_OBJECT_UNLOCK (self);
  self->warned_below = 0;
  gst_fourier_axis_cache_clear (&self->reporter.axes);
  return AUDIO_PARENT_CLASS->parent.stop (base);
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

  gst_fourier_log_init (klass, "fft", "Fourier analyser");
  install_properties (object_class);
  object_class->set_property = set_property;
  object_class->finalize = finalize;
  /**
   * GstFourierFft::reset-meter:
   *
   * Starts the meter's maximum and equivalent level anew.
   */
  g_signal_new_class_handler ("reset-meter", G_TYPE_FROM_CLASS (klass),
      G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, G_CALLBACK (reset_meter), NULL, NULL,
      NULL, G_TYPE_NONE, 0);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Fourier analyser",
      "Filter/Analyzer/Audio",
      "Turns audio into calibrated spectra, as buffers and bus messages",
      GST_FOURIER_AUTHOR);
  GST_BASE_TRANSFORM_CLASS (klass)->start = start;
  GST_BASE_TRANSFORM_CLASS (klass)->stop = stop;
  klass->parent_class.parent.drain = drain;
  klass->parent_class.parent.reset = reset;
  klass->parent_class.make_plan = make_plan;
  klass->parent_class.adopt = adopt;
  klass->parent_class.frame_taken = frame_taken;
  klass->parent_class.can_pass_audio = TRUE;
}

static void
own_settings (gpointer values)
{
  Settings *settings = values;

  settings->correction_file = g_strdup (settings->correction_file);
  if (settings->correction)
    g_bytes_ref (settings->correction);
}

static void
clear_settings (gpointer values)
{
  Settings *settings = values;

  g_free (settings->correction_file);
  g_bytes_unref (settings->correction);
}

static void
gst_fourier_fft_init (GstFourierFft *self)
{
  static const GstFourierSettingsKind kind = { sizeof (Settings), own_settings,
    clear_settings, "Nothing is analysed" };

  self->parent.parent.settings = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
}
