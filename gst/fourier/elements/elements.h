/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Declares the elements, for the plugin to register. */
#pragma once

#include <gst/gst.h>

#define GST_FOURIER_AUTHOR "The gst-fourier authors"

GST_ELEMENT_REGISTER_DECLARE (fft);
GST_ELEMENT_REGISTER_DECLARE (ifft);
GST_ELEMENT_REGISTER_DECLARE (fftscope);
GST_ELEMENT_REGISTER_DECLARE (fftenc);
GST_ELEMENT_REGISTER_DECLARE (fftspectrum);
GST_ELEMENT_REGISTER_DECLARE (fftvis);
GST_ELEMENT_REGISTER_DECLARE (fftmel);
GST_ELEMENT_REGISTER_DECLARE (fftbeat);
GST_ELEMENT_REGISTER_DECLARE (fftpitch);

/* The children of fftvis. */
GType gst_fourier_fft_get_type (void);
GType gst_fourier_scope_get_type (void);
