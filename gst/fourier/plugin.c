/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Registers the elements. */
#include "elements/elements.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (fft, plugin)
      && GST_ELEMENT_REGISTER (ifft, plugin)
      && GST_ELEMENT_REGISTER (fftscope, plugin)
      && GST_ELEMENT_REGISTER (fftenc, plugin)
      && GST_ELEMENT_REGISTER (fftspectrum, plugin)
      && GST_ELEMENT_REGISTER (fftvis, plugin)
      && GST_ELEMENT_REGISTER (fftmel, plugin)
      && GST_ELEMENT_REGISTER (fftbeat, plugin)
      && GST_ELEMENT_REGISTER (fftpitch, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, fourier,
    "Fourier analysis and synthesis of audio", plugin_init, VERSION, "LGPL",
    PACKAGE, PACKAGE_ORIGIN)
