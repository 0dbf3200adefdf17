/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads each sample format, in loops that the compiler vectorises. */
#include "frames/readers.h"

#include "base/template.h"

#include <math.h>
#include <string.h>

INLINE size_t
width_of (fftcore_encoding encoding)
{
  static const size_t widths[] = { [FFTCORE_U8] = 1,
    [FFTCORE_S16] = 2,
    [FFTCORE_S24] = 3,
    [FFTCORE_S24_32] = 4,
    [FFTCORE_S32] = 4,
    [FFTCORE_F32] = 4,
    [FFTCORE_F64] = 8 };

  return widths[encoding];
}

INLINE uint32_t
read_32_bits (const uint8_t *from, bool swapped)
{
  uint32_t bits;

  memcpy (&bits, from, sizeof bits);
  return swapped ? __builtin_bswap32 (bits) : bits;
}

INLINE real
read_integer (const uint8_t *from, fftcore_encoding encoding, bool swapped)
{
  const bool big_endian = swapped != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
  uint32_t bits;

  if (encoding == FFTCORE_U8)
    return (real) (*from - 128) * (real) 0x1p-7;
  if (encoding == FFTCORE_S16) {
    uint16_t half;

    memcpy (&half, from, sizeof half);
    return (real) (int16_t) (swapped ? __builtin_bswap16 (half) : half)
        * (real) 0x1p-15;
  }
  if (encoding == FFTCORE_S24)
    bits = (uint32_t) from[big_endian ? 0 : 2] << 24 | (uint32_t) from[1] << 16
        | (uint32_t) from[big_endian ? 2 : 0] << 8;
  else
    bits = read_32_bits (from, swapped) << (encoding == FFTCORE_S24_32 ? 8 : 0);
  return (real) (int32_t) bits * (real) 0x1p-31;
}

INLINE float
read_float (const uint8_t *from, bool swapped)
{
  const union
  {
    uint32_t bits;
    float value;
  } sample = { read_32_bits (from, swapped) };

  return sample.value;
}

INLINE double
read_double (const uint8_t *from, bool swapped)
{
  union
  {
    uint64_t bits;
    double value;
  } sample;

  memcpy (&sample.bits, from, sizeof sample.bits);
  sample.bits = swapped ? __builtin_bswap64 (sample.bits) : sample.bits;
  return sample.value;
}

/* Rare, so it goes back to the input and need not be quick. */
static unsigned
mend (real *to, const uint8_t *from, size_t stride, size_t count,
    fftcore_encoding encoding, bool swapped)
{
  unsigned flags = 0;

  for (size_t k = 0; k < count; k++, from += stride) {
    const double sample = encoding == FFTCORE_F32 ? read_float (from, swapped)
                                                  : read_double (from, swapped);

    if (!isfinite (sample)) {
      to[k] = 0;
      flags |= FFTCORE_SAW_NON_FINITE;
    } else if (fabs (sample) >= FFTCORE_SAMPLE_LIMIT) {
      to[k] = (real) copysign (FFTCORE_SAMPLE_LIMIT, sample);
      flags |= FFTCORE_SAW_OVERLOAD;
    }
  }
  return flags;
}

INLINE unsigned
read_run (real *restrict to, const uint8_t *restrict from, size_t stride,
    size_t count, fftcore_encoding encoding, bool swapped)
{
  const real limit = (real) FFTCORE_SAMPLE_LIMIT;
  int in_range = 1;

  for (size_t k = 0; k < count; k++) {
    if (encoding == FFTCORE_F32)
      to[k] = read_float (from + k * stride, swapped);
    else if (encoding == FFTCORE_F64)
      to[k] = (real) read_double (from + k * stride, swapped);
    else
      to[k] = read_integer (from + k * stride, encoding, swapped);
    if (encoding >= FFTCORE_F32)
      in_range &= (to[k] < limit) & (to[k] > -limit);
  }
  return in_range ? 0 : mend (to, from, stride, count, encoding, swapped);
}

/* The commonest audio of all. Whole frames need no shuffles, and unlike every
 * other sample they may be read in vectors right to the end. */
INLINE void
read_stereo_s16 (real *restrict to, const uint8_t *restrict frames,
    size_t channel, size_t count)
{
  const unsigned shift =
      (channel == 0) == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) ? 0 : 16;

  for (size_t k = 0; k < count; k++)
    to[k] = (real) (int32_t) (read_32_bits (frames + 4 * k, false) << shift
                & 0xffff0000)
        * (real) 0x1p-31;
}

/* A loop vectorises only if its stride is a constant: mono, planar and stereo.
 */
INLINE unsigned
read_encoding (real *to, const fftcore_audio *audio, size_t channel,
    size_t first, size_t count, fftcore_encoding encoding)
{
  const size_t width = width_of (encoding), stride = audio->stride;
  const uint8_t *from = audio->planes[audio->planar ? channel : 0];

  from += first * stride + (audio->planar ? 0 : channel * width);
  if (audio->swapped)
    return read_run (to, from, stride, count, encoding, true);
  if (stride == width)
    return read_run (to, from, width, count, encoding, false);
  if (stride == 2 * width && encoding == FFTCORE_S16 && !audio->planar) {
    read_stereo_s16 (to, from - channel * width, channel, count);
    return 0;
  }
  if (stride == 2 * width)
    return read_run (to, from, 2 * width, count, encoding, false);
  return read_run (to, from, stride, count, encoding, false);
}

static unsigned
read_channel (void *to, const fftcore_audio *audio, size_t channel,
    size_t first, size_t count)
{
  switch (audio->encoding) {
    case FFTCORE_U8:
      return read_encoding (to, audio, channel, first, count, FFTCORE_U8);
    case FFTCORE_S16:
      return read_encoding (to, audio, channel, first, count, FFTCORE_S16);
    case FFTCORE_S24:
      return read_encoding (to, audio, channel, first, count, FFTCORE_S24);
    case FFTCORE_S24_32:
      return read_encoding (to, audio, channel, first, count, FFTCORE_S24_32);
    case FFTCORE_S32:
      return read_encoding (to, audio, channel, first, count, FFTCORE_S32);
    case FFTCORE_F32:
      return read_encoding (to, audio, channel, first, count, FFTCORE_F32);
    default:
      return read_encoding (to, audio, channel, first, count, FFTCORE_F64);
  }
}

const fftcore_reader VARIANT (fftcore_reader) = { read_channel };
