/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The elements that a live analyser works with, and how keys reach it. */
#pragma once

#include "common/options.h"
#include "input/excerpt.h"

/* An application message with a `key`. Those of the window come from other
 * threads, and the bus takes them to the main loop. */
#define LIVE_REQUEST "live-request"

/* A key is its character, or one of these. */
enum
{
  KEY_UP = 256,
  KEY_DOWN,
  KEY_RIGHT,
  KEY_LEFT,
  /* Not keys, but what the window has done about one. */
  KEY_FROZEN_CHANGED,
  KEY_RANGE_CHANGED
};

typedef struct
{
  const Options *options;
  /* The bin owns the others. There is no scope without a window, and no meter
   * if the output is no terminal either. For the tuner, `fft` is an fftpitch
   * and has neither. */
  GstElement *bin, *fft, *meter, *scope;
  Excerpt *excerpt;
} LiveParts;

static inline void
live_post_key (const LiveParts *parts, int key)
{
  gst_element_post_message (parts->bin,
      gst_message_new_application (GST_OBJECT (parts->bin),
          gst_structure_new (LIVE_REQUEST, "key", G_TYPE_INT, key, NULL)));
}
