/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Maps between frequencies, positions and bins. */
#include "drawing/parts/axis.h"

#include "base/precision.h"

#include <math.h>

#define LOWEST_AUDIBLE 20.0
/* Any lower frequency counts as 0. */
#define LOWEST 1e-6
/* Finite, so that it can be interpolated. */
#define SILENCE (-1000.0)

/* Those that reach into the range, whole. */
static gboolean
choose_bands (GstFourierAxis *axis, fftcore_arena *arena,
    const GstFourierSpectrumInfo *info, double low, double high)
{
  guint first = 0, end = info->bins;

  while (first < end && info->edges[first + 1] <= low)
    first++;
  while (high > 0 && first < end && info->edges[end - 1] >= high)
    end--;
  *axis = (GstFourierAxis){ info->edges[first], info->edges[end], FALSE,
    end - first, first,
    fftcore_arena_array (arena, end - first + 1, sizeof (double)), 0 };
  if (axis->edges)
    memcpy (
        axis->edges, info->edges + first, (axis->bands + 1) * sizeof (double));
  return first < end && (high == 0 || low < high);
}

gboolean
gst_fourier_axis_init (GstFourierAxis *axis, fftcore_arena *arena,
    const GstFourierSpectrumInfo *info, const GstFourierStyle *style,
    double least_high)
{
  if (info->edges)
    return choose_bands (
        axis, arena, info, style->min_frequency, style->max_frequency);
  *axis = (GstFourierAxis){ .low = style->min_frequency,
    .high = style->max_frequency > 0 ? style->max_frequency
                                     : MAX (info->rate / 2.0, least_high),
    .logarithmic = style->scale == SCOPE_LOG };
  if (axis->logarithmic && axis->low < LOWEST)
    axis->low = MIN (LOWEST_AUDIBLE, axis->high / 100);
  return axis->low * (1 + 1e-6) + LOWEST < axis->high;
}

double
gst_fourier_axis_position (const GstFourierAxis *axis, double hz)
{
  if (!axis->edges)
    return axis->logarithmic ? log ((MAX (hz, axis->low / 2) + axis->knee)
                                   / (axis->low + axis->knee))
            / log ((axis->high + axis->knee) / (axis->low + axis->knee))
                             : (hz - axis->low) / (axis->high - axis->low);

  guint band = 0;
  for (guint step = FFTCORE_MAX_BANDS; step > 0; step /= 2)
    if (band + step < axis->bands && axis->edges[band + step] <= hz)
      band += step;

  /* Geometric within a band, which puts a log band's centre in its middle. */
  const double bottom = axis->edges[band], top = axis->edges[band + 1];
  const double part = bottom >= 1 && hz > 0
      ? log (hz / bottom) / log (top / bottom)
      : (hz - bottom) / (top - bottom);
  return CLAMP ((band + part) / axis->bands, -1, 2);
}

double
gst_fourier_axis_frequency (const GstFourierAxis *axis, double position)
{
  if (!axis->edges)
    return axis->logarithmic ? (axis->low + axis->knee)
                * pow ((axis->high + axis->knee) / (axis->low + axis->knee),
                    position)
            - axis->knee
                             : axis->low + position * (axis->high - axis->low);

  const guint band = MIN ((guint) (position * axis->bands), axis->bands - 1);
  const double bottom = axis->edges[band], top = axis->edges[band + 1],
               part = position * axis->bands - band;
  return bottom >= 1 ? bottom * pow (top / bottom, part)
                     : bottom + part * (top - bottom);
}

/* A position as a fractional bin, which is whole at a bin's centre. */
static double
bin_at (const GstFourierAxis *axis, const GstFourierSpectrumInfo *info,
    double position)
{
  return axis->edges ? axis->first_band + position * axis->bands - 0.5
                     : gst_fourier_axis_frequency (axis, position)
          * info->fft_size / info->rate;
}

GstFourierCell *
gst_fourier_cells_new (const GstFourierAxis *axis,
    const GstFourierSpectrumInfo *info, guint count, double tilt)
{
  GstFourierCell *cells = g_new0 (GstFourierCell, count);
  const double last = info->bins - 1;

  for (guint k = 0; k < count; k++) {
    const double from = bin_at (axis, info, (double) k / count),
                 to = bin_at (axis, info, (k + 1.0) / count);
    const double first = MAX (ceil (from), 0),
                 end = MIN (k + 1 < count ? ceil (to) : floor (to + 1e-6) + 1,
                     last + 1);
    const double middle = CLAMP ((from + to) / 2, 0, last);
    const float lift = (float) (tilt
        * log2 (
            MAX (gst_fourier_axis_frequency (axis, (k + 0.5) / count), LOWEST)
            / 1000));

    if (first < end)
      cells[k] =
          (GstFourierCell){ (guint) first, (guint) (end - first), 0, lift };
    else if (from <= last + 0.5)
      cells[k] = (GstFourierCell){ (guint) middle, 1,
        (float) (middle - floor (middle)), lift };
  }
  return cells;
}

static inline __attribute__ ((always_inline)) float
greatest_level (gconstpointer values, fftcore_precision precision,
    fftcore_output content, guint first, guint count)
{
  double most = SILENCE;

  for (guint bin = first; bin < first + count; bin++) {
    const double value = fftcore_real_get (values, bin, precision);

    most = value > most ? value : most;
  }
  if (content != FFTCORE_OUTPUT_DB)
    most = fmax (fftcore_level_to_decibels (content, most), SILENCE);
  return (float) MIN (most, -SILENCE);
}

static inline __attribute__ ((always_inline)) void
read_cells (const GstFourierCell *cells, guint count,
    fftcore_precision precision, fftcore_output content, gconstpointer values,
    float *levels)
{
  for (guint k = 0; k < count; k++) {
    const GstFourierCell cell = cells[k];
    const float level =
        greatest_level (values, precision, content, cell.first, cell.count);

    levels[k] = cell.blend > 0 ? level
            + cell.blend
                * (greatest_level (
                       values, precision, content, cell.first + 1, 1)
                    - level)
                               : level;
    levels[k] += cell.lift;
  }
}

void
gst_fourier_cells_read (const GstFourierCell *cells, guint count,
    const GstFourierSpectrumInfo *info, gconstpointer values, float *levels)
{
  /* The usual case is compiled on its own. */
  if (info->precision == FFTCORE_SINGLE && info->content == FFTCORE_OUTPUT_DB)
    read_cells (
        cells, count, FFTCORE_SINGLE, FFTCORE_OUTPUT_DB, values, levels);
  else
    read_cells (cells, count, info->precision, info->content, values, levels);
}
