/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Words refusals. */
#include "base/errors.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

bool
fftcore_refuse (fftcore_error *error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  vsnprintf (error->text, sizeof error->text, format, arguments);
  va_end (arguments);
  error->out_of_memory = false;
  return false;
}

bool
fftcore_out_of_memory (fftcore_error *error, size_t channels, size_t length)
{
  fftcore_refuse (error,
      "There is not enough memory for %zu channels at a transform length of "
      "%zu.",
      channels, length);
  error->out_of_memory = true;
  return false;
}

bool
fftcore_check_points (
    size_t channels, size_t length, const char *settings, fftcore_error *error)
{
  const uint64_t points = (uint64_t) channels * length;

  return points <= FFTCORE_MAX_POINTS
      || fftcore_refuse (error,
          "%zu channels at a transform length of %zu make %" PRIu64
          " points, and the limit is %" PRIu64 " (2^26). Lower %s.",
          channels, length, points, FFTCORE_MAX_POINTS, settings);
}
