/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the passes compute with: a VALUE of LANES neighbouring columns. */
#pragma once

#include "transform/passes/kernel.h"
#include "transform/vector/pairs.h"

#define VALUE vec
#define VERB(name) pairs_##name
#include "transform/vector/butterflies.h"

#undef VALUE
#undef VERB

#ifdef VEC_HAS_OPERATORS
#include "transform/vector/split.h"
#define VALUE split
#define VERB(name) split_##name
#include "transform/vector/butterflies.h"
#undef VALUE
#undef VERB
#endif

/* An instruction set's header says which passes gain from keeping real and
 * imaginary parts in vecs of their own. */
#if defined(LONG_PASSES) ? defined(VEC_SPLITS_LONG_PASSES) \
                         : defined(VEC_SPLITS_SHORT_PASSES)
#define SPLIT 1
#define VALUE split
#define VERB(name) split_##name
#else
#define SPLIT 0
#define VALUE vec
#define VERB(name) pairs_##name
#endif
#define LANES (VEC_LANES << SPLIT)
#define VALUE_REALS ((size_t) 2 * LANES)
#define ROW_REALS ((size_t) 2 * FULL_WIDTH)
#define TILE_REALS (FULL_WIDTH * ROW_REALS)

/* Between the passes, the data is VALUEs as they are. */
INLINE VALUE
fetch (const real *from)
{
#if SPLIT
  return (
      split){ pairs_load (from, false), pairs_load (from + VEC_REALS, false) };
#else
  return pairs_load (from, false);
#endif
}

INLINE void
put (real *to, VALUE a)
{
#if SPLIT
  vec_store (to, a.re);
  vec_store (to + VEC_REALS, a.im);
#else
  vec_store (to, a);
#endif
}

static inline void
arrange (real *twiddles, size_t n)
{
  for (real *at = twiddles; at + VALUE_REALS <= twiddles + 2 * n;
       at += VALUE_REALS)
    put (at, VERB (load) (at, false));
}

#define VALUE_LAYOUT \
  { \
    LANES, SPLIT, arrange \
  }
