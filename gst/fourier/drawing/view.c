/* Gathers spectra between pictures, and composes each picture. */
#include "drawing/view.h"

#include "base/precision.h"
#include "drawing/labels.h"

#include <math.h>

#define MARGIN_COLOR 0xff101117U

static double
step_of (const GstFourierView *view)
{
  return (double) view->info.framing.hop / view->info.rate;
}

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

/* Turns the spectra gathered so far into levels, and into a column. */
static void
commit (GstFourierView *view)
{
  if (!view->has_greatest)
    return;
  view->has_greatest = FALSE;
  read_panes (view, &view->info, view->greatest, view->levels);
  if (gst_fourier_shows_time (&view->style))
    gst_fourier_history_add (
        &view->history, view->levels, view->greatest_from, view->greatest_to);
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
  if (!gst_fourier_shows_time (&view->style))
    gst_fourier_meter_init (
        &view->meter, arena, &view->style, layout, &view->palette, &view->axis);
  else
    gst_fourier_history_init (&view->history, arena, &view->style, layout,
        &view->palette, step_of (view));
  if (!info->framing.center)
    view->history.delay = info->framing.size / 2.0 / info->rate;
  view->cell_count = gst_fourier_shows_time (&view->style) ? layout->pane_height
                                                           : view->meter.cells;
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
  if (view->style.mode != SCOPE_AVERAGE)
    return !arena->failed;
  fftcore_average_init (
      &view->average, arena, (gsize) info->channels * info->bins);
  view->maxima = fftcore_arena_array (
      arena, (gsize) layout->panes * view->cell_count, sizeof (float));
  if (info->centres)
    view->info.centres =
        fftcore_arena_array (arena, info->bins, sizeof (double));
  if (info->centres && view->info.centres)
    memcpy (view->info.centres, info->centres, info->bins * sizeof (double));
  return !arena->failed;
}

/* Each bin takes over from the old one that is nearest in frequency. */
static void
continue_average (GstFourierView *view, const GstFourierView *previous)
{
  const GstFourierSpectrumInfo *info = &view->info, *old = &previous->info;

  view->average.weight = previous->average.weight;
  for (guint bin = 0, near = 0; bin < info->bins; bin++) {
    const double hz = gst_fourier_spectrum_info_frequency (info, bin);

    while (near + 1 < old->bins
        && gst_fourier_spectrum_info_frequency (old, near)
                + gst_fourier_spectrum_info_frequency (old, near + 1)
            < 2 * hz)
      near++;
    for (gsize channel = 0; hz <= old->rate / 2.0 && channel < info->channels;
         channel++) {
      const gsize from = MIN (channel, old->channels - 1) * old->bins + near,
                  to = channel * info->bins + bin;

      view->average.means[to] = previous->average.means[from];
      view->average.maxima[to] = previous->average.maxima[from];
    }
  }
}

#ifdef HAVE_PANGOCAIRO
static gboolean
has_text (const GstFourierLayout *layout)
{
  return layout->has_axes || layout->heading;
}
#endif

GstFourierView *
gst_fourier_view_new (const GstFourierStyle *style,
    const GstFourierSpectrumInfo *info, int width, int height,
    GstFourierView *previous, fftcore_error *error)
{
  const gboolean continues = previous && previous->style.mode == style->mode;
  /* An overview must still have room for all that came before. */
  const gboolean keeps_room = continues && style->mode == SCOPE_OVERVIEW;
  const int panes =
      MAX ((int) info->channels, keeps_room ? previous->layout.panes : 1);
  GstFourierView *view = g_new0 (GstFourierView, 1);

  view->serial = gst_util_seqnum_next ();
  view->style = *style;
#ifndef HAVE_PANGOCAIRO
  view->style.axes = false;
  view->style.title = NULL;
#endif
  view->style.title = g_strdup (view->style.title);
  view->info = *info;
  view->info.centres = view->info.edges = NULL;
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
  } else if (!gst_fourier_layout_init (
                 &view->layout, &view->style, width, height, panes)) {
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
    if (continues && style->mode == SCOPE_AVERAGE)
      continue_average (view, previous);
    if (continues && gst_fourier_shows_time (style)) {
      commit (previous);
      gst_fourier_history_continue (
          &view->history, &view->axis, &previous->history, &previous->axis);
    }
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
  g_free (view->style.title);
  g_free (view);
}

/* Most spectra share their column or picture with others, and cost only this
 * one pass of vector code. */
void
gst_fourier_view_add (
    GstFourierView *view, gconstpointer values, double seconds, double duration)
{
  const GstFourierHistory *history = &view->history;

  if (view->model) {
    fftcore_model_decibels (view->model, view->decibels, values, view->shifts,
        view->info.channels, view->info.bins);
    values = view->decibels;
  }
  if (view->style.mode == SCOPE_AVERAGE) {
    fftcore_average_add (&view->average, values, view->info.precision,
        view->info.content, duration);
    return;
  }
  if (gst_fourier_shows_time (&view->style)
      && gst_fourier_history_column (history, seconds)
          != gst_fourier_history_column (history, view->greatest_from))
    commit (view);
  if (view->has_greatest) {
    view->loops->maximum (view->greatest, view->greatest, values,
        (gsize) view->info.channels * view->info.bins);
  } else {
    memcpy (view->greatest, values,
        gst_fourier_spectrum_info_frame_size (&view->info));
    view->has_greatest = TRUE;
    view->greatest_from = seconds;
  }
  view->greatest_to = seconds + step_of (view);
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

static void
draw_backdrop (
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
  if (has_text (layout))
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

static void
copy_backdrop (const GstFourierView *view, guint32 *frame)
{
  memcpy (frame, view->backdrop,
      (gsize) view->layout.width * view->layout.height * sizeof *frame);
}

/* Puts the backdrop in, unless it is still there. */
static Drawn *
reuse (GstFourierView *view, const GstMapInfo *map)
{
  const GQuark key = g_quark_from_static_string ("gst-fourier-drawn");
  GstMiniObject *memory = GST_MINI_OBJECT_CAST (map->memory);
  Drawn *drawn = gst_mini_object_get_qdata (memory, key);

  if (!drawn || drawn->serial != view->serial) {
    drawn = g_malloc0 (sizeof *drawn
        + sizeof *drawn->bars * view->layout.panes * view->cell_count);
    drawn->serial = view->serial;
    gst_mini_object_set_qdata (memory, key, drawn, g_free);
    copy_backdrop (view, (guint32 *) map->data);
  }
  /* An element that draws on top then works on a copy. */
  GST_MINI_OBJECT_FLAG_SET (memory, GST_MEMORY_FLAG_READONLY);
  return drawn;
}

static void
show_average (GstFourierView *view)
{
  GstFourierSpectrumInfo powers = view->info;

  powers.precision = FFTCORE_DOUBLE;
  powers.content = FFTCORE_OUTPUT_POWER;
  read_panes (view, &powers, view->average.means, view->levels);
  read_panes (view, &powers, view->average.maxima, view->maxima);
  gst_fourier_meter_set (&view->meter, view->levels, view->maxima);
}

void
gst_fourier_view_draw (
    GstFourierView *view, const GstMapInfo *map, double seconds, double origin)
{
  guint32 *frame = (guint32 *) map->data;

  commit (view);
  /* The last frame that is not centred reaches well past its own hop. */
  if (view->style.mode == SCOPE_OVERVIEW && view->history.delay > 0)
    seconds += 2 * view->history.delay - step_of (view);
  if (view->style.mode == SCOPE_OVERVIEW)
    draw_backdrop (view, origin, origin + MAX (seconds, step_of (view)));
  else if (!view->has_backdrop)
    draw_backdrop (view, -(double) view->style.history / GST_SECOND, 0);
  if (view->style.mode == SCOPE_AVERAGE)
    show_average (view);
  else if (!gst_fourier_shows_time (&view->style))
    gst_fourier_meter_update (&view->meter, view->levels, seconds);

  if (view->style.mode == SCOPE_BARS) {
    gst_fourier_meter_draw_bars (
        &view->meter, frame, view->backdrop, reuse (view, map)->bars);
    return;
  }
  if (view->style.mode == SCOPE_SPECTROGRAM)
    reuse (view, map);
  else
    copy_backdrop (view, frame);
  if (!gst_fourier_shows_time (&view->style))
    gst_fourier_meter_draw_line (&view->meter, frame);
  else
    gst_fourier_history_draw (&view->history, &view->layout, frame, seconds);
}
