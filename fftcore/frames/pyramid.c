/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Feeds each level of the pyramid from the one with twice its rate. */
#include "frames/pyramid.h"

#include <string.h>

/* Samples that go through all levels at a time, while they are cached. */
#define CHUNK ((size_t) 2048)

static void *
sample_at (const fftcore_pyramid *pyramid, const fftcore_level *level,
    size_t channel, int64_t index)
{
  return fftcore_real_at (level->rows,
      channel * level->capacity + (size_t) (index - level->origin),
      pyramid->precision);
}

static int64_t
earlier (int64_t a, int64_t b)
{
  return a < b ? a : b;
}

/* Where the next level ends: at the first sample that the filter cannot make.
 */
static int64_t
halved_end (int64_t end)
{
  return (end + 1 - FFTCORE_HALVING_REACH) >> 1;
}

static int64_t
wanted_end (const fftcore_framer *framer)
{
  return fftcore_framer_frame_start (framer)
      + (int64_t) (framer->framing.size + framer->margins.ahead);
}

void
fftcore_pyramid_keep (fftcore_pyramid *pyramid, unsigned level, size_t history)
{
  pyramid->count = fftcore_max (pyramid->count, level + 1);
  pyramid->levels[level].history =
      fftcore_max (pyramid->levels[level].history, history);
}

bool
fftcore_pyramid_init (fftcore_pyramid *pyramid, fftcore_arena *arena,
    const fftcore_format *format)
{
  pyramid->loops = fftcore_loops_for (format->precision);
  pyramid->precision = format->precision;
  pyramid->channels = format->channels;
  for (unsigned depth = 0; depth < pyramid->count; depth++) {
    fftcore_level *level = &pyramid->levels[depth];

    fftcore_pyramid_keep (pyramid, depth, 2 * FFTCORE_HALVING_REACH + 1);
    level->capacity = level->history + level->history / 2
        + (size_t) ((uint64_t) CHUNK >> depth) + 1;
    level->rows =
        fftcore_arena_array (arena, format->channels * level->capacity,
            fftcore_real_size (format->precision));
  }
  return !arena->failed;
}

static void
take_over (
    fftcore_pyramid *pyramid, const fftcore_pyramid *previous, unsigned depth)
{
  const fftcore_level *level = &pyramid->levels[depth],
                      *old = &previous->levels[depth];
  const int64_t from =
      level->origin > old->origin ? level->origin : old->origin;

  for (size_t channel = 0; from < level->end && channel < pyramid->channels;
       channel++)
    fftcore_convert (sample_at (pyramid, level, channel, from),
        pyramid->precision, sample_at (previous, old, channel, from),
        previous->precision, (size_t) (level->end - from));
}

void
fftcore_pyramid_start (fftcore_pyramid *pyramid, const fftcore_framer *framer,
    const fftcore_pyramid *previous)
{
  int64_t end = previous ? earlier (previous->levels->end, wanted_end (framer))
                         : framer->start;

  for (unsigned depth = 0; depth < pyramid->count; depth++) {
    fftcore_level *level = &pyramid->levels[depth];

    level->end = end;
    level->origin = end - (int64_t) level->history;
    memset (level->rows, 0,
        pyramid->channels * level->capacity
            * fftcore_real_size (pyramid->precision));
    if (previous && depth < previous->count)
      take_over (pyramid, previous, depth);
    end = halved_end (end);
  }
}

static void
make_room (const fftcore_pyramid *pyramid, fftcore_level *level, int64_t end)
{
  const int64_t oldest = level->end - (int64_t) level->history;

  if (end <= level->origin + (int64_t) level->capacity)
    return;
  for (size_t channel = 0; channel < pyramid->channels; channel++)
    memmove (sample_at (pyramid, level, channel, level->origin),
        sample_at (pyramid, level, channel, oldest),
        level->history * fftcore_real_size (pyramid->precision));
  level->origin = oldest;
}

static void
copy_in (fftcore_pyramid *pyramid, const fftcore_framer *framer, int64_t end)
{
  fftcore_level *level = pyramid->levels;
  const size_t size = fftcore_real_size (pyramid->precision);
  const int64_t have = earlier (end, framer->end) - level->end;
  const size_t bytes = have > 0 ? (size_t) have * size : 0;

  make_room (pyramid, level, end);
  for (size_t channel = 0; channel < pyramid->channels; channel++) {
    char *to = sample_at (pyramid, level, channel, level->end);

    if (bytes) {
      const fftcore_rows rows = fftcore_framer_rows (framer, level->end);

      memcpy (
          to, (const char *) rows.first + channel * rows.step * size, bytes);
    }
    fftcore_fill (to + bytes, pyramid->precision, framer->after[channel],
        (size_t) (end - level->end) - bytes / size);
  }
  level->end = end;
}

static void
halve_into (const fftcore_pyramid *pyramid, fftcore_level *level)
{
  const fftcore_level *above = level - 1;
  const int64_t end = halved_end (above->end);

  make_room (pyramid, level, end);
  for (size_t channel = 0; channel < pyramid->channels; channel++)
    pyramid->loops->halve (sample_at (pyramid, level, channel, level->end),
        sample_at (pyramid, above, channel, 2 * level->end),
        (size_t) (end - level->end));
  level->end = end;
}

void
fftcore_pyramid_advance (fftcore_pyramid *pyramid, const fftcore_framer *framer)
{
  const int64_t end = wanted_end (framer);

  for (fftcore_level *level = pyramid->levels; framer->position <= 0
       && !framer->has_cut && level < pyramid->levels + pyramid->count;
       level++)
    for (size_t channel = 0; channel < pyramid->channels; channel++)
      fftcore_fill (sample_at (pyramid, level, channel, level->origin),
          pyramid->precision, framer->before[channel], level->history);
  while (pyramid->levels->end < end) {
    copy_in (
        pyramid, framer, earlier (end, pyramid->levels->end + (int64_t) CHUNK));
    for (size_t depth = 1; depth < pyramid->count; depth++)
      halve_into (pyramid, &pyramid->levels[depth]);
  }
}

fftcore_rows
fftcore_pyramid_rows (
    const fftcore_pyramid *pyramid, unsigned level, int64_t first)
{
  const fftcore_level *source = &pyramid->levels[level];

  return (
      fftcore_rows){ sample_at (pyramid, source, 0, first), source->capacity };
}
