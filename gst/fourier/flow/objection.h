/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A query by which an element asks those after it whether they could go on with
 * other spectra, before it applies new settings. Accept-caps cannot do that: it
 * gives no reason, and our elements accept any spectra there so that they can
 * post an error that names the setting. */
#pragma once

#include "base/errors.h"

#include <gst/gst.h>

/* `sent` are the caps of the frames pushed since the last flush, or NULL.
 * Returns FALSE, with the reason, if an element objects. */
gboolean gst_fourier_propose_spectra (
    GstPad *srcpad, GstCaps *proposed, GstCaps *sent, fftcore_error *objection);

/* FALSE for any other query. The caps belong to the query. */
gboolean gst_fourier_parse_proposal (
    GstQuery *query, const GstCaps **proposed, const GstCaps **sent);
/* The query function then returns TRUE, which stops a tee from asking on. */
void gst_fourier_object (GstQuery *query, const fftcore_error *objection);
