/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds a view, and carries into it what the one before has seen. */
#include "base/precision.h"
#include "drawing/view.h"

#include <math.h>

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

static GstFourierCell *
cells_new (
    GstFourierView *view, const GstFourierAxis *axis, guint count, double tilt)
{
  return fftcore_arena_keep (&view->arena,
      gst_fourier_cells_new (axis, &view->info, count, tilt), g_free);
}

static void
trace_reference (GstFourierView *view)
{
  const int width = view->layout.pane_width,
            curves = (int) view->style.reference_curves;
  gsize bytes;
  const fftcore_response_point *points =
      g_bytes_get_data (view->style.reference, &bytes);
  fftcore_response curve = { .count = bytes / sizeof *points / curves };

  view->reference = fftcore_arena_array (
      &view->arena, (gsize) view->layout.panes * width, sizeof (float));
  for (int pane = 0; view->reference && pane < view->layout.panes; pane++) {
    curve.points = points + MIN (pane, curves - 1) * curve.count;
    for (int x = 0; x < width; x++)
      view->reference[pane * width + x] = view->columns[x].lift
          + (float) fftcore_response_level (&curve,
              gst_fourier_axis_frequency (&view->axis, (double) x / width),
              gst_fourier_axis_frequency (&view->axis, (x + 1.0) / width));
  }
}

/* A long window takes a while, so what it gave is kept if it is the same. */
static void
measure_window (GstFourierView *view, const GstFourierView *previous)
{
  const GstFourierSpectrumInfo *info = &view->info;
  const fftcore_framing *framing = &info->framing,
                        *old = previous ? &previous->info.framing : NULL;

  if (old && previous->lobes.spacing
      && previous->info.fft_size == info->fft_size && old->size == framing->size
      && old->window == framing->window
      && old->window_param == framing->window_param) {
    view->lobes = previous->lobes;
    return;
  }

  double *window = fftcore_window_new (framing);
  if (window)
    fftcore_lobes_init (&view->lobes, &view->arena, window, framing->size,
        info->fft_size, false);
  fftcore_free (window);
}

static void
prepare_for_overlay (GstFourierView *view, const GstFourierView *previous)
{
  const int width = view->layout.pane_width;

  view->columns = cells_new (view, &view->axis, width, view->style.tilt);
  view->curve = fftcore_arena_array (
      &view->arena, (gsize) view->layout.panes * width, sizeof (float));
  view->heights = fftcore_arena_array (&view->arena, width, sizeof (double));
  view->converted = fftcore_arena_array (&view->arena,
      (gsize) view->info.channels * view->info.bins, sizeof (double));
  if (view->style.reference)
    trace_reference (view);
  if (!view->info.edges)
    measure_window (view, previous);
}

/* The past is only borrowed from `previous`, since that view stays in use if
 * this one fails. */
static void
find_past (GstFourierView *view, const GstFourierView *previous)
{
  GstFourierPast *old = previous ? previous->past : NULL;

  view->past =
      old && gst_fourier_past_fits (old, &view->info, view->style.history)
      ? old
      : gst_fourier_past_new (&view->info, view->style.history, old);
  if (view->past)
    view->past_cells =
        cells_new (view, &view->past->axis, view->past->history.rows, 0);
  else
    view->arena.failed = true;
}

static gboolean
wants_average (const GstFourierView *view, const GstFourierStyle *style)
{
  return view->mode->shows_average || style->interactive || style->max_hold
      || style->mean;
}

static gboolean
build (GstFourierView *view, const GstFourierSpectrumInfo *info,
    const GstFourierView *previous)
{
  const GstFourierLayout *layout = &view->layout;
  fftcore_arena *arena = &view->arena;

  gst_fourier_palette_init (&view->palette, view->style.colormap);
  view->cell_count = view->mode->build (view);
  view->cells =
      cells_new (view, &view->axis, view->cell_count, view->style.tilt);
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
  if (wants_average (view, &view->style))
    fftcore_average_init (
        &view->average, arena, (gsize) info->channels * info->bins);
  if (gst_fourier_style_has_overlay (&view->style))
    prepare_for_overlay (view, previous);
  if (view->style.interactive && !view->mode->is_still && !arena->failed)
    find_past (view, previous);
  return !arena->failed;
}

/* Each bin takes the greatest of the old bins that are nearer to it than to
 * another, or else the nearest one. A mean takes only the nearest. */
static void
carry_bins (const GstFourierView *view, gpointer to,
    fftcore_precision precision, const GstFourierView *previous,
    gconstpointer from, fftcore_precision old_precision, gboolean is_mean)
{
  const GstFourierSpectrumInfo *info = &view->info, *old = &previous->info;
#define MIDDLE(format, bin) \
  ((gst_fourier_spectrum_info_frequency (format, bin) \
       + gst_fourier_spectrum_info_frequency (format, (bin) + 1)) \
      / 2)

  for (guint bin = 0, near = 0, next = 0; bin < info->bins; bin++) {
    const double hz = gst_fourier_spectrum_info_frequency (info, bin),
                 top = bin + 1 < info->bins ? MIDDLE (info, bin) : hz;
    const guint first = next;

    while (near + 1 < old->bins && MIDDLE (old, near) < hz)
      near++;
    while (!is_mean && next < old->bins
        && gst_fourier_spectrum_info_frequency (old, next) < top)
      next++;
    for (gsize channel = 0; hz <= old->rate / 2.0 && channel < info->channels;
         channel++) {
      const gsize row = MIN (channel, old->channels - 1) * old->bins;
      double value = fftcore_real_get (from, row + near, old_precision);

      for (guint k = first; k < next; k++)
        value = fmax (value, fftcore_real_get (from, row + k, old_precision));
      fftcore_real_set (to, channel * info->bins + bin, precision, value);
    }
  }
}

static void
carry_average (GstFourierView *view, const GstFourierView *previous)
{
  view->average.weight = previous->average.weight;
  carry_bins (view, view->average.means, FFTCORE_DOUBLE, previous,
      previous->average.means, FFTCORE_DOUBLE, TRUE);
  carry_bins (view, view->average.maxima, FFTCORE_DOUBLE, previous,
      previous->average.maxima, FFTCORE_DOUBLE, view->mode->is_still);
}

static void
take_over (GstFourierView *view, GstFourierView *previous)
{
  const GstFourierSpectrumInfo *info = &view->info, *old = &previous->info;
  const gboolean goes_on = previous->mode == view->mode
      || !(previous->mode->is_still || view->mode->is_still);

  view->pen = g_steal_pointer (&previous->pen);
  if (!goes_on)
    return;
  if (view->history.levels && view->past && previous->past)
    gst_fourier_history_continue (&view->history, &view->axis,
        &view->past->history, &view->past->axis, view->cells);
  else if (view->history.levels && previous->history.levels)
    gst_fourier_history_continue (
        &view->history, &view->axis, &previous->history, &previous->axis, NULL);
  if (view->average.count && previous->average.count
      && view->style.resets == previous->style.resets)
    carry_average (view, previous);
  /* The first frames of a longer window lack their oldest samples, and so have
   * a click in them. */
  view->settled_at =
      info->framing.size > old->framing.size && !view->mode->is_still
      ? previous->greatest_to + (double) info->framing.size / info->rate / 2
      : previous->settled_at;
  view->greatest_from = previous->greatest_from;
  view->greatest_to = previous->greatest_to;
  /* For a picture that is drawn before the next spectrum comes. */
  if (previous->has_spectrum && old->content == info->content
      && old->rate == info->rate
      && (view->style.frozen || view->style.interactive)) {
    carry_bins (view, view->greatest, info->precision, previous,
        previous->greatest, old->precision, FALSE);
    gst_fourier_view_read_latest (view);
    view->has_spectrum = TRUE;
  }
}

gboolean
gst_fourier_view_restyle (GstFourierView *view, const GstFourierStyle *style)
{
  /* A frozen view may be for spectra that no longer come. */
  if (!gst_fourier_style_has_same_frame (&view->style, style)
      || (view->style.frozen && !style->frozen)
      || (view->average.count > 0) != wants_average (view, style)
      || style->reference_problem)
    return FALSE;
  if (style->resets != view->style.resets)
    fftcore_average_reset (&view->average);
  if (g_strcmp0 (style->title, view->style.title) != 0) {
    view->has_backdrop = FALSE;
    view->serial = gst_util_seqnum_next ();
  }
  gst_fourier_style_clear (&view->style);
  gst_fourier_style_copy (&view->style, style);
  return TRUE;
}

GstFourierView *
gst_fourier_view_new (const GstFourierMode *mode, const GstFourierStyle *style,
    const GstFourierSpectrumInfo *info, int width, int height,
    GstFourierView *previous, fftcore_error *error)
{
  const gboolean keeps_room =
      previous && previous->mode == mode && mode->keeps_room;
  const int panes =
      MAX ((int) info->channels, keeps_room ? previous->layout.panes : 1);
  GstFourierView *view = g_new0 (GstFourierView, 1);

  view->mode = mode;
  view->serial = gst_util_seqnum_next ();
  gst_fourier_style_copy (&view->style, style);
  gst_fourier_spectrum_info_copy (&view->info, info);
  view->loops = fftcore_loops_for (info->precision);

  if (previous)
    gst_fourier_view_commit (previous);
  if (style->reference_problem) {
    fftcore_refuse (error, "%s", style->reference_problem);
  } else if (!gst_fourier_axis_init (&view->axis, &view->arena, info, style,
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
  } else if (!build (view, info, previous)) {
    fftcore_refuse (error,
        "There is not enough memory for a picture of %d by %d pixels.", width,
        height);
    error->out_of_memory = true;
  } else {
    if (previous)
      take_over (view, previous);
    if (previous && previous->past == view->past)
      previous->past = NULL;
#ifdef HAVE_PANGOCAIRO
    if (!view->pen
        && (view->layout.has_axes || view->layout.heading || view->columns))
      view->pen = gst_fourier_pen_new ();
#endif
    return view;
  }
  if (previous && previous->past == view->past)
    view->past = NULL;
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
  gst_fourier_style_clear (&view->style);
  gst_fourier_past_free (view->past);
#ifdef HAVE_PANGOCAIRO
  gst_fourier_pen_free (view->pen);
#endif
  g_free (view);
}
