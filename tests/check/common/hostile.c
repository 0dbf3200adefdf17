/* Spectra that no fft would send, and spoilt files. A crash or a critical
 * warning fails a test.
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

GST_START_TEST (seeded_correction_files)
{
  static const char spoilers[] = "0159.,;-e \t\r\n\"*#\xa0\xff";
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  guint taken = 0;

  for (int trial = 0; trial < 300; trial++) {
    char text[] =
        "\"Mic\"\r\n0;1,5\n20,5;-3;90\n1.000;2e-1 # on axis\n3.999;-0,5\n";

    for (int k = 0; k <= trial % 3; k++)
      text[g_rand_int_range (random, 0, sizeof text)] =
          spoilers[g_rand_int_range (random, 0, sizeof spoilers)];
    taken += fuzz_correction ((const guint8 *) text, sizeof text);
  }
  fail_unless (taken > 30 && taken < 270, "%u files were taken", taken);
}
GST_END_TEST

static Suite *
hostile_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "hostile");

  tcase_add_test (tests, seeded_fuzzer_input);
  tcase_add_test (tests, seeded_correction_files);
  return suite;
}

GST_CHECK_MAIN (hostile)
