/* Newer versions of GStreamer clear a struct in the call that releases it. This
 * program stands in front of those calls, and does so on any version. */
#define _GNU_SOURCE
#include "rig.h"

#include <dlfcn.h>
#include <gst/audio/audio.h>

#define REAL(function) ((__typeof__ (&(function))) dlsym (RTLD_NEXT, #function))

static guint audio_unmaps;

void
gst_audio_buffer_unmap (GstAudioBuffer *buffer)
{
  REAL (gst_audio_buffer_unmap) (buffer);
  memset (buffer, 0, sizeof *buffer);
  audio_unmaps++;
}

void
gst_buffer_unmap (GstBuffer *buffer, GstMapInfo *info)
{
  REAL (gst_buffer_unmap) (buffer, info);
  memset (info, 0, sizeof *info);
}

static const char *const chains[] = { "fft", "fftspectrum",
  "fft output=complex ! ifft", "fft ! fftscope axes=false", "fft ! fftenc" };

GST_START_TEST (every_input_buffer_is_given_back)
{
  g_autoptr (Rig) rig = rig_new (STEREO, "%s", chains[__i__]);
  g_autoptr (GstBuffer) audio = rig_buffer (rig, NULL, 4800);

  audio_unmaps = 0;
  gst_harness_push (rig->harness, gst_buffer_ref (audio));
  rig_collect (rig);
  fail_unless (gst_buffer_get_size (rig_output (rig, 0)) > 0);
  g_ptr_array_set_size (rig->buffers, 0);
  assert_equals_int (audio_unmaps, 1);
  ASSERT_BUFFER_REFCOUNT (audio, "audio", 1);
  ASSERT_MINI_OBJECT_REFCOUNT (gst_buffer_peek_memory (audio, 0), "memory", 1);
}
GST_END_TEST

static Suite *
released_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "released");

  tcase_add_loop_test (
      tests, every_input_buffer_is_given_back, 0, G_N_ELEMENTS (chains));
  return suite;
}

GST_CHECK_MAIN (released)
