/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The step from samples to a frame of power, which an analyser can replace. */
#pragma once

#include "frames/pyramid.h"
#include "spectrum/periodogram.h"

/* A window, and the tones that are its to find: from `low` up to `high` Hz. */
typedef struct
{
  fftcore_periodogram *periodogram;
  double low, high;
  /* Its share of the power, or NULL for all. */
  const fftcore_portion *portion;
} fftcore_source;

typedef struct fftcore_stage fftcore_stage;

/* The first member of each kind of stage. */
struct fftcore_stage
{
  /* Returns `count` powers for one channel of the framer's ready frame. */
  const void *(*measure) (
      fftcore_stage *stage, const fftcore_framer *framer, size_t channel);

  size_t channels, count;
  fftcore_bands bands;
  /* That of the framer's own window. */
  fftcore_periodogram *periodogram;
  /* Whether the powers are anything but the periodogram's. */
  bool is_shaped;

  /* From the framer's own window to the longest. */
  size_t source_count;
  fftcore_source sources[FFTCORE_MAX_RUNGS];
  /* What the long windows read, or NULL. Its owner starts and advances it. */
  fftcore_pyramid *pyramid;
  fftcore_margins margins;
  /* Samples before the framer's window that the long ones reach. */
  uint64_t behind;
  /* Below this many Hz the bands are too narrow for the windows. */
  double blurred_below;
  /* Those that no bin falls in. */
  size_t empty_bands;
};

/* These give NULL with a refusal, or with a failed arena. */

/* One window for all frequencies. */
fftcore_stage *fftcore_single_window_new (fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, fftcore_error *error);
/* Longer windows for lower bands. */
fftcore_stage *fftcore_multi_window_new (fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, fftcore_error *error);

/* A model's unscaled triangles, on the framing and the bands that it resolved
 * to. */
fftcore_stage *fftcore_mel_stage_new (fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, const fftcore_model *model,
    fftcore_error *error);

/* What the first two begin with: the bands, the framer's own window, and the
 * ladder. */
bool fftcore_stage_init (fftcore_stage *stage, fftcore_ladder *ladder,
    fftcore_arena *arena, const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    fftcore_error *error);
