/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks the CPU, and FFTCORE_SIMD, which instruction set to use. */
#include "base/cpu.h"

#include <fftcore/fftcore.h>
#include <stdlib.h>
#include <string.h>

#define ISA_NAME(isa, is_supported, unused) #isa,
#define ISA_SUPPORT(isa, is_supported, unused) is_supported,

static const char *const isa_names[] = { FFTCORE_EACH_ISA (ISA_NAME, ) };

unsigned
fftcore_choose_isa (void)
{
  const bool supported[] = { FFTCORE_EACH_ISA (ISA_SUPPORT, ) };
  const unsigned count = sizeof supported / sizeof *supported;
  const char *wanted = getenv ("FFTCORE_SIMD");
  unsigned widest = count - 1;

  while (widest > 0 && supported[widest - 1])
    widest--;
  for (unsigned isa = widest; wanted && isa < count; isa++)
    if (strcmp (wanted, isa_names[isa]) == 0)
      return isa;
  return widest;
}

const char *
fftcore_simd_name (void)
{
  return isa_names[fftcore_choose_isa ()];
}

/* Switching the mode takes half as long as a transform of 16 points, or with
 * AVX-512 of 64. AMD's AVX-512 cores take denormals at full speed, and its
 * earlier Zen cores lose a fifth, so short transforms gain nothing from it. */
bool
fftcore_should_flush_denormals (size_t points)
{
#if defined(__x86_64__)
  const bool is_zen = __builtin_cpu_is ("amd")
      && __builtin_cpu_supports ("avx2") && !__builtin_cpu_is ("amdfam15h");

  return !is_zen
      || (points > 256 && strcmp (fftcore_simd_name (), "avx512") != 0);
#else
  (void) points;
  return true;
#endif
}
