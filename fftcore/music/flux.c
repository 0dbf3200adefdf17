/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sums magnitudes into quarter-tone bands, and compares them with earlier ones.
 */
#include "music/flux.h"

#include "frames/windows.h"

#include <math.h>
#include <string.h>

#define WINDOW_SECONDS (2048 / 44100.0)
#define LOWEST_HZ 30
#define HIGHEST_HZ 16000
#define BANDS_PER_OCTAVE 24
#define MOST_BANDS 256

/* Rises below this part of the recent peak hardly count, so neither does the
 * level of the audio. The peak decays by a factor in each frame. */
#define FLOOR_PART 0.003
#define PEAK_DECAY 0.998
#define LEAST_PEAK 2e-5
/* Frames back to the spectrum that each kind of flux compares with. */
#define TOTAL_SPAN FFTCORE_FLUX_SPAN
#define REGISTER_SPAN 2

fftcore_framing
fftcore_flux_framing (unsigned rate)
{
  const double wanted = WINDOW_SECONDS * rate,
               whole = exp2 (round (log2 (wanted)));
  /* A power of two is quicker, if one is near. */
  const unsigned size = (unsigned) (fabs (whole / wanted - 1) < 0.1 ? whole
                                                                    : wanted),
                 hop = (rate + 50) / 100;

  return (fftcore_framing){ size, hop, true, FFTCORE_WINDOW_HANN,
    .shift = (int) (hop + size / 2) - (int) size };
}

/* The corners lie on the bins that the window has at 44.1 kHz, whatever the
 * rate, so that no band is narrower than it can tell. */
static bool
place_bands (fftcore_flux *self, fftcore_arena *arena, unsigned rate)
{
  static const double register_starts[FFTCORE_REGISTERS + 1] = { 0, 120, 300,
    1000, 3500, 11000 };
  double *corners = fftcore_arena_array (arena, MOST_BANDS, sizeof (double)),
         *edges = fftcore_arena_array (arena, MOST_BANDS, sizeof (double));
  size_t count = 0;

  for (int step = 0; corners; step++) {
    const double hz = round (LOWEST_HZ * exp2 ((double) step / BANDS_PER_OCTAVE)
                          * WINDOW_SECONDS)
        / WINDOW_SECONDS;

    if (hz > fmin (HIGHEST_HZ, 0.48 * rate))
      break;
    if (count == 0 || hz > corners[count - 1])
      corners[count++] = hz;
  }
  if (!corners || !edges)
    return false;
  self->bands = (fftcore_bands){ .count = count - 2,
    .centres = corners + 1,
    .edges = edges,
    .triangular = true };
  edges[0] = corners[0];
  edges[count - 2] = corners[count - 1];
  for (size_t k = 0; k <= FFTCORE_REGISTERS; k++)
    while (self->registers[k] < count - 2
        && corners[1 + self->registers[k]] < register_starts[k])
      self->registers[k]++;
  return true;
}

bool
fftcore_flux_init (fftcore_flux *self, fftcore_arena *arena,
    const fftcore_format *format, fftcore_error *error)
{
  const fftcore_framing framing = fftcore_flux_framing (format->rate);
  const fftcore_power_settings settings = { .zero_pad = 1,
    .channel_mode = FFTCORE_CHANNELS_MIX };

  *self = (fftcore_flux){ 0 };
  if (!place_bands (self, arena, format->rate)
      || !fftcore_periodogram_init (
          &self->periodogram, arena, format, &framing, &settings, error))
    return false;
  self->magnitudes =
      fftcore_arena_array (arena, self->bands.count, sizeof (float));
  self->rises = fftcore_arena_array (arena, self->bands.count, sizeof (float));
  self->widened = fftcore_arena_array (
      arena, FFTCORE_FLUX_SPAN * self->bands.count, sizeof (float));
  return fftcore_filterbank_init (&self->bank, arena, &self->periodogram,
      &self->bands, &(fftcore_response){ 0 }, NULL);
}

void
fftcore_flux_reset (fftcore_flux *self)
{
  memset (
      self->widened, 0, FFTCORE_FLUX_SPAN * self->bands.count * sizeof (float));
  self->peak = 0;
  self->frames = 0;
}

static float *
earlier (const fftcore_flux *self, size_t span)
{
  return self->widened
      + (self->frames + FFTCORE_FLUX_SPAN - span) % FFTCORE_FLUX_SPAN
      * self->bands.count;
}

/* Leaves each band's rise in `rises`, in dB, and 0 where it has fallen. */
static void
compare (fftcore_flux *self, const float *before)
{
  const float floor = (float) (FLOOR_PART * self->peak);

  for (size_t k = 0; k < self->bands.count; k++)
    self->rises[k] = (self->magnitudes[k] + floor) / (before[k] + floor);
  self->periodogram.loops->decibels (
      self->rises, self->rises, self->bands.count, 0);
}

/* As a natural logarithm. */
static double
mean_rise (const fftcore_flux *self, size_t first, size_t end)
{
  return first < end
      ? self->periodogram.loops->sum (self->rises + first, end - first)
          * (log (10) / 10) / (double) (end - first)
      : 0;
}

/* A band must rise above its earlier neighbours too, so vibrato is no onset. */
static void
remember (fftcore_flux *self)
{
  const size_t count = self->bands.count;
  float *to = earlier (self, FFTCORE_FLUX_SPAN);

  memcpy (to, self->magnitudes, count * sizeof (float));
  self->periodogram.loops->maximum (to, to, self->magnitudes + 1, count - 1);
  self->periodogram.loops->maximum (
      to + 1, to + 1, self->magnitudes, count - 1);
  self->frames++;
}

void
fftcore_flux_measure (fftcore_flux *self, fftcore_rows rows)
{
  fftcore_periodogram *source = &self->periodogram;
  const fftcore_band_span last = self->bank.spans[self->bank.count - 1];

  fftcore_periodogram_measure (source, rows, 0);
  source->loops->square_root (source->power, source->power,
      fftcore_min (last.first + last.count, source->bins));
  fftcore_filterbank_apply (&self->bank, source, self->magnitudes);
  self->peak =
      fmax (fmax (source->loops->largest (self->magnitudes, self->bands.count),
                self->peak * PEAK_DECAY),
          LEAST_PEAK);
  compare (self, earlier (self, TOTAL_SPAN));
  self->total = mean_rise (self, 0, self->bands.count);
  compare (self, earlier (self, REGISTER_SPAN));
  for (size_t k = 0; k < FFTCORE_REGISTERS; k++)
    self->by_register[k] =
        (float) mean_rise (self, self->registers[k], self->registers[k + 1]);
  remember (self);
}
