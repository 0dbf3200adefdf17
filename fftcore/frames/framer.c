/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps the samples of the frame in hand, and pads the stream's ends. */
#include "frames/framer.h"

#include "base/denormals.h"

#include <string.h>

/* Samples beyond the frame: a few hops of the usual sizes. */
#define LEAST_ROOM 4096

int64_t
fftcore_framer_frame_start (const fftcore_framer *framer)
{
  return framer->position - (int64_t) fftcore_framing_lead (&framer->framing);
}

size_t
fftcore_framer_wait (const fftcore_framer *framer)
{
  const fftcore_framing *framing = &framer->framing;

  /* A frame that would be the last to fit must see that the next does. */
  const size_t for_next = framer->margins.ending == FFTCORE_END_BEFORE_LAST_FIT
      ? framing->hop + framing->size - 2 * fftcore_framing_lead (framing)
      : 0;

  return fftcore_max (fftcore_max (fftcore_framing_reach (framing), for_next),
      framing->size - fftcore_framing_lead (framing) + framer->margins.ahead);
}

/* The samples that it takes to mirror half a window, or 0 if none are mirrored.
 */
static int64_t
needed_to_reflect (const fftcore_framer *framer)
{
  return framer->margins.padding == FFTCORE_PAD_REFLECTION
      ? (int64_t) fftcore_framing_lead (&framer->framing) + 1
      : 0;
}

static int64_t
frame_complete_at (const fftcore_framer *framer)
{
  const int64_t end = framer->position + (int64_t) fftcore_framer_wait (framer);

  return end > needed_to_reflect (framer) ? end : needed_to_reflect (framer);
}

static bool
looks_back (const fftcore_framer *framer)
{
  return framer->margins.padding >= FFTCORE_PAD_REFLECTION;
}

/* The last frame's reflection can reach one sample before that frame. */
static int64_t
oldest_needed (const fftcore_framer *framer)
{
  return fftcore_framer_frame_start (framer) - looks_back (framer);
}

static void *
sample_at (const fftcore_framer *framer, size_t channel, int64_t position)
{
  return fftcore_real_at (framer->rows,
      channel * framer->capacity + (size_t) (position - framer->origin),
      framer->precision);
}

static void
write_zeros (fftcore_framer *framer, int64_t from, int64_t to)
{
  for (size_t channel = 0; from < to && channel < framer->channels; channel++)
    memset (sample_at (framer, channel, from), 0,
        (size_t) (to - from) * fftcore_real_size (framer->precision));
}

static void
measure_means (const fftcore_framer *framer, double *means)
{
  const int64_t from = framer->start > 0 ? framer->start : 0;

  for (size_t channel = 0; channel < framer->channels; channel++)
    means[channel] =
        framer->margins.padding == FFTCORE_PAD_MEAN && from < framer->end
        ? framer->loops->sum (
              sample_at (framer, channel, from), (size_t) (framer->end - from))
            / (double) (framer->end - from)
        : 0;
}

static void
fill (fftcore_framer *framer, const double *values, int64_t from, int64_t to)
{
  for (size_t channel = 0; from < to && channel < framer->channels; channel++)
    fftcore_fill (sample_at (framer, channel, from), framer->precision,
        values[channel], (size_t) (to - from));
}

static void
reflect (fftcore_framer *framer, int64_t about, int64_t from, int64_t to)
{
  for (size_t channel = 0; channel < framer->channels; channel++)
    for (int64_t at = from; at < to; at++)
      fftcore_convert (sample_at (framer, channel, at), framer->precision,
          sample_at (framer, channel, 2 * about - at), framer->precision, 1);
}

static void
fold (fftcore_framer *framer, int64_t from, int64_t to)
{
  const int64_t period = 2 * framer->end;

  for (int64_t at = from; period > 0 && at < to; at++) {
    const int64_t phase = (at % period + period) % period,
                  source = phase < framer->end ? phase : period - 1 - phase;

    for (size_t channel = 0; channel < framer->channels; channel++)
      fftcore_convert (sample_at (framer, channel, at), framer->precision,
          sample_at (framer, channel, source), framer->precision, 1);
  }
}

static void
decay (fftcore_framer *framer, int64_t from, int64_t to)
{
  for (size_t channel = 0; channel < framer->channels; channel++)
    for (int64_t at = from; at < to; at++)
      fftcore_real_set (sample_at (framer, channel, at), 0, framer->precision,
          framer->margins.emphasis
              * fftcore_real_get (
                  sample_at (framer, channel, at - 1), 0, framer->precision));
}

static bool
can_reflect (const fftcore_framer *framer)
{
  return needed_to_reflect (framer) > 0
      && framer->end >= needed_to_reflect (framer);
}

/* Once the first frame has its samples. */
static void
pad_start (fftcore_framer *framer)
{
  measure_means (framer, framer->before);
  fill (framer, framer->before, framer->start, 0);
  if (can_reflect (framer))
    reflect (framer, 0, fftcore_framer_frame_start (framer), 0);
  if (framer->margins.padding == FFTCORE_PAD_FOLDING)
    fold (framer, fftcore_framer_frame_start (framer), 0);
}

bool
fftcore_framer_init (fftcore_framer *framer, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    fftcore_margins margins, const fftcore_framer *previous)
{
  *framer = (fftcore_framer){
    .framing = *framing,
    .precision = format->precision,
    .reader = fftcore_reader_for (format->precision),
    .loops = fftcore_loops_for (format->precision),
    .channels = format->channels,
    .margins = margins,
    .before =
        fftcore_arena_array (arena, 2 * format->channels, sizeof (double)),
  };
  if (previous) {
    framer->position = previous->position;
    framer->end = previous->end;
    framer->flags = previous->flags;
    framer->has_cut = previous->has_cut
        && previous->framing.size == framing->size
        && previous->framing.hop == framing->hop
        && previous->framing.center == framing->center;
  }
  framer->start = oldest_needed (framer)
      - (framer->position == 0 ? (int64_t) margins.overhang : 0);
  if (previous && previous->start < framer->start)
    framer->start = previous->start;
  framer->origin = framer->start;

  const size_t span =
      fftcore_max ((size_t) (frame_complete_at (framer) - framer->start),
          (size_t) (framer->end - framer->start))
      + (framer->position == 0 ? 0 : margins.overhang) + looks_back (framer);
  /* With room to spare, the overlap need not be moved after each frame. */
  const size_t room =
      fftcore_max (span > 2 * (size_t) framing->hop ? span / 2 : 0, LEAST_ROOM);
  framer->capacity =
      fftcore_round_up (span + room, FFTCORE_CACHE_LINE / sizeof (float));
  framer->rows =
      fftcore_arena_array (arena, framer->channels * framer->capacity,
          fftcore_real_size (framer->precision));
  if (!framer->rows)
    return false;
  framer->after = framer->before + framer->channels;
  for (size_t channel = 0; previous && channel < framer->channels; channel++)
    fftcore_convert (sample_at (framer, channel, previous->start),
        framer->precision, sample_at (previous, channel, previous->start),
        previous->precision, (size_t) (previous->end - previous->start));
  if (framer->position == 0 && framer->end >= frame_complete_at (framer))
    pad_start (framer);
  return true;
}

void
fftcore_framer_reset (fftcore_framer *framer)
{
  framer->position = framer->end = 0;
  framer->origin = framer->start =
      oldest_needed (framer) - (int64_t) framer->margins.overhang;
  framer->has_cut = framer->finishing = false;
  framer->flags = 0;
}

/* Samples are converted here, once. In the window's pass, overlapping frames
 * would convert each of them again. */
size_t
fftcore_framer_feed (fftcore_framer *framer, const fftcore_audio *audio,
    size_t first, size_t count)
{
  const int64_t missing = frame_complete_at (framer) - framer->end;

  if (missing <= 0)
    return 0;
  count = fftcore_min (count, (size_t) missing);

  /* Integers have no denormals, and changing the mode is not free. */
  const fftcore_fp_mode mode = audio && audio->encoding >= FFTCORE_F32
      ? fftcore_flush_denormals ()
      : FFTCORE_FLUSH_BITS;
  if (!audio)
    write_zeros (framer, framer->end, framer->end + (int64_t) count);
  for (size_t channel = 0; audio && channel < framer->channels; channel++) {
    void *to = sample_at (framer, channel, framer->end);
    const size_t end = audio->backwards_from;

    framer->flags |= framer->reader->read (
        to, audio, channel, end ? end - first - count : first, count);
    if (end)
      fftcore_reverse (to, count, fftcore_real_size (framer->precision));
  }
  fftcore_restore_denormals (mode);
  framer->end += (int64_t) count;
  if (framer->position == 0 && count == (size_t) missing)
    pad_start (framer);
  return count;
}

static void
pad_frame (fftcore_framer *framer)
{
  const int64_t end =
      fftcore_framer_frame_start (framer) + framer->framing.size;

  if (framer->margins.padding >= FFTCORE_PAD_FOLDING) {
    if (fftcore_framer_ready (framer))
      (framer->margins.padding == FFTCORE_PAD_FOLDING ? fold : decay) (
          framer, framer->end, end);
  } else if (!can_reflect (framer))
    fill (framer, framer->after,
        framer->end > framer->start ? framer->end : framer->start, end);
  else if (fftcore_framer_ready (framer))
    reflect (framer, framer->end - 1, framer->end, end);
}

void
fftcore_framer_finish (fftcore_framer *framer)
{
  framer->finishing = true;
  if (framer->position == 0)
    pad_start (framer);
  measure_means (framer, framer->after);
  pad_frame (framer);
}

bool
fftcore_framer_ready (const fftcore_framer *framer)
{
  const int64_t lead = (int64_t) fftcore_framing_lead (&framer->framing);

  if (!framer->finishing)
    return framer->end >= frame_complete_at (framer);
  if (framer->margins.ending >= FFTCORE_END_AT_WHOLE_HOP)
    return framer->position + framer->framing.hop
        - (framer->margins.ending == FFTCORE_END_AT_HALF_HOP
                ? framer->framing.hop / 2
                : 0)
        <= framer->end;
  if (framer->margins.ending != FFTCORE_END_PAST_ALL)
    return framer->end > 0
        && fftcore_framer_frame_start (framer) + framer->framing.size
            + (framer->margins.ending == FFTCORE_END_BEFORE_LAST_FIT
                    ? framer->framing.hop
                    : 0)
        <= framer->end + lead;
  if (!framer->has_cut)
    return framer->end > 0 && framer->end > framer->start;
  /* Frames go on until one has reached the end of the padded stream. */
  return fftcore_framer_frame_start (framer) - framer->framing.hop
      + framer->framing.size
      < framer->end + lead;
}

fftcore_rows
fftcore_framer_rows (const fftcore_framer *framer, int64_t position)
{
  return (fftcore_rows){ sample_at (framer, 0, position), framer->capacity };
}

fftcore_rows
fftcore_framer_frame (const fftcore_framer *framer)
{
  return fftcore_framer_rows (framer, fftcore_framer_frame_start (framer));
}

/* This costs less than the transform, and keeps each frame in one piece. */
static void
move_to_front (fftcore_framer *framer)
{
  for (size_t channel = 0;
       framer->start < framer->end && channel < framer->channels; channel++)
    memmove (sample_at (framer, channel, framer->origin),
        sample_at (framer, channel, framer->start),
        (size_t) (framer->end - framer->start)
            * fftcore_real_size (framer->precision));
  framer->origin = framer->start;
}

void
fftcore_framer_advance (fftcore_framer *framer)
{
  framer->position += framer->framing.hop;
  framer->has_cut = true;
  framer->start = oldest_needed (framer);
  if (frame_complete_at (framer) > framer->origin + (int64_t) framer->capacity)
    move_to_front (framer);
  if (framer->finishing)
    pad_frame (framer);
}

void
fftcore_framer_rewind (fftcore_framer *framer)
{
  framer->position = -(int64_t) framer->margins.overhang;
}
