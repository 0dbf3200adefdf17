/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Words what --report has measured. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  const char *name;
  double seconds, tuning, offset;
  /* Its nick, or NULL. All levels but the A-weighted ones have it. */
  const char *weighting;
  /* The one channel stands for all of them. */
  gboolean is_mix;
  /* Each is the one message of an fft for all the audio. */
  const GstStructure *bands, *level;
  /* NULL and 0 if they are not known. */
  const char *codec;
  gint64 bit_rate;
} Report;

/* Lines for text_print (), to be freed with g_strfreev (). */
char **report_as_table (const Report *report);
char **report_as_json (const Report *report);
