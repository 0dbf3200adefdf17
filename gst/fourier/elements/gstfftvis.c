/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftvis
 *
 * Turns audio into bars that suit music, for a player's list of visualisers. It
 * is a bin, whose children `fft` and `fftscope` take any of their properties.
 *
 * |[
 * gst-launch-1.0 autoaudiosrc ! fftvis fftscope::colormap=ocean \
 *     ! videoconvert ! autovideosink
 * ]|
 */
#include "common/log.h"
#include "elements/elements.h"

G_DECLARE_FINAL_TYPE (GstFourierVis, gst_fourier_vis, GST_FOURIER, VIS, GstBin)

struct _GstFourierVis
{
  GstBin parent;
};

G_DEFINE_TYPE (GstFourierVis, gst_fourier_vis, GST_TYPE_BIN);
GST_ELEMENT_REGISTER_DEFINE (
    fftvis, "fftvis", GST_RANK_NONE, gst_fourier_vis_get_type ());

/* No window passes 0.2 s, so that the bass keeps up with the beat. */
static const char *const fft_settings[] = { "size", "1024", "channel-mode",
  "power-mean", "detrend", "constant", "bands", "64", "min-frequency", "35",
  "max-frequency", "16000", "resolution", "multi", "cycles", "8", "max-window",
  "200000000", "release", "50000000", "post-messages", "false", NULL };
/* Music has less power in each higher octave. */
static const char *const scope_settings[] = { "axes", "false", "tilt", "2",
  "min-level", "-70", "max-level", "-10", NULL };

static void
add_template (GstElementClass *klass, GType child, const char *name)
{
  g_autoptr (GTypeClass) child_class = g_type_class_ref (child);

  gst_element_class_add_pad_template (klass,
      gst_element_class_get_pad_template (
          GST_ELEMENT_CLASS (child_class), name));
}

/* Also shows the child's pad of this name as the bin's own. */
static GstElement *
add_child (GstFourierVis *self, GType type, const char *name,
    const char *const *settings, const char *pad_name)
{
  GstElement *child = g_object_new (type, "name", name, NULL);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (child, pad_name);

  for (; *settings; settings += 2)
    gst_util_set_object_arg (G_OBJECT (child), settings[0], settings[1]);
  GST_FOURIER_DEBUG (self, "adding %" GST_PTR_FORMAT, child);
  gst_bin_add (&self->parent, child);
  gst_element_add_pad (GST_ELEMENT (self),
      gst_ghost_pad_new_from_template (
          pad_name, pad, GST_PAD_PAD_TEMPLATE (pad)));
  return child;
}

static void
gst_fourier_vis_class_init (GstFourierVisClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  gst_fourier_log_init (klass, "fftvis", "spectrum bars");
  add_template (element_class, gst_fourier_fft_get_type (), "sink");
  add_template (element_class, gst_fourier_scope_get_type (), "src");
  gst_element_class_set_static_metadata (element_class, "Spectrum bars",
      "Visualization", "Shows music as bars, with longer windows for the bass",
      GST_FOURIER_AUTHOR);
}

static void
gst_fourier_vis_init (GstFourierVis *self)
{
  GstElement *fft = add_child (
      self, gst_fourier_fft_get_type (), "fft", fft_settings, "sink");
  GstElement *scope = add_child (
      self, gst_fourier_scope_get_type (), "fftscope", scope_settings, "src");

  gst_element_link_pads_full (
      fft, "src", scope, "sink", GST_PAD_LINK_CHECK_NOTHING);
}
