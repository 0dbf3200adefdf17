/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reaches --start by a seek where that is worth it, and checks where it led. */
#pragma once

#include <gst/gst.h>

/* Application messages. After the first, call start_seek (). After the second,
 * read the input again without seeking. */
#define START_WANTS_SEEK "start-wants-seek"
#define START_WAS_MISSED "start-was-missed"

typedef struct
{
  /* 0 where decoding is to reach it. */
  double seconds;
  GstPad *pad;
  /* The streaming thread's. */
  enum
  {
    START_NEW,
    START_SEEKING,
    START_SOUGHT,
    START_REACHED
  } state;
} Start;

/* For the first buffer, and the first after the seek, with its time. FALSE if
 * it is to be dropped, and the stream paused. */
gboolean start_admits (Start *self, double time);
/* Returns whether the event belongs to the seek. */
gboolean start_takes_event (Start *self, GstEvent *event);
/* Not on the streaming thread. */
gboolean start_seek (const Start *self);

/* Posts an application message from the pad. */
void pad_post (GstPad *pad, const char *name);
/* These ask what lies upstream of a source pad. */
gboolean pad_can_seek (GstPad *pad);
gboolean pad_seek (GstPad *pad, double seconds);
