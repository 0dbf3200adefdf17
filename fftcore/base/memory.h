/* Allocates arrays, and reports failure where others would abort. */
#pragma once

#include "base/integers.h"

#define FFTCORE_CACHE_LINE 64

/* Zeroed memory on a cache line. NULL and ENOMEM on failure. */
void *fftcore_allocate (size_t count, size_t size);
void fftcore_free (void *memory);

/* Whether the process can still go on after an allocation of this size. */
bool fftcore_leaves_headroom (size_t bytes);
