/* Spectra that no fft would send. A crash or a critical warning fails a test.
 */
#include "fuzz.h"
#include "rig.h"

GST_START_TEST (seeded_fuzzer_input)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  guint productive = 0;

  for (int trial = 0; trial < 300; trial++) {
    guint32 input[100];

    for (gsize k = 0; k < G_N_ELEMENTS (input); k++)
      input[k] = g_rand_int (random);
    productive += fuzz_consumers ((const guint8 *) input, sizeof input) > 0;
  }
  fail_unless (
      productive > 100, "only %u inputs got past the checks", productive);
}
GST_END_TEST

static Suite *
hostile_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "hostile");

  tcase_add_test (tests, seeded_fuzzer_input);
  return suite;
}

GST_CHECK_MAIN (hostile)
