/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves the belief on, weighs it with the evidence, and says when to beat. */
#include "music/beats.h"

#include <math.h>
#include <string.h>

/* Logarithms of evidence: at each new salience for that and for a period's
 * distance from the preferred one, and for each unit of accent on a beat or
 * halfway between two. */
#define SALIENCE_WEIGHT 0.125
#define PRIOR_WEIGHT 0.2
#define BEAT_WEIGHT 0.25
#define OFFBEAT_WEIGHT 0.025
/* Frames from a beat to the accent that counts for it. */
#define ACCENT_DELAY 2
/* Against a change of period from one beat to the next. */
#define STIFFNESS 120.0
/* A greater change than this ratio is too unlikely to count. */
#define MOST_CHANGE 1.1
/* Belief that every period gets then too, so that a new piece is picked
 * up. */
#define RESTART 2e-4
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

static double
chance_of_change (const fftcore_beats *self, size_t from, size_t to)
{
  return exp (-STIFFNESS
      * fabs (log (
          (double) period_of (self, to) / (double) period_of (self, from))));
}

/* Each period takes belief from a span of its neighbours, as a band does from
 * bins. */
static void
list_changes (fftcore_beats *self)
{
  const size_t count = self->source->count, shortest = self->source->shortest;
  float *weight = self->changes, *sums = self->ending;

  for (size_t from = 0; from < count; from++)
    for (size_t to = 0; to < count; to++)
      sums[from] += (float) chance_of_change (self, from, to);
  for (size_t to = 0; to < count; to++) {
    const double period = (double) period_of (self, to);
    const size_t first = fftcore_max ((size_t) (period / MOST_CHANGE), shortest)
        - shortest,
                 end = fftcore_min (
                     (size_t) (period * MOST_CHANGE) + 1 - shortest, count);

    self->spans[to] = (fftcore_band_span){ (uint32_t) first,
      (uint32_t) fftcore_round_up (
          end - first, self->source->loops->band_block) };
    for (size_t from = first; from < end; from++)
      weight[from - first] =
          (float) chance_of_change (self, from, to) / sums[from];
    weight += self->spans[to].count;
  }
}

bool
fftcore_beats_init (fftcore_beats *self, fftcore_arena *arena,
    const fftcore_periodicity *source, double preferred)
{
  const size_t count = source->count, longest = source->shortest + count - 1,
               padded = count + source->loops->band_block;

  *self = (fftcore_beats){ .source = source,
    .states = count * (source->shortest + longest) / 2 };
  self->belief = fftcore_arena_array (arena, self->states, sizeof (float));
  self->spans = fftcore_arena_array (arena, count, sizeof *self->spans);
  self->changes = fftcore_arena_array (arena, count * padded, sizeof (float));
  self->coming =
      fftcore_arena_array (arena, longest + 2 * NEAR, sizeof (float));
  self->prior = fftcore_arena_array (arena, 3 * count + padded, sizeof (float));
  if (arena->failed)
    return false;
  self->starting = self->prior + count;
  self->shares = self->starting + count;
  self->ending = self->shares + count;
  for (size_t k = 0; k < count; k++)
    self->prior[k] =
        (float) -pow (log2 ((double) period_of (self, k) / preferred), 2);
  list_changes (self);
  return true;
}

/* This also brings the total back to about 1. */
static void
weigh_periods (fftcore_beats *self)
{
  float *phases = self->belief, total = 0;

  for (size_t k = 0; k < self->source->count; phases += period_of (self, k++)) {
    const size_t period = period_of (self, k);
    const float fit = expf ((float) (SALIENCE_WEIGHT * self->source->salience[k]
        + PRIOR_WEIGHT * self->prior[k]));

    total += self->shares[k] = (float) self->source->loops->rescale (
        phases, fit / self->total, RESTART / (double) period, period);
  }
  self->total = total;
}

void
fftcore_beats_reset (fftcore_beats *self)
{
  float *phases = self->belief;

  for (size_t k = 0; k < self->source->count; phases += period_of (self, k++)) {
    fftcore_fill (phases, FFTCORE_SINGLE, 1 / (double) period_of (self, k),
        period_of (self, k));
    self->shares[k] = 1;
  }
  self->total = (float) self->source->count;
  self->since_beat = SIZE_MAX / 2;
}

/* Every phase moves on, and only at a beat may the period change. */
static void
advance (fftcore_beats *self)
{
  const size_t count = self->source->count;
  const float on = (float) expm1 (BEAT_WEIGHT * self->source->accent),
              off = (float) expm1 (OFFBEAT_WEIGHT * self->source->accent);
  float *phases = self->belief, total = 0;

  for (size_t k = 0, end = 0; k < count; k++)
    self->ending[k] = self->belief[(end += period_of (self, k)) - 1];
  self->source->loops->sum_bands (
      self->starting, self->ending, self->spans, self->changes, count);
  memmove (self->belief + 1, self->belief, (self->states - 1) * sizeof (float));
  for (size_t k = 0; k < count; phases += period_of (self, k++)) {
    float *beat = phases + ACCENT_DELAY,
          *offbeat = beat + period_of (self, k) / 2;
    const float gain = *beat * on, offbeat_gain = *offbeat * off;

    phases[0] = self->starting[k];
    *beat += gain;
    *offbeat += offbeat_gain;
    total += self->shares[k] +=
        self->starting[k] - self->ending[k] + gain + offbeat_gain;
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

  float *next = self->coming + period_of (self, count - 1) + 2 * NEAR;
  memset (self->coming, 0, (size_t) (next - self->coming) * sizeof (float));
  phases = self->belief;
  for (size_t k = 0; k < count; phases += period_of (self, k++)) {
    float *start = next - period_of (self, k);

    if (self->shares[k] > LEAST_SHARE * self->total)
      self->source->loops->add (start, start, phases, period_of (self, k));
  }

  const float soon = sum_of (next - NEAR, NEAR);
  bool is_due = now >= soon;
  for (size_t wait = NEAR; is_due && wait < gap; wait++)
    is_due = now + soon > sum_of (next - wait - 2 * NEAR, 2 * NEAR);
  return is_due;
}

size_t
fftcore_beats_step (fftcore_beats *self, bool has_new_salience)
{
  size_t best = 0;

  advance (self);
  if (has_new_salience)
    weigh_periods (self);
  for (size_t k = 1; k < self->source->count; k++)
    best = self->shares[k] > self->shares[best] ? k : best;

  const size_t period = period_of (self, best),
               gap = (size_t) (LEAST_GAP * (double) period);
  if (++self->since_beat <= gap || !is_beat_due (self, gap))
    return 0;
  self->since_beat = 0;
  return period;
}
