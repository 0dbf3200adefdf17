/* fft: the values in buffers and messages. */
#include "rig.h"

#define HALF_SCALE_DB (-6.0206)

static void
check_full_scale (const char *window, guint size)
{
  g_autoptr (Rig) rig = rig_new (
      MONO, "fft size=%u window=%s center=false interval=0", size, window);

  rig_push_sine (rig, RATE / 4.0, 1, size);
  assert_near (rig_value (rig, 0, size / 4), 0, 0.01);
  assert_near (rig_message_float (rig, 0, "magnitude", size / 4), 0, 0.01);
}

GST_START_TEST (full_scale_reads_zero_with_every_window)
{
  gst_object_unref (gst_element_factory_make ("fft", NULL));

  g_autoptr (GEnumClass) windows =
      g_type_class_ref (g_type_from_name ("GstFourierWindow"));
  assert_equals_int (windows->n_values, 21);
  for (guint k = 0; k < windows->n_values; k++)
    for (guint size = 256; size <= 4096; size *= 4)
      check_full_scale (windows->values[k].value_nick, size);
}
GST_END_TEST

GST_START_TEST (full_scale_reads_zero_at_large_sizes)
{
  check_full_scale ("hann", 65536);
  check_full_scale ("hann", 1 << 20);
}
GST_END_TEST

GST_START_TEST (a_tone_at_the_end_of_an_interval_shows)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft");

  rig_push (rig, NULL, 4100);
  rig_push_sine (rig, 3000, 0.5, 700);
  rig_push (rig, NULL, 4800);
  rig_finish (rig);
  assert_near (rig_message_double (rig, 0, "peak-frequency"), 3000, 10);
  fail_unless (rig_message_double (rig, 0, "peak-level") > -20);
}
GST_END_TEST

GST_START_TEST (the_threshold_does_not_move_a_burst)
{
  float levels[2];

  for (int k = 0; k < 2; k++) {
    g_autoptr (Rig) rig =
        rig_new (MONO, "fft threshold=%d interval=1000000000", k ? -60 : -120);

    rig_push (rig, NULL, 20000);
    rig_push_sine (rig, 3000, 0.5, 1000);
    rig_push (rig, NULL, 27000);
    rig_finish (rig);
    assert_equals_int (rig->messages->len, 1);
    levels[k] = rig_message_float (rig, 0, "magnitude", 128);
  }
  fail_unless (levels[0] > -40);
  assert_near (levels[1], levels[0], 0);
}
GST_END_TEST

GST_START_TEST (opposite_channels_cancel_only_in_a_mix)
{
  static const char *const modes[] = { "separate", "power-mean", "mix" };
  g_autoptr (Rig) rig =
      rig_new (STEREO, "fft center=false channel-mode=%s", modes[__i__]);
  float samples[2048][2];

  for (int k = 0; k < 2048; k++) {
    samples[k][0] = (float) (0.5 * sin (2 * G_PI * k / 16));
    samples[k][1] = -samples[k][0];
  }
  rig_push (rig, *samples, 2048);
  assert_equals_int (rig_caps_int (rig, "channels"), __i__ == 0 ? 2 : 1);
  assert_near (rig_value (rig, 0, __i__ == 0 ? 1025 + 128 : 128),
      __i__ == 2 ? -120 : HALF_SCALE_DB, 0.001);
}
GST_END_TEST

GST_START_TEST (silence_is_exactly_the_threshold)
{
  g_autoptr (Rig) rig = rig_new (STEREO,
      "fft threshold=-97 interval=0 peaks=2 descriptors=true peak-hold=1");

  rig_push (rig, NULL, 3000);
  rig_finish (rig);
  for (guint frame = 0; frame < 4; frame++) {
    for (gsize k = 0; k < 2050; k++) {
      assert_near (rig_value (rig, frame, k), -97, 0);
      assert_near (rig_message_float (rig, frame, "magnitude", k), -97, 0);
      assert_near (rig_message_float (rig, frame, "hold", k), -97, 0);
    }
    assert_near (rig_message_double (rig, frame, "peak-level"), -97, 0);
    assert_near (rig_message_double (rig, frame, "peak-frequency"), 0, 0);
    assert_near (rig_message_float (rig, frame, "peak-levels", 3), -97, 0);
  }
}
GST_END_TEST

GST_START_TEST (a_peak_between_bins)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft size=4096 message-format=summary");
  const double hz = 85.5 * RATE / 4096;

  rig_push_sine (rig, hz, 0.8, RATE / 2);
  assert_near (rig_message_double (rig, 2, "peak-frequency"), hz, 0.1);
  assert_near (rig_message_double (rig, 2, "peak-level"), -1.938, 0.05);
  assert_equals_int (gst_structure_n_fields (rig_message (rig, 2)), 12);
}
GST_END_TEST

GST_START_TEST (messages_can_hold_value_arrays)
{
  g_autoptr (Rig) rig = rig_new (STEREO, "fft message-format=array");

  rig_push_sine (rig, 3000, 0.5, RATE / 2);

  const GValue *magnitude =
      gst_structure_get_value (rig_message (rig, 1), "magnitude");
  const GValue *frequencies =
      gst_structure_get_value (rig_message (rig, 1), "frequencies");
  assert_equals_int (gst_value_array_get_size (magnitude), 2050);
  assert_near (
      g_value_get_float (gst_value_array_get_value (magnitude, 1025 + 128)),
      HALF_SCALE_DB, 0.001);
  assert_near (g_value_get_float (gst_value_array_get_value (frequencies, 128)),
      3000, 0);
}
GST_END_TEST

GST_START_TEST (non_finite_samples_are_silence_with_one_warning)
{
  g_autoptr (Rig) spoilt = rig_new (MONO, "fft release=100000000");
  g_autoptr (Rig) clean = rig_new (MONO, "fft release=100000000");
  g_autofree float *samples = noise_new (20000);

  samples[10] = samples[5000] = samples[15000] = 0;
  rig_push (clean, samples, 20000);
  samples[10] = NAN;
  samples[5000] = INFINITY;
  samples[15000] = -INFINITY;
  rig_push (spoilt, samples, 20000);
  rig_assert_same_output (spoilt, clean);
  assert_equals_int (spoilt->warnings, 1);
}
GST_END_TEST

GST_START_TEST (loud_floats_give_finite_levels)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft interval=0 center=false");
  g_autoptr (Rig) extreme = rig_new (MONO,
      "fft offset=200 bands=8 weighting=itu-468 release=1 descriptors=true "
      "interval=0");

  rig_push_sine (rig, 3000, 1e10, 2048);
  assert_near (rig_value (rig, 0, 128), 200, 0.001);
  rig_push_sine (extreme, 3000, 3e38, 4096);
  for (gsize band = 0; band < 8; band++)
    fail_unless (isfinite (rig_value (extreme, 1, band))
        && isfinite (rig_message_float (extreme, 1, "magnitude", band)));
  fail_unless (isfinite (rig_message_double (extreme, 1, "peak-level"))
      && isfinite (rig_message_float (extreme, 1, "variance", 0)));
}
GST_END_TEST

GST_START_TEST (a_wild_sample_does_not_poison_smoothing)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft release=1000000000");

  rig_push_sine (rig, 3000, 0.5, 9600);
  rig_push (rig, &(float){ 3e38F }, 1);
  rig_push_sine (rig, 3000, 0.5, 9600);
  assert_near (
      rig_value (rig, rig->buffers->len - 1, 128), HALF_SCALE_DB, 0.01);
  fail_unless (rig_value (rig, rig->buffers->len - 1, 800) < -60);
}
GST_END_TEST

GST_START_TEST (the_bass_alone_is_analysed)
{
  g_autoptr (Rig) rig = rig_new (
      MONO, "fft bands-per-octave=3 max-frequency=%d", 50 + 50 * __i__);

  rig_push_sine (rig, 40, 0.5, (gsize) 3 * RATE);
  assert_near (rig_value (rig, rig->buffers->len - 1, 3), HALF_SCALE_DB, 0.1);
  assert_near (rig_message_double (rig, 25, "peak-frequency"), 40, 0.01);
}
GST_END_TEST

GST_START_TEST (nonsense_is_refused_by_name)
{
  static const char *const cases[][3] = {
    { "bands=8 output=complex", "bands", "output=complex" },
    { "bands-per-octave=3 output=phase", "bands-per-octave", "output=phase" },
    { "channel-mode=power-mean output=phase", "channel-mode", "output=phase" },
    { "release=1 output=complex", "release", "output=complex" },
    { "bands=8 min-frequency=500 max-frequency=400", "min-frequency=500",
        "max-frequency=400" },
    { "bands=8 min-frequency=0", "min-frequency=0", "scale=log" },
    { "size=3 window=gaussian window-param=0.001", "window=gaussian",
        "window-param=0.001" },
    { "scale=note output=complex", "scale=note", "output=complex" },
    { "scale=note cycles=1000000 max-window=99000000000", "max-window",
        "1048576" },
    { "scale=note min-frequency=0.1 max-window=999000000000 look-ahead=true",
        "look-ahead", "67108864" },
    { "size=1048576 zero-pad=16", "134217728", "67108864" },
  };

  for (gsize k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (Rig) rig =
        rig_new (AUDIO ("F32LE", RATE, 8) ",channel-mask=(bitmask)0", "fft %s",
            cases[k][0]);

    fail_unless (rig_push (rig, NULL, 10) < GST_FLOW_EOS);
    rig_assert_error (rig, cases[k][1], cases[k][2]);
  }
}
GST_END_TEST

GST_START_TEST (mending_a_refused_setting_goes_on)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft bands=4 output=phase");

  fail_unless (rig_push (rig, NULL, 4096) < GST_FLOW_EOS);
  fail_unless (rig_push (rig, NULL, 4096) < GST_FLOW_EOS);
  rig_assert_error (rig, "bands", "output=phase");
  rig_set (rig, "fft", "bands=0");
  assert_equals_int (rig_push (rig, NULL, 4096), GST_FLOW_OK);
  assert_equals_int (rig_caps_int (rig, "bins"), 1025);
}
GST_END_TEST

static Suite *
levels_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "levels");

  tcase_add_test (tests, full_scale_reads_zero_with_every_window);
  tcase_add_test (tests, full_scale_reads_zero_at_large_sizes);
  tcase_add_test (tests, a_tone_at_the_end_of_an_interval_shows);
  tcase_add_test (tests, the_threshold_does_not_move_a_burst);
  tcase_add_loop_test (tests, opposite_channels_cancel_only_in_a_mix, 0, 3);
  tcase_add_test (tests, silence_is_exactly_the_threshold);
  tcase_add_test (tests, a_peak_between_bins);
  tcase_add_test (tests, messages_can_hold_value_arrays);
  tcase_add_test (tests, non_finite_samples_are_silence_with_one_warning);
  tcase_add_test (tests, loud_floats_give_finite_levels);
  tcase_add_test (tests, a_wild_sample_does_not_poison_smoothing);
  tcase_add_loop_test (tests, the_bass_alone_is_analysed, 0, 6);
  tcase_add_test (tests, nonsense_is_refused_by_name);
  tcase_add_test (tests, mending_a_refused_setting_goes_on);
  return suite;
}

GST_CHECK_MAIN (levels)
