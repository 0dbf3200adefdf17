/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the caps field that downstream refuses, and its property. */
#include "analysis/mismatch.h"

#include "common/spectruminfo.h"

/* The fields that are not simply the property of their name, causes first. */
static const struct
{
  const char *field, *remedy;
  /* If not NULL, it works only for an element with this property. */
  const char *property;
} remedies[] = {
  { "rate", "put audioresample before", NULL },
  { "channels", "put audioconvert before, or change channel-mode on,",
      "channel-mode" },
  { "channels", "put audioconvert before", NULL },
  { "format", "change precision on", "precision" },
  { "size", NULL, NULL },
  { "fft-size", "change size or zero-pad on", "zero-pad" },
  { "bands-per-octave", NULL, NULL },
  { "bins", "change size or bands on", NULL },
};

static gboolean
has_property (gpointer element, const char *name)
{
  return g_object_class_find_property (G_OBJECT_GET_CLASS (element), name)
      != NULL;
}

static gboolean
differs (
    const GstStructure *wanted, const GstStructure *ours, const char *field)
{
  const GValue *a = gst_structure_get_value (wanted, field),
               *b = gst_structure_get_value (ours, field);

  return a && (!b || !gst_value_intersect (NULL, a, b));
}

static const char *
find_difference (gpointer element, const GstStructure *wanted,
    const GstStructure *ours, const char **remedy)
{
  for (gsize k = 0; k < G_N_ELEMENTS (remedies); k++) {
    *remedy = remedies[k].remedy;
    if (differs (wanted, ours, remedies[k].field)
        && (!remedies[k].property
            || has_property (element, remedies[k].property)))
      return remedies[k].field;
  }
  *remedy = NULL;
  for (guint k = 0; k < (guint) gst_structure_n_fields (wanted); k++)
    if (differs (wanted, ours, gst_structure_nth_field_name (wanted, k)))
      return gst_structure_nth_field_name (wanted, k);
  return NULL;
}

gboolean
gst_fourier_check_downstream (gpointer element, GstPad *srcpad,
    GstCaps *spectra, GstCaps *passed_audio, fftcore_error *error)
{
  g_autoptr (GstCaps) any_spectrum =
      gst_caps_new_empty_simple (GST_FOURIER_SPECTRUM_MEDIA_TYPE);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (srcpad, any_spectrum);
  const char *name = GST_OBJECT_NAME (gst_element_get_factory (element));
  const char *remedy;

  if (gst_caps_is_empty (wanted)
      || gst_pad_peer_query_accept_caps (
          srcpad, passed_audio ? passed_audio : spectra))
    return TRUE;
  if (passed_audio)
    return fftcore_refuse (error,
        "The next element does not take this audio: set pass-audio=false on "
        "%s for spectra.",
        name);

  const GstStructure *first = gst_caps_get_structure (wanted, 0);
  const char *field = find_difference (
      element, first, gst_caps_get_structure (spectra, 0), &remedy);
  if (!field)
    return TRUE;

  g_autofree char *value =
      gst_value_serialize (gst_structure_get_value (first, field));
  const char *property = g_str_equal (field, "content") ? "output"
      : g_str_equal (field, "frames")                   ? "frames-per-buffer"
                                                        : field;
  g_autofree char *setting = has_property (element, property)
      ? g_strdup_printf ("set %s=%s on", property, value)
      : g_strdup ("that is not a property of");
  return fftcore_refuse (error,
      "The next element needs spectra with %s=%s: %s %s.", field, value,
      remedy ? remedy : setting, name);
}
