/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the audio comes from. */
#pragma once

#include "common/options.h"
#include "input/decoding/bytes.h"
#include "input/decoding/codec.h"
#include "input/devices/microphone.h"

/* With more, the audioconvert of GStreamer 1.22 crashes. */
#define MOST_CONVERTIBLE_CHANNELS 63

typedef struct
{
  const Options *options;
  /* A file, a URI or "-", or NULL. */
  const char *input;
  /* Audio that the converter `next` cannot take goes straight to `past_next`.
   */
  GstElement *element, *next, *past_next;
  Microphone microphone;
  Bytes bytes;
  Codec codec;
  /* That of a pipe which we opened, or 0. */
  int descriptor;

  /* Atomic: the audio tracks so far, and in all once that is known. */
  gint tracks_seen, tracks;
  /* Atomic: the length that GStreamer gives may be a guess, or that of another
   * track. */
  gint has_loose_length;
  gint is_transport_stream;
  /* What GStreamer lacks to read the file, for failure.c. */
  GstMessage *missing;
} Source;

/* These take a source's `input`. */
const char *source_name (const Options *options, const char *input);
/* For g_free (). The path is NULL unless it is a local file. */
char *source_base_name (const Options *options, const char *input);
char *source_path (const char *input);

/* Adds the source to the bin and links it to `next`. */
gboolean source_attach (
    Source *source, GstBin *bin, GstElement *next, GError **error);
/* Once the bin has stopped. */
void source_clear (Source *source);

/* Its length in seconds, or 0 if that is not known. */
double source_length (const Source *source);
/* Whether audio has the same time after a seek as without one. */
gboolean source_seeks_exactly (const Source *source);
