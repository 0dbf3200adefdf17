/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens an input in its own format, and notices when it is swapped for another.
 */
#pragma once

#include "common/options.h"

/* Start it zeroed. */
typedef struct
{
  /* What the source is asked for, since it would choose 44.1 kHz stereo. */
  GstCaps *format;
  /* The PulseAudio source that is being recorded. */
  char *name;
  /* Atomic. */
  gint has_moved;
  GQueue held;
  guint most_held;
} Microphone;

GstElement *microphone_open (
    Microphone *self, const Options *options, GError **error);
/* Call it while no audio comes. Posts an error if none ever will. */
void microphone_check (GstElement *source);
void microphone_clear (Microphone *self);
