/* fft: framing, timestamps, events and live changes. */
#include "rig.h"

#include <gst/audio/audio.h>

static GstBuffer *
last_output (const Rig *rig)
{
  return rig_output (rig, rig->buffers->len - 1);
}

GST_START_TEST (frames_count_samples_and_close_on_the_last)
{
  static const guint lengths[] = { 1, 1023, 1024, 4320, 4800 };
  const guint length = lengths[__i__], frames = (length + 1023) / 1024 + 1;
  g_autoptr (Rig) rig = rig_new (MONO, "fft");

  rig_jump_to (rig, GST_SECOND);
  rig_push_sine (rig, 1000, 0.5, length);
  rig_finish (rig);
  assert_equals_int (rig->buffers->len, frames);
  for (guint k = 0; k < frames; k++) {
    const GstBuffer *frame = rig_output (rig, k);
    const guint from = MIN (k * 1024, length),
                to = MIN ((k + 1) * 1024, length);

    assert_equals_uint64 (GST_BUFFER_OFFSET (frame), from);
    assert_equals_uint64 (GST_BUFFER_OFFSET_END (frame), to);
    assert_equals_uint64 (
        GST_BUFFER_PTS (frame), GST_SECOND + time_of (MIN (from, length - 1)));
    assert_equals_uint64 (
        GST_BUFFER_DURATION (frame), time_of (to) - time_of (from));
    assert_equals_int (GST_BUFFER_IS_DISCONT (frame), k == 0);
  }
  assert_equals_int (rig->messages->len, 1);
  assert_equals_uint64 (
      rig_message_time (rig, 0, "duration"), time_of (length));
}
GST_END_TEST

GST_START_TEST (an_empty_stream_gives_nothing)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft");

  assert_equals_int (rig_push (rig, NULL, 0), GST_FLOW_OK);
  rig_finish (rig);
  assert_equals_int (rig->buffers->len + rig->messages->len, 0);
}
GST_END_TEST

GST_START_TEST (buffer_sizes_make_no_difference)
{
  static const gsize cuts[][2] = { { 1, 10000 }, { 441, 1000000 } };
  const gsize piece = cuts[__i__][0], length = cuts[__i__][1];
  g_autoptr (Rig) whole = rig_new (MONO, "fft hop=1500 release=50000000");
  g_autoptr (Rig) pieces = rig_new (MONO, "fft hop=1500 release=50000000");
  g_autofree float *samples = noise_new (length);

  rig_push (whole, samples, length);
  for (gsize at = 0; at < length; at += piece)
    rig_push (pieces, samples + at, MIN (piece, length - at));
  rig_finish (whole);
  rig_finish (pieces);
  rig_assert_same_output (whole, pieces);
}
GST_END_TEST

GST_START_TEST (unstamped_bytes_cut_anywhere_make_no_difference)
{
  g_autoptr (Rig) whole = rig_new (STEREO, "fft");
  g_autoptr (Rig) pieces = rig_new (STEREO, "fft");
  g_autofree float *samples = noise_new (10000);
  GstSegment bytes;

  gst_segment_init (&bytes, GST_FORMAT_BYTES);
  gst_harness_push_event (pieces->harness, gst_event_new_segment (&bytes));
  rig_push (whole, samples, 5000);
  for (gsize at = 0, size = 1; at < 40000; at += size, size = size % 13 + 1)
    gst_harness_push (pieces->harness,
        gst_buffer_new_memdup ((char *) samples + at, MIN (size, 40000 - at)));
  rig_finish (whole);
  rig_finish (pieces);
  rig_assert_same_output (whole, pieces);
}
GST_END_TEST

GST_START_TEST (planes_may_lie_anywhere)
{
  g_autoptr (Rig) rig = rig_new (
      "audio/x-raw,format=F32LE,rate=48000,channels=2,layout=non-interleaved",
      "fft size=4 window=rectangular center=false output=magnitude");
  const float planes[] = { 9, 2, 2, 2, 2, 9, 1, 1, 1, 1 };
  GstBuffer *buffer = rig_buffer (rig, planes, 5);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->srcpad);
  GstAudioInfo info;

  gst_audio_info_from_caps (&info, caps);
  gst_buffer_add_audio_meta (buffer, &info, 4, (gsize[]){ 24, 4 });
  gst_harness_push (rig->harness, buffer);
  rig_collect (rig);
  assert_near (rig_value (rig, 0, 0), 1, 1e-6);
  assert_near (rig_value (rig, 0, 3), 2, 1e-6);
}
GST_END_TEST

GST_START_TEST (a_new_rate_keeps_the_tone)
{
  g_autoptr (Rig) rig = rig_new (STEREO, "fft");

  rig_push_sine (rig, 1000, 0.5, RATE / 2);
  rig_set_caps (rig, AUDIO ("F32LE", 96000, 1));
  rig_collect (rig);
  assert_equals_int (rig->buffers->len, 25);
  rig_push_sine (rig, 1000, 0.5, RATE);
  assert_equals_int (rig_caps_int (rig, "rate"), 96000);
  assert_equals_int (rig_caps_int (rig, "channels"), 1);
  assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, 25)), GST_SECOND / 2);
  assert_near (rig_message_double (rig, 2, "peak-frequency"), 1000, 0.1);
  assert_near (
      rig_message_double (rig, rig->messages->len - 1, "peak-frequency"), 1000,
      0.1);
}
GST_END_TEST

GST_START_TEST (a_flush_leaves_no_old_audio)
{
  g_autoptr (Rig) rig =
      rig_new (MONO, "fft release=1000000000 peak-hold=9000000000");

  rig_push_sine (rig, 3000, 1, 7000);
  rig_flush (rig, 7 * GST_SECOND);
  rig_push (rig, NULL, 9600);
  assert_near (rig_value (rig, 0, 128), -120, 0);
  assert_near (rig_message_float (rig, 0, "hold", 128), -120, 0);
  assert_equals_uint64 (
      rig_message_time (rig, 0, "stream-time"), 7 * GST_SECOND);
  assert_equals_uint64 (rig_message_time (rig, 0, "running-time"), 0);
}
GST_END_TEST

GST_START_TEST (audio_outside_the_segment_is_cut)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft");
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = 100 * GST_MSECOND;
  segment.stop = 200 * GST_MSECOND;
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  rig_push (rig, NULL, RATE);
  rig_finish (rig);
  assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, 0)), segment.start);
  assert_equals_uint64 (GST_BUFFER_OFFSET_END (last_output (rig)), 4800);
  fail_unless (GST_BUFFER_PTS (last_output (rig)) < segment.stop);
}
GST_END_TEST

GST_START_TEST (jitter_is_not_a_jump)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft");

  for (int k = 0; k < 10; k++) {
    rig->start = k % 2 ? 15 * GST_MSECOND : 0;
    rig_push (rig, NULL, 1024);
  }
  rig_set (rig, "fft", "discont-wait=0");
  rig_jump_to (rig, 5 * GST_SECOND);
  rig_push (rig, NULL, 1024);
  assert_equals_int (rig->buffers->len, 12);
  assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, 9)), time_of (9216));
  assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, 11)), 5 * GST_SECOND);
  fail_unless (GST_BUFFER_IS_DISCONT (rig_output (rig, 11)));
}
GST_END_TEST

GST_START_TEST (gaps_are_silence)
{
  g_autoptr (Rig) zeros = rig_new (MONO, "fft");
  g_autoptr (Rig) gaps = rig_new (MONO, "fft");
  g_autofree float *samples = noise_new (4800);

  rig_push (zeros, samples, 4800);
  rig_push (zeros, NULL, 9600);
  rig_push (gaps, samples, 4800);

  GstBuffer *flagged = rig_buffer (gaps, samples, 4800);
  GST_BUFFER_FLAG_SET (flagged, GST_BUFFER_FLAG_GAP);
  gst_harness_push (gaps->harness, flagged);
  gst_harness_push_event (
      gaps->harness, gst_event_new_gap (200 * GST_MSECOND, 100 * GST_MSECOND));
  rig_finish (zeros);
  rig_finish (gaps);
  rig_assert_same_output (zeros, gaps);
}
GST_END_TEST

GST_START_TEST (latency_is_the_wait_for_a_window)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft size=9600");

  assert_equals_uint64 (rig_latency (rig), 100 * GST_MSECOND);
  rig_set (rig, "fft", "center=false");
  rig_push (rig, NULL, 9599);
  assert_equals_int (rig->buffers->len, 0);
  rig_push (rig, NULL, 1);
  assert_equals_int (rig->buffers->len, 1);
  assert_equals_uint64 (rig_latency (rig), 200 * GST_MSECOND);
}
GST_END_TEST

GST_START_TEST (only_look_ahead_adds_latency)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft size=1920 bands-per-octave=3");

  assert_equals_uint64 (rig_latency (rig), 20 * GST_MSECOND);
  rig_set (rig, "fft", "look-ahead=true");
  while (rig->buffers->len == 0)
    rig_push (rig, NULL, 16);
  /* Half of the longest window, and a little for the decimators. */
  assert_near (rig_latency (rig), 0.66 * GST_SECOND, 0.02 * GST_SECOND);
  assert_near (time_of (rig->pushed), rig_latency (rig), time_of (16));
}
GST_END_TEST

GST_START_TEST (long_windows_outlast_a_change_but_not_a_flush)
{
  static const char *const changes[] = { "threshold=-100", "precision=double",
    "precision=single hop=300", "size=1024", "look-ahead=true" };
  g_autoptr (Rig) rig = rig_new (MONO, "fft bands-per-octave=3");

  rig_push_sine (rig, 25, 1, 2 * RATE);
  for (gsize k = 0; k < G_N_ELEMENTS (changes); k++) {
    rig_set (rig, "fft", changes[k]);
    rig_push_sine (rig, 25, 1, RATE);
  }
  for (guint k = 20; k < rig->messages->len; k++)
    assert_near (rig_message_float (rig, k, "magnitude", 1), 0, 0.05);

  rig_flush (rig, 0);
  rig_push (rig, NULL, RATE);
  assert_near (rig_message_double (rig, 0, "total-level"), -100, 0);
}
GST_END_TEST

GST_START_TEST (a_long_hop_is_lowered_with_a_warning)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft size=256 hop=1000");

  rig_push (rig, NULL, 1000);
  rig_set (rig, "fft", "threshold=-50");
  rig_push (rig, NULL, 1000);
  assert_equals_int (rig_caps_int (rig, "hop"), 256);
  assert_equals_int (rig->warnings, 1);
}
GST_END_TEST

GST_START_TEST (changes_apply_from_the_next_frame_and_lose_nothing)
{
  static const char *const changes[] = { "size=512", "size=8192 hop=1000",
    "bands=10", "precision=double bands=0 size=256 hop=0", "channel-mode=mix" };
  static const gsize sizes[] = { 2056, 32776, 80, 2064, 1032 };
  g_autoptr (Rig) rig = rig_new (STEREO, "fft");
  guint64 counted = 0, summarised = 0;

  rig_push_sine (rig, 3000, 0.5, 10000);
  for (gsize k = 0; k < G_N_ELEMENTS (changes); k++) {
    const guint next = rig->buffers->len;

    rig_set (rig, "fft", changes[k]);
    rig_push_sine (rig, 3000, 0.5, 10000);
    assert_equals_uint64 (
        gst_buffer_get_size (rig_output (rig, next)), sizes[k]);
    if (k == 0)
      assert_near (rig_value (rig, next, 32), -6.0206, 0.001);
  }
  rig_finish (rig);
  for (guint k = 0; k < rig->buffers->len; k++) {
    assert_equals_uint64 (GST_BUFFER_OFFSET (rig_output (rig, k)), counted);
    counted = GST_BUFFER_OFFSET_END (rig_output (rig, k));
  }
  for (guint k = 0; k < rig->messages->len; k++)
    summarised += rig_message_time (rig, k, "duration");
  assert_equals_uint64 (counted, 60000);
  assert_equals_uint64 (summarised, time_of (60000));
}
GST_END_TEST

GST_START_TEST (a_small_change_keeps_smoothing_and_cadence)
{
  g_autoptr (Rig) steady = rig_new (MONO, "fft attack=500000000");
  g_autoptr (Rig) changed = rig_new (MONO, "fft attack=500000000");
  g_autofree float *samples = noise_new (3000);

  for (int k = 0; k < 10; k++) {
    rig_set (changed, "fft", k % 2 ? "threshold=-300" : "threshold=-301");
    rig_set (steady, "fft", "threshold=-300");
    rig_push (steady, samples, 3000);
    rig_push (changed, samples, 3000);
  }
  rig_assert_same_output (steady, changed);
}
GST_END_TEST

static GstBusSyncReply
shrink_on_message (
    G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer property)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT)
    g_object_set (GST_MESSAGE_SRC (message), property, 16, NULL);
  return GST_BUS_PASS;
}

GST_START_TEST (a_sync_handler_may_set_a_property)
{
  g_autoptr (Rig) rig =
      rig_new (MONO, __i__ ? "fftspectrum" : "fft message-format=array");

  gst_bus_set_sync_handler (rig->bus, shrink_on_message, "bands", NULL);
  rig_push (rig, NULL, RATE / 2);

  const GValue *magnitude =
      gst_structure_get_value (rig_message (rig, 1), "magnitude");
  assert_equals_int (__i__ ? gst_value_list_get_size (magnitude)
                           : gst_value_array_get_size (magnitude),
      16);
}
GST_END_TEST

GST_START_TEST (inline_audio_is_the_same_buffer)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft ! audio/x-raw ! identity");
  g_autofree float *samples = noise_new (9600);
  GstBuffer *audio = rig_buffer (rig, samples, 9600);

  gst_harness_push (rig->harness, gst_buffer_ref (audio));
  rig_collect (rig);
  fail_unless (gst_buffer_peek_memory (rig_output (rig, 0), 0)
      == gst_buffer_peek_memory (audio, 0));
  assert_equals_int (gst_buffer_memcmp (rig_output (rig, 0), 0, samples,
                         9600 * sizeof (float)),
      0);
  assert_equals_uint64 (rig_latency (rig), 0);
  assert_equals_int (rig->messages->len, 1);
  gst_buffer_unref (audio);

  rig_set (rig, "fft", "post-messages=false");
  rig_push (rig, samples, 9600);
  assert_equals_int (rig->messages->len, 1);
  rig_set (rig, "fft", "post-messages=true");
  rig_push (rig, samples, 9600);
  assert_equals_int (rig->buffers->len, 3);
  assert_equals_uint64 (
      rig_message_time (rig, 1, "timestamp"), 400 * GST_MSECOND);
}
GST_END_TEST

GST_START_TEST (one_late_buffer_changes_nothing)
{
  g_autoptr (Rig) steady = rig_new (MONO, "fft");
  g_autoptr (Rig) upset = rig_new (MONO, "fft");

  for (int k = 0; k < 20; k++) {
    upset->start = k == 9 ? 45 * GST_MSECOND : 0;
    rig_push_sine (steady, 1000, 0.5, 480);
    rig_push_sine (upset, 1000, 0.5, 480);
  }
  rig_assert_same_output (steady, upset);
}
GST_END_TEST

/* From 0.1 s on, all buffers are 45 ms late. */
GST_START_TEST (a_step_becomes_a_jump)
{
  static const struct
  {
    const char *settings;
    gboolean flagged;
    guint new_start_ms;
  } cases[] = { { "", FALSE, 1145 }, { "", TRUE, 145 },
    { "discont-wait=200000000", FALSE, 345 },
    { "alignment-threshold=50000000", FALSE, 0 } };
  g_autoptr (Rig) rig = rig_new (MONO, "fft %s", cases[__i__].settings);
  GstClockTime new_start = 0;

  for (int k = 0; k < 20; k++) {
    rig->start = k > 0 ? 45 * GST_MSECOND : 0;

    GstBuffer *buffer = rig_buffer (rig, NULL, 4800);
    if (k == 1 && cases[__i__].flagged)
      GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
    gst_harness_push (rig->harness, buffer);
  }
  rig_collect (rig);
  for (guint k = 0; k < rig->buffers->len; k++)
    if (GST_BUFFER_IS_DISCONT (rig_output (rig, k)))
      new_start = GST_BUFFER_PTS (rig_output (rig, k));
  assert_equals_uint64 (new_start, cases[__i__].new_start_ms * GST_MSECOND);
}
GST_END_TEST

static Suite *
timing_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "timing");

  tcase_add_loop_test (tests, frames_count_samples_and_close_on_the_last, 0, 5);
  tcase_add_test (tests, an_empty_stream_gives_nothing);
  tcase_add_loop_test (tests, buffer_sizes_make_no_difference, 0, 2);
  tcase_add_test (tests, unstamped_bytes_cut_anywhere_make_no_difference);
  tcase_add_test (tests, planes_may_lie_anywhere);
  tcase_add_test (tests, a_new_rate_keeps_the_tone);
  tcase_add_test (tests, a_flush_leaves_no_old_audio);
  tcase_add_test (tests, audio_outside_the_segment_is_cut);
  tcase_add_test (tests, jitter_is_not_a_jump);
  tcase_add_test (tests, gaps_are_silence);
  tcase_add_test (tests, latency_is_the_wait_for_a_window);
  tcase_add_test (tests, only_look_ahead_adds_latency);
  tcase_add_test (tests, long_windows_outlast_a_change_but_not_a_flush);
  tcase_add_test (tests, a_long_hop_is_lowered_with_a_warning);
  tcase_add_test (tests, changes_apply_from_the_next_frame_and_lose_nothing);
  tcase_add_test (tests, a_small_change_keeps_smoothing_and_cadence);
  tcase_add_loop_test (tests, a_sync_handler_may_set_a_property, 0, 2);
  tcase_add_test (tests, inline_audio_is_the_same_buffer);
  tcase_add_test (tests, one_late_buffer_changes_nothing);
  tcase_add_loop_test (tests, a_step_becomes_a_jump, 0, 4);
  return suite;
}

GST_CHECK_MAIN (timing)
