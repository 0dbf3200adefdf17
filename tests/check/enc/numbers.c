/* fftenc's numbers against printf's. With the argument 1 it takes every float.
 */
#include "files/numbers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void
check (double value, gboolean is_double)
{
  char expected[GST_FOURIER_NUMBER_ROOM], actual[GST_FOURIER_NUMBER_ROOM];

  snprintf (
      expected, sizeof expected, is_double ? "%.17g" : "%.9g", -fabs (value));
  for (int is_positive = 0; is_positive < 2; is_positive++) {
    value = copysign (value, is_positive - 0.5);
    *(is_double ? gst_fourier_write_double (actual, value)
                : gst_fourier_write_float (actual, (float) value)) = 0;
    if (strcmp (actual, expected + is_positive) != 0)
      g_error ("%a became %s, not %s", value, actual, expected + is_positive);
  }
}

int
main (int argc, char **argv)
{
  const guint32 step = argc > 1 ? (guint32) strtoul (argv[1], NULL, 10) : 4093;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  gst_fourier_numbers_init ();
  for (guint32 bits = 0; bits < 0x80000000; bits += step) {
    float value;

    memcpy (&value, &bits, sizeof value);
    check (value, FALSE);
  }
  for (int trial = 0; trial < 300000; trial++)
    check (ldexp (g_rand_double (random),
               trial % 2 ? trial % 140 - 70 : trial % 2099 - 1074),
        TRUE);
  /* Around each power of ten the number of digits changes. */
  for (int power = -324; power <= 309; power++) {
    const double round = pow (10, power);

    for (int side = -1; side <= 1; side++) {
      check (nextafter (round, side ? (double) side * INFINITY : round), TRUE);
      check (nextafterf (
                 (float) round, side ? (float) side * INFINITY : (float) round),
          FALSE);
    }
  }
  return EXIT_SUCCESS;
}
