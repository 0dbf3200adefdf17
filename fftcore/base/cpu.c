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

/* AMD's AVX-512 cores take denormals at full speed, and switching the mode
 * there would add half to the time of a 64-point transform. */
bool
fftcore_denormals_are_slow (void)
{
#if defined(__x86_64__)
  return !__builtin_cpu_is ("amd")
      || strcmp (fftcore_simd_name (), "avx512") != 0;
#else
  return true;
#endif
}
