/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frequency axis, and how bins land on the cells (bars or pixels) along it.
 */
#pragma once

#include "common/spectruminfo.h"
#include "drawing/parts/style.h"

typedef struct
{
  double low, high;
  gboolean logarithmic;
  /* With bands, each takes an equal share of the axis. */
  guint bands, first_band;
  double *edges;
  /* Hz added before the logarithm, which makes the axis linear below that. */
  double knee;
} GstFourierAxis;

/* Left to itself and without bands, the axis reaches at least `least_high` Hz.
 * FALSE if the style's range leaves nothing. */
gboolean gst_fourier_axis_init (GstFourierAxis *axis, fftcore_arena *arena,
    const GstFourierSpectrumInfo *info, const GstFourierStyle *style,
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
  /* dB that are added to its level. */
  float lift;
} GstFourierCell;

/* For g_free (). */
GstFourierCell *gst_fourier_cells_new (const GstFourierAxis *axis,
    const GstFourierSpectrumInfo *info, guint count, double tilt);

/* Reads one channel's values into a level in dB per cell. */
void gst_fourier_cells_read (const GstFourierCell *cells, guint count,
    const GstFourierSpectrumInfo *info, gconstpointer values, float *levels);
