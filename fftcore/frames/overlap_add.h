/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns complex frames back into audio. With y the inverse transforms and w the
 * window, a sample is (sum of w y) / (sum of w^2) over the frames that cover
 * it, which also holds at the ends of a stream and where the framing changes.
 */
#pragma once

#include "base/loops.h"
#include "frames/framing.h"
#include "transform/real_transform.h"

typedef struct
{
  fftcore_arena arena;
  fftcore_framing framing;
  size_t channels;
  /* Of the frames, and of all else here. */
  fftcore_precision frame_precision, precision;
  fftcore_real_transform transform;
  const fftcore_loops *loops;
  /* w / length, since the inverse transform does not scale, and w^2. */
  void *window, *squares;
  /* A row of `capacity` per channel, then one for the sum of w^2. Index 0 is
   * sample `origin`, and all before `done` has been read. */
  void *rows;
  size_t capacity;
  int64_t origin, done;
} fftcore_overlap_add;

/* Refuses a window and hop that lose samples. With `previous`, which has the
 * same channels, the stream goes on from what that has added up. */
fftcore_overlap_add *fftcore_overlap_add_new (const fftcore_framing *framing,
    size_t length, size_t channels, fftcore_precision precision,
    const fftcore_overlap_add *previous, fftcore_error *error);
void fftcore_overlap_add_free (fftcore_overlap_add *self);

/* Starts a run whose first sample is `position`. */
void fftcore_overlap_add_reset (fftcore_overlap_add *self, int64_t position);

/* Adds the frame at `position`: [channel][bin] pairs. All that came before its
 * first sample must have been read. */
void fftcore_overlap_add_frame (
    fftcore_overlap_add *self, const void *pairs, int64_t position);

/* Writes the next `count` samples, interleaved. */
void fftcore_overlap_add_read (fftcore_overlap_add *self, void *to,
    fftcore_precision precision, size_t count);
