/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The colour maps are paths through Björn Ottosson's Oklab colour space along
 * which lightness rises at a constant rate. */
#include "drawing/parts/colors.h"

#include <math.h>

#define KNOTS 7

typedef struct
{
  double darkest, lightest;
  /* At equal steps of lightness; hue in degrees. */
  double chroma[KNOTS], hue[KNOTS];
} Path;

static const Path paths[] = {
  [SCOPE_EMBER] = { 0.10, 0.98, { 0.02, 0.11, 0.16, 0.18, 0.18, 0.15, 0.07 },
      { 275, 288, 318, 360, 402, 436, 466 } },
  [SCOPE_OCEAN] = { 0.10, 0.98, { 0.02, 0.09, 0.10, 0.09, 0.13, 0.17, 0.09 },
      { 285, 272, 248, 210, 168, 134, 108 } },
  [SCOPE_GRAY] = { 0.10, 1, { 0 }, { 0 } },
};

static double
along (const double *knots, double height)
{
  const double place = height * (KNOTS - 1);
  const int knot = MIN ((int) place, KNOTS - 2);

  return knots[knot] + (place - knot) * (knots[knot + 1] - knots[knot]);
}

static guint32
encode_srgb (double linear)
{
  linear = CLAMP (linear, 0, 1);
  return (guint32) lround (255
      * (linear <= 0.0031308 ? 12.92 * linear
                             : 1.055 * pow (linear, 1 / 2.4) - 0.055));
}

static guint32
from_oklab (double lightness, double a, double b)
{
  const double l = pow (lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = pow (lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = pow (lightness - 0.0894841775 * a - 1.2914855480 * b, 3);

  return SCOPE_OPAQUE
      | encode_srgb (4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s)
      << 16
      | encode_srgb (-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s)
      << 8
      | encode_srgb (-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
}

void
gst_fourier_palette_init (
    GstFourierPalette *palette, GstFourierScopeColormap colormap)
{
  const Path *path = &paths[colormap];

  for (int k = 0; k < SCOPE_PALETTE_SIZE; k++) {
    const double height = k / (SCOPE_PALETTE_SIZE - 1.0);
    const double chroma = along (path->chroma, height),
                 hue = along (path->hue, height) * G_PI / 180;

    palette->colors[k] =
        from_oklab (path->darkest + height * (path->lightest - path->darkest),
            chroma * cos (hue), chroma * sin (hue));
  }
}
