/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a spectrogram's columns, and paints them. */
#include "drawing/parts/history.h"

#include <math.h>

#define STEPS_PER_DB 50
#define EMPTY G_MININT16
/* Columns that are drawn together, so that each write fills a cache line. */
#define STRIP 16

static gsize
column_length (const GstFourierHistory *history)
{
  return (gsize) history->panes * history->rows;
}

static gint16 *
column_at (const GstFourierHistory *history, gint64 column)
{
  return history->levels + column % history->capacity * column_length (history);
}

static void
empty_column (gint16 *levels, gsize length)
{
  for (gsize k = 0; k < length; k++)
    levels[k] = EMPTY;
}

static void
keep_greater (gint16 *to, const gint16 *a, const gint16 *b, gsize length)
{
  for (gsize k = 0; k < length; k++)
    to[k] = MAX (a[k], b[k]);
}

void
gst_fourier_history_init (GstFourierHistory *history, fftcore_arena *arena,
    const GstFourierStyle *style, const GstFourierPalette *palette)
{
  history->strip = fftcore_arena_array (
      arena, STRIP * column_length (history), sizeof (gint16));
  history->levels = fftcore_arena_array (
      arena, history->capacity * column_length (history), sizeof (gint16));
  if (!palette)
    return;
  history->colors = fftcore_arena_array (arena, 1 << 16, sizeof (guint32));
  for (int level = G_MININT16; history->colors && level <= G_MAXINT16;
       level++) {
    const double height =
        gst_fourier_height_of (style, (double) level / STEPS_PER_DB);
    const guint32 alpha =
        style->transparent ? (guint32) (255 * MIN (2 * height, 1)) : 255;

    history->colors[(guint16) level] = alpha << 24
        | (gst_fourier_palette_at (palette, height) & ~SCOPE_OPAQUE);
  }
  if (!history->scrolling)
    return;

  const gsize pixels = history->capacity * column_length (history);
  history->ring = fftcore_arena_array (arena, pixels, sizeof (guint32));
  for (gsize k = 0; history->colors && history->ring && k < pixels; k++)
    history->ring[k] = history->colors[(guint16) EMPTY];
}

gint64
gst_fourier_history_column (const GstFourierHistory *history, double seconds)
{
  return (gint64) CLAMP (seconds / history->column_seconds + 0.01, 0, 0x1p62);
}

static void
join_pairs (GstFourierHistory *history)
{
  for (gint64 column = 0; column < history->count; column += 2)
    keep_greater (column_at (history, column / 2), column_at (history, column),
        column_at (history, MIN (column + 1, history->count - 1)),
        column_length (history));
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
       column < *end; column++)
    empty_column (column_at (history, column), column_length (history));
  history->count = MAX (history->count, *end);
  *first = MAX (*first, history->count - history->capacity);
}

static void
add_steps (
    GstFourierHistory *history, const gint16 *steps, double from, double to)
{
  gint64 first, end;

  claim_columns (history, from, to, &first, &end);
  history->painted = MIN (history->painted, first);
  for (gint64 column = first; column < end; column++)
    keep_greater (column_at (history, column), column_at (history, column),
        steps, column_length (history));
}

void
gst_fourier_history_add (
    GstFourierHistory *history, const float *levels, double from, double to)
{
  const gsize length = column_length (history);
  gint16 *steps = history->strip;

  for (gsize k = 0; k < length; k++) {
    const int level = (int) (levels[k] * STEPS_PER_DB);

    steps[k] = (gint16) CLAMP (level, G_MININT16, G_MAXINT16);
  }
  add_steps (history, steps, from, to);
}

/* The old rows that make up a new one. */
typedef struct
{
  int first, end, lift;
} Source;

void
gst_fourier_history_continue (GstFourierHistory *history,
    const GstFourierAxis *axis, const GstFourierHistory *old,
    const GstFourierAxis *old_axis, const GstFourierCell *cells)
{
  Source *sources = g_new0 (Source, history->rows + 1);

  if (!history->scrolling)
    history->column_seconds = old->column_seconds;
  for (int row = 0; row <= history->rows; row++) {
    const double position = gst_fourier_axis_position (old_axis,
        gst_fourier_axis_frequency (axis, (double) row / history->rows));
    const double bound = position > 0 ? old->rows * MIN (position, 1) : 0;

    sources[row].first = (int) (bound + 1e-6);
    if (row > 0) {
      sources[row - 1].end = (int) ceil (bound - 1e-6);
      sources[row - 1].lift =
          cells ? (int) (cells[row - 1].lift * STEPS_PER_DB) : 0;
    }
  }
  for (gint64 column = MAX (old->count - old->capacity, 0); column < old->count;
       column++) {
    gint16 *to = history->strip;

    for (int pane = 0; pane < history->panes; pane++) {
      const gint16 *from = column_at (old, column)
          + (gsize) MIN (pane, old->panes - 1) * old->rows;

      for (const Source *source = sources; source < sources + history->rows;
           source++) {
        int most = EMPTY;

        for (int k = source->first; k < source->end; k++)
          most = MAX (most, from[k]);
        *to++ = (gint16) CLAMP (most + source->lift, EMPTY, G_MAXINT16);
      }
    }
    add_steps (history, history->strip, (double) column * old->column_seconds,
        (double) (column + 1) * old->column_seconds);
  }
  g_free (sources);
}

/* Only new columns are coloured; the rest of a picture is a copy. */
static void
update_ring (GstFourierHistory *history)
{
  const gsize length = column_length (history),
              step = history->falls ? 1 : history->capacity;

  for (gint64 column =
           MAX (history->painted, history->count - history->capacity);
       column < history->count; column++) {
    const gint16 *levels = column_at (history, column);
    guint32 *pixels = history->ring
        + column % history->capacity * (history->falls ? length : 1);

    for (gsize k = 0; k < length; k++)
      pixels[k * step] = history->colors[(guint16) levels[k]];
  }
  history->painted = history->count;
}

void
gst_fourier_history_draw_falling (
    GstFourierHistory *history, const GstFourierLayout *layout, guint32 *frame)
{
  update_ring (history);
  for (int pane = 0; pane < history->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_fall (layout, pane);

    for (int y = 0; y < box.height; y++)
      memcpy (gst_fourier_layout_pixel (layout, frame, box.x, box.y + y),
          history->ring
              + (history->count + history->capacity - 1 - y) % history->capacity
                  * column_length (history)
              + (gsize) pane * history->rows,
          box.width * sizeof *frame);
  }
}

void
gst_fourier_history_draw_scrolling (
    GstFourierHistory *history, const GstFourierLayout *layout, guint32 *frame)
{
  const gsize width = history->capacity, oldest = history->count % width;
  const guint32 *ring = history->ring;

  update_ring (history);
  for (int pane = 0; pane < history->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (layout, pane);

    for (int y = 0; y < history->rows; y++) {
      const guint32 *row =
          ring + ((gsize) (pane + 1) * history->rows - 1 - y) * width;
      guint32 *pixels =
          gst_fourier_layout_pixel (layout, frame, box.x, box.y + y);

      memcpy (pixels, row + oldest, (width - oldest) * sizeof *row);
      memcpy (pixels + width - oldest, row, oldest * sizeof *row);
    }
  }
}

/* A pixel shows the greatest of the columns that start in it, and the last
 * takes all that are left. In a short stream some have none, and lie between
 * two. */
static void
read_overview (const GstFourierHistory *history, gint16 *to, int x, int width,
    double seconds)
{
  const gsize length = column_length (history);
  const double late = history->delay / history->column_seconds;
  const double columns_per_pixel =
      MIN (seconds / history->column_seconds, history->capacity + late) / width;
  const gint64 first =
      CLAMP ((gint64) ceil (x * columns_per_pixel - late), 0, history->count);
  const gint64 end = x + 1 < width
      ? CLAMP ((gint64) ceil ((x + 1) * columns_per_pixel - late),
          MIN (1, history->count), history->count)
      : history->count;

  empty_column (to, length);
  for (gint64 column = first; column < end; column++)
    keep_greater (to, to, column_at (history, column), length);
  if (first == end && first > 0) {
    const gint16 *before = column_at (history, first - 1),
                 *after = column_at (history, MIN (first, history->count - 1));
    const float part = (float) MIN (
        (x + 0.5) * columns_per_pixel - late - (double) (first - 1), 1);

    for (gsize k = 0; k < length; k++)
      to[k] =
          (gint16) (before[k] + (int) (part * (float) (after[k] - before[k])));
  }
}

static void
paint_strip (const GstFourierHistory *history, const GstFourierLayout *layout,
    guint32 *frame, int left, int width)
{
  const gsize length = column_length (history);
  const gint16 *levels = history->strip;

  for (int pane = 0; pane < history->panes; pane++) {
    const GstFourierBox box = gst_fourier_layout_pane (layout, pane);

    for (int row = 0; row < history->rows; row++, levels++) {
      guint32 *pixels = gst_fourier_layout_pixel (
          layout, frame, box.x + left, box.y + box.height - 1 - row);

      for (int x = 0; x < width; x++)
        pixels[x] = history->colors[(guint16) levels[x * length]];
    }
  }
}

void
gst_fourier_history_draw_whole (GstFourierHistory *history,
    const GstFourierLayout *layout, guint32 *frame, double seconds)
{
  for (int left = 0; left < layout->pane_width; left += STRIP) {
    const int width = MIN (STRIP, layout->pane_width - left);

    for (int x = 0; x < width; x++)
      read_overview (history, history->strip + x * column_length (history),
          left + x, layout->pane_width, seconds);
    paint_strip (history, layout, frame, left, width);
  }
}
