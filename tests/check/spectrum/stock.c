/* fftspectrum beside the stock element, while a property changes. */
#include "rig.h"

GST_START_TEST (fftspectrum_keeps_its_interval_when_the_threshold_moves)
{
  g_autoptr (Rig) ours = rig_new (MONO, "fftspectrum");
  g_autoptr (Rig) stock = rig_new (MONO, "spectrum");
  g_autofree float *samples = noise_new (1000);

  for (int k = 0; k < 10; k++) {
    rig_set (ours, "fftspectrum", k % 2 ? "threshold=-30" : "threshold=-90");
    rig_set (stock, "spectrum", k % 2 ? "threshold=-30" : "threshold=-90");
    rig_push (ours, samples, 1000);
    rig_push (stock, samples, 1000);
  }
  for (guint k = 0; k < 2 * 128; k++) {
    const GValue *actual =
        gst_structure_get_value (rig_message (ours, k / 128), "magnitude");
    const GValue *expected =
        gst_structure_get_value (rig_message (stock, k / 128), "magnitude");

    assert_near (g_value_get_float (gst_value_list_get_value (actual, k % 128)),
        g_value_get_float (gst_value_list_get_value (expected, k % 128)), 0.02);
  }
}
GST_END_TEST

static Suite *
stock_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "stock");

  suite_needs ("spectrum");
  tcase_add_test (
      tests, fftspectrum_keeps_its_interval_when_the_threshold_moves);
  return suite;
}

GST_CHECK_MAIN (stock)
