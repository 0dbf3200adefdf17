/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Spectra in, pictures out, for one mode, style, frame size and spectrum
 * format. When any of those changes, a new view takes over from the old one. */
#pragma once

#include "drawing/parts/meter.h"
#include "drawing/parts/past.h"
#include "drawing/parts/pen.h"
#include "measure/average.h"
#include "measure/lobes.h"

typedef struct GstFourierView GstFourierView;

/* One value of fftscope's `mode`. Times are seconds of audio since the start,
 * and never go back. */
typedef struct
{
  const char *nick, *description;
  GstFourierPlot plot;
  /* There is one picture, of the whole stream, at its end. */
  gboolean is_still;
  /* The picture keeps the panes and frequencies of earlier tracks. */
  gboolean keeps_room;
  /* It shows the view's `average`, and not the latest spectra. */
  gboolean shows_average;

  /* Makes its parts in the view's arena, and returns the number of cells along
   * the frequency axis. */
  guint (*build) (GstFourierView *view);
  /* `seconds` is the present, and `origin` the stream time of the start. */
  void (*draw) (GstFourierView *view, const GstMapInfo *map, double seconds,
      double origin);
} GstFourierMode;

struct GstFourierView
{
  const GstFourierMode *mode;
  fftcore_arena arena;
  GstFourierStyle style;
  /* With its own copy of the centres and edges. */
  GstFourierSpectrumInfo info;
  const fftcore_loops *loops;
  GstFourierLayout layout;
  GstFourierAxis axis;
  GstFourierPalette palette;
  /* With a model, `info` says dB, and each frame is turned into those first. */
  const fftcore_model *model;
  float *shifts, *decibels;
  guint cell_count;
  GstFourierCell *cells;
  /* [pane][cell], in dB. */
  float *levels;
  /* The background and the axes, drawn when they are first needed. */
  guint32 *backdrop;
  gboolean has_backdrop;
  /* Tells this view's pictures from those of any before it. */
  guint32 serial;

  /* The greatest of each value since the last picture or column, and when. */
  gpointer greatest;
  gboolean has_greatest;
  /* Once that is committed, it stays as the latest spectrum. */
  gboolean has_spectrum;
  double greatest_from, greatest_to;

  /* A mode builds those that it needs. */
  GstFourierMeter meter;
  GstFourierHistory history;

  /* Since the last reset, if the mode or an overlay may show it. */
  fftcore_average average;
  /* After a change of format, spectra up to this time are left out of that. */
  double settled_at;
  /* These go on from view to view. Either may be NULL. */
  GstFourierPast *past;
  GstFourierPen *pen;
  GstFourierCell *past_cells;

  /* Only with an overlay: a cell for each column of pixels, room for a curve's
   * levels and heights, the reference as [pane][column], and the window's
   * shape. */
  GstFourierCell *columns;
  float *curve, *reference;
  double *heights;
  /* Room for a frame in dB. */
  gpointer converted;
  fftcore_lobes lobes;
};

/* `previous` may be NULL. */
GstFourierView *gst_fourier_view_new (const GstFourierMode *mode,
    const GstFourierStyle *style, const GstFourierSpectrumInfo *info, int width,
    int height, GstFourierView *previous, fftcore_error *error);
void gst_fourier_view_free (GstFourierView *view);

/* Takes a style without building anything, if the view has all that it needs.
 */
gboolean gst_fourier_view_restyle (
    GstFourierView *view, const GstFourierStyle *style);

void gst_fourier_view_add (GstFourierView *view, gconstpointer values,
    double seconds, double duration);

/* The rest is for the modes. */

/* Seconds between spectra. */
static inline double
gst_fourier_view_step (const GstFourierView *view)
{
  return (double) view->info.framing.hop / view->info.rate;
}

/* Turns `greatest` into `levels`. */
void gst_fourier_view_read_latest (GstFourierView *view);
/* Does that if it is new, and also adds it to the history and the past. */
void gst_fourier_view_commit (GstFourierView *view);
/* Reads powers, as [channel][bin], into levels, as [pane][column]. */
void gst_fourier_view_read_powers (
    const GstFourierView *view, const double *powers, float *levels);

/* The next picture in this memory is drawn whole. */
void gst_fourier_view_spoil (const GstMapInfo *map);
/* Draws the backdrop anew, for a time axis between these seconds. */
void gst_fourier_view_draw_backdrop (
    GstFourierView *view, double from, double to);
/* Both put the backdrop in a frame. The second leaves the frame alone if it
 * still has a picture of this view, and returns the bars that it shows. */
void gst_fourier_view_clear (GstFourierView *view, const GstMapInfo *map);
GstFourierBar *gst_fourier_view_reuse (
    GstFourierView *view, const GstMapInfo *map);
