/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Normalises each register's flux, correlates it, and lays a comb over that. */
#include "music/periodicity.h"

#include <math.h>
#include <string.h>

/* An exponent that keeps one loud hit from counting for too much. */
#define COMPRESSION 0.75
/* Decays in each frame. */
#define MEAN_KEEP 0.98
#define POWER_KEEP 0.993
/* The window is still filling. */
#define FIRST_FRAMES 5
#define UPDATE_FRAMES 10
#define MEMORY_FRAMES 400.0
/* Added to the energy, so that the first moments do not count for much. */
#define LEAST_ENERGY 50.0
#define TREBLE_WEIGHT 1.5
#define PREFERENCE_OCTAVES 0.85

bool
fftcore_periodicity_init (fftcore_periodicity *self, fftcore_arena *arena,
    size_t shortest, size_t longest)
{
  const size_t lags = 4 * longest + 8;

  *self = (fftcore_periodicity){
    .shortest = shortest,
    .count = longest - shortest + 1,
    .lags = lags,
    .loops = fftcore_loops_for (FFTCORE_SINGLE),
    .accents = fftcore_arena_array (
        arena, 2 * lags * FFTCORE_REGISTERS, sizeof (float)),
    .fresh = fftcore_arena_array (arena, lags, sizeof (float)),
    .recent = fftcore_arena_array (arena, lags, sizeof (float)),
    .whole = fftcore_arena_array (arena, lags, sizeof (double)),
    .salience =
        fftcore_arena_array (arena, longest - shortest + 1, sizeof (float)),
  };
  return !arena->failed;
}

void
fftcore_periodicity_reset (fftcore_periodicity *self, bool all)
{
  memset (
      self->accents, 0, 2 * self->lags * FFTCORE_REGISTERS * sizeof (float));
  memset (self->fresh, 0, self->lags * sizeof (float));
  memset (self->recent, 0, self->lags * sizeof (float));
  memset (self->salience, 0, self->count * sizeof (float));
  memset (self->means, 0, sizeof self->means);
  memset (self->powers, 0, sizeof self->powers);
  memset (self->earlier, 0, sizeof self->earlier);
  if (all)
    memset (self->whole, 0, self->lags * sizeof (double));
  self->mean_weight = self->power_weight = 0;
  self->newest = self->frames = 0;
}

/* To about zero mean and unit power. A register in which little happens stays
 * small. */
static void
normalise (fftcore_periodicity *self, const float *flux, float *accents)
{
  double centred[FFTCORE_REGISTERS], common = 0;

  self->mean_weight = MEAN_KEEP * self->mean_weight + 1;
  self->power_weight = POWER_KEEP * self->power_weight + 1;
  for (size_t k = 0; k < FFTCORE_REGISTERS; k++) {
    const double value =
        self->frames + 1 < FIRST_FRAMES ? 0 : powf (flux[k], COMPRESSION);

    self->means[k] += (value - self->means[k]) / self->mean_weight;
    centred[k] = value - self->means[k];
    self->powers[k] +=
        (centred[k] * centred[k] - self->powers[k]) / self->power_weight;
    common += self->powers[k] / FFTCORE_REGISTERS;
  }
  for (size_t k = 0; k < FFTCORE_REGISTERS; k++) {
    const float value =
        (float) (centred[k] / sqrt (self->powers[k] + 0.3 * common + 1e-5));

    accents[k] = (value + 2 * self->earlier[0][k] + self->earlier[1][k]) / 4;
    self->earlier[1][k] = self->earlier[0][k];
    self->earlier[0][k] = value;
  }
}

static void
correlate (fftcore_periodicity *self, const float *accents)
{
  const size_t lags = self->lags;
  float *restrict fresh = self->fresh;

  for (size_t k = 0; self->newest == 0 && k < FFTCORE_REGISTERS; k++)
    memcpy (self->accents + (2 * k + 1) * lags, self->accents + 2 * k * lags,
        lags * sizeof (float));
  self->newest = (self->newest ? self->newest : lags) - 1;
  for (size_t k = 0; k < FFTCORE_REGISTERS; k++) {
    float *restrict row = self->accents + 2 * k * lags + self->newest;
    const float accent = row[0] = accents[k];

    for (size_t lag = 0; lag < lags; lag++)
      fresh[lag] += accent * row[lag];
  }
}

static float
greatest_near (const float *values, size_t middle, size_t reach)
{
  float most = values[middle];

  for (size_t k = middle - reach; k <= middle + reach; k++)
    most = values[k] > most ? values[k] : most;
  return most;
}

/* A period is a whole number, so its multiples get some slack. */
static void
update (fftcore_periodicity *self)
{
  const float *acf = self->recent;

  self->loops->accumulate (self->whole, self->fresh, self->lags);
  for (size_t lag = 0; lag < self->lags; lag++) {
    self->recent[lag] =
        self->recent[lag] * (float) (1 - UPDATE_FRAMES / MEMORY_FRAMES)
        + self->fresh[lag];
    self->fresh[lag] = 0;
  }
  for (size_t k = 0; k < self->count; k++) {
    const size_t period = self->shortest + k;

    self->salience[k] = (fmaxf (acf[period / 2], acf[(period + 1) / 2]) / 2
                            + acf[period] + greatest_near (acf, 2 * period, 1)
                            + greatest_near (acf, 3 * period, 1) / 2
                            + greatest_near (acf, 4 * period, 2))
        / (acf[0] + (float) LEAST_ENERGY);
  }
}

bool
fftcore_periodicity_add (fftcore_periodicity *self, const float *flux)
{
  float accents[FFTCORE_REGISTERS];

  normalise (self, flux, accents);
  correlate (self, accents);
  self->accent = (TREBLE_WEIGHT - 1) * accents[FFTCORE_REGISTERS - 1];
  for (size_t k = 0; k < FFTCORE_REGISTERS; k++)
    self->accent += accents[k];
  if (++self->frames % UPDATE_FRAMES != 0)
    return false;
  update (self);
  return true;
}

typedef struct
{
  const void *values;
  fftcore_precision precision;
  size_t lags;
} correlation;

/* Catmull and Rom's cubic. */
static double
value_at (correlation acf, double lag)
{
  const size_t whole = fftcore_min ((size_t) lag, acf.lags - 3);
  const double t = lag - (double) whole,
               a = fftcore_real_get (acf.values, whole - 1, acf.precision),
               b = fftcore_real_get (acf.values, whole, acf.precision),
               c = fftcore_real_get (acf.values, whole + 1, acf.precision),
               d = fftcore_real_get (acf.values, whole + 2, acf.precision);

  return b
      + t
      * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
      / 2;
}

/* The more multiples of a period must fit, the more exactly it is known. So it
 * takes twice as many in each round, and searches half as far. */
static double
refine (correlation acf, double period)
{
  const size_t most = (size_t) ((double) (acf.lags - 3) / (period + 1));

  for (size_t multiples = 2; multiples <= 128; multiples *= 2) {
    const double middle = period;
    double best = -INFINITY;

    for (int step = -4; step <= 4; step++) {
      const double trial = middle + step * 0.4 / (double) multiples;
      double sum = 0;

      for (size_t k = 1; k <= fftcore_min (multiples, most); k++)
        sum += value_at (acf, (double) k * trial);
      period = sum > best ? trial : period;
      best = fmax (best, sum);
    }
  }
  return period;
}

double
fftcore_periodicity_refine (const fftcore_periodicity *self, double period)
{
  return refine (
      (correlation){ self->recent, FFTCORE_SINGLE, self->lags }, period);
}

double
fftcore_periodicity_overall (const fftcore_periodicity *self, double shortest,
    double longest, double preferred, double *salience)
{
  const correlation acf = { self->whole, FFTCORE_DOUBLE, self->lags };
  const int steps = (int) (log (longest / shortest) * 2000) + 1;
  double best = 0, found = 0;

  for (int step = 0; step <= steps; step++) {
    const double period =
        shortest * pow (longest / shortest, (double) step / steps);
    const double comb = value_at (acf, period / 2) + value_at (acf, period)
        + value_at (acf, 2 * period) + value_at (acf, 3 * period) / 2
        + value_at (acf, 4 * period);
    const double merit = comb
        * exp (-0.5 * pow (log2 (period / preferred) / PREFERENCE_OCTAVES, 2));

    if (merit > best) {
      best = merit;
      found = period;
      *salience = comb / (self->whole[0] + LEAST_ENERGY);
    }
  }
  return found > 0 ? refine (acf, found) : 0;
}
