/* Short transforms on arrays. Every lane is a transform of its own, and all
 * indices are constants once inlined. Include this once for each kind of VALUE,
 * with VERB () giving its verbs their names. */
#ifndef MAX_RADIX
#define MAX_RADIX 32

INLINE int
reverse_index (int index, int radix)
{
  const int five_bits = (index & 1) << 4 | (index & 2) << 2 | (index & 4)
      | (index & 8) >> 2 | (index & 16) >> 4;

  return five_bits / (MAX_RADIX / radix);
}

#endif

/* x exp(-2 pi i steps / 32), or the conjugate turn for the inverse. */
INLINE VALUE
VERB (turn) (VALUE x, int steps, bool inverse)
{
  static const double cosines[] = { 1, 0.98078528040323044913,
    0.92387953251128675613, 0.83146961230254523708, 0.70710678118654752440,
    0.55557023301960222474, 0.38268343236508977173, 0.19509032201612826785, 0 };
  const int within = steps % 8;
  const real near = (real) cosines[within], far = (real) cosines[8 - within];

  if (steps == 0)
    return x;
  if (steps == 8)
    return VERB (quarter_turn) (x, inverse);
  if (steps == 4)
    return VERB (scale) (
        VERB (add) (VERB (quarter_turn) (x, inverse), x), near);
  if (steps == 12)
    return VERB (scale) (
        VERB (subtract) (VERB (quarter_turn) (x, inverse), x), near);
  if (steps < 8)
    return VERB (multiply) (x, vec_splat (near), vec_splat (-far), inverse);
  if (steps < 16)
    return VERB (multiply) (x, vec_splat (-far), vec_splat (-near), inverse);
  return VERB (multiply) (x, vec_splat (-near), vec_splat (far), inverse);
}

/* Joins two transforms of `length` points that lie one after the other. */
INLINE void
VERB (join_two) (VALUE *v, int length, bool inverse)
{
  UNROLL
  for (int k = 0; k < length; k++) {
    const VALUE even = v[k];
    const VALUE odd = VERB (turn) (v[k + length], k * (16 / length), inverse);

    v[k] = VERB (add) (even, odd);
    v[k + length] = VERB (subtract) (even, odd);
  }
}

/* Joins four, which lie in bit-reversed order: 0, 2, 1, 3. */
INLINE void
VERB (join_four) (VALUE *v, int length, bool inverse)
{
  UNROLL
  for (int k = 0; k < length; k++) {
    const int steps = k * (8 / length);
    const VALUE x0 = v[k];
    const VALUE x2 = VERB (turn) (v[k + length], 2 * steps, inverse);
    const VALUE x1 = VERB (turn) (v[k + 2 * length], steps, inverse);
    const VALUE x3 = VERB (turn) (v[k + 3 * length], 3 * steps, inverse);
    const VALUE even_sum = VERB (add) (x0, x2),
                even_difference = VERB (subtract) (x0, x2);
    const VALUE odd_sum = VERB (add) (x1, x3);
    const VALUE odd_difference =
        VERB (quarter_turn) (VERB (subtract) (x1, x3), inverse);

    v[k] = VERB (add) (even_sum, odd_sum);
    v[k + length] = VERB (add) (even_difference, odd_difference);
    v[k + 2 * length] = VERB (subtract) (even_sum, odd_sum);
    v[k + 3 * length] = VERB (subtract) (even_difference, odd_difference);
  }
}

/* The transform of `radix` VALUEs, from bit-reversed to natural order. */
INLINE void
VERB (butterfly) (VALUE *v, int radix, bool inverse)
{
  UNROLL
  for (int start = 0; start + 4 <= radix; start += 4)
    VERB (join_four) (v + start, 1, inverse);
  UNROLL
  for (int start = 0; start + 16 <= radix; start += 16)
    VERB (join_four) (v + start, 4, inverse);
  if (radix == 2 || radix == 8 || radix == 32)
    VERB (join_two) (v, radix / 2, inverse);
}
