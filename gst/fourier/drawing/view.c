/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gathers spectra between pictures, and gives the modes their backdrop. */
#include "drawing/view.h"

#include "base/precision.h"
#include "drawing/parts/labels.h"

#include <math.h>

#define MARGIN_COLOR 0xff101117U

/* An overlay reads each spectrum into thousands of cells, and so has room to
 * take all the logarithms at once, in vectors. */
static gconstpointer
in_decibels (const GstFourierView *view, GstFourierSpectrumInfo *info,
    gconstpointer values)
{
  if (!view->converted
      || (info->content != FFTCORE_OUTPUT_POWER
          && info->content != FFTCORE_OUTPUT_PSD))
    return values;
  fftcore_loops_for (info->precision)
      ->decibels (
          view->converted, values, (gsize) info->channels * info->bins, -370);
  info->content = FFTCORE_OUTPUT_DB;
  return view->converted;
}

static void
read_panes (const GstFourierSpectrumInfo *info, gconstpointer values,
    const GstFourierCell *cells, guint count, gsize panes, float *levels)
{
  for (gsize pane = 0; pane < panes; pane++)
    gst_fourier_cells_read (cells, count, info,
        fftcore_real_at (values, MIN (pane, info->channels - 1) * info->bins,
            info->precision),
        levels + pane * count);
}

void
gst_fourier_view_read_powers (
    const GstFourierView *view, const double *powers, float *levels)
{
  GstFourierSpectrumInfo info = view->info;

  info.precision = FFTCORE_DOUBLE;
  info.content = FFTCORE_OUTPUT_POWER;

  gconstpointer values = in_decibels (view, &info, powers);
  read_panes (&info, values, view->columns ? view->columns : view->cells,
      view->layout.pane_width, view->layout.panes, levels);
}

void
gst_fourier_view_read_latest (GstFourierView *view)
{
  GstFourierSpectrumInfo info = view->info;
  gconstpointer values = in_decibels (view, &info, view->greatest);
  GstFourierPast *past = view->past;

  read_panes (&info, values, view->cells, view->cell_count, view->layout.panes,
      view->levels);
  if (past)
    read_panes (&info, values, view->past_cells, past->history.rows,
        past->history.panes, past->levels);
}

void
gst_fourier_view_commit (GstFourierView *view)
{
  if (!view->has_greatest)
    return;
  view->has_greatest = FALSE;
  gst_fourier_view_read_latest (view);
  if (view->history.levels)
    gst_fourier_history_add (
        &view->history, view->levels, view->greatest_from, view->greatest_to);
  if (view->past)
    gst_fourier_history_add (&view->past->history, view->past->levels,
        view->greatest_from, view->greatest_to);
}

/* Most spectra share their column or picture with others, and cost only this
 * one pass of vector code. */
static void
gather (GstFourierView *view, gconstpointer values, double seconds)
{
  const GstFourierHistory *history = &view->history;

  if (history->levels
      && gst_fourier_history_column (history, seconds)
          != gst_fourier_history_column (history, view->greatest_from))
    gst_fourier_view_commit (view);
  if (view->has_greatest) {
    view->loops->maximum (view->greatest, view->greatest, values,
        (gsize) view->info.channels * view->info.bins);
  } else {
    memcpy (view->greatest, values,
        gst_fourier_spectrum_info_frame_size (&view->info));
    view->has_greatest = TRUE;
    view->greatest_from = seconds;
  }
  view->greatest_to = seconds + gst_fourier_view_step (view);
}

void
gst_fourier_view_add (
    GstFourierView *view, gconstpointer values, double seconds, double duration)
{
  if (view->model) {
    fftcore_model_decibels (view->model, view->decibels, values, view->shifts,
        view->info.channels, view->info.bins);
    values = view->decibels;
  }
  if (view->average.count && seconds >= view->settled_at)
    fftcore_average_add (&view->average, values, view->info.precision,
        view->info.content, duration);
  if (!view->mode->shows_average)
    gather (view, values, seconds);
  view->has_spectrum = TRUE;
}

static void
fill_box (const GstFourierLayout *layout, guint32 *frame, GstFourierBox box,
    guint32 color)
{
  for (int y = box.y; y < box.y + box.height; y++) {
    guint32 *pixels = gst_fourier_layout_pixel (layout, frame, box.x, y);

    for (int x = 0; x < box.width; x++)
      pixels[x] = color;
  }
}

void
gst_fourier_view_draw_backdrop (
    GstFourierView *view, G_GNUC_UNUSED double from, G_GNUC_UNUSED double to)
{
  const GstFourierLayout *layout = &view->layout;
  const guint32 dark = view->palette.colors[0];

  fill_box (layout, view->backdrop,
      (GstFourierBox){ 0, 0, layout->width, layout->height },
      view->style.transparent ? 0
          : layout->has_axes  ? MARGIN_COLOR
                              : dark);
  for (int pane = 0; !view->style.transparent && pane < layout->panes; pane++)
    fill_box (
        layout, view->backdrop, gst_fourier_layout_pane (layout, pane), dark);
#ifdef HAVE_PANGOCAIRO
  if (layout->has_axes || layout->heading)
    gst_fourier_labels_draw (
        &(GstFourierLabels){ &view->style, layout, &view->axis, &view->palette,
            &view->info, from, to },
        view->pen, view->backdrop);
#endif
  view->has_backdrop = TRUE;
}

/* What a recycled buffer's memory still shows. */
typedef struct
{
  guint32 serial;
  GstFourierBar bars[];
} Drawn;

/* A waterfall covers its own rows, unless panes stand side by side. */
void
gst_fourier_view_clear (GstFourierView *view, const GstMapInfo *map)
{
  const GstFourierLayout *layout = &view->layout;
  guint32 *frame = (guint32 *) map->data;
  gsize done = 0;

  if (!view->has_backdrop)
    gst_fourier_view_draw_backdrop (
        view, -(double) view->style.history / GST_SECOND, 0);
  for (int pane = 0; layout->rows == layout->panes && pane < layout->panes;
       pane++) {
    const GstFourierBox fall = gst_fourier_layout_fall (layout, pane);

    for (int y = fall.y; y < fall.y + fall.height; y++) {
      const gsize start = (gsize) y * layout->width + fall.x;

      memcpy (
          frame + done, view->backdrop + done, (start - done) * sizeof *frame);
      done = start + fall.width;
    }
  }
  memcpy (frame + done, view->backdrop + done,
      ((gsize) layout->width * layout->height - done) * sizeof *frame);
}

static GQuark
drawn_quark (void)
{
  return g_quark_from_static_string ("gst-fourier-drawn");
}

void
gst_fourier_view_spoil (const GstMapInfo *map)
{
  gst_mini_object_set_qdata (
      GST_MINI_OBJECT_CAST (map->memory), drawn_quark (), NULL, NULL);
  GST_MINI_OBJECT_FLAG_UNSET (map->memory, GST_MEMORY_FLAG_READONLY);
}

GstFourierBar *
gst_fourier_view_reuse (GstFourierView *view, const GstMapInfo *map)
{
  const GQuark key = drawn_quark ();
  GstMiniObject *memory = GST_MINI_OBJECT_CAST (map->memory);
  Drawn *drawn = gst_mini_object_get_qdata (memory, key);

  if (!drawn || drawn->serial != view->serial) {
    drawn = g_malloc0 (sizeof *drawn
        + sizeof *drawn->bars * view->layout.panes * view->cell_count);
    drawn->serial = view->serial;
    gst_mini_object_set_qdata (memory, key, drawn, g_free);
    gst_fourier_view_clear (view, map);
  }
  /* An element that draws on top then works on a copy. */
  GST_MINI_OBJECT_FLAG_SET (memory, GST_MEMORY_FLAG_READONLY);
  return drawn->bars;
}
