/* When fftmel's frames leave, and what gaps, flushes and changes do to them. */
#include "rig.h"

#define SPEECH_RATE 16000
#define SPEECH AUDIO ("F32LE", SPEECH_RATE, 1)

static const struct
{
  const char *name;
  /* The samples that the first frame needs, and from its position, any frame.
   */
  gsize first, wait, hop;
} models[] = { { "whisper", 201, 200, 160 }, { "kaldi", 400, 400, 160 },
  { "librosa", 1024, 1024, 512 }, { "torchaudio", 201, 200, 200 } };

static Rig *
model_rig (int index)
{
  return rig_new (SPEECH, "fftmel bands=20 model=%s", models[index].name);
}

GST_START_TEST (a_frame_leaves_when_its_samples_are_there)
{
  g_autoptr (Rig) rig = model_rig (__i__);

  assert_equals_uint64 (
      rig_latency (rig), models[__i__].wait * GST_SECOND / SPEECH_RATE);
  for (guint frame = 0; frame < 4; frame++) {
    const guint64 position = frame * models[__i__].hop;

    while (rig->buffers->len == frame)
      rig_push (rig, NULL, 1);
    assert_equals_uint64 (rig->pushed,
        frame ? position + models[__i__].wait : models[__i__].first);
    assert_equals_uint64 (
        GST_BUFFER_OFFSET (rig_output (rig, frame)), position);
    assert_equals_uint64 (GST_BUFFER_PTS (rig_output (rig, frame)),
        position * GST_SECOND / SPEECH_RATE);
  }
}
GST_END_TEST

GST_START_TEST (a_gap_is_silence_and_a_flush_forgets)
{
  g_autoptr (Rig) plain = model_rig (__i__);
  g_autoptr (Rig) rough = model_rig (__i__);
  g_autofree float *samples = noise_new (3200);

  rig_push (plain, samples, 3200);
  rig_push (plain, NULL, 1600);
  rig_push (rough, samples + 7, 3001);
  rig_flush (rough, 0);
  rig_push (rough, samples, 3200);
  gst_harness_push_event (
      rough->harness, gst_event_new_gap (200 * GST_MSECOND, 100 * GST_MSECOND));
  rig_finish (plain);
  rig_finish (rough);
  rig_assert_same_output (plain, rough);
}
GST_END_TEST

GST_START_TEST (a_change_applies_from_the_next_frame)
{
  g_autoptr (Rig) changed = rig_new (SPEECH, "fftmel bands=40");
  g_autoptr (Rig) fixed = rig_new (SPEECH, "fftmel bands=128");
  g_autofree float *samples = noise_new (3200);

  rig_push (changed, samples, 1000);
  rig_set (changed, "fftmel", "bands=128");
  rig_push (changed, samples + 1000, 2200);
  rig_push (fixed, samples, 3200);
  rig_finish (changed);
  rig_finish (fixed);
  assert_equals_int (changed->buffers->len, 20);
  for (guint frame = 6; frame < 20; frame++)
    assert_near (
        rig_value (changed, frame, 100), rig_value (fixed, frame, 100), 0);
}
GST_END_TEST

static Suite *
streaming_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "streaming");

  tcase_add_loop_test (tests, a_frame_leaves_when_its_samples_are_there, 0,
      G_N_ELEMENTS (models));
  tcase_add_loop_test (
      tests, a_gap_is_silence_and_a_flush_forgets, 0, G_N_ELEMENTS (models));
  tcase_add_test (tests, a_change_applies_from_the_next_frame);
  return suite;
}

GST_CHECK_MAIN (streaming)
