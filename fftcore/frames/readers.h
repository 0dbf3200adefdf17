/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads audio in any sample format and layout as floating point. */
#pragma once

#include "base/cpu.h"
#include "base/precision.h"

/* +240 dB. Up to here the power of the longest window still fits a float. */
#define FFTCORE_SAMPLE_LIMIT 0x1p40

typedef enum
{
  FFTCORE_U8,
  FFTCORE_S16,
  FFTCORE_S24,
  FFTCORE_S24_32,
  FFTCORE_S32,
  FFTCORE_F32,
  FFTCORE_F64
} fftcore_encoding;

/* What reading had to mend. */
enum
{
  FFTCORE_SAW_NON_FINITE = 1,
  FFTCORE_SAW_OVERLOAD = 2
};

typedef struct
{
  fftcore_encoding encoding;
  /* Whether the byte order is not the CPU's. */
  bool swapped;
  /* Bytes from a sample to the next of its channel. */
  size_t stride;
  /* Interleaved audio has one plane and planar audio one per channel. */
  bool planar;
  void *const *planes;
  /* If not 0, the framer counts samples backwards from this many. */
  size_t backwards_from;
} fftcore_audio;

typedef struct
{
  /* Reads one channel from sample `first` on. Integers are divided by
   * 2^(bits - 1), NaN and infinity become 0, and other floats are clipped to
   * FFTCORE_SAMPLE_LIMIT. Returns FFTCORE_SAW_ flags. */
  unsigned (*read) (void *to, const fftcore_audio *audio, size_t channel,
      size_t first, size_t count);
} fftcore_reader;

FFTCORE_DISPATCH (fftcore_reader, fftcore_reader_f32)
FFTCORE_DISPATCH (fftcore_reader, fftcore_reader_f64)

static inline const fftcore_reader *
fftcore_reader_for (fftcore_precision precision)
{
  return precision == FFTCORE_DOUBLE ? fftcore_reader_f64 (0)
                                     : fftcore_reader_f32 (0);
}
