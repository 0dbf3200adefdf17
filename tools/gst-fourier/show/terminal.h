/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shows fft's messages: as bars on a terminal, and elsewhere as a line each. */
#pragma once

#include <gst/gst.h>

/* How many bands there is room for. */
guint terminal_bands (void);
void terminal_show (const GstStructure *spectrum, double tuning, double offset);
