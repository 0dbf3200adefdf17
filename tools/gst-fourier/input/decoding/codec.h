/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the chosen track was stored as. */
#pragma once

#include <gst/gst.h>

/* Start it zeroed. All but the counters is set before any audio passes. */
typedef struct
{
  /* Such as "MP3" or "FLAC", or NULL. */
  char *name;
  /* Bits in a sample, if the codec is lossless, or 0. */
  int depth;
  /* Only if it is not compressed. */
  gint64 plain_bit_rate;
  GstElement *decoder;
} Codec;

/* For each element that decodebin adds. */
void codec_watch (GstElement *element);
/* For the pad that decodebin has added for the track. */
void codec_identify (Codec *codec, GstPad *pad);
void codec_clear (Codec *codec);

/* The mean of what has been decoded so far, in bits a second, or 0. */
gint64 codec_bit_rate (const Codec *codec);
