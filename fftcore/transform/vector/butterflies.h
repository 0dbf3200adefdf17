/* Complex arithmetic and short transforms on arrays of vecs. Every lane is a
 * transform of its own, and all indices are constants once inlined. */
#pragma once

#include FFTCORE_VECTOR_HEADER

#include <stdbool.h>

#define MAX_RADIX 32

/* x w, or x conj(w) for the inverse, with each part of w given twice over. */
INLINE vec
multiply (vec x, vec w_re, vec w_im, bool inverse)
{
  const vec cross = vec_mul (vec_swap (x), w_im);

  return inverse ? vec_mul_addsub (x, w_re, cross)
                 : vec_mul_subadd (x, w_re, cross);
}

INLINE vec
multiply_lanes (vec x, vec w, bool inverse)
{
  return multiply (x, vec_real_parts (w), vec_imag_parts (w), inverse);
}

/* -i x, or i x for the inverse. The signs fuse into the addition that follows.
 */
INLINE vec
quarter_turn (vec x, bool inverse)
{
  return vec_mul (vec_swap (x), inverse ? vec_pair (-1, 1) : vec_pair (1, -1));
}

/* x exp(-2 pi i steps / 32), or the conjugate turn for the inverse. */
INLINE vec
turn (vec x, int steps, bool inverse)
{
  static const double cosines[] = { 1, 0.98078528040323044913,
    0.92387953251128675613, 0.83146961230254523708, 0.70710678118654752440,
    0.55557023301960222474, 0.38268343236508977173, 0.19509032201612826785, 0 };
  const int within = steps % 8;
  const real near = (real) cosines[within], far = (real) cosines[8 - within];

  if (steps == 0)
    return x;
  if (steps == 8)
    return quarter_turn (x, inverse);
  if (steps == 4)
    return vec_mul (vec_add (quarter_turn (x, inverse), x), vec_splat (near));
  if (steps == 12)
    return vec_mul (vec_sub (quarter_turn (x, inverse), x), vec_splat (near));
  if (steps < 8)
    return multiply (x, vec_splat (near), vec_splat (-far), inverse);
  if (steps < 16)
    return multiply (x, vec_splat (-far), vec_splat (-near), inverse);
  return multiply (x, vec_splat (-near), vec_splat (far), inverse);
}

INLINE int
reverse_index (int index, int radix)
{
  const int five_bits = (index & 1) << 4 | (index & 2) << 2 | (index & 4)
      | (index & 8) >> 2 | (index & 16) >> 4;

  return five_bits / (MAX_RADIX / radix);
}

/* Joins two transforms of `length` points that lie one after the other. */
INLINE void
join_two (vec *v, int length, bool inverse)
{
  UNROLL
  for (int k = 0; k < length; k++) {
    const vec even = v[k];
    const vec odd = turn (v[k + length], k * (16 / length), inverse);

    v[k] = vec_add (even, odd);
    v[k + length] = vec_sub (even, odd);
  }
}

/* Joins four, which lie in bit-reversed order: 0, 2, 1, 3. */
INLINE void
join_four (vec *v, int length, bool inverse)
{
  UNROLL
  for (int k = 0; k < length; k++) {
    const int steps = k * (8 / length);
    const vec x0 = v[k];
    const vec x2 = turn (v[k + length], 2 * steps, inverse);
    const vec x1 = turn (v[k + 2 * length], steps, inverse);
    const vec x3 = turn (v[k + 3 * length], 3 * steps, inverse);
    const vec even_sum = vec_add (x0, x2), even_difference = vec_sub (x0, x2);
    const vec odd_sum = vec_add (x1, x3);
    const vec odd_difference = quarter_turn (vec_sub (x1, x3), inverse);

    v[k] = vec_add (even_sum, odd_sum);
    v[k + length] = vec_add (even_difference, odd_difference);
    v[k + 2 * length] = vec_sub (even_sum, odd_sum);
    v[k + 3 * length] = vec_sub (even_difference, odd_difference);
  }
}

/* The transform of `radix` vecs, from bit-reversed to natural order. */
INLINE void
butterfly (vec *v, int radix, bool inverse)
{
  UNROLL
  for (int start = 0; start + 4 <= radix; start += 4)
    join_four (v + start, 1, inverse);
  UNROLL
  for (int start = 0; start + 16 <= radix; start += 16)
    join_four (v + start, 4, inverse);
  if (radix == 2 || radix == 8 || radix == 32)
    join_two (v, radix / 2, inverse);
}
