/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Refusals, as one sentence for the user. */
#pragma once

#include "base/integers.h"

/* Channels times transform length. */
#define FFTCORE_MAX_POINTS ((uint64_t) 1 << 26)

typedef struct
{
  char text[240];
  bool out_of_memory;
} fftcore_error;

/* MinGW's printf is C99's, although GCC checks for Microsoft's. */
#if defined(__MINGW32__) && !defined(__clang__)
#define FFTCORE_PRINTF(n) __attribute__ ((format (gnu_printf, n, n + 1)))
#else
#define FFTCORE_PRINTF(n) __attribute__ ((format (printf, n, n + 1)))
#endif

/* These fill in the error and return false. */
bool fftcore_refuse (fftcore_error *error, const char *format, ...)
    FFTCORE_PRINTF (2);
bool fftcore_out_of_memory (
    fftcore_error *error, size_t channels, size_t length);

/* `settings` names those that make the transform so long. */
bool fftcore_check_points (
    size_t channels, size_t length, const char *settings, fftcore_error *error);
