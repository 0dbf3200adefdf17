/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Stores a root of unity in the precision of the file that includes this. */
#pragma once

#include "base/template.h"
#include "transform/tables/roots.h"

/* Returns the place for the next one. */
static inline real *
put_root (real *to, fftcore_root root)
{
  to[0] = (real) root.re;
  to[1] = (real) root.im;
  return to + 2;
}
