/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the instruction set. */
#pragma once

/* Generated. FFTCORE_EACH_ISA (X, name) is X (isa, is_supported, name) for each
 * set that was built, widest first, ending with scalar. */
#include "fftcore-isas.h"

#include <stdbool.h>
#include <stddef.h>

/* An index into FFTCORE_EACH_ISA. The CPU supports it and all that follow. */
unsigned fftcore_choose_isa (void);

/* Around a transform of so many complex points. */
bool fftcore_should_flush_denormals (size_t points);

#define FFTCORE_DECLARE_TABLE(isa, is_supported, name) name##_##isa,
#define FFTCORE_LIST_TABLE(isa, is_supported, name) &name##_##isa,

/* Each build of a _tmpl.c file exports one table, VARIANT (type). This defines
 * `name (steps)`, which picks among those of one precision: the widest that may
 * run here, or one that is so many steps narrower. */
#define FFTCORE_DISPATCH(type, name) \
  extern const type FFTCORE_EACH_ISA (FFTCORE_DECLARE_TABLE, name) \
  name##_end; \
  static inline const type *name (unsigned steps) \
  { \
    static const type *const tables[] = { \
      FFTCORE_EACH_ISA (FFTCORE_LIST_TABLE, name) \
    }; \
    return tables[fftcore_choose_isa () + steps]; \
  }
