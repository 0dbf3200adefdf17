/* The textbook algorithms and their steps. */
#include "check.h"
#include "reference.h"

#include <errno.h>
#include <fftcore/textbook.h>
#include <stdint.h>
#include <stdlib.h>

enum
{
  ITERATIVE,
  TABLE,
  RECURSIVE,
  ALGORITHMS
};

static bool
run_algorithm (int algorithm, double *re, double *im, size_t n, double *spare)
{
  if (algorithm == ITERATIVE)
    return fftcore_textbook_iterative (re, im, n);
  if (algorithm == RECURSIVE)
    return fftcore_textbook_recursive (re, im, n, spare);
  fftcore_textbook_fill_table (spare, spare + n / 2, n);
  return fftcore_textbook_table (re, im, n, spare, spare + n / 2);
}

static void
algorithms_match_the_reference (void)
{
  for (size_t n = 1; n <= 8192; n *= 2) {
    exact *signal = random_signal (n, FFTCORE_COMPLEX);
    exact *expected = reference_transform (signal, n),
          *actual = allocate (n, sizeof (exact));
    double *re = allocate (3 * n, sizeof (double)), *im = re + n;

    for (int algorithm = 0; algorithm < ALGORITHMS; algorithm++) {
      for (size_t k = 0; k < n; k++) {
        re[k] = (double) creall (signal[k]);
        im[k] = (double) cimagl (signal[k]);
      }
      CHECK (run_algorithm (algorithm, re, im, n, im + n), "n = %zu", n);
      for (size_t k = 0; k < n; k++)
        actual[k] = re[k] + I * im[k];
      CHECK_NEAR (relative_rms_error (actual, expected, n), 0, 6e-16);
    }
    free (signal);
    free (expected);
    free (actual);
    free (re);
  }
}

static void
other_lengths_are_refused (void)
{
  double re[6] = { 1, 2 }, im[6] = { 0 }, spare[6];

  for (int algorithm = 0; algorithm < ALGORITHMS; algorithm++) {
    for (size_t n = 0; n <= 6; n += 3) {
      errno = 0;
      CHECK (!run_algorithm (algorithm, re, im, n, spare) && errno == EINVAL,
          "n = %zu", n);
      CHECK (re[0] == 1 && re[1] == 2, "the data changed");
    }
  }
}

static void
steps (void)
{
  static const double reversed[] = { 0, 4, 2, 6, 1, 5, 3, 7 },
                      split[] = { 0, 2, 4, 6, 1, 3, 5, 7 };
  double a[8], b[8], scratch[4], padded[9] = { 1, 1, 1, 1, 1, 9, 9, 9, 9 };

  for (int k = 0; k < 8; k++)
    a[k] = b[k] = k;
  fftcore_bit_reverse (a, 8);
  fftcore_split_even_odd (b, 8, scratch);
  CHECK (fftcore_zero_pad (padded, 5) == 8 && padded[8] == 9, "5 pads to 8");
  for (size_t k = 0; k < 8; k++) {
    CHECK_NEAR ((double) fftcore_reverse_bits (k, 3), reversed[k], 0);
    CHECK_NEAR (a[k], reversed[k], 0);
    CHECK_NEAR (b[k], split[k], 0);
    CHECK_NEAR (padded[k], k < 5, 0);
  }
  CHECK (fftcore_next_power_of_two (0) == 1
          && fftcore_next_power_of_two (1024) == 1024
          && fftcore_next_power_of_two (SIZE_MAX) == 0,
      "the ends");
}

int
main (void)
{
  RUN (algorithms_match_the_reference);
  RUN (other_lengths_are_refused);
  RUN (steps);
  return EXIT_SUCCESS;
}
