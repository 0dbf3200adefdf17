/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The queries that an element which changes the media type must answer itself.
 */
#pragma once

#include <gst/gst.h>

/* Under the element's object lock. */
typedef struct
{
  /* The longest that the element delays its input. */
  GstClockTime delay;
  /* How much more it can hold of a live stream without blocking. */
  GstClockTime room;
} GstFourierLatency;

/* Tells the pipeline if it has changed. */
void gst_fourier_set_latency (
    gpointer element, GstFourierLatency *field, GstFourierLatency latency);
gboolean gst_fourier_query_latency (gpointer element,
    const GstFourierLatency *field, GstPad *sinkpad, GstQuery *query);

gboolean gst_fourier_upstream_is_live (GstPad *sinkpad);

/* Whether a query counts in a unit that means something else upstream: bytes,
 * buffers, or samples unless the output `counts_samples` too. */
gboolean gst_fourier_query_is_foreign (
    GstQuery *query, gboolean counts_samples);

/* Answers a caps query with what downstream needs. If upstream can give none of
 * that, it hears that anything will do: then the caps reach the element, which
 * can say what is wrong with them. Takes `needed`. */
void gst_fourier_answer_caps (
    GstPad *sinkpad, GstQuery *query, GstCaps *needed);
