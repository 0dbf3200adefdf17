/* Seeded disorder for the elements, while another thread sets properties.
 * STRESS_STEPS makes it longer and STRESS_SEED different. */
#include "rig.h"

#include <gst/base/gstbasesrc.h>

typedef struct
{
  const char *description;
  /* "factory name=value ...", to pick from. */
  const char *const *changes;
  /* How the output counts samples, if it does. */
  enum
  {
    UNCOUNTED,
    BY_OFFSETS,
    BY_BYTES
  } counting;
  gboolean needs_one_format;
} Chain;

#define FRAMING \
  "fft size=64 hop=0", "fft size=300 hop=100", "fft size=2048 hop=512", \
      "fft zero-pad=3", "fft zero-pad=1", "fft precision=double", \
      "fft precision=single", "fft frames-per-buffer=5", \
      "fft frames-per-buffer=1"
#define MESSAGES \
  "fft post-messages=false", "fft post-messages=true", "fft interval=0", \
      "fft interval=30000000", "fft sync-messages=true", \
      "fft sync-messages=false", "fft message-format=array", \
      "fft message-format=packed", "fft window=kaiser", "fft window=hann", \
      "fft peaks=3 descriptors=true peak-hold=1000000", "fft meter=true"
#define LEVELS \
  "fft bands=20 scale=mel", "fft bands=0 bands-per-octave=0", \
      "fft bands-per-octave=3", "fft look-ahead=true max-window=300000000", \
      "fft look-ahead=false cycles=5", "fft detrend=constant cycles=0", \
      "fft weighting=a release=9000000", "fft output=psd", "fft output=db", \
      "fft channel-mode=mix", "fft channel-mode=power-mean", \
      "fft channel-mode=separate"
#define PICTURES \
  "fftscope mode=bars", "fftscope mode=line", "fftscope mode=spectrogram", \
      "fftscope frequency-scale=linear", "fftscope transparent=true", \
      "fftscope transparent=false", \
      "fftscope title=a tilt=3 max-frequency=3000", \
      "fftscope title=b max-frequency=0", "fftscope mode=average", \
      "fftscope mode=waterfall", "fftscope interactive=true", \
      "fftscope interactive=false"

static const Chain chains[] = {
  { "fft", (const char *[]){ FRAMING, MESSAGES, LEVELS, NULL }, BY_OFFSETS,
      FALSE },
  { "fft output=complex ! ifft", (const char *[]){ FRAMING, MESSAGES, NULL },
      BY_OFFSETS, FALSE },
  { "fft ! audio/x-raw ! identity",
      (const char *[]){ FRAMING, MESSAGES, LEVELS, "fft center=false",
          "fft center=true", NULL },
      BY_BYTES, FALSE },
  { "fftspectrum",
      (const char *[]){ "fftspectrum bands=9", "fftspectrum bands=100",
          "fftspectrum threshold=-100", "fftspectrum threshold=-60",
          "fftspectrum multi-channel=true message-phase=true",
          "fftspectrum multi-channel=false", "fftspectrum interval=7000000",
          NULL },
      BY_BYTES, FALSE },
  { "fft ! fftscope axes=false ! video/x-raw,width=64,height=48 ! identity",
      (const char *[]){ FRAMING, LEVELS, PICTURES, NULL }, UNCOUNTED, FALSE },
  { "fftmel model=torchaudio ! fftscope axes=false ! "
    "video/x-raw,width=64,height=48 ! identity",
      (const char *[]){ "fftmel model=kaldi", "fftmel model=librosa",
          "fftmel model=torchaudio", "fftmel bands=9", "fftmel bands=0",
          "fftmel size=1001", "fftmel size=0", "fftmel hop=77",
          "fftmel min-frequency=300", PICTURES, NULL },
      UNCOUNTED, FALSE },
  { "fftbeat ! fftpitch",
      (const char *[]){ "fftbeat min-tempo=90", "fftbeat min-tempo=55",
          "fftbeat sync-messages=true sensitivity=9",
          "fftbeat sync-messages=false", "fftpitch min-frequency=200",
          "fftpitch min-frequency=30",
          "fftpitch interval=10000000 sync-messages=true",
          "fftpitch sync-messages=false", NULL },
      BY_BYTES, FALSE },
  { "fft size=64 ! fftenc format=jsonl",
      (const char *[]){ MESSAGES, "fft hop=64", "fft hop=40", NULL }, UNCOUNTED,
      TRUE },
};

typedef struct
{
  const Chain *chain;
  GstBin *bin;
  GRand *random;
  GThread *meddler;
  gint stopping;

  /* Written by the probe at the end of the chain. */
  GMutex lock;
  gboolean forward;
  GstClockTime last_time;
  guint64 received, buffers, went_back;
} Stress;

static gpointer
meddle (gpointer data)
{
  Stress *stress = data;
  g_autoptr (GRand) random =
      g_rand_new_with_seed (test_option ("STRESS_SEED", 1));
  const gint count = (gint) g_strv_length ((char **) stress->chain->changes);

  for (; !g_atomic_int_get (&stress->stopping);
       g_usleep (g_rand_int_range (random, 0, 3000))) {
    g_auto (GStrv) words = g_strsplit_set (
        stress->chain->changes[g_rand_int_range (random, 0, count)], " =", -1);
    GstIterator *elements =
        gst_bin_iterate_all_by_element_factory_name (stress->bin, words[0]);
    GValue element = G_VALUE_INIT;

    if (gst_iterator_next (elements, &element) == GST_ITERATOR_OK) {
      /* The hop goes first: it may never exceed half of either size. */
      if (g_str_equal (words[1], "size"))
        gst_util_set_object_arg (g_value_get_object (&element), "hop", "0");
      for (char **word = words + 1; *word; word += 2)
        gst_util_set_object_arg (
            g_value_get_object (&element), word[0], word[1]);
      g_value_unset (&element);
    }
    gst_iterator_free (elements);
  }
  return NULL;
}

static GstPadProbeReturn
observe (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Stress *stress = data;

  g_mutex_lock (&stress->lock);
  if (info->type & GST_PAD_PROBE_TYPE_BUFFER) {
    GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER (info);

    stress->buffers++;
    stress->received += stress->chain->counting == BY_BYTES
        ? gst_buffer_get_size (buffer)
        : GST_BUFFER_OFFSET_END (buffer) - GST_BUFFER_OFFSET (buffer);
    if (GST_BUFFER_PTS_IS_VALID (buffer)) {
      stress->went_back +=
          stress->forward && GST_BUFFER_PTS (buffer) < stress->last_time;
      stress->last_time = GST_BUFFER_PTS (buffer);
    }
  } else if (GST_EVENT_TYPE (GST_PAD_PROBE_INFO_EVENT (info))
      == GST_EVENT_SEGMENT) {
    const GstSegment *segment;

    gst_event_parse_segment (GST_PAD_PROBE_INFO_EVENT (info), &segment);
    stress->forward = segment->rate > 0;
    stress->last_time = 0;
  }
  g_mutex_unlock (&stress->lock);
  return GST_PAD_PROBE_OK;
}

static void
stress_begin (
    Stress *stress, const Chain *chain, GstElement *bin, GstPad *output)
{
  *stress = (Stress){ .chain = chain,
    .bin = GST_BIN (bin),
    .random = g_rand_new_with_seed (test_option ("STRESS_SEED", 1)),
    .forward = TRUE };
  gst_pad_add_probe (output,
      GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, observe,
      stress, NULL);
  stress->meddler = g_thread_new ("meddler", meddle, stress);
}

static void
stress_end (Stress *stress)
{
  g_atomic_int_set (&stress->stopping, TRUE);
  g_thread_join (stress->meddler);
  g_rand_free (stress->random);
  fail_unless (stress->buffers > 0);
  assert_equals_uint64 (stress->went_back, 0);
}

static gint
pick (Stress *stress, gint limit)
{
  return g_rand_int_range (stress->random, 0, limit);
}

/* Returns how much the output should grow. */
static guint64
push_something (Stress *stress, Rig *rig, const float *noise)
{
  const gsize count = pick (stress, 8) ? pick (stress, 3000) : 0;
  const gboolean by_bytes = stress->chain->counting == BY_BYTES;
  GstBuffer *buffer = rig_buffer (rig, noise, count);
  const gsize size = gst_buffer_get_size (buffer);
  const gint oddity = pick (stress, 10);

  if (oddity == 0) {
    gst_harness_push_event (rig->harness,
        gst_event_new_gap (GST_BUFFER_PTS (buffer),
            gst_util_uint64_scale_int (count, GST_SECOND, rig->rate)));
    gst_buffer_unref (buffer);
    return by_bytes ? 0 : count;
  }
  if (oddity == 1)
    GST_BUFFER_PTS (buffer) = GST_CLOCK_TIME_NONE;
  if (oddity == 2)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_GAP);
  if (oddity == 3 && size > 0) {
    const gsize cut = 1 + pick (stress, (gint) size - 1);

    gst_harness_push (rig->harness,
        gst_buffer_copy_region (buffer, GST_BUFFER_COPY_ALL, 0, cut));
    gst_buffer_resize (buffer, (gssize) cut, -1);
    GST_BUFFER_PTS (buffer) = GST_CLOCK_TIME_NONE;
  }

  const GstFlowReturn flow = gst_harness_push (rig->harness, buffer);
  fail_unless (flow == GST_FLOW_OK || flow == GST_FLOW_NOT_LINKED, "%s",
      gst_flow_get_name (flow));
  return by_bytes ? size : count;
}

static void
check_account (Stress *stress, Rig *rig, guint64 expected)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (
      rig->harness, gst_event_new_segment_done (GST_FORMAT_TIME, 0));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  if (stress->chain->counting != UNCOUNTED)
    assert_equals_uint64 (stress->received, expected);
  rig_jump_to (rig, 0);
}

GST_START_TEST (odd_buffers_and_events_lose_no_sample)
{
  static const char *const formats[] = { MONO, STEREO, AUDIO ("F32LE", 8000, 2),
    AUDIO ("S32LE", 44100, 1) };
  g_autoptr (Rig) rig = rig_new (MONO, "%s", chains[__i__].description);
  g_autofree float *noise = noise_new (6000);
  g_autoptr (GstPad) ghost = gst_pad_get_peer (rig->harness->sinkpad);
  g_autoptr (GstPad) output = gst_ghost_pad_get_target (GST_GHOST_PAD (ghost));
  guint64 expected = 0;
  Stress stress;

  gst_harness_set_drop_buffers (rig->harness, TRUE);
  stress_begin (&stress, &chains[__i__], rig->harness->element, output);
  for (guint step = test_option ("STRESS_STEPS", 600); step > 0; step--) {
    const gint action = pick (&stress, 40);

    if (action == 0) {
      rig_flush (rig, 0);
      expected = stress.received;
    } else if (action == 1) {
      check_account (&stress, rig, expected);
    } else if (action == 2 && !stress.chain->needs_one_format) {
      rig_set_caps (rig, formats[pick (&stress, G_N_ELEMENTS (formats))]);
    } else if (action == 3) {
      rig->start += GST_SECOND;
    } else if (action == 4) {
      gst_pad_unlink (ghost, rig->harness->sinkpad);
      expected += push_something (&stress, rig, noise);
      gst_pad_link_full (
          ghost, rig->harness->sinkpad, GST_PAD_LINK_CHECK_NOTHING);
    }
    expected += push_something (&stress, rig, noise);
    rig_collect (rig);
    g_ptr_array_set_size (rig->messages, 0);
    fail_if (rig->error, "%s", rig->error);
  }
  check_account (&stress, rig, expected);
  stress_end (&stress);
}
GST_END_TEST

/* At a flushing seek, a live GstPipeline takes its children's state locks under
 * their stream locks. ThreadSanitizer reports that order with any elements. */
#ifdef __SANITIZE_THREAD__
#define SEEKS_WHILE_LIVE FALSE
#else
#define SEEKS_WHILE_LIVE TRUE
#endif

static void
seek_somewhere (Stress *stress, GstElement *pipeline)
{
  static const double rates[] = { 1, 1, 4, -1 };
  const gint64 start = pick (stress, 5000) * GST_MSECOND;

  gst_element_seek (pipeline, rates[pick (stress, 4)], GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | (pick (stress, 2) ? GST_SEEK_FLAG_SEGMENT : 0),
      GST_SEEK_TYPE_SET, start, GST_SEEK_TYPE_SET,
      start + (1 + pick (stress, 2000)) * GST_MSECOND);
}

/* In place of a capsfilter, which has the fault that stopping.c describes and
 * would be out of our elements' reach. */
static GstPadProbeReturn
ask_for_stereo (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);

  if (GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstCaps) caps = gst_caps_from_string (STEREO);
  gst_query_set_caps_result (query, caps);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (seeks_and_state_changes_end_cleanly)
{
  g_autofree char *description = g_strdup_printf (
      "audiotestsrc name=source wave=white-noise is-live=%d ! %s "
      "! queue max-size-buffers=4 ! fakesink name=sink",
      __i__ % 2, chains[__i__ / 2].description);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstPad) output = gst_element_get_static_pad (sink, "sink");
  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "source");
  Stress stress;

  gst_pad_add_probe (GST_BASE_SRC_PAD (source),
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, ask_for_stereo, NULL, NULL);
  /* A live source that is always late runs as fast as any other. */
  gst_element_set_start_time (pipeline, __i__ % 2 ? GST_CLOCK_TIME_NONE : 0);
  stress_begin (&stress, &chains[__i__ / 2], pipeline, output);
  for (guint step = test_option ("STRESS_STEPS", 600) / 10; step > 0; step--) {
    g_autoptr (GstMessage) message = NULL;

    if (pick (&stress, 6) == 0)
      gst_element_set_state (pipeline, GST_STATE_READY);
    gst_element_set_state (
        pipeline, pick (&stress, 3) ? GST_STATE_PLAYING : GST_STATE_PAUSED);
    /* A segment too short for a frame leaves the sink with nothing to preroll.
     */
    gst_element_get_state (pipeline, NULL, NULL, 100 * GST_MSECOND);
    if (pick (&stress, 2) && (__i__ % 2 == 0 || SEEKS_WHILE_LIVE))
      seek_somewhere (&stress, pipeline);
    g_usleep (pick (&stress, 5000));
    message =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR);
    fail_if (message, "%s",
        message ? gst_structure_to_string (gst_message_get_structure (message))
                : "");
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  stress_end (&stress);
}
GST_END_TEST

static Suite *
stress_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "stress");

  suite_needs ("audiotestsrc");
  tcase_add_loop_test (
      tests, odd_buffers_and_events_lose_no_sample, 0, G_N_ELEMENTS (chains));
  tcase_add_loop_test (
      tests, seeks_and_state_changes_end_cleanly, 0, 2 * G_N_ELEMENTS (chains));
  return suite;
}

GST_CHECK_MAIN (stress)
