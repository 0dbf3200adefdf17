#include "transform/common.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *
fftcore_allocate (size_t count, size_t size)
{
  size_t bytes = 0;
  void *memory = NULL;

  if (!__builtin_mul_overflow (count, size, &bytes) && bytes < SIZE_MAX / 2) {
    bytes = fftcore_round_up (fftcore_max (bytes, 1), FFTCORE_CACHE_LINE);
    memory = aligned_alloc (FFTCORE_CACHE_LINE, bytes);
  }
  if (!memory) {
    errno = ENOMEM;
    return NULL;
  }
  return memset (memory, 0, bytes);
}
