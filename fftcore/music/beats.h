/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows the beat with a forward filter. A state is a period and a phase, the
 * frames since its last beat, and the belief in each is updated in every frame.
 */
#pragma once

#include "music/periodicity.h"

typedef struct
{
  const fftcore_periodicity *source;
  size_t states;
  /* Each period's phases, one period after the other. */
  float *belief;
  /* For each period: its prior, its share of the belief, and the belief that
   * comes to a beat and goes on from it. */
  float *prior, *shares, *ending, *starting;
  /* For each period: those that it may follow, and the chances of that. */
  fftcore_band_span *spans;
  float *changes;
  /* The belief of all periods, lined up so that their next beats are at the
   * end. */
  float *coming;
  float total;
  size_t since_beat;
} fftcore_beats;

/* `preferred` is the period that is most likely before any audio. */
bool fftcore_beats_init (fftcore_beats *self, fftcore_arena *arena,
    const fftcore_periodicity *source, double preferred);
void fftcore_beats_reset (fftcore_beats *self);

/* Call it after each frame of the source. Returns the period if this frame is a
 * beat, and otherwise 0. */
size_t fftcore_beats_step (fftcore_beats *self, bool has_new_salience);
