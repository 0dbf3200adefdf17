/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The levels behind a spectrogram: columns in time of a level per pixel row.
 * A column keeps the greatest level of its time, so no short event is lost. */
#pragma once

#include "drawing/parts/axis.h"
#include "drawing/parts/colors.h"
#include "drawing/parts/layout.h"

typedef struct
{
  /* If not scrolling, a full history joins its columns in pairs, which keeps
   * the whole stream in bounded memory. */
  gboolean scrolling;
  /* It scrolls down, so that a column is drawn as a row of pixels. */
  gboolean falls;
  int panes, rows, capacity;
  double column_seconds;
  /* From the time of a spectrum to the middle of its window. */
  double delay;
  /* Columns since the start. A scrolling history holds the last `capacity`. */
  gint64 count;
  /* [column][pane][row] in fractions of a dB, with row 0 lowest. */
  gint16 *levels;
  /* Room for a few columns in the making. */
  gint16 *strip;
  /* The colour of each level. */
  guint32 *colors;
  /* If scrolling, the panes' pixels as a ring of columns, which is up to date
   * below column `painted`. */
  guint32 *ring;
  gint64 painted;
} GstFourierHistory;

/* It has the shape that `history` was given: the fields down to `delay`.
 * Without a palette it cannot be drawn. */
void gst_fourier_history_init (GstFourierHistory *history, fftcore_arena *arena,
    const GstFourierStyle *style, const GstFourierPalette *palette);

/* Fills an empty history from one of another size or axis. The lifts of `cells`
 * are added, if there are any. */
void gst_fourier_history_continue (GstFourierHistory *history,
    const GstFourierAxis *axis, const GstFourierHistory *old,
    const GstFourierAxis *old_axis, const GstFourierCell *cells);

/* The column that a time falls in. */
gint64 gst_fourier_history_column (
    const GstFourierHistory *history, double seconds);

/* Adds [pane][row] levels to the columns from one time to another. */
void gst_fourier_history_add (
    GstFourierHistory *history, const float *levels, double from, double to);

void gst_fourier_history_draw_scrolling (
    GstFourierHistory *history, const GstFourierLayout *layout, guint32 *frame);
void gst_fourier_history_draw_falling (
    GstFourierHistory *history, const GstFourierLayout *layout, guint32 *frame);
/* Spreads the time from 0 to `seconds` over the panes. */
void gst_fourier_history_draw_whole (GstFourierHistory *history,
    const GstFourierLayout *layout, guint32 *frame, double seconds);
