/* The step from samples to a frame of power, which an analyser can replace. */
#pragma once

#include "spectrum/periodogram.h"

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
};

/* One window for all frequencies. NULL with a refusal, or with a failed arena.
 */
fftcore_stage *fftcore_single_window_new (fftcore_arena *arena,
    const fftcore_format *format, const fftcore_framing *framing,
    const fftcore_power_settings *settings, fftcore_error *error);
