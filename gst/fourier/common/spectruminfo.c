/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes spectrum caps, and parses them with suspicion. */
#include "common/spectruminfo.h"

#include "common/enums.h"
#include "common/properties.h"

static const char *const format_names[] = {
  [FFTCORE_SINGLE] = "F32LE", [FFTCORE_DOUBLE] = "F64LE"
};

#define FEATURES "features"

static const char *
content_name (fftcore_output content)
{
  return content == FFTCORE_OUTPUT_FEATURES
      ? FEATURES
      : gst_fourier_enum_nick (gst_fourier_output_get_type (), (gint) content);
}

static void
set_doubles (GstStructure *structure, const char *field, const gdouble *values,
    gsize count)
{
  GValue array = G_VALUE_INIT;

  gst_value_array_init (&array, count);
  for (gsize k = 0; k < count; k++) {
    GValue item = G_VALUE_INIT;

    g_value_set_double (g_value_init (&item, G_TYPE_DOUBLE), values[k]);
    gst_value_array_append_and_take_value (&array, &item);
  }
  gst_structure_take_value (structure, field, &array);
}

static void
describe_bands (GstStructure *structure, const fftcore_banding *banding,
    const fftcore_bands *bands)
{
  gst_structure_set (structure, "scale", G_TYPE_STRING,
      banding->per_octave && banding->scale != FFTCORE_SCALE_NOTE ? "octave"
          : bands->triangular
          ? "mel"
          : gst_fourier_enum_nick (
              gst_fourier_scale_get_type (), (gint) banding->scale),
      NULL);
  if (banding->per_octave)
    gst_structure_set (
        structure, "bands-per-octave", G_TYPE_INT, banding->per_octave, NULL);
  if (banding->scale == FFTCORE_SCALE_NOTE)
    gst_structure_set (
        structure, "tuning", G_TYPE_DOUBLE, banding->tuning, NULL);
  set_doubles (structure, "frequencies", bands->centres, bands->count);
  set_doubles (structure, "band-edges", bands->edges, bands->count + 1);
}

GstCaps *
gst_fourier_spectrum_caps_new (
    const fftcore_description *output, guint frames, const GstCaps *audio_caps)
{
  const fftcore_settings *config = &output->settings;
  const fftcore_framing *framing = &config->framing;
  const fftcore_model *model = config->levels.model;
  const GValue *mask = gst_structure_get_value (
      gst_caps_get_structure (audio_caps, 0), "channel-mask");
  GstStructure *structure = gst_structure_new (GST_FOURIER_SPECTRUM_MEDIA_TYPE,
      "format", G_TYPE_STRING, format_names[config->format.precision],
      "content", G_TYPE_STRING,
      content_name (model ? FFTCORE_OUTPUT_FEATURES : config->levels.output),
      "rate", G_TYPE_INT, config->format.rate, "channels", G_TYPE_INT,
      (gint) output->channels, "bins", G_TYPE_INT, (gint) output->bins, "size",
      G_TYPE_INT, framing->size, "fft-size", G_TYPE_INT,
      (gint) output->transform_length, "hop", G_TYPE_INT, framing->hop,
      "center", G_TYPE_BOOLEAN, framing->center, "window", G_TYPE_STRING,
      model ? model->window : fftcore_windows[framing->window].name, NULL);

  if (model)
    gst_structure_set (structure, "model", G_TYPE_STRING,
        gst_fourier_enum_nick (
            gst_fourier_model_get_type (), (gint) config->mel.model),
        NULL);
  if (frames > 1)
    gst_structure_set (structure, "frames", G_TYPE_INT, frames, NULL);
  if (framing->window_param != 0)
    gst_structure_set (
        structure, "window-param", G_TYPE_DOUBLE, framing->window_param, NULL);
  if (mask && config->power.channel_mode == FFTCORE_CHANNELS_SEPARATE)
    gst_structure_set_value (structure, "channel-mask", mask);
  if (output->bands->count)
    describe_bands (structure, &config->power.banding, output->bands);
  return gst_caps_new_full (structure, NULL);
}

static gboolean
refuse_field (fftcore_error *error, const char *field, const char *expected)
{
  return fftcore_refuse (
      error, "The spectrum's caps need a field '%s' with %s.", field, expected);
}

static gboolean
get_count (const GstStructure *structure, const char *field, guint least,
    guint most, guint *count, fftcore_error *error)
{
  gint value;

  if (!gst_structure_get_int (structure, field, &value))
    return refuse_field (error, field, "an integer");
  if (value < (gint) least || value > (gint) most)
    return fftcore_refuse (error,
        "The spectrum's caps have %s=%d, and the limits are %u to %u.", field,
        value, least, most);
  *count = value;
  return TRUE;
}

static gboolean
get_frequencies (const GstStructure *structure, const char *field,
    gdouble *values, guint count, guint rate, fftcore_error *error)
{
  const GValue *array = gst_structure_get_value (structure, field);

  if (!array || !GST_VALUE_HOLDS_ARRAY (array)
      || gst_value_array_get_size (array) != count)
    return refuse_field (error, field, "an array that fits 'bins'");
  for (guint k = 0; k < count; k++) {
    const GValue *item = gst_value_array_get_value (array, k);

    values[k] = G_VALUE_HOLDS_DOUBLE (item) ? g_value_get_double (item) : -1;
    if (!(values[k] >= 0 && values[k] <= rate / 2.0
            && (k == 0 || values[k] > values[k - 1])))
      return refuse_field (
          error, field, "rising doubles from 0 to half the rate");
  }
  return TRUE;
}

static gboolean
parse_bins (GstFourierSpectrumInfo *info, const GstStructure *structure,
    fftcore_error *error)
{
  if (!gst_structure_has_field (structure, "band-edges"))
    return get_count (structure, "bins", info->fft_size / 2 + 1,
        info->fft_size / 2 + 1, &info->bins, error);
  if (!fftcore_is_level (info->content))
    return refuse_field (error, "content", "a level, since they have bands");
  if (!get_count (structure, "bins", 1, FFTCORE_MAX_BANDS, &info->bins, error))
    return FALSE;
  info->centres = g_new (gdouble, 2 * (gsize) info->bins + 1);
  info->edges = info->centres + info->bins;
  return get_frequencies (structure, "frequencies", info->centres, info->bins,
             info->rate, error)
      && get_frequencies (structure, "band-edges", info->edges, info->bins + 1,
          info->rate, error);
}

static gboolean
parse_framing (fftcore_framing *framing, const GstStructure *structure,
    gboolean is_model, fftcore_error *error)
{
  /* A model has its own. */
  const gint window = is_model
      ? FFTCORE_WINDOW_HANN
      : gst_fourier_enum_from_nick (gst_fourier_window_get_type (),
          gst_structure_get_string (structure, "window"));
  gboolean center;

  if (window < 0)
    return refuse_field (error, "window", "the name of a window");
  if (!gst_structure_get_boolean (structure, "center", &center))
    return refuse_field (error, "center", "a boolean");
  if (gst_structure_has_field (structure, "window-param")
      && !(gst_structure_get_double (
               structure, "window-param", &framing->window_param)
          && framing->window_param >= 0
          && framing->window_param <= FFTCORE_MAX_WINDOW_PARAM))
    return refuse_field (error, "window-param", "a double from 0 to 300");
  framing->window = window;
  framing->center = center;
  return get_count (
             structure, "size", 2, FFTCORE_MAX_SIZE, &framing->size, error)
      && get_count (structure, "hop", 1, framing->size, &framing->hop, error);
}

static gboolean
parse_model (GstFourierSpectrumInfo *info, const GstStructure *structure,
    fftcore_error *error)
{
  const gint model = gst_fourier_enum_from_nick (gst_fourier_model_get_type (),
      gst_structure_get_string (structure, "model"));

  if (model < 0)
    return refuse_field (error, "model", "the name of a model");
  info->model = model;
  if (info->precision != FFTCORE_SINGLE)
    return refuse_field (error, "format", "F32LE, since they have features");
  return gst_structure_has_field (structure, "band-edges")
      || refuse_field (
          error, "band-edges", "an array, since they have features");
}

static gboolean
parse_structure (GstFourierSpectrumInfo *info, const GstStructure *structure,
    fftcore_error *error)
{
  const char *format = gst_structure_get_string (structure, "format");
  const char *unit = gst_structure_get_string (structure, "content");
  const gboolean is_model = g_strcmp0 (unit, FEATURES) == 0;
  const gint content = is_model
      ? FFTCORE_OUTPUT_FEATURES
      : gst_fourier_enum_from_nick (gst_fourier_output_get_type (), unit);

  info->precision = g_strcmp0 (format, format_names[FFTCORE_DOUBLE]) == 0
      ? FFTCORE_DOUBLE
      : FFTCORE_SINGLE;
  if (g_strcmp0 (format, format_names[info->precision]) != 0)
    return refuse_field (error, "format", "F32LE or F64LE");
  if (content < 0)
    return refuse_field (error, "content",
        "db, magnitude, power, psd, phase, complex or features");
  if (is_model && !parse_model (info, structure, error))
    return FALSE;
  info->content = content;
  if (!gst_structure_get_double (structure, "tuning", &info->tuning)
      || !(info->tuning >= 1 && info->tuning <= 1e5))
    info->tuning = 440;
  info->has_channel_mask = gst_structure_get (
      structure, "channel-mask", GST_TYPE_BITMASK, &info->channel_mask, NULL);
  if (!get_count (structure, "rate", 1, G_MAXINT, &info->rate, error)
      || !get_count (structure, "channels", 1, FFTCORE_MAX_CHANNELS,
          &info->channels, error)
      || !parse_framing (&info->framing, structure, is_model, error)
      || !get_count (structure, "fft-size", info->framing.size,
          FFTCORE_MAX_LENGTH, &info->fft_size, error))
    return FALSE;
  info->frames = 1;
  if (gst_structure_has_field (structure, "frames")
      && !get_count (
          structure, "frames", 1, GST_FOURIER_MAX_FRAMES, &info->frames, error))
    return FALSE;
  if (!is_model && !fftcore_is_power_of_two (info->fft_size))
    return refuse_field (error, "fft-size", "a power of two");
  return fftcore_check_points (
             info->channels, info->fft_size, "fft-size", error)
      && parse_bins (info, structure, error);
}

gboolean
gst_fourier_spectrum_info_parse (
    GstFourierSpectrumInfo *info, const GstCaps *caps, fftcore_error *error)
{
  *info = (GstFourierSpectrumInfo){ 0 };
  if (parse_structure (info, gst_caps_get_structure (caps, 0), error))
    return TRUE;
  gst_fourier_spectrum_info_clear (info);
  return FALSE;
}

void
gst_fourier_spectrum_info_copy (
    GstFourierSpectrumInfo *to, const GstFourierSpectrumInfo *from)
{
  const gsize bytes = (2 * (gsize) from->bins + 1) * sizeof (gdouble);

  *to = *from;
  if (from->centres) {
    to->centres = memcpy (g_malloc (bytes), from->centres, bytes);
    to->edges = to->centres + to->bins;
  }
}

void
gst_fourier_spectrum_info_clear (GstFourierSpectrumInfo *info)
{
  g_free (info->centres);
  *info = (GstFourierSpectrumInfo){ 0 };
}

gdouble
gst_fourier_spectrum_info_frequency (
    const GstFourierSpectrumInfo *info, guint bin)
{
  return info->centres ? info->centres[bin]
                       : (gdouble) bin * info->rate / info->fft_size;
}

gsize
gst_fourier_spectrum_info_frame_size (const GstFourierSpectrumInfo *info)
{
  return fftcore_frame_bytes (
      info->channels, info->bins, info->content, info->precision);
}

const char *
gst_fourier_spectrum_info_content (const GstFourierSpectrumInfo *info)
{
  return content_name (info->content);
}

const char *
gst_fourier_spectrum_info_window (const GstFourierSpectrumInfo *info)
{
  return info->content == FFTCORE_OUTPUT_FEATURES
      ? fftcore_models[info->model].window
      : fftcore_windows[info->framing.window].name;
}

char *
gst_fourier_spectrum_info_channel_name (
    const GstFourierSpectrumInfo *info, guint channel)
{
  /* In the order of GstAudioChannelPosition. */
  static const char *const names[] = { "L", "R", "C", "LFE", "RL", "RR", "FLC",
    "FRC", "RC", "LFE2", "SL", "SR", "TFL", "TFR", "TFC", "TC", "TRL", "TRR",
    "TSL", "TSR", "TRC", "BFC", "BFL", "BFR", "WL", "WR", "Ls", "Rs" };
  const guint64 mask = info->has_channel_mask ? info->channel_mask
      : info->channels == 2                   ? 0x3
                                              : 0;

  for (guint bit = 0, before = 0; bit < G_N_ELEMENTS (names); bit++)
    if (mask >> bit & 1 && before++ == channel)
      return g_strdup (names[bit]);
  return info->channels > 1 ? g_strdup_printf ("%u", channel + 1) : NULL;
}

GstStructure *
gst_fourier_counterpart (const GstStructure *structure, const char *media_type,
    gboolean same_channels)
{
  GstStructure *other = gst_structure_new_empty (media_type);
  const GValue *rate = gst_structure_get_value (structure, "rate"),
               *channels = gst_structure_get_value (structure, "channels");

  if (rate)
    gst_structure_set_value (other, "rate", rate);
  if (channels && same_channels)
    gst_structure_set_value (other, "channels", channels);
  return other;
}
