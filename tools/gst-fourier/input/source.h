/* Where the audio comes from, and what to say if it does not. */
#pragma once

#include "common/options.h"

/* With more, the audioconvert of GStreamer 1.22 crashes. */
#define MOST_CONVERTIBLE_CHANNELS 63

typedef struct
{
  const Options *options;
  /* A file or a URI, or NULL. */
  const char *input;
  /* Audio that the converter `next` cannot take goes straight to `past_next`.
   */
  GstElement *element, *next, *past_next;
  /* Atomic: the audio tracks so far, and in all once that is known. */
  gint tracks_seen, tracks;
  /* What GStreamer lacks to read the file, and where to get it. */
  char *missing;
} Source;

/* These take a source's `input`. */
const char *source_name (const Options *options, const char *input);
/* For g_free (). The path is NULL unless it is a local file. */
char *source_base_name (const Options *options, const char *input);
char *source_path (const char *input);

/* Adds the source to the bin and links it to `next`. */
gboolean source_attach (
    Source *source, GstBin *bin, GstElement *next, GError **error);
void source_note_missing_plugin (Source *source, GstMessage *message);
/* Says why no audio came. The cause may be NULL. */
void source_explain (Source *source, const GError *cause, GError **error);
