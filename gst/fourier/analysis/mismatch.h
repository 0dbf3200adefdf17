/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names the property to set when downstream wants other spectra. */
#pragma once

#include "base/errors.h"

#include <gst/gst.h>

/* FALSE, with the reason, if downstream takes spectra, but not these or not the
 * `passed_audio` that goes in their place. That is NULL without pass-audio. */
gboolean gst_fourier_check_downstream (gpointer element, GstPad *srcpad,
    GstCaps *spectra, GstCaps *passed_audio, fftcore_error *error);
