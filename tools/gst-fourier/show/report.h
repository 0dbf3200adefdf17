/* Words what --report has measured. */
#pragma once

#include <gst/gst.h>

/* The one message of an fft for all the audio. */
typedef struct
{
  GstStructure *message;
  /* dB that make up for the padding in its first and last frames, and the floor
   * at which a level stays as it is. */
  double lift, threshold;
} Measurement;

typedef struct
{
  const char *name;
  double seconds, tuning, offset;
  Measurement bands, level, level_a;
} Report;

/* Lines for text_print (), to be freed with g_strfreev (). */
char **report_as_table (const Report *report);
char **report_as_json (const Report *report);
