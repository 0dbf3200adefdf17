/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Arrays of floats as the GValues of a message. */
#pragma once

#include "common/errors.h"

/* A GstValueArray or GstValueList of floats. GLib aborts if it cannot allocate
 * one, so ask gst_fourier_has_room_for_values () first. */
void gst_fourier_value_set_floats (
    GValue *value, GType type, const float *floats, gsize count);
gboolean gst_fourier_has_room_for_values (gpointer element, gsize count);
