/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is drawn on top of any mode's picture: curves, the cursor and text. */
#pragma once

#include "drawing/view.h"

/* The view's style must have an overlay. `keys` has a line for each key, with a
 * tab before what it does. */
void gst_fourier_overlay_draw (
    GstFourierView *view, const GstMapInfo *map, const char *keys);
