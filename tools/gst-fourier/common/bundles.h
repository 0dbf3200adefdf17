/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Hands buffers to a queue in lists. A full queue wakes its feeder for each
 * item that leaves, which for a file's short buffers costs more than a second
 * thread saves. */
#pragma once

#include <gst/gst.h>

/* Buffers that come to `sinkpad` wait until they make `bytes`, or until an
 * event follows them. So it does not suit audio that comes in real time. */
void bundles_gather_at (GstPad *sinkpad, gsize bytes);
