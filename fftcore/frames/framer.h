/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cuts a stream into overlapping frames, by default as scipy.signal.stft does.
 * Positions count samples from the start of the run. */
#pragma once

#include "base/loops.h"
#include "frames/framing.h"
#include "frames/readers.h"

/* What stands beyond the ends of a run. */
typedef enum
{
  FFTCORE_PAD_ZEROS,
  /* The mean of the samples in hand, so that a DC offset makes no step. */
  FFTCORE_PAD_MEAN,
  /* Mirrored about the end sample, or zeros if the run is too short for that.
   */
  FFTCORE_PAD_REFLECTION,
  /* Mirrored with the end sample twice, and again and again if need be. */
  FFTCORE_PAD_FOLDING,
  /* Zeros before the run. After it, what pre-emphasis turns into zeros. */
  FFTCORE_PAD_DECAY
} fftcore_padding;

/* Which frame is a run's last. Centred frames see half a window of padding. */
typedef enum
{
  /* The first that reaches the end of that, as in SciPy. */
  FFTCORE_END_PAST_ALL,
  /* The last that fits, or the one before it. */
  FFTCORE_END_AT_LAST_FIT,
  FFTCORE_END_BEFORE_LAST_FIT,
  /* The last that has all the samples of its hop, or half of them. */
  FFTCORE_END_AT_WHOLE_HOP,
  FFTCORE_END_AT_HALF_HOP
} fftcore_ending;

/* How a stage wants its frames, beyond what the caps tell of them. */
typedef struct
{
  /* Samples after its window that a frame waits for too. */
  size_t ahead;
  /* Samples before the run that are padded too, so that it can be rewound. */
  size_t overhang;
  fftcore_padding padding;
  fftcore_ending ending;
  /* For FFTCORE_PAD_DECAY. */
  double emphasis;
} fftcore_margins;

typedef struct
{
  fftcore_framing framing;
  fftcore_precision precision;
  const fftcore_reader *reader;
  const fftcore_loops *loops;
  size_t channels;
  fftcore_margins margins;
  /* For each channel, the value before the run, and once finishing, after it.
   */
  double *before, *after;
  /* One row of `capacity` reals per channel, which begins at `origin` and
   * holds `start` up to `end`. */
  void *rows;
  size_t capacity;
  int64_t origin, start, end;
  /* Of the next frame. */
  int64_t position;
  /* Whether a frame has been cut with this framing. */
  bool has_cut;
  bool finishing;
  /* FFTCORE_SAW_ flags for the run. */
  unsigned flags;
} fftcore_framer;

/* The samples of each channel lie `step` reals after those of the one before.
 */
typedef struct
{
  const void *first;
  size_t step;
} fftcore_rows;

/* With `previous`, the run goes on from its next frame and keeps its samples.
 * A longer window sees zeros before the oldest of them. */
bool fftcore_framer_init (fftcore_framer *framer, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    fftcore_margins margins, const fftcore_framer *previous);

/* Forgets the samples in hand and starts a new run. */
void fftcore_framer_reset (fftcore_framer *framer);

/* Takes samples from `first` on until a frame is ready, and returns how many.
 * NULL audio is silence. */
size_t fftcore_framer_feed (fftcore_framer *framer, const fftcore_audio *audio,
    size_t first, size_t count);

/* Ends the run: the remaining frames become ready, padded. */
void fftcore_framer_finish (fftcore_framer *framer);

bool fftcore_framer_ready (const fftcore_framer *framer);
/* Samples from its position that a frame waits for. */
size_t fftcore_framer_wait (const fftcore_framer *framer);
/* The position of the next frame's first sample. */
int64_t fftcore_framer_frame_start (const fftcore_framer *framer);
fftcore_rows fftcore_framer_rows (
    const fftcore_framer *framer, int64_t position);
fftcore_rows fftcore_framer_frame (const fftcore_framer *framer);
void fftcore_framer_advance (fftcore_framer *framer);
/* From the run's first frame, once that is ready, back by the overhang. */
void fftcore_framer_rewind (fftcore_framer *framer);
