/* fft sync-messages, on a clock that the test moves. */
#include "rig.h"

#define LATENCY (250 * GST_MSECOND)

/* A second of audio has passed the element, and none of it is heard yet. */
static Rig *
rig_ahead_of_playback (void)
{
  Rig *rig =
      rig_new (MONO, "fft sync-messages=true hop=480 ! audio/x-raw ! identity");

  gst_harness_push_upstream_event (
      rig->harness, gst_event_new_latency (LATENCY));
  rig_push (rig, NULL, RATE + 1024);
  assert_equals_int (rig->buffers->len, 1);
  assert_equals_int (rig->messages->len, 0);
  return rig;
}

static guint
alarms (Rig *rig)
{
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (rig->harness);

  return gst_test_clock_peek_id_count (clock);
}

static GstClockTime
wake (Rig *rig)
{
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (rig->harness);

  gst_test_clock_crank (clock);
  rig_collect (rig);
  return gst_clock_get_time (GST_CLOCK (clock));
}

GST_START_TEST (each_message_comes_when_its_audio_is_heard)
{
  g_autoptr (Rig) rig = rig_ahead_of_playback ();

  for (guint k = 0; k < 10; k++) {
    assert_equals_uint64 (wake (rig), 100 * GST_MSECOND * k + LATENCY);
    assert_equals_int (rig->messages->len, k + 1);
    assert_equals_uint64 (
        rig_message_time (rig, k, "running-time"), 100 * GST_MSECOND * k);
  }
  assert_equals_int (alarms (rig), 0);
}
GST_END_TEST

GST_START_TEST (messages_wait_in_paused)
{
  g_autoptr (Rig) rig = rig_ahead_of_playback ();

  gst_element_set_state (rig->harness->element, GST_STATE_PAUSED);
  assert_equals_int (alarms (rig), 0);
  gst_harness_set_time (rig->harness, 5 * GST_SECOND);
  rig_push (rig, NULL, 4800);
  assert_equals_int (rig->messages->len, 0);

  gst_element_set_base_time (rig->harness->element, 5 * GST_SECOND);
  gst_element_set_state (rig->harness->element, GST_STATE_PLAYING);
  gst_harness_push_upstream_event (
      rig->harness, gst_event_new_latency (LATENCY));
  assert_equals_uint64 (wake (rig), 5 * GST_SECOND + LATENCY);
  assert_equals_int (rig->messages->len, 1);
}
GST_END_TEST

GST_START_TEST (a_flush_drops_them)
{
  g_autoptr (Rig) rig = rig_ahead_of_playback ();

  rig_flush (rig, 7 * GST_SECOND);
  assert_equals_int (alarms (rig), 0);
  rig_push (rig, NULL, 9600);
  wake (rig);
  assert_equals_int (rig->messages->len, 1);
  assert_equals_uint64 (
      rig_message_time (rig, 0, "stream-time"), 7 * GST_SECOND);
}
GST_END_TEST

GST_START_TEST (switching_it_off_releases_them_in_order)
{
  g_autoptr (Rig) rig = rig_ahead_of_playback ();

  rig_set (rig, "fft", "sync-messages=false");
  rig_push (rig, NULL, 4800);
  assert_equals_int (rig->messages->len, 11);
  for (guint k = 0; k < 11; k++)
    assert_equals_uint64 (
        rig_message_time (rig, k, "timestamp"), 100 * GST_MSECOND * k);
}
GST_END_TEST

GST_START_TEST (their_number_is_bounded)
{
  g_autoptr (Rig) rig = rig_new (MONO,
      "fft sync-messages=true size=16 interval=0 ! audio/x-raw ! identity");

  gst_harness_push_upstream_event (
      rig->harness, gst_event_new_latency (LATENCY));
  rig_push (rig, NULL, RATE);
  gst_harness_set_time (rig->harness, 10 * GST_SECOND);
  wake (rig);
  assert_equals_int (rig->messages->len, 4096);
  assert_equals_int (rig->warnings, 1);
}
GST_END_TEST

static void
expect_on_time (
    GstElement *pipeline, GstTestClock *clock, GstClockTime stream_time)
{
  g_autoptr (GstMessage) early =
      gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ELEMENT);
  g_autoptr (GstMessage) message = NULL;
  GstClockTime running_time, stamped;

  fail_if (early);
  while (!(message = gst_bus_pop_filtered (
               GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ELEMENT))) {
    /* The sink and the element both wait, unless one is about to. */
    gst_test_clock_wait_for_multiple_pending_ids (clock, 2, NULL);
    gst_test_clock_crank (clock);
  }
  gst_structure_get (gst_message_get_structure (message), "running-time",
      G_TYPE_UINT64, &running_time, "stream-time", G_TYPE_UINT64, &stamped,
      NULL);
  assert_equals_uint64 (stamped, stream_time);
  /* The loop may have moved the clock on by one buffer of 10 ms. */
  assert_near (
      (double) (gst_element_get_current_running_time (pipeline) - running_time),
      0, 10 * GST_MSECOND);
}

/* Waits until the queue is full, so that all that is due has been posted. */
static void
skip_first_message (GstElement *pipeline, GstTestClock *clock)
{
  g_autoptr (GstElement) queue =
      gst_bin_get_by_name (GST_BIN (pipeline), "queue");
  GstMessage *first;

  gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
  for (guint64 level = 0; level < GST_SECOND; g_usleep (1000))
    g_object_get (queue, "current-level-time", &level, NULL);
  while (!(first = gst_bus_pop_filtered (
               GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ELEMENT)))
    gst_test_clock_crank (clock);
  gst_message_unref (first);
}

GST_START_TEST (through_a_queue_of_one_second_and_a_seek)
{
  g_autoptr (GstElement) pipeline =
      gst_parse_launch ("audiotestsrc samplesperbuffer=480 ! " MONO
                        " ! fft sync-messages=true hop=480 ! audio/x-raw "
                        "! queue name=queue max-size-time=1000000000 "
                        "max-size-buffers=0 ! fakesink sync=true",
          NULL);
  g_autoptr (GstClock) clock = gst_test_clock_new ();

  gst_pipeline_use_clock (GST_PIPELINE (pipeline), clock);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (GstClockTime start = 0; start <= 7 * GST_SECOND;
       start += 7 * GST_SECOND) {
    if (start)
      fail_unless (gst_element_seek_simple (
          pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, (gint64) start));
    skip_first_message (pipeline, GST_TEST_CLOCK (clock));
    for (guint k = 1; k <= 5; k++)
      expect_on_time (
          pipeline, GST_TEST_CLOCK (clock), start + 100 * GST_MSECOND * k);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
}
GST_END_TEST

static Suite *
sync_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "sync");

  tcase_add_test (tests, each_message_comes_when_its_audio_is_heard);
  tcase_add_test (tests, messages_wait_in_paused);
  tcase_add_test (tests, a_flush_drops_them);
  tcase_add_test (tests, switching_it_off_releases_them_in_order);
  tcase_add_test (tests, their_number_is_bounded);
  tcase_add_test (tests, through_a_queue_of_one_second_and_a_seek);
  return suite;
}

GST_CHECK_MAIN (sync)
