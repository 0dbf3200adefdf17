/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves the belief on, weighs it with the evidence, and says when to beat. */
#include "music/beats.h"

#include <math.h>
#include <string.h>

/* Logarithms of evidence: in each frame for a period's salience and for its
 * distance from the preferred one, and for each unit of accent on a beat or
 * halfway between two. */
#define SALIENCE_WEIGHT 0.0125
#define PRIOR_WEIGHT 0.02
#define BEAT_WEIGHT 0.25
#define OFFBEAT_WEIGHT 0.025
/* Frames from a beat to the accent that counts for it. */
#define ACCENT_DELAY 2
/* Against a change of period from one beat to the next. */
#define STIFFNESS 120.0
/* Belief that every period gets in each frame, so that a new piece is picked
 * up. */
#define RESTART 2e-5
/* Frames that count as now, and periods between two beats. */
#define NEAR 4
#define LEAST_GAP 0.6
/* Shares of the belief below which a moment or a period is ignored. */
#define LEAST_NOW 0.03
#define LEAST_SHARE 0.002

static size_t
period_of (const fftcore_beats *self, size_t index)
{
  return self->source->shortest + index;
}

bool
fftcore_beats_init (fftcore_beats *self, fftcore_arena *arena,
    const fftcore_periodicity *source, double preferred)
{
  const size_t count = source->count, longest = source->shortest + count - 1;

  *self = (fftcore_beats){ .source = source,
    .states = count * (source->shortest + longest) / 2 };
  self->belief = fftcore_arena_array (arena, self->states, sizeof (float));
  self->changes = fftcore_arena_array (arena, count * count, sizeof (float));
  self->coming =
      fftcore_arena_array (arena, longest + 2 * NEAR, sizeof (float));
  self->prior = fftcore_arena_array (arena, 4 * count, sizeof (float));
  if (arena->failed)
    return false;
  self->fit = self->prior + count;
  self->shares = self->fit + count;
  self->ending = self->shares + count;
  for (size_t from = 0; from < count; from++) {
    const double period = (double) period_of (self, from);
    double sum = 0;

    self->prior[from] = (float) -pow (log2 (period / preferred), 2);
    for (size_t to = 0; to < count; to++)
      sum += self->changes[to * count + from] = (float) exp (-fmin (
          STIFFNESS * fabs (log ((double) period_of (self, to) / period)), 40));
    for (size_t to = 0; to < count; to++)
      self->changes[to * count + from] /= (float) sum;
  }
  return true;
}

static void
weigh_periods (fftcore_beats *self)
{
  for (size_t k = 0; k < self->source->count; k++)
    self->fit[k] = expf ((float) (SALIENCE_WEIGHT * self->source->salience[k]
        + PRIOR_WEIGHT * self->prior[k]));
}

void
fftcore_beats_reset (fftcore_beats *self)
{
  float *phases = self->belief;

  for (size_t k = 0; k < self->source->count; phases += period_of (self, k++))
    fftcore_fill (phases, FFTCORE_SINGLE, 1 / (double) period_of (self, k),
        period_of (self, k));
  self->total = (float) self->source->count;
  self->since_beat = SIZE_MAX / 2;
  weigh_periods (self);
}

/* Every phase moves on, and only at a beat may the period change. */
static void
advance (fftcore_beats *self)
{
  const size_t count = self->source->count;
  const float on = (float) exp (BEAT_WEIGHT * self->source->accent),
              off = (float) exp (OFFBEAT_WEIGHT * self->source->accent);
  float *phases = self->belief, total = 0;

  for (size_t k = 0, end = 0; k < count; k++)
    self->ending[k] = self->belief[(end += period_of (self, k)) - 1];
  memmove (self->belief + 1, self->belief, (self->states - 1) * sizeof (float));
  for (size_t k = 0; k < count; phases += period_of (self, k++)) {
    const size_t period = period_of (self, k);

    phases[0] = (float) self->source->loops->dot (
        self->changes + k * count, self->ending, count);
    phases[ACCENT_DELAY] *= on;
    phases[ACCENT_DELAY + period / 2] *= off;
    total += self->shares[k] = (float) self->source->loops->rescale (
        phases, self->fit[k] / self->total, RESTART / (double) period, period);
  }
  self->total = total;
}

static float
sum_of (const float *values, size_t count)
{
  float sum = 0;

  for (size_t k = 0; k < count; k++)
    sum += values[k];
  return sum;
}

/* A beat is due once half of the belief near this moment has passed, unless a
 * moment within `gap` frames has more. */
static bool
is_beat_due (fftcore_beats *self, size_t gap)
{
  const size_t count = self->source->count;
  const float *phases = self->belief;
  float now = 0;

  for (size_t k = 0; k < count; phases += period_of (self, k++))
    now += sum_of (phases, NEAR);
  if (now < LEAST_NOW * self->total)
    return false;
  memset (self->coming, 0,
      (period_of (self, count - 1) + 2 * NEAR) * sizeof (float));
  phases = self->belief;
  for (size_t k = 0; k < count; phases += period_of (self, k++))
    for (size_t wait = 0; self->shares[k] > LEAST_SHARE * self->total
         && wait < period_of (self, k);
         wait++)
      self->coming[wait] += phases[period_of (self, k) - 1 - wait];

  const float soon = sum_of (self->coming, NEAR);
  bool is_due = now >= soon;
  for (size_t wait = NEAR; is_due && wait < gap; wait++)
    is_due = now + soon > sum_of (self->coming + wait, 2 * NEAR);
  return is_due;
}

size_t
fftcore_beats_step (fftcore_beats *self, bool has_new_salience)
{
  size_t best = 0;

  if (has_new_salience)
    weigh_periods (self);
  advance (self);
  for (size_t k = 1; k < self->source->count; k++)
    best = self->shares[k] > self->shares[best] ? k : best;

  const size_t period = period_of (self, best),
               gap = (size_t) (LEAST_GAP * (double) period);
  if (++self->since_beat <= gap || !is_beat_due (self, gap))
    return 0;
  self->since_beat = 0;
  return period;
}
