/* The table of fftscope's properties. */
#include "drawing/style.h"

#include "common/properties.h"

#define FIELD(name) offsetof (GstFourierStyle, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static GST_FOURIER_DEFINE_ENUM (mode_get_type, "GstFourierScopeMode",
    { SCOPE_BARS, "Bars of level over frequency", "bars" },
    { SCOPE_LINE, "A curve of level over frequency", "line" },
    { SCOPE_SPECTROGRAM, "A spectrogram that scrolls", "spectrogram" },
    { SCOPE_OVERVIEW, "One spectrogram of the whole stream, at its end",
        "overview" },
    { SCOPE_AVERAGE, "The whole stream's mean under its maximum, at its end",
        "average" })

static GST_FOURIER_DEFINE_ENUM (labels_get_type, "GstFourierScopeLabels",
    { SCOPE_HERTZ, "Round frequencies", "hz" },
    { SCOPE_NOTES, "Note names, with C4 as middle C", "notes" })

static GST_FOURIER_DEFINE_ENUM (scale_get_type, "GstFourierScopeScale",
    { SCOPE_LOG, "Logarithmic, from 20 Hz", "log" },
    { SCOPE_LINEAR, "Linear, from 0 Hz", "linear" })

static GST_FOURIER_DEFINE_ENUM (colormap_get_type, "GstFourierScopeColormap",
    { SCOPE_EMBER, "Black through purple and orange to pale yellow", "ember" },
    { SCOPE_OCEAN, "Black through blue and green to pale yellow", "ocean" },
    { SCOPE_GRAY, "Black to white", "gray" })

static void
own_style (gpointer values)
{
  GstFourierStyle *style = values;

  style->title = g_strdup (style->title);
}

static void
clear_style (gpointer values)
{
  g_free (((GstFourierStyle *) values)->title);
}

const GstFourierSettingsKind gst_fourier_style_kind = {
  sizeof (GstFourierStyle), own_style, clear_style, "Nothing is drawn"
};

void
gst_fourier_style_install (GObjectClass *klass)
{
  const GstFourierProperty properties[] = {
    { FIELD (mode),
        g_param_spec_enum ("mode", "Mode", "What to draw", mode_get_type (),
            SCOPE_BARS, FLAGS) },
    { FIELD (axes),
        g_param_spec_boolean ("axes", "Axes",
            "Whether to label Hz, dB and time; if not, the plot has the whole "
            "frame",
            TRUE, FLAGS) },
    { FIELD (scale),
        g_param_spec_enum ("frequency-scale", "Frequency scale",
            "Spacing of FFT bins; bands keep their own", scale_get_type (),
            SCOPE_LOG, FLAGS) },
    { FIELD (min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "Where the frequency axis starts, in Hz (0 = automatic)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "Where the frequency axis ends, in Hz (0 = with the spectrum)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (labels),
        g_param_spec_enum ("frequency-labels", "Frequency labels",
            "What the frequency axis is labelled with", labels_get_type (),
            SCOPE_HERTZ, FLAGS) },
    { FIELD (tilt),
        g_param_spec_double ("tilt", "Tilt",
            "dB per octave added about 1 kHz, for display only", -24, 24, 0,
            FLAGS) },
    { FIELD (title),
        g_param_spec_string (
            "title", "Title", "Plain text above the plot", NULL, FLAGS) },
    { FIELD (min_level),
        g_param_spec_double ("min-level", "Minimum level",
            "Level at the bottom of the scale, in dB", -600, 600, -100,
            FLAGS) },
    { FIELD (max_level),
        g_param_spec_double ("max-level", "Maximum level",
            "Level at the top of the scale, in dB", -600, 600, 0, FLAGS) },
    { FIELD (colormap),
        g_param_spec_enum ("colormap", "Colour map",
            "Colours for levels; in each, lightness rises evenly with level",
            colormap_get_type (), SCOPE_EMBER, FLAGS) },
    { FIELD (peak_caps),
        g_param_spec_boolean ("peak-caps", "Peak caps",
            "Whether bars and line mark recent maxima", TRUE, FLAGS) },
    { FIELD (transparent),
        g_param_spec_boolean ("transparent", "Transparent",
            "Whether the background is transparent, for a compositor", FALSE,
            FLAGS) },
    { FIELD (history),
        g_param_spec_uint64 ("history", "History",
            "Nanoseconds of audio across the scrolling spectrogram",
            10 * GST_MSECOND, 86400 * GST_SECOND, 10 * GST_SECOND, FLAGS) },
  };

  gst_fourier_properties_install (klass, properties, G_N_ELEMENTS (properties));
}
