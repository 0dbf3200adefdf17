/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the grid of the past. */
#include "drawing/parts/past.h"

#define COLUMNS 600
/* At 48 kHz, rows are then 0.1 Hz apart at 50 Hz, and 35 Hz apart at 20 kHz. */
#define MOST_ROWS 4096
#define KNEE_PART (1.0 / 2400)
/* Many channels have low panes, and get fewer rows. */
#define LEAST_ROWS 128

static double
column_seconds (GstClockTime length)
{
  return (double) length / GST_SECOND / COLUMNS;
}

GstFourierPast *
gst_fourier_past_new (const GstFourierSpectrumInfo *info, GstClockTime length,
    const GstFourierPast *old)
{
  const int most_rows =
      CLAMP (2 * MOST_ROWS / (int) info->channels, LEAST_ROWS, MOST_ROWS);
  GstFourierPast *past = g_new0 (GstFourierPast, 1);

  past->axis = (GstFourierAxis){ .high = info->rate / 2.0,
    .logarithmic = TRUE,
    .knee = info->rate * KNEE_PART };
  if (info->edges)
    gst_fourier_axis_init (
        &past->axis, &past->arena, info, &(GstFourierStyle){ 0 }, 0);
  past->history = (GstFourierHistory){ .scrolling = TRUE,
    .panes = (int) info->channels,
    .rows = info->edges ? MIN ((int) info->bins, most_rows) : most_rows,
    .capacity = COLUMNS,
    .column_seconds = column_seconds (length) };
  gst_fourier_history_init (&past->history, &past->arena, NULL, NULL);
  past->levels = fftcore_arena_array (&past->arena,
      (gsize) info->channels * past->history.rows, sizeof (float));
  if (past->arena.failed) {
    gst_fourier_past_free (past);
    return NULL;
  }
  if (old)
    gst_fourier_history_continue (
        &past->history, &past->axis, &old->history, &old->axis, NULL);
  return past;
}

void
gst_fourier_past_free (GstFourierPast *past)
{
  if (past)
    fftcore_arena_free (past->arena);
  g_free (past);
}

gboolean
gst_fourier_past_fits (const GstFourierPast *past,
    const GstFourierSpectrumInfo *info, GstClockTime length)
{
  const GstFourierAxis *axis = &past->axis;

  return past->history.panes == (int) info->channels
      && past->history.column_seconds == column_seconds (length)
      && (info->edges ? axis->bands == info->bins
                  && memcmp (axis->edges, info->edges,
                         (info->bins + 1) * sizeof (double))
                      == 0
                      : !axis->edges && axis->high == info->rate / 2.0);
}
