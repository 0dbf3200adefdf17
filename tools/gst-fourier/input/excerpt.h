/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cuts the audio to --start and --duration, and passes it on as one unbroken
 * run, with silence in its gaps. */
#pragma once

#include "input/source.h"
#include "input/start.h"
#include "input/timeline.h"

/* An application message. */
#define EXCERPT_IS_EMPTY "excerpt-is-empty"

typedef struct
{
  const Source *source;
  /* Seconds; a duration of 0 is all there is. */
  double start, duration;
  GstPad *pad;
  Start seek;

  /* The rest belongs to the streaming thread. */
  Timeline timeline;
  GstAudioInfo info;
  gboolean is_live;
  /* Samples of the file before the next buffer. */
  gint64 position;
  guint warnings;
  /* A seek by hand has come, and no audio since. */
  gboolean has_jumped;
  /* Where that seek went, in seconds, or 0 if there has been none. */
  _Atomic double jump_target;
  /* Any thread may read these: the samples passed on, the buffers that came,
   * and whether the end has been passed on. */
  _Atomic gint64 passed;
  gint buffers, is_over;
} Excerpt;

/* The pad's format must not change. Its element posts the warnings. */
void excerpt_attach (Excerpt *excerpt, GstPad *pad);
/* How many seconds it will be, or 0 if that is not known. */
double excerpt_predict (const Excerpt *excerpt);

/* These are for the main thread. */

/* Ends the audio here, without any help from the source. */
void excerpt_end (Excerpt *excerpt);
/* Goes on from this second of the file. FALSE if it cannot seek. */
gboolean excerpt_jump (Excerpt *excerpt, double seconds);
/* Whether a buffer is on its way through. */
gboolean excerpt_is_busy (Excerpt *excerpt);
