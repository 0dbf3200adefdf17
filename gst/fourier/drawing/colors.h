/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Colours are 0xAARRGGBB with straight alpha: BGRA in memory. */
#pragma once

#include "drawing/style.h"

#define SCOPE_PALETTE_SIZE 256
#define SCOPE_OPAQUE 0xff000000U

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

/* Paints `color` over `under`. `cover` is 0 to 255. */
static inline guint32
gst_fourier_blend (guint32 under, guint32 color, guint cover)
{
  const guint shows = (under >> 24) * (255 - cover) / 255,
              alpha = cover + shows;
  guint32 result = alpha << 24;

  for (int shift = 0; alpha && shift < 24; shift += 8)
    result |= ((color >> shift & 255) * cover + (under >> shift & 255) * shows)
            / alpha
        << shift;
  return result;
}
