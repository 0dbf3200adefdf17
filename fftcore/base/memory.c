/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Allocates aligned arrays, and keeps them in arenas. */
#include "base/memory.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define LARGE ((size_t) 1 << 20)
/* Enough for a few threads' stacks, and for the small allocations of libraries
 * that abort when one fails. */
#define HEADROOM ((size_t) 64 << 20)

bool
fftcore_leaves_headroom (size_t bytes)
{
  if (bytes < LARGE)
    return true;

  /* Never touched, so it takes no memory. */
  void *volatile trial = malloc (HEADROOM);
  const bool fits = trial != NULL;
  free (trial);
  return fits;
}

/* Not every C library has aligned_alloc (). The byte before the array says how
 * far into its block it starts. */
void *
fftcore_allocate (size_t count, size_t size)
{
  size_t bytes = 0;
  unsigned char *block = NULL;

  if (!__builtin_mul_overflow (count, size, &bytes) && bytes < SIZE_MAX / 2) {
    bytes = fftcore_round_up (fftcore_max (bytes, 1), FFTCORE_CACHE_LINE);
    block = malloc (bytes + FFTCORE_CACHE_LINE);
  }
  if (!block || !fftcore_leaves_headroom (bytes)) {
    free (block);
    errno = ENOMEM;
    return NULL;
  }

  const size_t offset =
      FFTCORE_CACHE_LINE - (uintptr_t) block % FFTCORE_CACHE_LINE;
  block[offset - 1] = (unsigned char) offset;
  return memset (block + offset, 0, bytes);
}

void
fftcore_free (void *memory)
{
  unsigned char *array = memory;

  if (array)
    free (array - array[-1]);
}

struct fftcore_part
{
  struct fftcore_part *previous;
  void *object, (*destroy) (void *);
};

void *
fftcore_arena_keep (
    fftcore_arena *arena, void *object, void (*destroy) (void *))
{
  struct fftcore_part *part =
      object && !arena->failed ? fftcore_allocate (1, sizeof *part) : NULL;

  if (!part) {
    destroy (object);
    arena->failed = true;
    return NULL;
  }
  *part = (struct fftcore_part){ arena->last, object, destroy };
  arena->last = part;
  return object;
}

void *
fftcore_arena_array (fftcore_arena *arena, size_t count, size_t size)
{
  return arena->failed ? NULL
                       : fftcore_arena_keep (
                           arena, fftcore_allocate (count, size), fftcore_free);
}

void
fftcore_arena_free (fftcore_arena arena)
{
  for (struct fftcore_part *part; (part = arena.last); fftcore_free (part)) {
    arena.last = part->previous;
    part->destroy (part->object);
  }
}
