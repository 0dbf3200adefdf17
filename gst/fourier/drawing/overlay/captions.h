/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The text of an overlay. */
#pragma once

#include "drawing/view.h"

/* `readout` is the cursor's, or NULL. */
void gst_fourier_captions_draw (const GstFourierView *view, guint32 *frame,
    const char *readout, const char *keys);
