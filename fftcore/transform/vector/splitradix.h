/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The shape of a conjugate-pair split-radix transform on an array. A block of n
 * values is made of three: the transforms of the samples 2 j, 4 j + 1 and
 * 4 j - 1, which lie in that order. */
#pragma once

#include "base/template.h"

#include FFTCORE_VECTOR_HEADER
#include <stdbool.h>

#define MAX_RADIX_BITS 6
#define MAX_RADIX (1 << MAX_RADIX_BITS)

/* The sample that starts at this place. */
INLINE int
sample_at (int place, int radix)
{
  static const int samples[MAX_RADIX] = { 0, 32, 16, 48, 8, 40, 56, 24, 4, 36,
    20, 52, 60, 28, 12, 44, 2, 34, 18, 50, 10, 42, 58, 26, 62, 30, 14, 46, 6,
    38, 54, 22, 1, 33, 17, 49, 9, 41, 57, 25, 5, 37, 21, 53, 61, 29, 13, 45, 63,
    31, 15, 47, 7, 39, 55, 23, 3, 35, 19, 51, 59, 27, 11, 43 };

  return samples[place] / (MAX_RADIX / radix);
}

/* Whether a block of this length, short of the whole, ends here. A second half
 * is none, being two quarters, but its own second half is one again. */
INLINE bool
ends_block (int place, int length, int radix)
{
  return length < radix && (place + 1) % length == 0
      && __builtin_ctz (place / length + 1) % 2 == 0;
}

/* A block takes this many joins. Join k makes the bins k, k + this and so on.
 */
INLINE int
join_count (int length)
{
  return (length + 3) / 4;
}

/* In a radix that is far beyond the registers, each join of the first half
 * waits for the two joins of the whole that take its results. Those then need
 * not go through the stack. */
INLINE bool
half_waits (int radix)
{
#ifdef VEC_HAS_MANY_REGISTERS
  return radix >= 64;
#else
  return radix >= 32;
#endif
}

/* The joins of the whole, in the order that keeps those two together. */
INLINE int
join_at (int step, int radix)
{
  return half_waits (radix) ? step / 2 + step % 2 * (radix / 8) : step;
}

/* An x86 core that has missed its cache of decoded instructions goes back to it
 * only at a jump. So a long radix, which would have none, jumps to the next
 * line. */
INLINE void
rejoin_decoded (int radix)
{
#if defined(__x86_64__) || defined(__i386__)
  if (radix >= 32)
    __asm__ volatile("jmp 1f\n1:");
#else
  (void) radix;
#endif
}

/* cos (2 pi steps / MAX_RADIX), over a quarter of the circle. */
INLINE double
cosine_of (int steps)
{
  static const double cosines[MAX_RADIX / 4 + 1] = { 1, 0.99518472667219688624,
    0.98078528040323044912, 0.95694033573220886493, 0.92387953251128675612,
    0.88192126434835502971, 0.83146961230254523707, 0.77301045336273696081,
    0.70710678118654752440, 0.63439328416364549821, 0.55557023301960222474,
    0.47139673682599764855, 0.38268343236508977172, 0.29028467725446236763,
    0.19509032201612826784, 0.09801714032956060199, 0 };

  return cosines[steps];
}

INLINE int
reverse_index (int index, int radix)
{
  const int six_bits = (index & 1) << 5 | (index & 2) << 3 | (index & 4) << 1
      | (index & 8) >> 1 | (index & 16) >> 3 | (index & 32) >> 5;

  return six_bits / (MAX_RADIX / radix);
}
