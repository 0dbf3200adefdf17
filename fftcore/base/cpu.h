/* Chooses the instruction set. */
#pragma once

/* Generated. FFTCORE_EACH_ISA (X) is X (name, is_supported) for each set that
 * was built, widest first, ending with scalar. */
#include "fftcore-isas.h"

#include <stdbool.h>

/* An index into FFTCORE_EACH_ISA. The CPU supports it and all that follow. */
unsigned fftcore_choose_isa (void);

bool fftcore_denormals_are_slow (void);
