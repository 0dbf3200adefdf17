/* Small helpers that all of fftcore shares. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define FFTCORE_PI 3.14159265358979323846
#define FFTCORE_CACHE_LINE 64

/* Zeroed memory on a cache line. NULL and ENOMEM on failure. */
void *fftcore_allocate (size_t count, size_t size);
void fftcore_free (void *memory);

/* Whether the process can still go on after an allocation of this size. */
bool fftcore_leaves_headroom (size_t bytes);

static inline bool
fftcore_is_power_of_two (size_t n)
{
  return n != 0 && (n & (n - 1)) == 0;
}

/* Rounded down; n is not 0. */
static inline unsigned
fftcore_log2 (size_t n)
{
  return 63U - (unsigned) __builtin_clzll (n);
}

static inline size_t
fftcore_min (size_t a, size_t b)
{
  return a < b ? a : b;
}

static inline size_t
fftcore_max (size_t a, size_t b)
{
  return a > b ? a : b;
}

static inline size_t
fftcore_round_up (size_t n, size_t multiple)
{
  return (n + multiple - 1) / multiple * multiple;
}
