/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Allocates arrays, and reports failure where others would abort. */
#pragma once

#include "base/integers.h"

#define FFTCORE_CACHE_LINE 64

/* Zeroed memory on a cache line. NULL and ENOMEM on failure. */
void *fftcore_allocate (size_t count, size_t size);
void fftcore_free (void *memory);

/* Whether the process can still go on after an allocation of this size. Under
 * a limit such as `ulimit -v`, a large block may fit and leave nothing for
 * GLib, which then aborts the application. Without this check, that happens to
 *
 *   audiotestsrc ! fft size=1048576 ! fftscope ! fakesink
 *
 * when Pango cannot start its threads, at limits just above what fft needs. */
bool fftcore_leaves_headroom (size_t bytes);

/* Owns all the parts of an object, so that none needs freeing by name. Start it
 * zeroed. Once anything has failed, all that follows gives NULL. */
typedef struct
{
  struct fftcore_part *last;
  bool failed;
} fftcore_arena;

void *fftcore_arena_array (fftcore_arena *arena, size_t count, size_t size);
/* Takes an object that was made elsewhere, or NULL if that failed. */
void *fftcore_arena_keep (
    fftcore_arena *arena, void *object, void (*destroy) (void *));
/* By value, since the arena may lie in one of its own parts. */
void fftcore_arena_free (fftcore_arena arena);
