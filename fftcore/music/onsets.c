/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A threshold that follows the mean, the peaks and the noise of the flux. */
#include "music/onsets.h"

#include <math.h>
#include <string.h>

/* The flux must pass this, plus parts of its running mean and its recent peak.
 */
#define LEAST_FLUX 0.057
#define MEAN_PART 0.64
#define MEAN_FRAMES 5.3
#define TOP_PART 0.019
#define TOP_DECAY 0.99
/* It must also be so many times its lower quartile, which hiss never is. */
#define NOISE_FACTOR 2.8
/* Frames after an onset in which there is no other. */
#define LEAST_GAP 4

static double
flux_before (const fftcore_onsets *self, size_t frames)
{
  return frames < self->frames
      ? self->recent[(self->frames - 1 - frames) % FFTCORE_ONSET_MEMORY]
      : 0;
}

/* The first place whose value is not below this one. */
static size_t
place_of (const float *sorted, size_t count, float value)
{
  size_t low = 0;

  while (count > 0) {
    const size_t half = count / 2;
    const bool is_above = sorted[low + half] < value;

    low += is_above ? half + 1 : 0;
    count = is_above ? count - half - 1 : half;
  }
  return low;
}

/* Returns the lower quartile. */
static double
remember (fftcore_onsets *self, float flux)
{
  float *oldest = &self->recent[self->frames % FFTCORE_ONSET_MEMORY];
  size_t count = self->frames;

  if (count >= FFTCORE_ONSET_MEMORY) {
    const size_t place = place_of (self->sorted, FFTCORE_ONSET_MEMORY, *oldest);

    count = FFTCORE_ONSET_MEMORY - 1;
    memmove (self->sorted + place, self->sorted + place + 1,
        (count - place) * sizeof (float));
  }

  const size_t place = place_of (self->sorted, count, flux);
  memmove (self->sorted + place + 1, self->sorted + place,
      (count - place) * sizeof (float));
  self->sorted[place] = *oldest = flux;
  self->frames++;
  return self->sorted[count / 4];
}

/* It judges the frame before this one, to see that the flux has turned. */
double
fftcore_onsets_add (fftcore_onsets *self, double flux, double sensitivity)
{
  const double quartile = remember (self, (float) flux),
               peak = flux_before (self, 1);
  const double threshold =
      fmax (LEAST_FLUX + MEAN_PART * self->mean + TOP_PART * self->top,
          NOISE_FACTOR * quartile);
  const bool is_onset = self->frames > FFTCORE_ONSET_DELAY
      && sensitivity * peak > threshold
      && peak >= fmax (flux_before (self, 0),
             fmax (flux_before (self, 2), flux_before (self, 3)))
      && (!self->last_onset || self->frames > self->last_onset + LEAST_GAP);

  /* In the first frames, all sound is new. */
  if (self->frames > FFTCORE_ONSET_DELAY) {
    self->mean += (peak - self->mean) / MEAN_FRAMES;
    self->top = fmax (peak, self->top * TOP_DECAY);
  }
  if (!is_onset)
    return 0;
  self->last_onset = self->frames;
  return -expm1 (-peak);
}
