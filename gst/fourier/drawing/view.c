/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gathers spectra between pictures, and gives the modes their backdrop. */
#include "drawing/view.h"

#include "base/precision.h"
#include "drawing/labels.h"

#include <math.h>

#define MARGIN_COLOR 0xff101117U

static void
read_panes (const GstFourierView *view, const GstFourierSpectrumInfo *info,
    gconstpointer values, float *levels)
{
  for (gsize pane = 0; pane < (gsize) view->layout.panes; pane++)
    gst_fourier_cells_read (view->cells, view->cell_count, info,
        fftcore_real_at (values, MIN (pane, info->channels - 1) * info->bins,
            info->precision),
        levels + pane * view->cell_count);
}

void
gst_fourier_view_read_powers (
    const GstFourierView *view, const double *powers, float *levels)
{
  GstFourierSpectrumInfo info = view->info;

  info.precision = FFTCORE_DOUBLE;
  info.content = FFTCORE_OUTPUT_POWER;
  read_panes (view, &info, powers, levels);
}

void
gst_fourier_view_commit (GstFourierView *view)
{
  if (!view->has_greatest)
    return;
  view->has_greatest = FALSE;
  read_panes (view, &view->info, view->greatest, view->levels);
  if (view->history.levels)
    gst_fourier_history_add (
        &view->history, view->levels, view->greatest_from, view->greatest_to);
}

void
gst_fourier_view_continue_history (
    GstFourierView *view, GstFourierView *previous)
{
  gst_fourier_view_commit (previous);
  gst_fourier_history_continue (
      &view->history, &view->axis, &previous->history, &previous->axis);
}

static void
prepare_for_features (GstFourierView *view, const GstFourierSpectrumInfo *info)
{
  const fftcore_bands bands = { .count = info->bins,
    .centres = info->centres,
    .edges = info->edges,
    .triangular = true };

  view->info.content = FFTCORE_OUTPUT_DB;
  view->model = &fftcore_models[info->model];
  view->shifts = fftcore_arena_array (&view->arena, info->bins, sizeof (float));
  view->decibels = fftcore_arena_array (
      &view->arena, (gsize) info->channels * info->bins, sizeof (float));
  if (view->shifts)
    fftcore_model_shifts (
        view->model, view->shifts, &bands, info->framing.size);
}

static gboolean
build (GstFourierView *view, const GstFourierSpectrumInfo *info)
{
  const GstFourierLayout *layout = &view->layout;
  fftcore_arena *arena = &view->arena;

  gst_fourier_palette_init (&view->palette, view->style.colormap);
  view->cell_count = view->mode->build (view);
  view->cells = fftcore_arena_keep (arena,
      gst_fourier_cells_new (
          &view->axis, info, view->cell_count, view->style.tilt),
      g_free);
  view->greatest = fftcore_arena_array (
      arena, gst_fourier_spectrum_info_frame_size (info), 1);
  view->backdrop = fftcore_arena_array (
      arena, (gsize) layout->width * layout->height, sizeof (guint32));
  view->levels = fftcore_arena_array (
      arena, (gsize) layout->panes * view->cell_count, sizeof (float));
  for (gsize k = 0;
       view->levels && k < (gsize) layout->panes * view->cell_count; k++)
    view->levels[k] = -INFINITY;
  if (info->content == FFTCORE_OUTPUT_FEATURES)
    prepare_for_features (view, info);
  return !arena->failed;
}

GstFourierView *
gst_fourier_view_new (const GstFourierMode *mode, const GstFourierStyle *style,
    const GstFourierSpectrumInfo *info, int width, int height,
    GstFourierView *previous, fftcore_error *error)
{
  const gboolean continues = previous && previous->mode == mode;
  const gboolean keeps_room = continues && mode->keeps_room;
  const int panes =
      MAX ((int) info->channels, keeps_room ? previous->layout.panes : 1);
  GstFourierView *view = g_new0 (GstFourierView, 1);

  view->mode = mode;
  view->serial = gst_util_seqnum_next ();
  view->style = *style;
#ifndef HAVE_PANGOCAIRO
  view->style.axes = false;
  view->style.title = NULL;
#endif
  view->style.title = g_strdup (view->style.title);
  gst_fourier_spectrum_info_copy (&view->info, info);
  view->loops = fftcore_loops_for (info->precision);

  if (!gst_fourier_axis_init (&view->axis, &view->arena, info, style,
          keeps_room ? previous->axis.high : 0)) {
    fftcore_refuse (error,
        "min-frequency=%g and max-frequency=%g leave nothing of the spectrum "
        "to draw.",
        style->min_frequency, style->max_frequency);
  } else if (!(style->min_level + 1e-3 < style->max_level)) {
    fftcore_refuse (error, "min-level=%g must be below max-level=%g.",
        style->min_level, style->max_level);
  } else if (!gst_fourier_layout_init (&view->layout, mode->plot, &view->style,
                 width, height, panes)) {
    fftcore_refuse (error,
        "%d channels do not fit in a height of %d pixels: ask for a taller "
        "picture, or set channel-mode on fft.",
        panes, height);
  } else if (!build (view, info)) {
    fftcore_refuse (error,
        "There is not enough memory for a picture of %d by %d pixels.", width,
        height);
    error->out_of_memory = true;
  } else {
    if (continues && mode->take_over)
      mode->take_over (view, previous);
    return view;
  }
  gst_fourier_view_free (view);
  return NULL;
}

void
gst_fourier_view_free (GstFourierView *view)
{
  if (!view)
    return;
  fftcore_arena_free (view->arena);
  gst_fourier_spectrum_info_clear (&view->info);
  g_free (view->style.title);
  g_free (view);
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
  view->mode->add (view, values, seconds, duration);
}

/* Most spectra share their column or picture with others, and cost only this
 * one pass of vector code. */
void
gst_fourier_view_gather (GstFourierView *view, gconstpointer values,
    double seconds, G_GNUC_UNUSED double duration)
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
        view->backdrop);
#endif
  view->has_backdrop = TRUE;
}

/* What a recycled buffer's memory still shows. */
typedef struct
{
  guint32 serial;
  GstFourierBar bars[];
} Drawn;

void
gst_fourier_view_clear (GstFourierView *view, const GstMapInfo *map)
{
  if (!view->has_backdrop)
    gst_fourier_view_draw_backdrop (
        view, -(double) view->style.history / GST_SECOND, 0);
  memcpy (map->data, view->backdrop,
      sizeof (guint32) * view->layout.width * view->layout.height);
}

GstFourierBar *
gst_fourier_view_reuse (GstFourierView *view, const GstMapInfo *map)
{
  const GQuark key = g_quark_from_static_string ("gst-fourier-drawn");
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
