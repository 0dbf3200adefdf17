/* fft sync-messages, on a clock that the test moves. */
#include "rig.h"

#include <gst/audio/audio.h>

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

/* The posting thread takes a moment to go where it was sent. */
static void
await_messages (Rig *rig, guint count)
{
  for (rig_collect (rig); rig->messages->len < count; rig_collect (rig))
    g_usleep (100);
}

static guint
alarms (Rig *rig)
{
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (rig->harness);

  g_usleep (20 * G_TIME_SPAN_MILLISECOND);
  return gst_test_clock_peek_id_count (clock);
}

static GstClockTime
wake (Rig *rig)
{
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (rig->harness);
  const guint before = rig->messages->len;

  while (!gst_test_clock_crank (clock))
    ;
  await_messages (rig, before + 1);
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
  while (rig->messages->len < 4096)
    wake (rig);
  assert_equals_int (alarms (rig), 0);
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
    gst_test_clock_wait_for_multiple_pending_ids (clock, 2, NULL);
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
  for (;; gst_test_clock_crank (clock)) {
    gst_test_clock_wait_for_multiple_pending_ids (clock, 2, NULL);
    first =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ELEMENT);
    if (first)
      break;
  }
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

GST_START_TEST (they_follow_an_instant_change_of_rate)
{
  g_autoptr (Rig) rig = rig_ahead_of_playback ();

  wake (rig);
  gst_harness_push_upstream_event (rig->harness,
      gst_event_new_instant_rate_sync_time (
          2, 40 * GST_MSECOND, 40 * GST_MSECOND));
  assert_equals_int (alarms (rig), 1);
  for (guint k = 1; k < 10; k++)
    assert_equals_uint64 (wake (rig), (20 + 50 * k) * GST_MSECOND + LATENCY);
}
GST_END_TEST

GST_START_TEST (they_follow_an_offset_on_the_sink_pad)
{
  g_autoptr (Rig) rig = rig_new (NULL, "fft sync-messages=true");
  g_autoptr (GstElement) fft = gst_harness_find_element (rig->harness, "fft");

  gst_pad_set_offset (fft->sinkpads->data, GST_SECOND);
  rig_set_caps (rig, MONO);
  rig_push (rig, NULL, RATE);
  assert_equals_uint64 (wake (rig), GST_SECOND);
}
GST_END_TEST

typedef struct
{
  gint readings, is_wild;
} SoundCard;

static GstClockTime
read_sound_card (G_GNUC_UNUSED GstClock *clock, gpointer data)
{
  SoundCard *card = data;

  g_atomic_int_inc (&card->readings);
  return g_atomic_int_get (&card->is_wild) ? 10000000000000000000U : 0;
}

GST_START_TEST (an_audio_clock_is_spared_and_may_go_wild)
{
  SoundCard card = { 0 };
  g_autoptr (GstClock) clock =
      gst_audio_clock_new ("card", read_sound_card, &card, NULL);
  g_autoptr (Rig) rig = rig_new (MONO, "fft sync-messages=true hop=480");

  gst_element_set_state (rig->harness->element, GST_STATE_PAUSED);
  gst_element_set_clock (rig->harness->element, clock);
  rig_push (rig, NULL, RATE / 2 + 1024);
  assert_equals_int (g_atomic_int_get (&card.readings), 0);
  gst_element_set_state (rig->harness->element, GST_STATE_PLAYING);
  await_messages (rig, 1);

  const gint64 first = g_get_monotonic_time ();
  g_atomic_int_set (&card.is_wild, TRUE);
  await_messages (rig, 5);
  /* They are neither held for ever, nor all let go at once. */
  fail_unless (g_get_monotonic_time () - first > 200 * G_TIME_SPAN_MILLISECOND);
}
GST_END_TEST

typedef struct
{
  GstElement *pipeline;
  gboolean stops_itself;
  gint entered, left;
} Handler;

static GstBusSyncReply
handle_slowly (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  Handler *handler = data;
  const gboolean is_ours = gst_message_has_name (message, "fft");

  gst_message_unref (message);
  if (!is_ours)
    return GST_BUS_DROP;
  g_atomic_int_inc (&handler->entered);
  g_usleep (50 * G_TIME_SPAN_MILLISECOND);
  if (handler->stops_itself) {
    gst_element_set_state (handler->pipeline, GST_STATE_NULL);
    gst_object_unref (handler->pipeline);
  }
  g_atomic_int_inc (&handler->left);
  return GST_BUS_DROP;
}

GST_START_TEST (no_post_outlives_a_stop)
{
  Handler handler = {
    gst_parse_launch (
        "audiotestsrc ! fft sync-messages=true ! queue ! fakesink sync=true",
        NULL),
    __i__, 0, 0
  };

  gst_bus_set_sync_handler (
      GST_ELEMENT_BUS (handler.pipeline), handle_slowly, &handler, NULL);
  gst_element_set_state (handler.pipeline, GST_STATE_PLAYING);
  while (!g_atomic_int_get (__i__ ? &handler.left : &handler.entered))
    g_usleep (1000);
  if (!handler.stops_itself) {
    gst_element_set_state (handler.pipeline, GST_STATE_NULL);
    gst_object_unref (handler.pipeline);
  }

  const gint posts = g_atomic_int_get (&handler.left);
  g_usleep (200 * G_TIME_SPAN_MILLISECOND);
  assert_equals_int (g_atomic_int_get (&handler.entered), posts);
}
GST_END_TEST

static Suite *
sync_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "sync");

  suite_needs ("audiotestsrc");
  tcase_add_test (tests, each_message_comes_when_its_audio_is_heard);
  tcase_add_test (tests, messages_wait_in_paused);
  tcase_add_test (tests, a_flush_drops_them);
  tcase_add_test (tests, switching_it_off_releases_them_in_order);
  tcase_add_test (tests, their_number_is_bounded);
  tcase_add_test (tests, through_a_queue_of_one_second_and_a_seek);
  tcase_add_test (tests, they_follow_an_instant_change_of_rate);
  tcase_add_test (tests, they_follow_an_offset_on_the_sink_pad);
  tcase_add_test (tests, an_audio_clock_is_spared_and_may_go_wild);
  tcase_add_loop_test (tests, no_post_outlives_a_stop, 0, 2);
  return suite;
}

GST_CHECK_MAIN (sync)
