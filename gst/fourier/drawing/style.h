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
  /* Each holder of a style has its own copy. */
  char *title;
  GstClockTime history;
  bool axes, peak_caps, transparent;
} GstFourierStyle;

extern const GstFourierSettingsKind gst_fourier_style_kind;

/* 0 at min-level and below, and for NaN; 1 at max-level and above. */
static inline double
gst_fourier_height_of (const GstFourierStyle *style, double level)
{
  const double height =
      (level - style->min_level) / (style->max_level - style->min_level);

  return height > 0 ? MIN (height, 1) : 0;
}
