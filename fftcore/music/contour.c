/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lists a frame's periods, rates them, and runs Viterbi's search. */
#include "music/contour.h"

#include <math.h>

/* A period has at least this correlation, and rises this far over a shorter
 * lag. */
#define LEAST_HEIGHT 0.1
#define LEAST_RISE 0.25
/* Bonuses for each octave higher: to stay a candidate, and in the search. */
#define KEEP_HIGH 0.05
#define PREFER_HIGH 0.0125
/* The cost of being a multiple of a period that is nearly as good. */
#define MULTIPLE_COST 0.256
#define MULTIPLE_MARGIN 0.5
#define MULTIPLE_SLACK 0.03
/* The merit of no pitch. It rises in frames that are far below the recent peak,
 * which falls in each frame. */
#define UNVOICED 0.33
#define QUIET_DB 15.0
#define QUIET_SLOPE 0.032
#define PEAK_FALL_DB 0.02
#define SILENT_DB (-95)
/* For each octave of a jump, up to one, and for each start or end of a pitch.
 */
#define JUMP_COST 0.4
#define VOICING_COST 0.5

/* The top of the parabola through a peak and its neighbours. */
static fftcore_candidate_period
top_of (const float *values, size_t lag)
{
  const float a = values[lag - 1], b = values[lag], c = values[lag + 1],
              shift = (a - c) / (a - 2 * b + c) / 2,
              height = b - (a - c) * shift / 4;

  return (fftcore_candidate_period){ (float) lag + shift, 0,
    height < 1 ? height : 1 };
}

static bool
is_peak (const float *values, size_t lag)
{
  return values[lag] > values[lag - 1] && values[lag] >= values[lag + 1];
}

static float
rank_of (const fftcore_candidate_period *period)
{
  return period->height - (float) KEEP_HIGH * period->octave;
}

static void
keep (fftcore_contour_frame *frame, fftcore_candidate_period period)
{
  fftcore_candidate_period *worst = frame->periods;

  period.octave = log2f (period.lag);
  if (frame->count < FFTCORE_CANDIDATES) {
    frame->periods[frame->count++] = period;
    return;
  }
  for (size_t k = 1; k < FFTCORE_CANDIDATES; k++)
    worst = rank_of (&frame->periods[k]) < rank_of (worst) ? &frame->periods[k]
                                                           : worst;
  if (rank_of (&period) > rank_of (worst))
    *worst = period;
}

static void
list_periods (const fftcore_contour *self, fftcore_contour_frame *frame,
    const fftcore_correlation *correlation)
{
  const float *values = correlation->values;
  const size_t end =
      fftcore_min ((size_t) self->longest + 2, correlation->lags - 1);
  float lowest = 1;

  frame->count = 0;
  /* Each turn goes down to a trough, and up to the next peak. */
  for (size_t lag = 1; lag < end; lag++) {
    while (lag < end && values[lag + 1] <= values[lag])
      lag++;
    lowest = values[lag] < lowest ? values[lag] : lowest;
    while (lag < end && values[lag + 1] > values[lag])
      lag++;
    if (lag < end && values[lag] > (float) LEAST_HEIGHT
        && values[lag] > lowest + (float) LEAST_RISE) {
      const fftcore_candidate_period period = top_of (values, lag);

      if (period.lag >= self->shortest && period.lag <= self->longest)
        keep (frame, period);
    }
  }
}

/* A short period is known more exactly from a peak several periods on. */
static float
refine (const fftcore_correlation *correlation, fftcore_candidate_period period)
{
  const float *values = correlation->values;
  float lag = period.lag;

  for (float times = 2; times * lag + 2 < (float) correlation->windows->end;
       times *= 2) {
    size_t near = (size_t) (times * lag);

    near += values[near + 1] > values[near];
    if (!is_peak (values, near) || values[near] < period.height - 0.15F)
      break;
    lag = top_of (values, near).lag / times;
  }
  return lag;
}

static float
merit_of (
    const fftcore_contour_frame *frame, const fftcore_candidate_period *period)
{
  float doubt = 0;

  for (const fftcore_candidate_period *other = frame->periods;
       other < frame->periods + frame->count; other++) {
    const float ratio = period->lag / other->lag,
                whole = (float) (int) (ratio + 0.5F);

    if (whole >= 2 && fabsf (ratio - whole) < 0.03F * whole) {
      const float likeness = 1
          - (period->height - other->height)
              / (1 + (float) MULTIPLE_SLACK - period->height)
              / (float) MULTIPLE_MARGIN;

      doubt = likeness > doubt ? likeness : doubt;
    }
  }
  return period->height - (float) PREFER_HIGH * period->octave
      - (float) MULTIPLE_COST * (doubt < 1 ? doubt : 1);
}

static float
merit_of_no_pitch (fftcore_contour *self, double power, double usual_octave)
{
  const double level = 10 * log10 (power + 1e-20) - SILENT_DB;

  self->peak = fmax (level, self->peak - PEAK_FALL_DB);
  return (float) (UNVOICED - PREFER_HIGH * usual_octave
      + QUIET_SLOPE * fmax (self->peak - level - QUIET_DB, 0) + (level < 0));
}

static float
cost_of_step (const fftcore_contour_frame *before, size_t from,
    const fftcore_contour_frame *frame, size_t to)
{
  if (from == before->count || to == frame->count)
    return (from == before->count) == (to == frame->count)
        ? 0
        : (float) VOICING_COST;

  const float jump =
      fabsf (before->periods[from].octave - frame->periods[to].octave);
  return (float) JUMP_COST * (jump < 1 ? jump : 1);
}

static fftcore_contour_frame *
frame_before (fftcore_contour *self, size_t frames)
{
  return &self->frames[(self->added + FFTCORE_CONTOUR_DELAY + 1 - frames)
      % (FFTCORE_CONTOUR_DELAY + 1)];
}

fftcore_candidate_period
fftcore_contour_add (
    fftcore_contour *self, const fftcore_correlation *correlation)
{
  fftcore_contour_frame *frame = frame_before (self, 0);
  const fftcore_contour_frame *before = frame_before (self, 1);
  size_t best = 0;

  list_periods (self, frame, correlation);
  for (size_t to = 0; to <= frame->count; to++) {
    frame->totals[to] = -INFINITY;
    for (size_t from = 0; from <= before->count; from++) {
      const float total =
          before->totals[from] - cost_of_step (before, from, frame, to);

      if (total > frame->totals[to]) {
        frame->totals[to] = total;
        frame->came_from[to] = (unsigned char) from;
      }
    }
    /* No pitch counts as one of 250 Hz, at half the first window's longest lag.
     */
    frame->totals[to] += to < frame->count
        ? merit_of (frame, &frame->periods[to])
        : merit_of_no_pitch (self, correlation->power,
            log2 ((double) correlation->windows->end / 2));
    best = frame->totals[to] > frame->totals[best] ? to : best;
  }

  const float top = frame->totals[best];
  for (size_t k = 0; k <= frame->count; k++)
    frame->totals[k] -= top;
  for (size_t k = 0; k < frame->count; k++)
    frame->periods[k].lag = refine (correlation, frame->periods[k]);
  for (size_t k = 0; k < FFTCORE_CONTOUR_DELAY; k++)
    best = frame_before (self, k)->came_from[best];

  const fftcore_contour_frame *decided =
      frame_before (self, FFTCORE_CONTOUR_DELAY);
  self->added++;
  return best < decided->count ? decided->periods[best]
                               : (fftcore_candidate_period){ 0 };
}
