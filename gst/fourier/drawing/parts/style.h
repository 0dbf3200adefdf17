/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of fftscope. */
#pragma once

#include "common/settings.h"

#include <stdbool.h>

typedef enum
{
  SCOPE_LOG,
  SCOPE_LINEAR
} GstFourierScopeScale;
typedef enum
{
  SCOPE_EMBER,
  SCOPE_OCEAN,
  SCOPE_GRAY
} GstFourierScopeColormap;
typedef enum
{
  SCOPE_HERTZ,
  SCOPE_NOTES
} GstFourierScopeLabels;

typedef struct
{
  /* An index into the table of modes. */
  int mode;
  GstFourierScopeScale scale;
  GstFourierScopeColormap colormap;
  GstFourierScopeLabels labels;
  double min_level, max_level, min_frequency, max_frequency, tilt;
  GstClockTime history;
  bool axes, peak_caps, transparent;

  bool interactive, frozen, max_hold, mean;
  double cursor;
  /* Each holder of a style has its own copy of these. */
  char *title, *status, *alert, *more_keys, *notice, *reference_file;
  /* Why that file, set before the start, is of no use. */
  char *reference_problem;
  /* As many fftcore_response_point for each of `reference_curves` channels. */
  GBytes *reference;
  guint reference_curves;

  /* What gestures and signals ask for. The notice shows until this monotonic
   * time, and a change of `resets` forgets the mean and the maximum. */
  gint64 notice_until;
  guint resets;
  bool shows_keys;
} GstFourierStyle;

extern const GstFourierSettingsKind gst_fourier_style_kind;

void gst_fourier_style_copy (GstFourierStyle *to, const GstFourierStyle *from);
void gst_fourier_style_clear (GstFourierStyle *style);

/* Whether both have the same layout, axes and colours, so that a view can go on
 * with the other. */
gboolean gst_fourier_style_has_same_frame (
    const GstFourierStyle *a, const GstFourierStyle *b);

static inline gboolean
gst_fourier_has_text (const char *text)
{
  return text && *text;
}

/* Whether anything may be drawn on top of the mode's picture. */
static inline gboolean
gst_fourier_style_has_overlay (const GstFourierStyle *style)
{
  return style->interactive || style->max_hold || style->mean
      || style->cursor > 0 || style->reference
      || gst_fourier_has_text (style->status)
      || gst_fourier_has_text (style->alert) || style->notice;
}

/* 0 at min-level and below, and for NaN; 1 at max-level and above. */
static inline double
gst_fourier_height_of (const GstFourierStyle *style, double level)
{
  const double height =
      (level - style->min_level) / (style->max_level - style->min_level);

  return height > 0 ? MIN (height, 1) : 0;
}
