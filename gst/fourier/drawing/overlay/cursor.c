/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells tones from noise, and places them between the bins. */
#include "drawing/overlay/cursor.h"

#include "common/errors.h"
#include "measure/notes.h"

#include <math.h>

#define SNAP_PIXELS 10
#define SILENCE (-1000.0)
/* A tone is the greatest this near, which no side lobe is, and stands out from
 * most of what is further away. Distances are in bins of an unpadded window. */
#define NEAR 2
#define FAR 12
#define PROMINENCE_DB 12

static double
level_in (
    const GstFourierView *view, const double *powers, guint channel, guint bin)
{
  const GstFourierSpectrumInfo *info = &view->info;
  const gsize index = (gsize) channel * info->bins + bin;

  return fmin (
      fmax (powers
              ? fftcore_level_to_decibels (FFTCORE_OUTPUT_POWER, powers[index])
              : fftcore_level_to_decibels (info->content,
                  fftcore_real_get (view->greatest, index, info->precision)),
          SILENCE),
      -SILENCE);
}

/* Of `powers`, or of the latest spectrum if that is NULL. */
static double
loudest (const GstFourierView *view, const double *powers, gint64 bin)
{
  double level = SILENCE;

  for (guint channel = 0;
       bin >= 0 && bin < view->info.bins && channel < view->info.channels;
       channel++)
    level = fmax (level, level_in (view, powers, channel, (guint) bin));
  return level;
}

/* An average has no latest spectrum. */
static double
level_at (const GstFourierView *view, gint64 bin)
{
  return view->has_spectrum ? loudest (
             view, view->mode->shows_average ? view->average.means : NULL, bin)
                            : SILENCE;
}

static guint
bin_at (const GstFourierView *view, double hz)
{
  const GstFourierSpectrumInfo *info = &view->info;
  guint band = 0;

  if (!info->edges)
    return (guint) MIN (hz * info->fft_size / info->rate + 0.5, info->bins - 1);
  while (band + 1 < info->bins && info->edges[band + 1] <= hz)
    band++;
  return band;
}

static gboolean
is_tone (const GstFourierView *view, gint64 bin)
{
  const gint64 unit =
      view->info.edges ? 1 : view->info.fft_size / view->info.framing.size;
  const double level = level_at (view, bin);
  int lower = 0, seen = 0;

  for (gint64 k = 1; k <= NEAR * unit; k++)
    if (level_at (view, bin - k) >= level || level_at (view, bin + k) > level)
      return FALSE;
  for (gint64 k = bin - FAR * unit; k <= bin + FAR * unit; k += unit) {
    if (k >= 0 && k < view->info.bins) {
      seen++;
      lower += level_at (view, k) < level - PROMINENCE_DB;
    }
  }
  return 2 * lower > seen && level > view->style.min_level;
}

static GstFourierReading
read_tone (const GstFourierView *view, guint bin)
{
  const gint64 spacing = (gint64) view->lobes.spacing;
  GstFourierReading tone = { gst_fourier_spectrum_info_frequency (
                                 &view->info, bin),
    level_at (view, bin), bin };
  double gain;

  if (!spacing || bin < spacing || bin + spacing >= view->info.bins)
    return tone;

  const double below = level_at (view, bin - spacing),
               above = level_at (view, bin + spacing);
  const double offset = fftcore_lobes_locate (
      &view->lobes, pow (10, (MAX (below, above) - tone.level) / 20), &gain);
  tone.hz += (above > below ? offset : -offset) * view->info.rate
      / view->info.fft_size;
  tone.level -= 20 * log10 (gain);
  return tone;
}

static gint64
strongest_tone (const GstFourierView *view, guint first, guint last)
{
  gint64 best = -1;

  for (gint64 bin = first; bin <= last; bin++)
    if (level_at (view, bin) > level_at (view, best) && is_tone (view, bin))
      best = bin;
  return best;
}

static guint
bin_of_position (const GstFourierView *view, double position)
{
  return bin_at (
      view, gst_fourier_axis_frequency (&view->axis, CLAMP (position, 0, 1)));
}

GstFourierReading
gst_fourier_cursor_read (const GstFourierView *view, double hz)
{
  const GstFourierLayout *layout = &view->layout;
  const double position = gst_fourier_axis_position (&view->axis, hz),
               reach = (double) SNAP_PIXELS
      / (layout->kind == SCOPE_PLOT_TIME ? layout->pane_height
                                         : layout->pane_width);
  const gint64 tone = position < 0 || position > 1
      ? -1
      : strongest_tone (view, bin_of_position (view, position - reach),
          bin_of_position (view, position + reach));
  const guint bin = bin_at (view, hz);

  return tone >= 0 ? read_tone (view, (guint) tone)
                   : (GstFourierReading){ hz, level_at (view, bin), bin };
}

double
gst_fourier_cursor_next_tone (
    const GstFourierView *view, double hz, int direction)
{
  const guint first = bin_of_position (view, 0),
              last = bin_of_position (view, 1);

  if (hz < view->axis.low || hz > view->axis.high || hz == 0) {
    const gint64 bin = strongest_tone (view, first, last);

    return bin < 0 ? 0 : read_tone (view, (guint) bin).hz;
  }

  /* The cursor would snap back from a weak tone right beside the present one.
   */
  const GstFourierReading now = gst_fourier_cursor_read (view, hz);
  for (gint64 bin = (gint64) now.bin + direction; bin >= first && bin <= last;
       bin += direction) {
    const GstFourierReading next = is_tone (view, bin)
        ? gst_fourier_cursor_read (view, read_tone (view, (guint) bin).hz)
        : now;

    if (((gint64) next.bin - now.bin) * direction > 0)
      return next.hz;
  }
  return 0;
}

static void
append_number (GString *text, const char *format, double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (text, value < 0 ? "−" : "");
  g_string_append (
      text, g_ascii_formatd (digits, sizeof digits, format, fabs (value)));
}

static void
append_level (GString *text, const char *name, double level)
{
  g_string_append (text, name);
  if (level > SILENCE)
    append_number (text, "%.1f", level);
  else
    g_string_append (text, "−∞");
}

char *
gst_fourier_cursor_describe (
    const GstFourierView *view, GstFourierReading reading)
{
  const fftcore_note note = fftcore_note_of (reading.hz, view->info.tuning);
  const long cents = lround (note.cents);
  GString *text = g_string_new (NULL);

  append_number (text, reading.hz < 1000 ? "%.2f" : "%.1f", reading.hz);
  append_level (text, " Hz   ", reading.level);
  g_string_append (
      text, view->info.content == FFTCORE_OUTPUT_PSD ? " dB/Hz" : " dB");
  if (*note.name)
    g_string_append_printf (text, "   %s %s%ld cents", note.name,
        cents < 0 ? "−" : "+", labs (cents));
  if (view->style.max_hold)
    append_level (
        text, "   max ", loudest (view, view->average.maxima, reading.bin));
  if (view->style.mean)
    append_level (
        text, "   mean ", loudest (view, view->average.means, reading.bin));
  return g_string_free (text, FALSE);
}

GBytes *
gst_fourier_view_curve (const GstFourierView *view, guint *channels)
{
  const GstFourierSpectrumInfo *info = &view->info;
  const double *means = (view->style.mean || view->mode->shows_average)
          && view->average.weight > 0
      ? view->average.means
      : NULL;
  /* 0 Hz has no place on a curve that is read in log frequency. */
  const guint first = gst_fourier_spectrum_info_frequency (info, 0) == 0;
  const gsize bytes =
      sizeof (fftcore_response_point) * info->channels * (info->bins - first);
  fftcore_response_point *points = view->has_spectrum
      ? gst_fourier_try_malloc (bytes)
      : NULL,
                         *point = points;

  if (!points)
    return NULL;
  *channels = info->channels;
  for (guint channel = 0; channel < info->channels; channel++)
    for (guint bin = first; bin < info->bins; bin++)
      *point++ = (fftcore_response_point){ gst_fourier_spectrum_info_frequency (
                                               info, bin),
        level_in (view, means, channel, bin) };
  return g_bytes_new_take (points, bytes);
}
