/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lays out the notice, the legend, the readout, the status and the list of
 * keys. */
#include "drawing/overlay/captions.h"

#define PLATE_COLOR 0x101117
#define NOTICE_COLOR 0xffd866
#define ALERT_COLOR 0xd92b2b
#define HINT_COLOR 0x8a90a6
#define TEXT_COLOR 0xe6ebff
#define HINT "Space freezes  ·  wheel zooms  ·  v next view  ·  ? all keys"

static double
write_text (const GstFourierView *view, const char *text, guint32 color,
    double x, double y, double align)
{
  return gst_fourier_pen_label (
             view->pen, text, color, PLATE_COLOR, x, y, align)
      + view->layout.em / 3.0;
}

static void
draw_legend (const GstFourierView *view)
{
  const GstFourierStyle *style = &view->style;
  const GstFourierLayout *layout = &view->layout;
  const gboolean has_levels = layout->kind != SCOPE_PLOT_TIME;
  const struct
  {
    const char *name;
    guint32 color;
    gboolean shows;
  } entries[] = { { "frozen", NOTICE_COLOR,
                      style->frozen && style->interactive },
    { "reference", SCOPE_REFERENCE_COLOR, has_levels && style->reference },
    { "mean", SCOPE_MEAN_COLOR, has_levels && style->mean },
    { "max", SCOPE_MAXIMUM_COLOR, has_levels && style->max_hold } };
  double x = layout->plot.x + layout->plot.width - layout->em;

  for (gsize k = 0; k < G_N_ELEMENTS (entries); k++)
    if (entries[k].shows)
      x -= write_text (view, entries[k].name, entries[k].color, x,
          layout->plot.y + 1.2 * layout->em, 1);
}

static void
draw_keys (const GstFourierView *view, const char *keys)
{
  const GstFourierLayout *layout = &view->layout;
  g_autofree char *all = g_strconcat (keys, view->style.more_keys, NULL);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (all), "\n", 40);
  const guint count = g_strv_length (lines);
  const double em = layout->em,
               pitch = MIN (1.6 * em, layout->height / (count + 1.0)),
               left = MAX ((layout->width - 38 * em) / 2, 0),
               top = (layout->height - (count + 1) * pitch) / 2;

  gst_fourier_pen_color (view->pen, PLATE_COLOR, 1);
  gst_fourier_pen_fill (
      view->pen, (int) left, (int) top, 38 * em, (int) ((count + 1) * pitch));
  for (guint k = 0; k < count; k++) {
    g_auto (GStrv) cells = g_strsplit (lines[k], "\t", 2);

    if (cells[0])
      write_text (view, cells[0], NOTICE_COLOR, left + 10 * em,
          top + (k + 1) * pitch, 1);
    if (cells[0] && cells[1])
      write_text (view, cells[1], TEXT_COLOR, left + 11.5 * em,
          top + (k + 1) * pitch, 0);
  }
}

void
gst_fourier_captions_draw (const GstFourierView *view, guint32 *frame,
    const char *readout, const char *keys)
{
  const GstFourierStyle *style = &view->style;
  const GstFourierLayout *layout = &view->layout;
  const double em = layout->em,
               top = layout->plot.y + (layout->has_axes ? -0.95 : 0.8) * em,
               left = layout->plot.x + (layout->has_axes ? 4 : 0.5) * em,
               right = layout->plot.x + layout->plot.width - em / 3,
               bottom = layout->height - 1.2 * em;
  const gboolean has_notice =
      style->notice && g_get_monotonic_time () < style->notice_until;

  gst_fourier_pen_begin (view->pen, layout, frame);
  gst_fourier_pen_font (view->pen, em, layout->plot.width);
  if (layout->has_axes)
    draw_legend (view);
  if (style->interactive && layout->has_axes && layout->plot.width > 64 * em
      && !has_notice)
    write_text (view, HINT, HINT_COLOR, left, top, 0);
  if (readout)
    write_text (view, readout, SCOPE_CURSOR_COLOR, right, top, 1);
  if (has_notice)
    write_text (view, style->notice, NOTICE_COLOR, left, top, 0);
  if (gst_fourier_has_text (style->status))
    write_text (
        view, style->status, TEXT_COLOR, layout->plot.x + em / 3, bottom, 0);
  if (gst_fourier_has_text (style->alert))
    gst_fourier_pen_label (
        view->pen, style->alert, 0xffffff, ALERT_COLOR, right, bottom, 1);
  if (style->shows_keys && style->interactive)
    draw_keys (view, keys);
  gst_fourier_pen_end (view->pen);
}
