/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements for one input. No user's text goes into a description. */
#pragma once

#include "input/excerpt.h"
#include "input/source.h"
#include "output.h"
#include "presets.h"
#include "tracks.h"

typedef struct
{
  const Options *options;
  Source source;
  Excerpt excerpt;
  Output picture, export;
  Track beats, pitch;

  GstElement *bin;
  /* The bin owns these. Any may be NULL. */
  GstElement *format, *ffts[USE_COUNT], *scope, *beat_tracker, *pitch_tracker,
      *window, *picture_sink, *export_sink;
  gboolean is_heard, has_format;
  /* It is set before any audio passes. Its length is that of the excerpt. */
  Audio audio;
  GError *error;
} Pipeline;

/* Sets `error` if it fails. Clear it either way. */
void pipeline_build (Pipeline *self, const Options *options, const char *input,
    gboolean may_seek);
/* FALSE if a sound server or a stuck demuxer does not let it. Then only its
 * unfinished files are removed, and it must not be cleared. */
gboolean pipeline_stop (Pipeline *self);
void pipeline_clear (Pipeline *self);
