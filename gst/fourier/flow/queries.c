/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Answers latency and caps queries, and screens out foreign ones. */
#include "flow/queries.h"

#include "common/log.h"

void
gst_fourier_set_latency (
    gpointer element, GstFourierLatency *field, GstFourierLatency latency)
{
  GST_OBJECT_LOCK (element);
  const gboolean changed =
      field->delay != latency.delay || field->room != latency.room;
  *field = latency;
  GST_OBJECT_UNLOCK (element);

  if (!changed)
    return;
  GST_FOURIER_DEBUG (
      element, "latency is %" GST_TIME_FORMAT, GST_TIME_ARGS (latency.delay));
  gst_element_post_message (element, gst_message_new_latency (element));
}

gboolean
gst_fourier_query_latency (gpointer element, const GstFourierLatency *field,
    GstPad *sinkpad, GstQuery *query)
{
  GstClockTime min, max;
  gboolean live;

  if (!gst_pad_peer_query (sinkpad, query))
    return FALSE;
  gst_query_parse_latency (query, &live, &min, &max);
  GST_OBJECT_LOCK (element);
  min += field->delay;
  if (GST_CLOCK_TIME_IS_VALID (max))
    max += field->delay + (live ? field->room : 0);
  GST_OBJECT_UNLOCK (element);
  gst_query_set_latency (query, live, min, max);
  return TRUE;
}

gboolean
gst_fourier_upstream_is_live (GstPad *sinkpad)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean live = FALSE;

  if (gst_pad_peer_query (sinkpad, query))
    gst_query_parse_latency (query, &live, NULL, NULL);
  return live;
}

static gboolean
is_foreign (GstFormat format, gboolean counts_samples)
{
  return format == GST_FORMAT_BYTES || format == GST_FORMAT_BUFFERS
      || (format == GST_FORMAT_DEFAULT && !counts_samples);
}

gboolean
gst_fourier_query_is_foreign (GstQuery *query, gboolean counts_samples)
{
  GstFormat from = GST_FORMAT_TIME, to = GST_FORMAT_TIME;

  if (GST_QUERY_TYPE (query) == GST_QUERY_POSITION)
    gst_query_parse_position (query, &to, NULL);
  else if (GST_QUERY_TYPE (query) == GST_QUERY_DURATION)
    gst_query_parse_duration (query, &to, NULL);
  else if (GST_QUERY_TYPE (query) == GST_QUERY_SEEKING)
    gst_query_parse_seeking (query, &to, NULL, NULL, NULL);
  else if (GST_QUERY_TYPE (query) == GST_QUERY_CONVERT)
    gst_query_parse_convert (query, &from, NULL, &to, NULL);
  return is_foreign (from, counts_samples) || is_foreign (to, counts_samples);
}

void
gst_fourier_answer_caps (GstPad *sinkpad, GstQuery *query, GstCaps *needed)
{
  g_autoptr (GstCaps) anything = gst_pad_get_pad_template_caps (sinkpad);
  GstCaps *filter;

  gst_query_parse_caps (query, &filter);

  GstCaps *offered = filter ? filter : anything;
  g_autoptr (GstCaps) answer = gst_caps_intersect_full (offered,
      gst_caps_can_intersect (offered, needed) ? needed : anything,
      GST_CAPS_INTERSECT_FIRST);
  gst_query_set_caps_result (query, answer);
  gst_caps_unref (needed);
}
