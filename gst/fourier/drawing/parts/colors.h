/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Colours are 0xAARRGGBB with straight alpha: BGRA in memory. */
#pragma once

#include "drawing/parts/style.h"

#define SCOPE_PALETTE_SIZE 256
#define SCOPE_OPAQUE 0xff000000U

/* Of what an overlay draws. */
#define SCOPE_MAXIMUM_COLOR 0xffc4c8dcU
#define SCOPE_MEAN_COLOR 0xff5ce68aU
#define SCOPE_REFERENCE_COLOR 0xff4db8ffU
#define SCOPE_CURSOR_COLOR 0xffffffffU

typedef struct
{
  guint32 colors[SCOPE_PALETTE_SIZE];
} GstFourierPalette;

void gst_fourier_palette_init (
    GstFourierPalette *palette, GstFourierScopeColormap colormap);

/* `height` is 0 to 1. */
static inline guint32
gst_fourier_palette_at (const GstFourierPalette *palette, double height)
{
  return palette->colors[(int) (height * (SCOPE_PALETTE_SIZE - 1) + 0.5)];
}

static inline guint32
gst_fourier_mix (
    guint32 under, guint shows, guint32 color, guint cover, guint alpha)
{
  guint32 result = alpha << 24;

  for (int shift = 0; alpha && shift < 24; shift += 8)
    result |= ((color >> shift & 255) * cover + (under >> shift & 255) * shows)
            / alpha
        << shift;
  return result;
}

/* Paints `color` over `under`. `cover` is 0 to 255. The usual cases are apart,
 * so that they need no division. */
static inline guint32
gst_fourier_blend (guint32 under, guint32 color, guint cover)
{
  const guint shows = (under >> 24) * (255 - cover) / 255;

  if (cover == 255)
    return color | SCOPE_OPAQUE;
  return under >= SCOPE_OPAQUE
      ? gst_fourier_mix (under, 255 - cover, color, cover, 255)
      : gst_fourier_mix (under, shows, color, cover, cover + shows);
}
