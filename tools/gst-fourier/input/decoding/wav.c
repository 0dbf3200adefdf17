/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the few fields of a WAV header that say where the audio lies. */
#include "input/decoding/wav.h"

#define WRAP ((guint64) 1 << 32)

static gboolean
has_tag (const guint8 *bytes, const char *tag)
{
  return memcmp (bytes, tag, 4) == 0;
}

/* Chunks start on any even byte, where GST_READ_UINT32_LE () is undefined. */
static guint64
number_at (const guint8 *bytes, gsize size)
{
  guint64 number = 0;

  memcpy (&number, bytes, size);
  return GUINT64_FROM_LE (number);
}

/* What programs write when they cannot go back to the header: 0, all ones, or
 * nearly 2 GiB. */
static gboolean
is_placeholder (guint32 size)
{
  return size == 0 || size == G_MAXUINT32
      || (size >= 0x7ff00000 && size <= 0x80000000);
}

/* Only for a block of bytes per sample does rate times block give the same. */
static guint32
plain_byte_rate (const guint8 *format)
{
  const guint32 stated = (guint32) number_at (format + 8, 4);

  return stated == number_at (format + 4, 4) * number_at (format + 12, 2)
      ? stated
      : 0;
}

gboolean
wav_parse (WavHeader *header, const guint8 *bytes, gsize count)
{
  *header = (WavHeader){ .may_have_wrapped = TRUE };
  if (count < 12 || !has_tag (bytes + 8, "WAVE"))
    return FALSE;
  for (guint64 at = 12; at + 8 <= count;) {
    const guint8 *chunk = bytes + at;
    const guint32 size = (guint32) number_at (chunk + 4, 4);

    if (has_tag (chunk, "data")) {
      header->start = at + 8;
      if (header->may_have_wrapped && !is_placeholder (size))
        header->size = size;
      return TRUE;
    }
    if (has_tag (chunk, "fmt ") && at + 22 <= count)
      header->bytes_per_second = plain_byte_rate (chunk + 8);
    if (has_tag (chunk, "ds64") && at + 24 <= count) {
      header->size = MIN (number_at (chunk + 16, 8), G_MAXINT64);
      header->may_have_wrapped = FALSE;
    }
    at += 8 + (guint64) size + size % 2;
  }
  return FALSE;
}

guint64
wav_end (const WavHeader *header, guint64 file_size)
{
  const guint64 end = header->start + header->size;

  if (header->size == 0)
    return file_size;
  return header->may_have_wrapped && end < file_size
      ? end + (file_size - end) / WRAP * WRAP
      : end;
}

/* The audio may end wherever the length does, every 4 GiB. It has ended if the
 * name of another chunk follows. */
gsize
wav_before_end (
    const WavHeader *header, guint64 offset, const guint8 *bytes, gsize count)
{
  const guint64 first = header->start + header->size,
                end =
                    offset <= first ? first : offset + (first - offset) % WRAP;
  gboolean is_name = TRUE;

  if (header->size == 0 || end >= offset + count)
    return count;
  for (guint64 at = end + header->size % 2; at < MIN (end + 4, offset + count);
       at++)
    is_name &=
        g_ascii_isalnum (bytes[at - offset]) || bytes[at - offset] == ' ';
  return is_name || !header->may_have_wrapped ? (gsize) (end - offset) : count;
}
