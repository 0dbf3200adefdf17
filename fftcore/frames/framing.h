/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a stream is cut into frames: all that it takes to undo the cutting. */
#pragma once

#include "base/errors.h"
#include "base/precision.h"

#define FFTCORE_MAX_CHANNELS 256
#define FFTCORE_MAX_SIZE (1 << 20)

/* Of the samples, once they have been read. */
typedef struct
{
  unsigned rate, channels;
  fftcore_precision precision;
} fftcore_format;

typedef struct
{
  unsigned size, hop;
  bool center;
  /* An index into fftcore_windows. */
  unsigned window;
  double window_param;
  /* Some models centre a frame this many samples after its position. */
  int shift;
} fftcore_framing;

/* Samples of a frame that come before its position. */
static inline size_t
fftcore_framing_lead (const fftcore_framing *framing)
{
  return framing->center ? (size_t) ((int) framing->size / 2 - framing->shift)
                         : 0;
}

/* Samples from its position that a frame waits for: the rest of its window, and
 * its whole hop, since the end of the stream would cut that short. */
static inline size_t
fftcore_framing_reach (const fftcore_framing *framing)
{
  return fftcore_max (
      framing->size - fftcore_framing_lead (framing), framing->hop);
}
