/* Keeps the samples of the frame in hand, and pads the stream's ends. */
#include "frames/framer.h"

#include "base/denormals.h"

#include <string.h>

static int64_t
frame_start (const fftcore_framer *framer)
{
  return framer->position - (int64_t) fftcore_framing_lead (&framer->framing);
}

static int64_t
frame_complete_at (const fftcore_framer *framer)
{
  return framer->position + (int64_t) fftcore_framing_reach (&framer->framing);
}

static void *
sample_at (const fftcore_framer *framer, size_t channel, int64_t position)
{
  return fftcore_real_at (framer->rows,
      channel * framer->capacity + (size_t) (position - framer->start),
      framer->precision);
}

static void
write_zeros (fftcore_framer *framer, int64_t from, int64_t to)
{
  for (size_t channel = 0; from < to && channel < framer->channels; channel++)
    memset (sample_at (framer, channel, from), 0,
        (size_t) (to - from) * fftcore_real_size (framer->precision));
}

bool
fftcore_framer_init (fftcore_framer *framer, fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_framer *previous)
{
  *framer = (fftcore_framer){
    .framing = *framing,
    .precision = format->precision,
    .reader = fftcore_reader_for (format->precision),
    .channels = format->channels,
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
  framer->start = frame_start (framer);
  if (previous && previous->start < framer->start)
    framer->start = previous->start;

  const size_t span =
      fftcore_max ((size_t) (frame_complete_at (framer) - framer->start),
          (size_t) (framer->end - framer->start));
  framer->capacity =
      fftcore_round_up (span, FFTCORE_CACHE_LINE / sizeof (float));
  framer->rows =
      fftcore_arena_array (arena, framer->channels * framer->capacity,
          fftcore_real_size (framer->precision));
  if (!framer->rows)
    return false;
  for (size_t channel = 0; previous && channel < framer->channels; channel++)
    fftcore_convert (sample_at (framer, channel, previous->start),
        framer->precision, sample_at (previous, channel, previous->start),
        previous->precision, (size_t) (previous->end - previous->start));
  return true;
}

void
fftcore_framer_reset (fftcore_framer *framer)
{
  framer->position = framer->end = 0;
  framer->start = frame_start (framer);
  framer->has_cut = framer->finishing = false;
  framer->flags = 0;
  write_zeros (framer, framer->start, 0);
}

size_t
fftcore_framer_feed (fftcore_framer *framer, const fftcore_audio *audio,
    size_t first, size_t count)
{
  const int64_t missing = frame_complete_at (framer) - framer->end;

  if (missing <= 0)
    return 0;
  count = fftcore_min (count, (size_t) missing);

  const fftcore_fp_mode mode = fftcore_flush_denormals ();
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
  return count;
}

static void
pad_frame (fftcore_framer *framer)
{
  write_zeros (framer,
      framer->end > framer->start ? framer->end : framer->start,
      frame_start (framer) + framer->framing.size);
}

void
fftcore_framer_finish (fftcore_framer *framer)
{
  framer->finishing = true;
  pad_frame (framer);
}

bool
fftcore_framer_ready (const fftcore_framer *framer)
{
  const int64_t lead = (int64_t) fftcore_framing_lead (&framer->framing);

  if (!framer->finishing)
    return framer->end >= frame_complete_at (framer);
  if (!framer->has_cut)
    return framer->end > 0 && framer->end > framer->start;
  /* Frames go on until one has reached the end of the padded stream. */
  return frame_start (framer) - framer->framing.hop + framer->framing.size
      < framer->end + lead;
}

fftcore_rows
fftcore_framer_frame (const fftcore_framer *framer)
{
  return (fftcore_rows){ sample_at (framer, 0, frame_start (framer)),
    framer->capacity };
}

/* Moving the overlap to the front costs less than the transform, and keeps each
 * frame in one aligned piece. */
void
fftcore_framer_advance (fftcore_framer *framer)
{
  framer->position += framer->framing.hop;
  framer->has_cut = true;

  const int64_t start = frame_start (framer);
  for (size_t channel = 0; start < framer->end && channel < framer->channels;
       channel++)
    memmove (sample_at (framer, channel, framer->start),
        sample_at (framer, channel, start),
        (size_t) (framer->end - start) * fftcore_real_size (framer->precision));
  framer->start = start;
  if (framer->finishing)
    pad_frame (framer);
}
