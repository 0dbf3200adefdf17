/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Copies a report into the fields of a message. */
#include "analysis/message.h"

#include "common/values.h"

static const char *const descriptor_names[FFTCORE_DESCRIPTOR_COUNT] = { "mean",
  "variance", "centroid", "spread", "skewness", "kurtosis", "entropy",
  "flatness", "crest", "flux", "slope", "decrease", "rolloff" };

static const char *const meter_names[] = { "fast-levels", "fast-maxima",
  "equivalent-levels" };

typedef struct
{
  GstStructure *structure;
  gpointer element;
  GstFourierMessageFormat format;
  gsize bytes;
} Writer;

static float *
allocate_floats (const Writer *writer, gsize count)
{
  float *floats = gst_fourier_try_malloc (count * sizeof (float));

  if (!floats)
    gst_fourier_out_of_memory (
        writer->element, "a message", count * sizeof (float));
  return floats;
}

/* Does nothing for an array that is switched off. */
static gboolean
add_floats (Writer *writer, const char *field, const float *floats, gsize count)
{
  GValue value = G_VALUE_INIT;

  if (!floats)
    return TRUE;
  if (writer->format == GST_FOURIER_MESSAGE_ARRAY) {
    if (!gst_fourier_has_room_for_values (writer->element, count))
      return FALSE;
    gst_fourier_value_set_floats (&value, GST_TYPE_ARRAY, floats, count);
    writer->bytes += count * sizeof (GValue);
  } else {
    float *copy = allocate_floats (writer, count);

    if (!copy)
      return FALSE;
    memcpy (copy, floats, count * sizeof (float));
    g_value_take_boxed (g_value_init (&value, G_TYPE_BYTES),
        g_bytes_new_take (copy, count * sizeof (float)));
    writer->bytes += count * sizeof (float);
  }
  gst_structure_take_value (writer->structure, field, &value);
  return TRUE;
}

/* Frequencies from `table`, or at equal steps if it is NULL. */
static gboolean
add_axis (Writer *writer, const char *field, GBytes **cached,
    const double *table, double step, gsize count)
{
  if (!*cached) {
    float *floats = allocate_floats (writer, count);

    if (!floats)
      return FALSE;
    for (gsize k = 0; k < count; k++)
      floats[k] = (float) (table ? table[k] : (double) k * step);
    *cached = g_bytes_new_take (floats, count * sizeof (float));
  }
  if (writer->format == GST_FOURIER_MESSAGE_ARRAY)
    return add_floats (writer, field, g_bytes_get_data (*cached, NULL), count);
  gst_structure_set (writer->structure, field, G_TYPE_BYTES, *cached, NULL);
  return TRUE;
}

static gboolean
add_arrays (Writer *writer, const fftcore_description *output,
    const fftcore_report *report, GstFourierAxisCache *cache)
{
  const fftcore_bands *bands = output->bands;
  const gsize channels = output->channels, bins = output->bins;
  const gsize peaks = channels * output->settings.summary.peaks;
  gboolean ok =
      add_floats (writer, "magnitude", report->magnitude, channels * bins)
      && add_axis (writer, "frequencies", &cache->frequencies, bands->centres,
          output->settings.format.rate / (double) output->transform_length,
          bins)
      && (!bands->count
          || add_axis (writer, "band-edges", &cache->band_edges, bands->edges,
              0, bins + 1))
      && add_floats (writer, "total-levels", report->totals, channels)
      && add_floats (writer, "sample-peaks", report->sample_peaks, channels)
      && add_floats (writer, "clipped-counts", report->clipped_counts, channels)
      && add_floats (writer, "hold", report->hold, channels * bins)
      && add_floats (
          writer, "peak-frequencies", report->peak_frequencies, peaks)
      && add_floats (writer, "peak-levels", report->peak_levels, peaks);

  for (gsize k = 0; ok && report->meter && k < G_N_ELEMENTS (meter_names); k++)
    ok = add_floats (
        writer, meter_names[k], report->meter + k * channels, channels);
  for (gsize k = 0; ok && report->descriptors && k < FFTCORE_DESCRIPTOR_COUNT;
       k++)
    ok = add_floats (writer, descriptor_names[k],
        report->descriptors + k * channels, channels);
  return ok;
}

gboolean
gst_fourier_message_fill (GstStructure *structure, gpointer element,
    const fftcore_description *output, const fftcore_report *report,
    GstFourierMessageFormat format, GstFourierAxisCache *cache, gsize *bytes)
{
  Writer writer = { structure, element, format, 0 };

  gst_structure_set (structure, "duration", G_TYPE_UINT64, GST_CLOCK_TIME_NONE,
      "rate", G_TYPE_INT, output->settings.format.rate, "channels", G_TYPE_INT,
      (gint) output->channels, "bins", G_TYPE_INT, (gint) output->bins,
      "peak-frequency", G_TYPE_DOUBLE, report->strongest.frequency,
      "peak-level", G_TYPE_DOUBLE, report->strongest.level, "total-level",
      G_TYPE_DOUBLE, report->total, "sample-peak", G_TYPE_DOUBLE,
      report->sample_peak, "clipped", G_TYPE_UINT64, (guint64) report->clipped,
      NULL);
  if (output->settings.summary.integrate)
    gst_structure_set (
        structure, "cut-off", G_TYPE_DOUBLE, report->cut_off, NULL);

  const gboolean ok = format == GST_FOURIER_MESSAGE_SUMMARY
      || add_arrays (&writer, output, report, cache);
  *bytes = writer.bytes;
  return ok;
}

void
gst_fourier_axis_cache_clear (GstFourierAxisCache *cache)
{
  g_clear_pointer (&cache->frequencies, g_bytes_unref);
  g_clear_pointer (&cache->band_edges, g_bytes_unref);
}
