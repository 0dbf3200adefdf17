/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The hooks of mode=line, on which other modes build. */
#pragma once

#include "drawing/view.h"

guint gst_fourier_line_build (GstFourierView *view);
void gst_fourier_line_draw (
    GstFourierView *view, const GstMapInfo *map, double seconds, double origin);
