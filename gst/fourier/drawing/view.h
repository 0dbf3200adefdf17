/* Spectra in, pictures out, for one style, frame size and spectrum format. */
#pragma once

#include "drawing/history.h"
#include "drawing/meter.h"
#include "measure/average.h"

typedef struct
{
  fftcore_arena arena;
  GstFourierStyle style;
  /* With its own copy of the centres, and no edges. */
  GstFourierSpectrumInfo info;
  const fftcore_loops *loops;
  GstFourierLayout layout;
  GstFourierAxis axis;
  GstFourierPalette palette;
  GstFourierMeter meter;
  GstFourierHistory history;
  /* With a model, `info` says dB, and each frame is turned into those first. */
  const fftcore_model *model;
  float *shifts, *decibels;
  fftcore_average average;
  guint cell_count;
  GstFourierCell *cells;
  /* [pane][cell], in dB. Only an average has maxima. */
  float *levels, *maxima;
  /* The background and the axes, drawn when they are first needed. */
  guint32 *backdrop;
  gboolean has_backdrop;
  /* Tells this view's pictures from those of any before it. */
  guint32 serial;

  /* The greatest of each value since the last picture or column, and when. */
  gpointer greatest;
  gboolean has_greatest;
  double greatest_from, greatest_to;
} GstFourierView;

/* A spectrogram or an average goes on from that of `previous`, which may be
 * NULL. */
GstFourierView *gst_fourier_view_new (const GstFourierStyle *style,
    const GstFourierSpectrumInfo *info, int width, int height,
    GstFourierView *previous, fftcore_error *error);
void gst_fourier_view_free (GstFourierView *view);

/* Times are seconds of audio since the start, and never go back. */
void gst_fourier_view_add (GstFourierView *view, gconstpointer values,
    double seconds, double duration);

/* `seconds` is the present, and `origin` the stream time of the start. If this
 * view drew into the memory before, only what has changed may be drawn again.
 */
void gst_fourier_view_draw (
    GstFourierView *view, const GstMapInfo *map, double seconds, double origin);
