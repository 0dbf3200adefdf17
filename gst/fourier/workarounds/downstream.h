/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looks at the elements after a pad, for what no query tells. */
#pragma once

#include <gst/gst.h>

/* The first element that data from `srcpad` reaches and that `matches`, or
 * NULL. Unref it. */
GstElement *gst_fourier_find_downstream (
    GstPad *srcpad, gboolean (*matches) (GstElement *element));
