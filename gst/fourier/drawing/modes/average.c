/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* mode=average: the whole stream's mean power as a line, under its maximum. */
#include "drawing/modes/line.h"

static guint
build (GstFourierView *view)
{
  fftcore_average_init (&view->average, &view->arena,
      (gsize) view->info.channels * view->info.bins);
  return gst_fourier_line_build (view);
}

/* Each bin takes over from the old one that is nearest in frequency. */
static void
take_over (GstFourierView *view, GstFourierView *previous)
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

static void
add (GstFourierView *view, gconstpointer values, G_GNUC_UNUSED double seconds,
    double duration)
{
  fftcore_average_add (&view->average, values, view->info.precision,
      view->info.content, duration);
}

static void
draw (GstFourierView *view, const GstMapInfo *map, G_GNUC_UNUSED double seconds,
    G_GNUC_UNUSED double origin)
{
  gst_fourier_view_read_powers (view, view->average.maxima, view->levels);
  gst_fourier_meter_fix_caps (&view->meter, view->levels);
  gst_fourier_view_read_powers (view, view->average.means, view->levels);
  gst_fourier_line_draw (view, map, 0, 0);
}

const GstFourierMode gst_fourier_mode_average = {
  .nick = "average",
  .description = "The whole stream's mean under its maximum, at its end",
  .is_still = TRUE,
  .build = build,
  .take_over = take_over,
  .add = add,
  .draw = draw,
};
