/* Works out from the properties where a tone must show. */
#include "tone.h"

/* The widest main lobes, those of flat-top windows, reach this many bins. */
#define LOBE 6
#define LONGEST_SECONDS 4

double
property_or (gpointer element, const char *name, double fallback)
{
  const GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);
  g_auto (GValue) value = G_VALUE_INIT;
  GValue number = G_VALUE_INIT;

  if (!spec)
    return fallback;
  g_object_get_property (
      element, name, g_value_init (&value, spec->value_type));
  if (G_VALUE_HOLDS_ENUM (&value))
    return g_value_get_enum (&value);
  g_value_transform (&value, g_value_init (&number, G_TYPE_DOUBLE));
  return g_value_get_double (&number);
}

static gboolean
is_set_to (gpointer element, const char *name, const char *nick)
{
  const GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);

  return spec
      && g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (spec)->enum_class, nick)
             ->value
      == property_or (element, name, -1);
}

static gboolean
has_named_bands (gpointer element)
{
  return property_or (element, "bands-per-octave", 0) > 0
      || is_set_to (element, "scale", "note");
}

gboolean
is_multi_resolution (gpointer element)
{
  return is_set_to (element, "resolution", "multi")
      || (has_named_bands (element)
          && is_set_to (element, "resolution", "auto"));
}

Tone
tone_choose (gpointer element, int rate, double place)
{
  const gboolean is_mel = property_or (element, "model", -1) >= 0;
  const double bands = property_or (element, "bands", 0),
               size = property_or (element, "size", 2 * bands - 2);
  const gboolean has_range = is_mel || has_named_bands (element) || bands > 0;
  const double longest = is_multi_resolution (element)
      ? property_or (element, "max-window", 0) / 1e9
      : 0,
               interval = property_or (element, "interval", 0) / 1e9,
               top = has_range ? property_or (element, "max-frequency", 0) : 0;
  /* No model's own window is under 400 samples or 25 ms, or over 2048. */
  const double slack =
      LOBE * rate / (size > 0 ? size : MIN (400, 0.025 * rate));
  const double low = MAX (has_range ? property_or (element, "min-frequency", 0)
                                    : 0,
                         is_mel ? 20 : 0)
      + slack,
               high = MIN (top > 0 ? top : rate, rate / 2.0) - slack;
  const double hz = low < high ? low * pow (high / low, place) : rate / 5.0;
  const double window = MAX (size > 0 ? size : MAX (2048, 0.025 * rate),
      MIN (longest, LONGEST_SECONDS) * rate);

  return (Tone){ hz, slack,
    (1 + property_or (element, "frames-per-buffer", 1)) * window
        + 2 * MIN (interval, 1) * rate,
    low < high && longest <= LONGEST_SECONDS
        && property_or (element, "threshold", -120)
            < property_or (element, "offset", 0) - 55
        && property_or (element, "window-param", 0) == 0
        /* Smoothing remembers how the tone began, which is a click. */
        && property_or (element, "attack", 0)
                + property_or (element, "release", 0)
            < 1e9 * window / rate / 4
        /* A steep weighting lifts the leakage of a low tone above it. */
        && (property_or (element, "weighting", 0) == 0
            || (hz > 1000 && hz < 10000)),
    element };
}

static double
number_at (const GValue *array, guint index)
{
  return g_value_get_double (gst_value_array_get_value (array, index));
}

/* Triangles reach the centres of their neighbours, and octave bands may end
 * half a band inside the range. */
static void
check_frame (const Tone *tone, const GstStructure *caps, GstBuffer *frame,
    const char *story)
{
  const gboolean doubles = gst_structure_get_string (caps, "format")[1] == '6';
  const GValue *edges = gst_structure_get_value (caps, "band-edges");
  int bins, channels, rate, length, loudest = 0;
  double most = -INFINITY;
  GstMapInfo map;

  gst_structure_get (caps, "bins", G_TYPE_INT, &bins, "channels", G_TYPE_INT,
      &channels, "rate", G_TYPE_INT, &rate, "fft-size", G_TYPE_INT, &length,
      NULL);
  gst_buffer_map (frame, &map, GST_MAP_READ);

  /* In the first channel of a block's last frame. */
  const guint8 *row =
      map.data + map.size - (doubles ? 8 : 4) * (gsize) bins * channels;
  for (int k = 0; k < bins; k++) {
    const double value =
        doubles ? ((const double *) row)[k] : ((const float *) row)[k];

    loudest = value > most ? k : loudest;
    most = MAX (most, value);
  }
  gst_buffer_unmap (frame, &map);

  const double low = edges ? number_at (edges, MAX (loudest - 1, 0))
                           : (double) loudest * rate / length,
               high = edges ? number_at (edges, MIN (loudest + 2, bins)) : low;
  if (edges
      && (tone->hz < number_at (edges, 0)
          || tone->hz > number_at (edges, bins)))
    return;
  fail_unless (tone->hz > low - tone->slack && tone->hz < high + tone->slack,
      "%s: a tone of %g Hz is loudest from %g to %g Hz", story, tone->hz, low,
      high);
}

/* In the stock element's message, the first channel's or the mix's. */
static double
loudest_band (const GValue *levels, int rate)
{
  const gboolean is_list = GST_VALUE_HOLDS_LIST (levels);
  const GValue *row = is_list ? levels : gst_value_array_get_value (levels, 0);
  const guint bands =
      (is_list ? gst_value_list_get_size : gst_value_array_get_size) (row);
  float most = -INFINITY;
  guint loudest = 0;

  for (guint k = 0; k < bands; k++) {
    const float level =
        g_value_get_float ((is_list ? gst_value_list_get_value
                                    : gst_value_array_get_value) (row, k));

    loudest = level > most ? k : loudest;
    most = MAX (most, level);
  }
  return loudest * (rate / 2.0) / (bands - 1);
}

gboolean
tone_check (const Tone *tone, const Rig *rig, const char *story)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  const GstStructure *format = caps ? gst_caps_get_structure (caps, 0) : NULL;
  const char *content =
      format ? gst_structure_get_string (format, "content") : NULL;
  const gboolean has_frame = content && rig->buffers->len > 0
      && !g_str_equal (content, "phase") && !g_str_equal (content, "complex");
  const GstStructure *message =
      rig->messages->len > 0 ? rig_message (rig, rig->messages->len - 1) : NULL;
  double hz = -1;

  if (has_frame)
    check_frame (tone, format, rig_output (rig, rig->buffers->len - 1), story);
  if (message && !gst_structure_get_double (message, "peak-frequency", &hz)
      && gst_structure_has_field (message, "magnitude"))
    hz = loudest_band (
        gst_structure_get_value (message, "magnitude"), rig->rate);
  fail_unless (hz < 0 || fabs (hz - tone->hz) <= tone->slack / 2,
      "%s: a tone of %g Hz is reported at %g Hz", story, tone->hz, hz);
  return has_frame || hz >= 0;
}
