/* Names the property to set when downstream wants other spectra. */
#pragma once

#include <gst/gst.h>

/* Posts an error and returns TRUE if downstream takes spectra, but not these or
 * not the audio that the element `passes_audio` in their place. */
gboolean gst_fourier_explain_mismatch (
    gpointer element, GstPad *srcpad, GstCaps *spectra, gboolean passes_audio);
