/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Feeds each tier of the pyramid from the one with twice its rate. */
#include "frames/pyramid.h"

#include <string.h>

/* Samples that go through all tiers at a time, while they are cached. */
#define CHUNK ((size_t) 2048)

static void *
sample_at (const fftcore_pyramid *pyramid, const fftcore_tier *tier,
    size_t channel, int64_t index)
{
  return fftcore_real_at (tier->rows,
      channel * tier->capacity + (size_t) (index - tier->origin),
      pyramid->precision);
}

static int64_t
earlier (int64_t a, int64_t b)
{
  return a < b ? a : b;
}

/* Where the next tier ends: at the first sample that the filter cannot make.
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
fftcore_pyramid_keep (fftcore_pyramid *pyramid, unsigned tier, size_t history)
{
  pyramid->count = fftcore_max (pyramid->count, tier + 1);
  pyramid->tiers[tier].history =
      fftcore_max (pyramid->tiers[tier].history, history);
}

bool
fftcore_pyramid_init (fftcore_pyramid *pyramid, fftcore_arena *arena,
    const fftcore_format *format)
{
  pyramid->loops = fftcore_loops_for (format->precision);
  pyramid->precision = format->precision;
  pyramid->channels = format->channels;
  for (unsigned depth = 0; depth < pyramid->count; depth++) {
    fftcore_tier *tier = &pyramid->tiers[depth];

    fftcore_pyramid_keep (pyramid, depth, 2 * FFTCORE_HALVING_REACH + 1);
    tier->capacity = tier->history + tier->history / 2
        + (size_t) ((uint64_t) CHUNK >> depth) + 1;
    tier->rows = fftcore_arena_array (arena, format->channels * tier->capacity,
        fftcore_real_size (format->precision));
  }
  return !arena->failed;
}

static void
take_over (
    fftcore_pyramid *pyramid, const fftcore_pyramid *previous, unsigned depth)
{
  const fftcore_tier *tier = &pyramid->tiers[depth],
                     *old = &previous->tiers[depth];
  const int64_t from = tier->origin > old->origin ? tier->origin : old->origin;

  for (size_t channel = 0; from < tier->end && channel < pyramid->channels;
       channel++)
    fftcore_convert (sample_at (pyramid, tier, channel, from),
        pyramid->precision, sample_at (previous, old, channel, from),
        previous->precision, (size_t) (tier->end - from));
}

void
fftcore_pyramid_start (fftcore_pyramid *pyramid, const fftcore_framer *framer,
    const fftcore_pyramid *previous)
{
  /* Before the first frame it has nothing yet, and may start too late. */
  if (framer->position == 0)
    previous = NULL;

  int64_t end = previous ? earlier (previous->tiers->end, wanted_end (framer))
                         : framer->start;

  for (unsigned depth = 0; depth < pyramid->count; depth++) {
    fftcore_tier *tier = &pyramid->tiers[depth];

    tier->end = end;
    tier->origin = end - (int64_t) tier->history;
    memset (tier->rows, 0,
        pyramid->channels * tier->capacity
            * fftcore_real_size (pyramid->precision));
    if (previous && depth < previous->count)
      take_over (pyramid, previous, depth);
    end = halved_end (end);
  }
}

static void
make_room (const fftcore_pyramid *pyramid, fftcore_tier *tier, int64_t end)
{
  const int64_t oldest = tier->end - (int64_t) tier->history;

  if (end <= tier->origin + (int64_t) tier->capacity)
    return;
  for (size_t channel = 0; channel < pyramid->channels; channel++)
    memmove (sample_at (pyramid, tier, channel, tier->origin),
        sample_at (pyramid, tier, channel, oldest),
        tier->history * fftcore_real_size (pyramid->precision));
  tier->origin = oldest;
}

static void
copy_in (fftcore_pyramid *pyramid, const fftcore_framer *framer, int64_t end)
{
  fftcore_tier *tier = pyramid->tiers;
  const size_t size = fftcore_real_size (pyramid->precision);
  const int64_t have = earlier (end, framer->end) - tier->end;
  const size_t bytes = have > 0 ? (size_t) have * size : 0;

  make_room (pyramid, tier, end);
  for (size_t channel = 0; channel < pyramid->channels; channel++) {
    char *to = sample_at (pyramid, tier, channel, tier->end);

    if (bytes) {
      const fftcore_rows rows = fftcore_framer_rows (framer, tier->end);

      memcpy (
          to, (const char *) rows.first + channel * rows.step * size, bytes);
    }
    fftcore_fill (to + bytes, pyramid->precision, framer->after[channel],
        (size_t) (end - tier->end) - bytes / size);
  }
  tier->end = end;
}

static void
halve_into (const fftcore_pyramid *pyramid, fftcore_tier *tier)
{
  const fftcore_tier *above = tier - 1;
  const int64_t end = halved_end (above->end);

  make_room (pyramid, tier, end);
  for (size_t channel = 0; channel < pyramid->channels; channel++)
    pyramid->loops->halve (sample_at (pyramid, tier, channel, tier->end),
        sample_at (pyramid, above, channel, 2 * tier->end),
        (size_t) (end - tier->end));
  tier->end = end;
}

void
fftcore_pyramid_advance (fftcore_pyramid *pyramid, const fftcore_framer *framer)
{
  const int64_t end = wanted_end (framer);

  for (fftcore_tier *tier = pyramid->tiers; framer->position <= 0
       && !framer->has_cut && tier < pyramid->tiers + pyramid->count;
       tier++)
    for (size_t channel = 0; channel < pyramid->channels; channel++)
      fftcore_fill (sample_at (pyramid, tier, channel, tier->origin),
          pyramid->precision, framer->before[channel], tier->history);
  while (pyramid->tiers->end < end) {
    copy_in (
        pyramid, framer, earlier (end, pyramid->tiers->end + (int64_t) CHUNK));
    for (size_t depth = 1; depth < pyramid->count; depth++)
      halve_into (pyramid, &pyramid->tiers[depth]);
  }
}

fftcore_rows
fftcore_pyramid_rows (
    const fftcore_pyramid *pyramid, unsigned tier, int64_t first)
{
  const fftcore_tier *source = &pyramid->tiers[tier];

  return (
      fftcore_rows){ sample_at (pyramid, source, 0, first), source->capacity };
}
