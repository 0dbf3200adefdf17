/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of fftscope's modes. A new one is a file here, and a row there. */
#pragma once

#include "drawing/view.h"

/* By the value of the `mode` property, and ended by NULL. */
extern const GstFourierMode *const gst_fourier_modes[];

GType gst_fourier_mode_get_type (void);
