/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How well each beat period fits the flux, from its autocorrelation. Periods
 * and lags count frames. */
#pragma once

#include "music/flux.h"

typedef struct
{
  size_t shortest, count, lags;
  const fftcore_loops *loops;
  /* Running means of each register's flux and of its square, and the last two
   * values for smoothing. */
  double means[FFTCORE_REGISTERS], powers[FFTCORE_REGISTERS], mean_weight,
      power_weight;
  float earlier[2][FFTCORE_REGISTERS];
  /* For each register, a row of 2 `lags` values. From `newest` on it has the
   * accents, the latest first. */
  float *accents;
  size_t newest, frames;
  /* Of the last few frames, of the last seconds, and of all so far. */
  float *fresh, *recent;
  double *whole;

  /* For each period from `shortest` on; it is about 1 for a plain beat. */
  float *salience;
  /* How much the last frame stands out, in all registers together. */
  double accent;
} fftcore_periodicity;

bool fftcore_periodicity_init (fftcore_periodicity *self, fftcore_arena *arena,
    size_t shortest, size_t longest);
/* Forgets the last seconds, and with `all` also the whole stream. */
void fftcore_periodicity_reset (fftcore_periodicity *self, bool all);

/* Returns whether `salience` is new, which it is ten times a second. */
bool fftcore_periodicity_add (fftcore_periodicity *self, const float *flux);

/* The period near this one that fits the last seconds best, between frames. */
double fftcore_periodicity_refine (
    const fftcore_periodicity *self, double period);

/* That of the whole stream within a range, or 0 if it has none. People tap most
 * readily at `preferred`. */
double fftcore_periodicity_overall (const fftcore_periodicity *self,
    double shortest, double longest, double preferred, double *salience);
