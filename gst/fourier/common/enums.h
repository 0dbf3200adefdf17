/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* fftcore's enums as GTypes. */
#pragma once

#include <glib-object.h>

GType gst_fourier_window_get_type (void);
GType gst_fourier_output_get_type (void);
GType gst_fourier_precision_get_type (void);
GType gst_fourier_channel_mode_get_type (void);
GType gst_fourier_algorithm_get_type (void);
GType gst_fourier_scale_get_type (void);
GType gst_fourier_weighting_get_type (void);
GType gst_fourier_model_get_type (void);
