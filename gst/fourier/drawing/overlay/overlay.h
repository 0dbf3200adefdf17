/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is drawn on top of any mode's picture: curves, the cursor and text. */
#pragma once

#include "drawing/view.h"

#define SCOPE_MAXIMUM_COLOR 0xffc4c8dcU
#define SCOPE_MEAN_COLOR 0xff5ce68aU
#define SCOPE_REFERENCE_COLOR 0xff4db8ffU
#define SCOPE_CURSOR_COLOR 0xffffffffU

/* The view's style must have an overlay. `keys` has a line for each key, with a
 * tab before what it does. */
void gst_fourier_overlay_draw (
    GstFourierView *view, const GstMapInfo *map, const char *keys);
