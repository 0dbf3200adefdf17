/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Arithmetic on sizes and counts. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
