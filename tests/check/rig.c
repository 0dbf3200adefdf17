/* Pushes signals through a harness, and collects what comes out. */
#include "rig.h"

GST_PLUGIN_STATIC_DECLARE (fourier);

Rig *
rig_new (const char *caps, const char *format, ...)
{
  Rig *rig = g_new0 (Rig, 1);
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *description = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  rig->harness = gst_harness_new_parse (description);
  /* Then all happens on the thread that pushes. */
  gst_harness_set_live (rig->harness, FALSE);
  rig->bus = gst_bus_new ();
  rig->buffers =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_mini_object_unref);
  rig->messages =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_mini_object_unref);
  gst_element_set_bus (rig->harness->element, rig->bus);
  if (caps)
    rig_set_caps (rig, caps);
  return rig;
}

void
rig_free (Rig *rig)
{
  g_ptr_array_unref (rig->buffers);
  g_ptr_array_unref (rig->messages);
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_harness_teardown (rig->harness);
  gst_object_unref (rig->bus);
  g_free (rig->error);
  g_free (rig->warning);
  g_free (rig);
}

/* Unlike the harness's own call, this allows a refusal, and sends no new
 * segment in the middle of a stream. */
void
rig_set_caps (Rig *rig, const char *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  const gboolean first = rig->rate == 0;
  GstSegment segment;

  if (!first)
    rig_jump_to (rig,
        rig->start
            + gst_util_uint64_scale_int (rig->pushed, GST_SECOND, rig->rate));
  gst_structure_get (gst_caps_get_structure (caps, 0), "rate", G_TYPE_INT,
      &rig->rate, "channels", G_TYPE_INT, &rig->channels, NULL);
  gst_harness_push_event (rig->harness, gst_event_new_caps (caps));
  gst_segment_init (&segment, GST_FORMAT_TIME);
  if (first)
    gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
}

void
rig_set (Rig *rig, const char *factory, const char *properties)
{
  g_autoptr (GstElement) element =
      gst_bin_get_by_name (GST_BIN (rig->harness->element), factory);
  if (!element)
    element = gst_harness_find_element (rig->harness, factory);

  g_auto (GStrv) words = g_strsplit_set (properties, " =", -1);

  g_object_freeze_notify (G_OBJECT (element));
  for (char **word = words; *word; word += 2)
    gst_util_set_object_arg (G_OBJECT (element), word[0], word[1]);
  g_object_thaw_notify (G_OBJECT (element));
}

void
rig_jump_to (Rig *rig, GstClockTime time)
{
  rig->start = time;
  rig->pushed = 0;
}

void
rig_flush (Rig *rig, GstClockTime new_start)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = segment.time = new_start;
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (rig->harness, gst_event_new_segment (&segment));
  rig_jump_to (rig, new_start);
  rig_collect (rig);
  g_ptr_array_set_size (rig->buffers, 0);
  g_ptr_array_set_size (rig->messages, 0);
}

GstBuffer *
rig_buffer (Rig *rig, const float *samples, gsize count)
{
  const gsize size = count * rig->channels * sizeof (float);
  GstBuffer *buffer = size ? gst_buffer_new_wrapped (g_malloc0 (size), size)
                           : gst_buffer_new ();

  if (samples && size)
    gst_buffer_fill (buffer, 0, samples, size);
  GST_BUFFER_PTS (buffer) = rig->start
      + gst_util_uint64_scale_int (rig->pushed, GST_SECOND, rig->rate);
  rig->pushed += count;
  return buffer;
}

GstFlowReturn
rig_push (Rig *rig, const float *samples, gsize count)
{
  const GstFlowReturn flow =
      gst_harness_push (rig->harness, rig_buffer (rig, samples, count));

  rig_collect (rig);
  return flow;
}

GstFlowReturn
rig_push_sine (Rig *rig, double hz, double amplitude, gsize count)
{
  float *samples = g_new (float, count * rig->channels);

  for (gsize k = 0; k < count * rig->channels; k++) {
    const guint64 sample = rig->pushed + k / rig->channels;

    samples[k] =
        (float) (amplitude * sin (2 * G_PI * hz * (double) sample / rig->rate));
  }

  const GstFlowReturn flow = rig_push (rig, samples, count);
  g_free (samples);
  return flow;
}

void
rig_finish (Rig *rig)
{
  gst_harness_push_event (rig->harness, gst_event_new_eos ());
  rig_collect (rig);
}

void
rig_collect (Rig *rig)
{
  for (GstBuffer *buffer; (buffer = gst_harness_try_pull (rig->harness));)
    g_ptr_array_add (rig->buffers, buffer);
  for (GstMessage *message; (message = gst_bus_pop (rig->bus));
       gst_message_unref (message)) {
    g_autoptr (GError) error = NULL;

    rig->errors += GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR;
    rig->warnings += GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT)
      g_ptr_array_add (rig->messages, gst_message_ref (message));
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR && !rig->error) {
      gst_message_parse_error (message, &error, NULL);
      rig->error = g_strdup (error->message);
    }
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING) {
      gst_message_parse_warning (message, &error, NULL);
      g_free (rig->warning);
      rig->warning = g_strdup (error->message);
    }
  }
}

GstBuffer *
rig_output (const Rig *rig, guint index)
{
  fail_unless (index < rig->buffers->len,
      "there are only %u buffers; error: %s", rig->buffers->len, rig->error);
  return rig->buffers->pdata[index];
}

float
rig_value (const Rig *rig, guint buffer, gsize index)
{
  float value = NAN;

  gst_buffer_extract (
      rig_output (rig, buffer), index * sizeof value, &value, sizeof value);
  return value;
}

int
rig_caps_int (const Rig *rig, const char *field)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  int value = -1;

  gst_structure_get_int (gst_caps_get_structure (caps, 0), field, &value);
  return value;
}

const GstStructure *
rig_message (const Rig *rig, guint index)
{
  fail_unless (index < rig->messages->len, "there are only %u messages",
      rig->messages->len);
  return gst_message_get_structure (rig->messages->pdata[index]);
}

double
rig_message_double (const Rig *rig, guint index, const char *field)
{
  return g_value_get_double (
      gst_structure_get_value (rig_message (rig, index), field));
}

guint64
rig_message_time (const Rig *rig, guint index, const char *field)
{
  return g_value_get_uint64 (
      gst_structure_get_value (rig_message (rig, index), field));
}

float
rig_message_float (const Rig *rig, guint index, const char *field, gsize at)
{
  gsize size = 0;
  const float *values = g_bytes_get_data (
      g_value_get_boxed (
          gst_structure_get_value (rig_message (rig, index), field)),
      &size);

  return at < size / sizeof (float) ? values[at] : NAN;
}

GstClockTime
rig_latency (const Rig *rig)
{
  /* A bin passes on the latency of live streams only. */
  gst_harness_set_live (rig->harness, TRUE);

  const GstClockTime latency = gst_harness_query_latency (rig->harness);
  gst_harness_set_live (rig->harness, FALSE);
  return latency;
}

void
rig_assert_error (Rig *rig, const char *first_words, const char *second_words)
{
  rig_collect (rig);
  fail_unless (rig->error && strstr (rig->error, first_words)
          && strstr (rig->error, second_words),
      "the error is: %s", rig->error);
  assert_equals_int (rig->errors, 1);
}

static GBytes *
bytes_of (GstBuffer *buffer)
{
  gpointer data;
  gsize size;

  gst_buffer_extract_dup (
      buffer, 0, gst_buffer_get_size (buffer), &data, &size);
  return g_bytes_new_take (data, size);
}

void
rig_assert_same_output (const Rig *a, const Rig *b)
{
  fail_unless (a->buffers->len > 0);
  assert_equals_int (a->buffers->len, b->buffers->len);
  for (guint k = 0; k < a->buffers->len; k++) {
    g_autoptr (GBytes) of_a = bytes_of (rig_output (a, k));
    g_autoptr (GBytes) of_b = bytes_of (rig_output (b, k));

    fail_unless (g_bytes_equal (of_a, of_b), "buffer %u differs", k);
    assert_equals_uint64 (
        GST_BUFFER_PTS (rig_output (a, k)), GST_BUFFER_PTS (rig_output (b, k)));
  }
  assert_equals_int (a->messages->len, b->messages->len);
  for (guint k = 0; k < a->messages->len; k++) {
    g_autofree char *of_a = gst_structure_to_string (rig_message (a, k));
    g_autofree char *of_b = gst_structure_to_string (rig_message (b, k));

    assert_equals_string (of_a, of_b);
  }
}

void
rig_assert_near (const char *file, int line, const char *what, double actual,
    double expected, double tolerance)
{
  if (!(fabs (actual - expected) <= tolerance))
    fail ("%s:%d: %s is %.9g, not %.9g within %g", file, line, what, actual,
        expected, tolerance);
}

guint
test_option (const char *name, guint fallback)
{
  return g_getenv (name) ? (guint) g_ascii_strtoull (g_getenv (name), NULL, 10)
                         : fallback;
}

float *
noise_new (gsize count)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1965);
  float *samples = g_new (float, count);

  for (gsize k = 0; k < count; k++)
    samples[k] = (float) g_rand_int_range (random, -32768, 32768) / 32768;
  return samples;
}

TCase *
suite_begin (Suite **suite, const char *name)
{
  TCase *tests = tcase_create (name);

  GST_PLUGIN_STATIC_REGISTER (fourier);
  *suite = suite_create (name);
  suite_add_tcase (*suite, tests);
  return tests;
}

void
suite_needs (const char *element)
{
  g_autoptr (GstElementFactory) factory = gst_element_factory_find (element);
  const int meson_skip = 77;

  if (factory)
    return;
  g_print ("Skipped: the element %s is not installed.\n", element);
  exit (g_getenv ("NO_SKIPS") ? EXIT_FAILURE : meson_skip);
}
