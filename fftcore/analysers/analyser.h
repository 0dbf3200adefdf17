/* The whole analysis: framer, window, transform, levels, summary.
 * Only fftcore_analyser_new () allocates. */
#pragma once

#include "frames/framer.h"
#include "measure/summary.h"
#include "transform/real_transform.h"

typedef struct
{
  /* As resolved. */
  fftcore_config config;
  fftcore_framer framer;
  void *window;
  fftcore_engine engine;
  fftcore_levels levels;
  /* Only if config.summarise. */
  fftcore_summary summary;
} fftcore_analyser;

/* With `previous`, which has the same rate and channels, the stream goes on
 * from its next frame. Smoothing and the open summary go on too if both
 * analysers have the same layout. */
fftcore_analyser *fftcore_analyser_new (const fftcore_config *config,
    const fftcore_analyser *previous, fftcore_error *error);
void fftcore_analyser_free (fftcore_analyser *analyser);

/* Whether the results have the same channels and frequencies. */
bool fftcore_analyser_same_layout (
    const fftcore_analyser *a, const fftcore_analyser *b);

/* Starts a new run. */
void fftcore_analyser_reset (fftcore_analyser *analyser);

/* Analyses the framer's ready frame and advances it. `output` gets
 * [channel][bin], or is NULL if only the summary matters. */
void fftcore_analyser_take_frame (fftcore_analyser *analyser, void *output);
