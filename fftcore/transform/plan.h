/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of a plan: plan_tmpl.c builds it and execute_tmpl.c runs it. */
#pragma once

#include "transform/passes/kernel.h"

#include <fftcore/fftcore.h>
#include <stdbool.h>

/* Enough for FFTCORE_MAX_LENGTH. */
#define MAX_ROW_PASSES 7

typedef struct
{
  /* Forward, then inverse. */
  row_pass run[2];
  /* In reals: the transforms that the pass joins, and those that it makes. */
  size_t leg, span;
  real *twiddles;
} row_stage;

typedef struct
{
  /* NULL if there is none. */
  real_pass run;
  const real *twiddles;
} real_stage;

typedef struct TYPED (fftcore_plan)
{
  /* Complex points: half the length of a real transform. */
  size_t n;
  bool flush_denormals;
  /* Whether the tiles are all that there is. */
  bool is_one_pass;
  /* If there is one, it is the forward transform and the rest is the inverse.
   */
  whole_real_pass whole_real;
  real *whole_real_twiddles;
  /* For reals: the inverse packs them first, and either direction may end with
   * a pass of its own. */
  real_stage pack, last[2];
  real *real_twiddles, *quarter_twiddles;
  tile_pass run_tiles[2];
  tile_table tiles;
  /* Reals that go through all the stages that they can while in the cache. */
  size_t block;
  size_t stage_count;
  row_stage stages[MAX_ROW_PASSES];
} fft_plan;

/* All that comes between the tiles and any last pass for reals. */
void TYPED (fftcore_run_rows) (const fft_plan *plan, real *data, bool inverse);
