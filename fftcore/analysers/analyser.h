/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The whole analysis: feed it samples, take frames, and close summaries. Only
 * fftcore_analyser_new () allocates. */
#pragma once

#include "analysers/settings.h"

typedef struct fftcore_analyser fftcore_analyser;

/* What comes out. */
typedef struct
{
  /* As resolved. */
  fftcore_settings settings;
  size_t channels, bins, frame_bytes, transform_length;
  /* With none, the bins are those of the transform. */
  const fftcore_bands *bands;
  /* Samples from its position that a frame waits for. */
  size_t wait;
  /* Below this many Hz the bands are too narrow for the windows. */
  double blurred_below;
  /* Those of a model that no bin falls in. */
  size_t empty_bands;
} fftcore_description;

/* Positions count samples from the start of the run. */
typedef struct
{
  /* The samples that the next frame stands for, as far as they have come. */
  uint64_t from, to;
  bool is_ready;
  /* The run is finished, and no samples follow those. */
  bool is_closing;
  bool saw_non_finite;
  /* In the open summary. */
  size_t summed_frames;
} fftcore_progress;

/* With `previous`, which has the same rate and channels, the stream goes on
 * from its next frame. Smoothing and the open summary go on too if both
 * analysers have the same layout. */
fftcore_analyser *fftcore_analyser_new (const fftcore_settings *settings,
    const fftcore_analyser *previous, fftcore_error *error);
void fftcore_analyser_free (fftcore_analyser *self);

const fftcore_description *fftcore_analyser_describe (
    const fftcore_analyser *self);
fftcore_progress fftcore_analyser_progress (const fftcore_analyser *self);

/* Whether the results have the same channels and frequencies. */
bool fftcore_analyser_same_layout (
    const fftcore_analyser *a, const fftcore_analyser *b);

/* Takes samples from `first` on until a frame is ready, and returns how many.
 * NULL audio is silence. */
size_t fftcore_analyser_feed (fftcore_analyser *self,
    const fftcore_audio *audio, size_t first, size_t count);
/* Ends the run: the remaining frames become ready. */
void fftcore_analyser_finish (fftcore_analyser *self);
/* Starts a new run. */
void fftcore_analyser_reset (fftcore_analyser *self);

/* `output` gets the ready frame as [channel][bin], or is NULL if only the
 * summary matters. */
void fftcore_analyser_take_frame (fftcore_analyser *self, void *output);

/* Reports on the frames since the last call, which end at `position`. */
const fftcore_report *fftcore_analyser_close_summary (
    fftcore_analyser *self, uint64_t position);
