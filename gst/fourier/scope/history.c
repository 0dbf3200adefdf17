#include "scope/history.h"

#include <math.h>

#define STEPS_PER_DB 50
#define EMPTY G_MININT16
/* An overview has two to four columns per pixel, so that their uneven grouping
 * does not show. */
#define OVERSAMPLING 4

static gint16 *
row_of (const GstFourierHistory *history, int pane, int row)
{
  return history->levels
      + ((gsize) pane * history->rows + row) * history->capacity;
}

static void
empty_columns (gint16 *row, int from, int to)
{
  for (int column = from; column < to; column++)
    row[column] = EMPTY;
}

gboolean
gst_fourier_history_init (GstFourierHistory *history,
    const GstFourierStyle *style, const GstFourierLayout *layout,
    const GstFourierPalette *palette, double step)
{
  const gboolean scrolling = style->mode == SCOPE_SPECTROGRAM;

  *history = (GstFourierHistory){
    .scrolling = scrolling,
    .panes = layout->panes,
    .rows = layout->pane_height,
    .capacity = layout->plot.width * (scrolling ? 1 : OVERSAMPLING),
    .column_seconds = scrolling
        ? (double) style->history / GST_SECOND / layout->plot.width
        : step,
    .colors = g_new (guint32, 1 << 16),
  };
  history->levels = g_try_new (
      gint16, (gsize) history->panes * history->rows * history->capacity);
  for (int row = 0; history->levels && row < history->panes * history->rows;
       row++)
    empty_columns (row_of (history, 0, row), 0, history->capacity);

  for (int level = G_MININT16; level <= G_MAXINT16; level++) {
    const double height =
        gst_fourier_height_of (style, (double) level / STEPS_PER_DB);
    const guint32 alpha =
        style->transparent ? (guint32) (255 * MIN (2 * height, 1)) : 255;

    history->colors[(guint16) level] = alpha << 24
        | (gst_fourier_palette_at (palette, height) & ~SCOPE_OPAQUE);
  }
  return history->levels != NULL;
}

void
gst_fourier_history_clear (GstFourierHistory *history)
{
  g_clear_pointer (&history->levels, g_free);
  g_clear_pointer (&history->colors, g_free);
}

gint64
gst_fourier_history_column (const GstFourierHistory *history, double seconds)
{
  return (gint64) CLAMP (seconds / history->column_seconds + 1e-4, 0, 0x1p62);
}

static void
join_pairs (GstFourierHistory *history)
{
  for (int row = 0; row < history->panes * history->rows; row++) {
    gint16 *levels = row_of (history, 0, row);

    for (gsize column = 0; column < (gsize) history->capacity / 2; column++)
      levels[column] = MAX (levels[2 * column], levels[2 * column + 1]);
    empty_columns (levels, history->capacity / 2, history->capacity);
  }
  history->column_seconds *= 2;
  history->count = (history->count + 1) / 2;
}

/* Makes room up to a time, and gives the columns of a span, at least one. */
static void
claim_columns (GstFourierHistory *history, double from, double to,
    gint64 *first, gint64 *end)
{
  for (;; join_pairs (history)) {
    *first = gst_fourier_history_column (history, from);
    *end = MAX (gst_fourier_history_column (history, to), *first + 1);
    if (history->scrolling || *end <= history->capacity)
      break;
  }
  for (gint64 column = MAX (history->count, *end - history->capacity);
       history->scrolling && column < *end; column++)
    for (int row = 0; row < history->panes * history->rows; row++)
      row_of (history, 0, row)[column % history->capacity] = EMPTY;
  history->count = MAX (history->count, *end);
  *first = MAX (*first, history->count - history->capacity);
}

void
gst_fourier_history_add (
    GstFourierHistory *history, const float *levels, double from, double to)
{
  gint64 first, end;

  claim_columns (history, from, to, &first, &end);
  for (gint64 column = first; column < end; column++) {
    gint16 *cell = history->levels + column % history->capacity;

    for (int row = 0; row < history->panes * history->rows;
         row++, cell += history->capacity) {
      const gint16 level =
          (gint16) CLAMP (levels[row] * STEPS_PER_DB, G_MININT16, G_MAXINT16);

      *cell = MAX (*cell, level);
    }
  }
}

void
gst_fourier_history_continue (GstFourierHistory *history,
    const GstFourierAxis *axis, const GstFourierHistory *old,
    const GstFourierAxis *old_axis)
{
  g_autofree float *levels =
      g_new (float, (gsize) history->panes * history->rows);
  g_autofree double *bounds = g_new (double, history->rows + 1);

  if (!history->scrolling)
    history->column_seconds = old->column_seconds;
  for (int row = 0; row <= history->rows; row++)
    bounds[row] = old->rows
        * gst_fourier_axis_position (old_axis,
            gst_fourier_axis_frequency (axis, (double) row / history->rows));
  for (gint64 column = MAX (old->count - old->capacity, 0); column < old->count;
       column++) {
    for (int k = 0; k < history->panes * history->rows; k++) {
      const int pane = MIN (k / history->rows, old->panes - 1),
                row = k % history->rows;
      const int first = (int) CLAMP (bounds[row] + 1e-6, 0, old->rows),
                end = (int) CLAMP (ceil (bounds[row + 1] - 1e-6), 0, old->rows);
      gint16 most = EMPTY;

      for (int from = first; from < end; from++)
        most = MAX (most, row_of (old, pane, from)[column % old->capacity]);
      levels[k] = (float) most / STEPS_PER_DB;
    }
    gst_fourier_history_add (history, levels,
        (double) column * old->column_seconds,
        (double) (column + 1) * old->column_seconds);
  }
}

static void
draw_scrolling_row (
    const GstFourierHistory *history, const gint16 *levels, guint32 *pixels)
{
  const int oldest = (int) (history->count % history->capacity),
            before_wrap = history->capacity - oldest;

  for (int x = 0; x < before_wrap; x++)
    pixels[x] = history->colors[(guint16) levels[oldest + x]];
  for (int x = 0; x < oldest; x++)
    pixels[before_wrap + x] = history->colors[(guint16) levels[x]];
}

/* A pixel shows the greatest of the columns that start in it. In a short stream
 * some have none, and lie between two. The last takes all that are left. */
static void
draw_overview_row (const GstFourierHistory *history, const gint16 *levels,
    guint32 *pixels, int width, double seconds)
{
  const double columns_per_pixel =
      MIN (seconds / history->column_seconds, history->capacity) / width;
  const int count = (int) history->count;
  int column = 0;

  for (int x = 0; x < width; x++) {
    const double end =
        x + 1 < width ? MIN ((x + 1) * columns_per_pixel, count) : count;
    double level = EMPTY;

    if (column >= end && column > 0) {
      const double part = MIN ((x + 0.5) * columns_per_pixel - (column - 1), 1);

      level = levels[column - 1]
          + part * (levels[MIN (column, count - 1)] - levels[column - 1]);
    }
    for (; column < end; column++)
      level = MAX (level, levels[column]);
    pixels[x] = history->colors[(guint16) (gint16) level];
  }
}

void
gst_fourier_history_draw (const GstFourierHistory *history,
    const GstFourierLayout *layout, guint32 *frame, double seconds)
{
  for (int pane = 0; pane < history->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (layout, pane);

    for (int row = 0; row < history->rows; row++) {
      guint32 *pixels = gst_fourier_layout_pixel (
          layout, frame, box.x, box.y + box.height - 1 - row);

      if (history->scrolling)
        draw_scrolling_row (history, row_of (history, pane, row), pixels);
      else
        draw_overview_row (
            history, row_of (history, pane, row), pixels, box.width, seconds);
    }
  }
}
