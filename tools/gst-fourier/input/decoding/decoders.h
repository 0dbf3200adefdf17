/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses among GStreamer's decoders, and works around what some of them do. */
#pragma once

#include "input/decoding/bytes.h"

/* A field in the details of a warning that the user should see. */
#define DECODERS_WARNING "gst-fourier"

/* A lossy file can decode to more than full scale, which integers would clip.
 * Call it once, before any file is opened. */
void decoders_prefer_float (void);

/* Whether this one would abort the program on input that is not a local file.
 */
gboolean decoders_aborts_on_streams (GstElementFactory *factory);

/* For each element that decodebin adds. */
void decoders_adjust (GstElement *element, Bytes *bytes);

/* For the sync handler of the bus of a pipeline with decodebin. */
GstBusSyncReply decoders_take_message (GstMessage *message);
