/* The frequency axis, and how bins land on the cells (bars or pixels) along it.
 */
#pragma once

#include "common/spectruminfo.h"
#include "scope/style.h"

typedef struct
{
  double low, high;
  gboolean logarithmic;
  /* With bands, each takes an equal share of the axis. */
  guint bands;
  double *edges;
} GstFourierAxis;

/* Without bands, the axis reaches at least `least_high` Hz. */
void gst_fourier_axis_init (GstFourierAxis *axis, fftcore_arena *arena,
    const GstFourierSpectrumInfo *info, GstFourierScopeScale scale,
    double least_high);

/* Positions run from 0 at `low` to 1 at `high`. */
double gst_fourier_axis_position (const GstFourierAxis *axis, double hz);
double gst_fourier_axis_frequency (const GstFourierAxis *axis, double position);

/* A cell shows the greatest of the bins that lie in it, so that a narrow tone
 * keeps its level. With none, it lies `blend` of the way from one bin to the
 * next. Past the last bin it has a count of 0, and is silent. */
typedef struct
{
  guint first, count;
  float blend;
} GstFourierCell;

/* For g_free (). */
GstFourierCell *gst_fourier_cells_new (const GstFourierAxis *axis,
    const GstFourierSpectrumInfo *info, guint count);

/* Reads one channel's values into a level in dB per cell. */
void gst_fourier_cells_read (const GstFourierCell *cells, guint count,
    const GstFourierSpectrumInfo *info, gconstpointer values, float *levels);
