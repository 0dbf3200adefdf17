/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The true length of a WAV file's audio.
 *
 * The wavparse of GStreamer 1.22 takes any length from 2 GiB up for exactly
 * that, reads on from the middle of the audio as if a chunk began there, and
 * aborts. So for such files it is told to ignore the length, and the bytes are
 * cut off where the audio ends before it gets them. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  /* Where the audio starts, and its size as the header gives it, or 0 if that
   * says that it is not known. */
  guint64 start, size;
  /* 0 for compressed audio, whose header cannot be trusted with it. */
  guint32 bytes_per_second;
  /* Only RF64 has more than 32 bits for it, so others may have wrapped. */
  gboolean may_have_wrapped;
} WavHeader;

/* FALSE unless these bytes begin a WAV file and reach its audio. */
gboolean wav_parse (WavHeader *header, const guint8 *bytes, gsize count);

/* The offset at which the audio ends in a file of this size. */
guint64 wav_end (const WavHeader *header, guint64 file_size);

/* For a pipe, whose size is not known: how many of the `count` bytes at
 * `offset` come before the audio's end. */
gsize wav_before_end (
    const WavHeader *header, guint64 offset, const guint8 *bytes, gsize count);
