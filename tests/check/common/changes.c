/* Settings that stop making sense while the audio plays. */
#include "rig.h"

#define INLINE " ! audio/x-raw ! identity"
#define VIDEO " ! video/x-raw,width=160,height=90 ! identity"

static void
play (Rig *rig)
{
  g_ptr_array_set_size (rig->buffers, 0);
  g_ptr_array_set_size (rig->messages, 0);
  assert_equals_int (
      rig_push_sine (rig, 1500, 0.5, (gsize) rig->rate / 2), GST_FLOW_OK);
  fail_if (rig->error, "%s", rig->error);
}

static const struct
{
  const char *chain, *factory, *wrong, *also_wrong, *right, *words;
} mistakes[] = {
  { "fft bands=8 min-frequency=100 max-frequency=200" INLINE, "fft",
      "min-frequency=1000", "min-frequency=1100", "max-frequency=2000",
      "min-frequency=1000" },
  { "fft bands=8 resolution=multi", "fft", "bands=0", "size=512",
      "resolution=single", "resolution=multi" },
  { "fftvis" VIDEO, "fftscope", "min-level=-10", "min-level=-5", "max-level=0",
      "min-level=-10" },
  { "fftmel model=kaldi", "fftmel", "model=whisper", "bands=9", "model=librosa",
      "model" },
  { "fftspectrum", "fftspectrum", "bands=1073741824", "bands=1073741823",
      "bands=9", "bands" },
  /* These are wrong only for the element that follows. */
  { "fft ! fftscope" VIDEO, "fft", "output=phase", "output=complex",
      "output=psd", "content=phase" },
  { "fft output=complex ! ifft", "fft", "hop=2048", "center=false",
      "hop=0 center=true", "smaller hop" },
  { "fft ! tee ! fftenc", "fft", "size=512", "bands=3", "size=2048 bands=0",
      "number of bins" },
  { "fft ! application/x-spectrum,content=db ! identity", "fft", "output=power",
      "output=db pass-audio=true", "pass-audio=false", "output=db" },
};

GST_START_TEST (the_last_good_settings_hold)
{
  g_autoptr (Rig) rig = rig_new (MONO, "%s", mistakes[__i__].chain);
  g_autoptr (Rig) untouched = rig_new (MONO, "%s", mistakes[__i__].chain);
  const char *factory = mistakes[__i__].factory;

  for (int step = 0; step < 3; step++) {
    if (step > 0)
      rig_set (rig, factory,
          step == 1 ? mistakes[__i__].wrong : mistakes[__i__].also_wrong);
    play (rig);
    play (untouched);
    assert_equals_int (rig->warnings, step > 0);
    assert_equals_int (rig->buffers->len, untouched->buffers->len);
    assert_equals_int (rig->messages->len, untouched->messages->len);
  }
  rig_assert_same_output (rig, untouched);
  fail_unless (
      strstr (rig->warning, mistakes[__i__].words), "%s", rig->warning);
  rig_set (rig, factory, mistakes[__i__].right);
  play (rig);
  assert_equals_int (rig->warnings, 1);
}
GST_END_TEST

GST_START_TEST (a_range_applies_once_it_makes_sense)
{
  g_autoptr (Rig) rig = rig_new (MONO, "%s", mistakes[0].chain);

  play (rig);
  rig_set (rig, "fft", "min-frequency=1000");
  play (rig);
  assert_near (rig_message_float (rig, 1, "band-edges", 0), 100, 0);
  rig_set (rig, "fft", "max-frequency=2000");
  play (rig);
  assert_near (rig_message_float (rig, 1, "band-edges", 0), 1000, 0);
  rig_set (rig, "fft", "max-frequency=500");
  play (rig);
  assert_equals_int (rig->warnings, 2);
}
GST_END_TEST

/* Players either go on without a gap, or stop in between. */
static void
next_track (Rig *rig, const char *caps, gboolean stops)
{
  if (stops) {
    gst_element_set_state (rig->harness->element, GST_STATE_NULL);
    gst_element_set_state (rig->harness->element, GST_STATE_PLAYING);
    gst_harness_push_event (rig->harness, gst_event_new_stream_start ("next"));
    rig->rate = 0;
  }
  rig_set_caps (rig, caps);
  rig_collect (rig);
  play (rig);
}

GST_START_TEST (a_track_that_does_not_suit_is_played)
{
  static const char *const chains[] = {
    "fft bands=32 min-frequency=5000" INLINE, "fft bands=32 min-frequency=5000",
    "fftvis" VIDEO,
    "fft bands=9 post-messages=false ! fftscope min-frequency=5000" VIDEO,
    "fftmel model=kaldi max-frequency=5000"
  };
  const int chain = __i__ / 2;
  g_autoptr (Rig) rig = rig_new (MONO, "%s", chains[chain]);

  /* In a description, GStreamer 1.22 would leak the child. */
  if (chain == 2)
    rig_set (rig, "fft", "min-frequency=5000");
  play (rig);
  next_track (rig, AUDIO ("F32LE", 8000, 1), __i__ % 2);
  assert_equals_int (rig->warnings, 1);
  fail_unless (strstr (rig->warning, "frequency=5000"), "%s", rig->warning);
  assert_equals_int (rig->messages->len, 0);
  assert_equals_int (rig->buffers->len, chain == 0);
  next_track (rig, MONO, __i__ % 2);
  fail_unless (rig->buffers->len > 0 && (chain > 1 || rig->messages->len > 0));
  assert_equals_int (rig->warnings, 1);
}
GST_END_TEST

GST_START_TEST (a_mistake_between_two_starts_fails_the_second)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft bands=8");

  play (rig);
  gst_element_set_state (rig->harness->element, GST_STATE_READY);
  rig_set (rig, "fft", "min-frequency=30000");
  gst_element_set_state (rig->harness->element, GST_STATE_PLAYING);
  fail_unless (rig_push (rig, NULL, 9) < GST_FLOW_EOS);
  rig_assert_error (rig, "min-frequency=30000", "max-frequency");
}
GST_END_TEST

typedef struct
{
  GstElement *element;
  gint calls, stopping;
} Slider;

static gpointer
slide (gpointer data)
{
  Slider *slider = data;

  while (!g_atomic_int_get (&slider->stopping)) {
    const double low = g_atomic_int_add (&slider->calls, 1) % 2 ? 100 : 1000;

    g_object_set (
        slider->element, "min-frequency", low, "max-frequency", 2 * low, NULL);
  }
  return NULL;
}

GST_START_TEST (both_ends_of_a_range_apply_together)
{
  g_autoptr (Rig) rig = rig_new (MONO,
      __i__ ? "fft size=64 ! fftscope axes=false ! "
              "video/x-raw,width=8,height=8 ! identity"
            : "fft size=64 bands=4");
  g_autoptr (GstElement) element =
      gst_harness_find_element (rig->harness, __i__ ? "fftscope" : "fft");
  Slider slider = { element, 0, FALSE };
  GThread *thread = g_thread_new ("slider", slide, &slider);

  for (int k = 0; k < 3000 || g_atomic_int_get (&slider.calls) < 20000; k++)
    assert_equals_int (rig_push (rig, NULL, 32), GST_FLOW_OK);
  g_atomic_int_set (&slider.stopping, TRUE);
  g_thread_join (thread);
  assert_equals_int (rig->warnings + rig->errors, 0);
}
GST_END_TEST

static Suite *
changes_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "changes");

  tcase_add_loop_test (
      tests, the_last_good_settings_hold, 0, G_N_ELEMENTS (mistakes));
  tcase_add_test (tests, a_range_applies_once_it_makes_sense);
  tcase_add_loop_test (tests, a_track_that_does_not_suit_is_played, 0, 10);
  tcase_add_test (tests, a_mistake_between_two_starts_fails_the_second);
  tcase_add_loop_test (tests, both_ends_of_a_range_apply_together, 0, 2);
  return suite;
}

GST_CHECK_MAIN (changes)
