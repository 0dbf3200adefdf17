/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes and reads the query that proposes new spectra. */
#include "flow/objection.h"

#define NAME "gst-fourier-proposal"

gboolean
gst_fourier_propose_spectra (
    GstPad *srcpad, GstCaps *proposed, GstCaps *sent, fftcore_error *objection)
{
  g_autoptr (GstQuery) query = gst_query_new_custom (GST_QUERY_CUSTOM,
      gst_structure_new (NAME, "proposed", GST_TYPE_CAPS, proposed, "sent",
          GST_TYPE_CAPS, sent, NULL));
  const char *reason = gst_pad_peer_query (srcpad, query)
      ? gst_structure_get_string (gst_query_get_structure (query), "objection")
      : NULL;

  return !reason || fftcore_refuse (objection, "%s", reason);
}

gboolean
gst_fourier_parse_proposal (
    GstQuery *query, const GstCaps **proposed, const GstCaps **sent)
{
  const GstStructure *fields = gst_query_get_structure (query);

  if (!fields || !gst_structure_has_name (fields, NAME))
    return FALSE;
  *proposed = gst_value_get_caps (gst_structure_get_value (fields, "proposed"));
  *sent = gst_value_get_caps (gst_structure_get_value (fields, "sent"));
  return TRUE;
}

void
gst_fourier_object (GstQuery *query, const fftcore_error *objection)
{
  gst_structure_set (gst_query_writable_structure (query), "objection",
      G_TYPE_STRING, objection->text, NULL);
}
