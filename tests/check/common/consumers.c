/* ifft, fftscope and fftenc: events, timing and refusals. */
#include "rig.h"

#define SPECTRUM \
  "application/" \
  "x-spectrum,format=F32LE,rate=48000,channels=1,size=8,fft-size=8,hop=4," \
  "center=true,window=hann,"
#define SMALL_VIDEO "video/x-raw,width=160,height=90"

static const char *const consumers[] = { "ifft", "fftscope", "fftenc" };

static void
assert_audio_equals (
    const Rig *rig, const float *expected, gsize count, GstClockTime start)
{
  gsize at = 0;

  for (guint k = 0; k < rig->buffers->len; k++) {
    GstBuffer *buffer = rig_output (rig, k);

    assert_equals_uint64 (GST_BUFFER_PTS (buffer), start + time_of (at));
    for (gsize index = 0;
         index < gst_buffer_get_size (buffer) / sizeof (float) && at++ < count;
         index++)
      assert_near (rig_value (rig, k, index), expected[at - 1], 0.5 / 32768);
  }
  assert_equals_uint64 (at, count);
}

GST_START_TEST (ifft_returns_every_sample_also_after_a_seek)
{
  g_autoptr (Rig) rig =
      rig_new (MONO, "fft output=complex size=4096 hop=1024 ! ifft");
  g_autofree float *samples = noise_new (5119);

  rig_push_sine (rig, 100, 1, 7000);
  rig_flush (rig, 7 * GST_SECOND);
  rig_push (rig, samples, 5119);
  rig_finish (rig);
  assert_audio_equals (rig, samples, 5119, 7 * GST_SECOND);
  assert_near ((double) rig_latency (rig), (double) time_of (4096), 2);
}
GST_END_TEST

GST_START_TEST (ifft_follows_live_changes_of_framing)
{
  static const char *const changes[] = { "size=512", "size=3000 hop=100",
    "window=hamming zero-pad=2", "size=1024 hop=0" };
  g_autoptr (Rig) rig = rig_new (MONO, "fft output=complex ! ifft");
  g_autofree float *samples = noise_new (25000);

  for (gsize k = 0; k < 5; k++) {
    rig_push (rig, samples + 5000 * k, 5000);
    rig_set (rig, "fft", changes[k % 4]);
  }
  rig_finish (rig);
  assert_audio_equals (rig, samples, 25000, 0);
}
GST_END_TEST

GST_START_TEST (refusals_say_what_to_set)
{
  static const char *const cases[][3] = {
    { "fft ! ifft", "content=db", "output=complex" },
    { "fft output=complex center=false ! ifft", "centred", "center=true" },
    { "fft output=complex hop=2048 ! ifft", "window=hann", "smaller hop" },
    { "fft output=phase ! fftscope", "content=phase", "output=db" },
    { "fft output=complex ! fftscope", "content=complex", "output=db" },
    { "fft ! fftscope min-level=0 max-level=-10", "min-level=0",
        "max-level=-10" },
    { "fft ! fftscope ! video/x-raw,height=1 ! identity", "2 channels",
        "channel-mode" },
    { "fft ! fftenc format=npy", "seek", "format=csv" },
  };

  for (gsize k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (Rig) rig = rig_new (STEREO, "%s", cases[k][0]);

    fail_unless (rig_push (rig, NULL, 4800) < GST_FLOW_EOS, "%s", cases[k][0]);
    rig_assert_error (rig, cases[k][1], cases[k][2]);
  }
}
GST_END_TEST

GST_START_TEST (a_buffer_must_fit_its_caps)
{
  g_autoptr (Rig) rig = rig_new (__i__ == 0 ? SPECTRUM "content=complex,bins=5"
                                            : SPECTRUM "content=db,bins=5",
      "%s", consumers[__i__]);

  assert_equals_int (rig_push (rig, NULL, 7), GST_FLOW_ERROR);
  rig_assert_error (rig, "28 bytes", "on fft");
}
GST_END_TEST

GST_START_TEST (caps_must_agree_with_themselves)
{
  static const char *const cases[][2] = {
    { SPECTRUM "content=db,bins=6", "bins=6" },
    { SPECTRUM "content=loudness,bins=5", "content" },
    { SPECTRUM
        "content=db,bins=2,frequencies=<1.0,2.0>,band-edges=<0.0,3.0,2.0>",
        "band-edges" },
    { SPECTRUM "content=db,bins=5,window-param=-1.0", "window-param" },
  };

  for (gsize k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (Rig) rig = rig_new (cases[k][0], "%s", consumers[__i__]);

    fail_unless (rig_push (rig, NULL, 5) < GST_FLOW_EOS);
    rig_assert_error (rig, "caps", cases[k][1]);
  }
}
GST_END_TEST

GST_START_TEST (video_keeps_time_at_any_hop)
{
  static const int hops[] = { 100, 1024, 16384 };
  g_autoptr (Rig) rig = rig_new (MONO,
      "fft size=16384 hop=%d ! fftscope axes=false ! " SMALL_VIDEO
      ",framerate=25/1 ! identity",
      hops[__i__]);

  rig_jump_to (rig, GST_SECOND);
  rig_push (rig, NULL, RATE + 480);
  rig_finish (rig);
  assert_equals_int (rig->buffers->len, 26);
  for (guint k = 0; k < 26; k++)
    assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, k)),
        GST_SECOND + 40 * GST_MSECOND * k);
  assert_equals_uint64 (
      GST_BUFFER_DURATION (rig_output (rig, 25)), 10 * GST_MSECOND);
}
GST_END_TEST

GST_START_TEST (late_video_is_skipped)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft ! fftscope");

  gst_harness_push_upstream_event (rig->harness,
      gst_event_new_qos (
          GST_QOS_TYPE_UNDERFLOW, 2, 100 * GST_MSECOND, 100 * GST_MSECOND));
  rig_push (rig, NULL, RATE / 2);
  assert_equals_int (rig_caps_int (rig, "width"), 1280);
  assert_equals_int (rig_caps_int (rig, "height"), 720);
  assert_equals_uint64 (
      GST_BUFFER_PTS (rig_output (rig, 0)), 300 * GST_MSECOND);
}
GST_END_TEST

/* A window that is 200 wide when first asked, and 300 a moment later. */
static GstPadProbeReturn
drag_window (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  gint *width = data;

  if (GST_QUERY_TYPE (info->data) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstCaps) caps =
      gst_caps_new_simple ("video/x-raw", "width", G_TYPE_INT, *width, NULL);
  gst_caps_append (caps, gst_caps_new_empty_simple ("video/x-raw"));
  gst_query_set_caps_result (info->data, caps);
  if (*width == 200)
    gst_pad_push_event (pad, gst_event_new_reconfigure ());
  *width = 300;
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (a_resize_during_negotiation_is_not_lost)
{
  g_autoptr (Rig) rig = rig_new (MONO, "fft ! fftscope axes=false");
  gint width = 200;

  rig_push (rig, NULL, RATE / 10);
  gst_pad_add_probe (rig->harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM,
      drag_window, &width, NULL);
  gst_harness_push_upstream_event (rig->harness, gst_event_new_reconfigure ());
  rig_push (rig, NULL, RATE / 5);
  assert_equals_int (rig_caps_int (rig, "width"), 300);
}
GST_END_TEST

static GstPadProbeReturn
scribble (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  gst_buffer_memset (GST_PAD_PROBE_INFO_BUFFER (info), 0, 0x55, 160 * 90 * 4);
  return GST_PAD_PROBE_DROP;
}

/* One rig keeps its buffers, so each picture is drawn from scratch. The other
 * hands them back, now and then after painting over them. */
GST_START_TEST (recycled_pictures_equal_fresh_ones)
{
  g_autoptr (Rig) fresh = rig_new (STEREO,
      "fft size=1600 hop=1600 center=false ! fftscope ! " SMALL_VIDEO
      " ! identity");
  g_autoptr (Rig) recycled = rig_new (STEREO,
      "fft size=1600 hop=1600 center=false ! fftscope ! " SMALL_VIDEO
      " ! identity");

  for (guint k = 0; k < 60; k++) {
    const gulong probe = k % 7 == 3
        ? gst_pad_add_probe (recycled->harness->sinkpad,
            GST_PAD_PROBE_TYPE_BUFFER, scribble, NULL, NULL)
        : 0;
    GstMapInfo map;

    rig_push_sine (fresh, 100 + k * 777 % 9000, pow (0.9, k), 1600);
    rig_push_sine (recycled, 100 + k * 777 % 9000, pow (0.9, k), 1600);
    if (probe) {
      gst_pad_remove_probe (recycled->harness->sinkpad, probe);
      continue;
    }
    gst_buffer_map (rig_output (fresh, k), &map, GST_MAP_READ);
    assert_equals_int (
        gst_buffer_memcmp (rig_output (recycled, 0), 0, map.data, map.size), 0);
    gst_buffer_unmap (rig_output (fresh, k), &map);
    g_ptr_array_set_size (recycled->buffers, 0);
  }
}
GST_END_TEST

GST_START_TEST (ifft_takes_stored_forward_runs_in_a_reverse_segment)
{
  g_autoptr (Rig) frames = rig_new (MONO, "fft output=complex");
  g_autofree float *samples = noise_new (1000);
  GstSegment segment;

  rig_push (frames, samples, 1000);
  rig_finish (frames);

  g_autoptr (GstCaps) caps =
      gst_pad_get_current_caps (frames->harness->sinkpad);
  g_autofree char *text = gst_caps_to_string (caps);
  g_autoptr (Rig) rig = rig_new (text, "ifft");
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.rate = -1;
  segment.stop = GST_SECOND;
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  for (guint k = 0; k < frames->buffers->len; k++)
    gst_harness_push (rig->harness, gst_buffer_ref (rig_output (frames, k)));
  rig_finish (rig);
  assert_audio_equals (rig, samples, 1000, 0);
}
GST_END_TEST

static GstPadProbeReturn
hold_nothing (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  if (GST_QUERY_TYPE (GST_PAD_PROBE_INFO_QUERY (info)) != GST_QUERY_LATENCY)
    return GST_PAD_PROBE_OK;
  gst_query_set_latency (GST_PAD_PROBE_INFO_QUERY (info), TRUE, 0, 0);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (a_waiting_sink_does_not_block_a_live_source)
{
  g_autoptr (Rig) rig = rig_new (NULL,
      __i__ ? "fft size=48000 ! fftscope axes=false ! " SMALL_VIDEO
              " ! identity"
            : "fft size=48000 output=complex ! ifft");
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  const GstClockTime hop = GST_SECOND / 2;
  GstClockTime min, max;

  gst_harness_set_live (rig->harness, TRUE);
  rig_set_caps (rig, MONO);
  gst_pad_add_probe (rig->harness->srcpad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM,
      hold_nothing, NULL, NULL);
  fail_unless (gst_pad_peer_query (rig->harness->sinkpad, query));
  gst_query_parse_latency (query, NULL, &min, &max);
  assert_equals_uint64 (min, hop + (__i__ ? GST_SECOND / 30 : hop));
  fail_unless (max >= min + hop);

  const gulong wait = gst_pad_add_probe (rig->harness->sinkpad,
      GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_BLOCK, NULL, NULL, NULL);
  /* What the maximum promises must go in while nothing comes out. */
  assert_equals_int (gst_harness_push (rig->harness,
                         rig_buffer (rig, NULL, max * RATE / GST_SECOND)),
      GST_FLOW_OK);
  gst_pad_remove_probe (rig->harness->sinkpad, wait);
  gst_harness_push_event (rig->harness, gst_event_new_eos ());
  for (GstClockTime end = 0; end + 1 < time_of (rig->pushed);) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (rig->harness);

    assert_equals_uint64 (GST_BUFFER_PTS (buffer), end);
    end += GST_BUFFER_DURATION (buffer);
  }
}
GST_END_TEST

static Suite *
consumers_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "consumers");

  tcase_add_test (tests, ifft_returns_every_sample_also_after_a_seek);
  tcase_add_test (tests, ifft_follows_live_changes_of_framing);
  tcase_add_test (tests, refusals_say_what_to_set);
  tcase_add_loop_test (tests, a_buffer_must_fit_its_caps, 0, 3);
  tcase_add_loop_test (tests, caps_must_agree_with_themselves, 0, 3);
  tcase_add_loop_test (tests, video_keeps_time_at_any_hop, 0, 3);
  tcase_add_test (tests, late_video_is_skipped);
  tcase_add_test (tests, a_resize_during_negotiation_is_not_lost);
  tcase_add_test (tests, recycled_pictures_equal_fresh_ones);
  tcase_add_test (tests, ifft_takes_stored_forward_runs_in_a_reverse_segment);
  tcase_add_loop_test (
      tests, a_waiting_sink_does_not_block_a_live_source, 0, 2);
  return suite;
}

GST_CHECK_MAIN (consumers)
