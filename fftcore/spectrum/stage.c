/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sets up what every stage of windows and bands has. */
#include "spectrum/stage.h"

#include <math.h>

bool
fftcore_stage_init (fftcore_stage *stage, fftcore_ladder *ladder,
    fftcore_arena *arena, const fftcore_format *format,
    const fftcore_framing *framing, const fftcore_power_settings *settings,
    fftcore_error *error)
{
  fftcore_periodogram *source = fftcore_arena_array (arena, 1, sizeof *source);

  if (!source
      || !fftcore_bands_init (
          &stage->bands, arena, &settings->banding, format->rate, error)
      || !fftcore_periodogram_init (
          source, arena, format, framing, settings, error))
    return false;
  stage->periodogram = source;
  stage->sources[stage->source_count++] =
      (fftcore_source){ source, 0, INFINITY, NULL };
  stage->channels = format->channels / source->inputs;
  stage->count = stage->bands.count ? stage->bands.count : source->bins;
  stage->is_shaped =
      stage->bands.count || !fftcore_response_is_flat (&settings->response);
  if (stage->bands.count) {
    *ladder = fftcore_ladder_for (&settings->ladder, &stage->bands,
        (double) framing->size / format->rate,
        source->bandwidth * framing->size / (double) source->transform.length);
    stage->blurred_below = fftcore_ladder_limit (ladder);
  }
  return true;
}
