/* Counting over hours of audio. Gaps stand in for it, which spares making it.
 */
#include "rig.h"

typedef struct
{
  guint64 count, end;
  gboolean exact;
} Tally;

static GstBusSyncReply
count_message (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  ((Tally *) data)->count += gst_message_has_name (message, "fft");
  gst_message_unref (message);
  return GST_BUS_DROP;
}

GST_START_TEST (sixty_messages_a_second_for_an_hour)
{
  g_autoptr (Rig) rig = rig_new (MONO,
      "fft size=256 hop=256 interval=16666667 message-format=summary ! "
      "audio/x-raw ! identity");
  Tally tally = { 0 };

  gst_bus_set_sync_handler (rig->bus, count_message, &tally, NULL);
  gst_harness_push_event (
      rig->harness, gst_event_new_gap (0, 3600 * GST_SECOND));
  rig_finish (rig);
  assert_near ((double) tally.count, 216000, 1);
}
GST_END_TEST

static GstPadProbeReturn
check_stamp (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER (info);
  const guint64 sample =
      GST_BUFFER_OFFSET (buffer) - (GST_BUFFER_DURATION (buffer) == 0);
  Tally *tally = data;

  /* A sample at 48 kHz is 62500/3 ns. */
  tally->exact &= GST_BUFFER_OFFSET (buffer) == tally->end
      && GST_BUFFER_PTS (buffer) == sample * 62500 / 3;
  tally->end = GST_BUFFER_OFFSET_END (buffer);
  return GST_PAD_PROBE_DROP;
}

GST_START_TEST (stamps_are_exact_past_a_day_and_two_to_the_32_samples)
{
  const GstClockTime hour = 3600 * GST_SECOND;
  g_autoptr (Rig) rig = rig_new (MONO,
      "fft size=2048 hop=2048 window=rectangular interval=3600000000000 %s",
      __i__ ? "output=complex ! ifft" : "");
  Tally tally = { .exact = TRUE };

  gst_pad_add_probe (rig->harness->sinkpad, GST_PAD_PROBE_TYPE_BUFFER,
      check_stamp, &tally, NULL);
  for (guint k = 0; k < 25; k++)
    gst_harness_push_event (rig->harness, gst_event_new_gap (k * hour, hour));
  rig_jump_to (rig, 25 * hour);
  rig_push_sine (rig, 3000, 0.5, RATE);
  rig_finish (rig);
  fail_unless (tally.exact);
  assert_equals_uint64 (tally.end, (25 * 3600 + 1) * (guint64) RATE);
  assert_equals_int (rig->messages->len, 26);
  assert_near (rig_message_double (rig, 25, "peak-frequency"), 3000, 3);
}
GST_END_TEST

static Suite *
long_streams_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "long");

  tcase_add_test (tests, sixty_messages_a_second_for_an_hour);
  tcase_add_loop_test (
      tests, stamps_are_exact_past_a_day_and_two_to_the_32_samples, 0, 2);
  return suite;
}

GST_CHECK_MAIN (long_streams)
