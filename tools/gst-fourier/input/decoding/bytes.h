/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Watches the bytes of a file, a pipe or a URI on their way to the decoder. */
#pragma once

#include "input/decoding/wav.h"

#define BYTES_HEAD 4096

/* Start it zeroed. */
typedef struct
{
  /* Set it to have demuxers read from the start, and never seek. */
  gboolean hides_seeking;
  /* It can be read only once. */
  gboolean is_pipe;
  /* It is read as a stream although it is a file. */
  gboolean is_pushed;

  GstPad *pad;
  /* Atomic: goes up whenever bytes are read, and says that there are no more.
   */
  gint reads, has_ended;
  /* These are written before the demuxer is chosen. */
  guint8 head[BYTES_HEAD + 1];
  gsize head_size;
  /* A WAV file whose length wavparse must ignore, and where its audio ends if
   * the file's size is known. */
  gboolean is_long_wav;
  WavHeader wav;
  guint64 end;
} Bytes;

/* For a regular file, before it is read. */
void bytes_look_at_file (Bytes *self, const char *path, guint64 size);
void bytes_watch (Bytes *self, GstElement *source);
void bytes_clear (Bytes *self);

/* Once the type is known. Returns whether wavparse must ignore the length. */
gboolean bytes_take_over_wav (Bytes *self);
/* The length of the audio by the file's own header, or 0. */
double bytes_declared_seconds (const Bytes *self);

/* Whether the decoder might be waiting for the disk or the network. */
gboolean bytes_are_awaited (Bytes *self);
