/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shows fft's messages: as bars on a terminal, and elsewhere as a line each. */
#pragma once

#include "spectrum/response.h"

#include <gst/gst.h>

typedef struct
{
  const GstStructure *spectrum;
  double tuning;
  /* The level at the top. */
  double top;

  /* The rest shows only on a terminal, and may be 0 or NULL. */

  /* The bands between these frequencies are shown. */
  double low, high, cursor;
  gboolean has_notes;
  /* Drawn as marks. Any may have no points. */
  fftcore_response maximum, mean, reference;
  const char *meter, *alert, *notice;
  /* A list, shown in place of the bars, with a tab in each line. */
  const char *keys;
} Scene;

/* How many bands there is room for. */
guint terminal_bands (void);
void terminal_show (const Scene *scene);
