/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files of --beats and --pitch, which are written as their messages come.
 */
#pragma once

#include "output.h"

#include <stdio.h>

/* Start it zeroed. */
typedef struct
{
  Output output;
  FILE *file;
  /* Only the streaming thread uses these, until the pipeline has ended. */
  guint beats;
  double tempo;
  /* The errno of the first write that failed. */
  _Atomic int cause;
} Track;

/* `heading` is the file's first line, or empty. */
gboolean track_open (Track *self, const Options *options, const char *pattern,
    const char *input, const char *heading, GError **error);

/* For the messages of fftbeat and of fftpitch, on the thread that posts them.
 */
void track_take_beat (Track *self, const GstStructure *message);
void track_take_pitch (Track *self, const GstStructure *message);

/* Closes the file, and leaves its output to be committed. */
gboolean track_close (Track *self, GError **error);
void track_clear (Track *self);
