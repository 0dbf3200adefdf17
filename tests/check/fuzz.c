/* A libFuzzer target for correction files, and for spectrum caps and buffers.
 * For those the input picks each field from usual and hostile values, since
 * mutating caps as text would mostly test GStreamer's parser. */
#include "fuzz.h"

#include <glib/gstdio.h>
#include <gst/check/gstharness.h>
#include <math.h>

/* A hop of days at a low rate asks for millions of pictures. */
#define MAX_OUTPUT_BUFFERS 50
#define MAX_FRAME_BYTES (1 << 15)

typedef struct
{
  const guint8 *next, *end;
} Input;

#define PICK(input, array) ((array)[take (input, 1) % G_N_ELEMENTS (array)])

static guint64
take (Input *input, int bytes)
{
  guint64 value = 0;

  for (; bytes > 0 && input->next < input->end; bytes--)
    value = value << 8 | *input->next++;
  return value;
}

static double
take_double (Input *input)
{
  return (union {
    guint64 bits;
    double value;
  }){ take (input, 8) }
      .value;
}

/* One time in sixteen, anything at all. */
static guint64
usual_or_any (Input *input, guint64 usual)
{
  return take (input, 1) < 240 ? usual : take (input, 8);
}

static void
add_rising (GstStructure *structure, Input *input, const char *field, int count,
    double start, double step)
{
  GValue array = G_VALUE_INIT;

  gst_value_array_init (&array, count);
  for (int k = 0; k < count; k++) {
    GValue item = G_VALUE_INIT;

    g_value_set_double (g_value_init (&item, G_TYPE_DOUBLE),
        take (input, 1) < 250 ? start + k * step : take_double (input));
    gst_value_array_append_and_take_value (&array, &item);
  }
  gst_structure_take_value (structure, field, &array);
}

static void
spoil_a_field (GstStructure *structure, Input *input)
{
  g_autofree char *field = g_strdup (gst_structure_nth_field_name (
      structure, take (input, 1) % gst_structure_n_fields (structure)));

  switch (take (input, 1) % 4) {
    case 0:
      gst_structure_remove_field (structure, field);
      break;
    case 1:
      gst_structure_set (structure, field, G_TYPE_STRING, "\"%s\n", NULL);
      break;
    case 2:
      gst_structure_set (structure, field, G_TYPE_DOUBLE, 1e300, NULL);
      break;
    default:
      gst_structure_set (
          structure, field, G_TYPE_INT, (gint) take (input, 4), NULL);
  }
}

/* Gives the size of a frame and the hop as the caps meant them. */
static GstCaps *
take_caps (
    Input *input, gboolean complex_wanted, gsize *frame_bytes, guint *hop)
{
  static const char *const contents[] = { "db", "magnitude", "power", "psd",
    "phase", "complex" };
  static const char *const windows[] = { "hann", "rectangular", "kaiser",
    "gaussian", "tukey", "dolph-chebyshev", "flat-top" };
  static const char *const models[] = { "whisper", "kaldi", "librosa",
    "torchaudio" };
  static const int rates[] = { 48000, 48000, 8000, 1, 3, G_MAXINT },
                   channel_counts[] = { 1, 1, 2, 3, 40, 256 };
  const guint content =
      usual_or_any (input, complex_wanted ? 5 : take (input, 1) % 4) % 6;
  const int length = 2 << take (input, 1) % 10,
            size = 2 + (int) take (input, 2) % (length - 1);
  const int rate = PICK (input, rates), channels = PICK (input, channel_counts),
            is_double = (int) take (input, 1) % 2;
  const int bands = !complex_wanted && take (input, 1) % 3 == 1
      ? 1 + (int) take (input, 1) % 20
      : 0,
            bins = bands ? bands : length / 2 + 1;

  *hop = 1 + take (input, 2) % size;
  *frame_bytes =
      (gsize) channels * bins * (4 << is_double) * (content == 5 ? 2 : 1);

  GstStructure *structure = gst_structure_new ("application/x-spectrum",
      "format", G_TYPE_STRING, is_double ? "F64LE" : "F32LE", "content",
      G_TYPE_STRING, contents[content], "rate", G_TYPE_INT, rate, "channels",
      G_TYPE_INT, channels, "bins", G_TYPE_INT, bins, "size", G_TYPE_INT, size,
      "fft-size", G_TYPE_INT, length, "hop", G_TYPE_INT, *hop, "center",
      G_TYPE_BOOLEAN, take (input, 1) < 240, "window", G_TYPE_STRING,
      PICK (input, windows), NULL);
  if (take (input, 1) % 4 == 1)
    gst_structure_set (
        structure, "window-param", G_TYPE_DOUBLE, take_double (input), NULL);
  if (take (input, 1) % 4 == 1)
    gst_structure_set (
        structure, "channel-mask", GST_TYPE_BITMASK, take (input, 8), NULL);
  if (bands) {
    const double step =
        take (input, 1) < 200 ? rate / 2.0 / bands : take_double (input);

    add_rising (structure, input, "frequencies", bands, step / 2, step);
    add_rising (structure, input, "band-edges", bands + 1, 0, step);
  }
  if (bands && take (input, 1) >= 160)
    gst_structure_set (structure, "content", G_TYPE_STRING, "features", "model",
        G_TYPE_STRING, PICK (input, models), NULL);
  if (take (input, 1) >= 224)
    spoil_a_field (structure, input);
  return gst_caps_new_full (structure, NULL);
}

static GstBuffer *
take_frame (Input *input, gsize frame_bytes, guint hop, guint64 *offset)
{
  const gsize size =
      1 + (usual_or_any (input, frame_bytes) - 1) % MAX_FRAME_BYTES;
  const gsize misalignment = take (input, 1) % 8;
  const guint64 pattern = take (input, 8);
  guint8 *data = g_malloc (size + misalignment);

  for (gsize k = 0; k < size; k++)
    data[misalignment + k] =
        (guint8) (pattern >> (k % 8 * 8)) ^ (k % 56 == 3 ? 0x7f : 0);

  GstBuffer *frame = gst_buffer_new_wrapped_full (
      0, data, size + misalignment, misalignment, size, data, g_free);
  GST_BUFFER_PTS (frame) = usual_or_any (input, *offset * 20833);
  GST_BUFFER_DURATION (frame) = usual_or_any (input, (guint64) hop * 20833);
  GST_BUFFER_OFFSET (frame) = usual_or_any (input, *offset);
  *offset = GST_BUFFER_OFFSET_END (frame) = usual_or_any (
      input, *offset + (take (input, 1) < 200 ? hop : take (input, 1) % hop));
  return frame;
}

static GstFlowReturn
count_and_drop (GstPad *pad, G_GNUC_UNUSED GstObject *parent, GstBuffer *buffer)
{
  guint *count = gst_pad_get_element_private (pad);

  gst_buffer_unref (buffer);
  return ++*count < MAX_OUTPUT_BUFFERS ? GST_FLOW_OK : GST_FLOW_EOS;
}

static gboolean
pretend_to_seek (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_SEEKING)
    return gst_pad_query_default (pad, parent, query);
  gst_query_set_seeking (query, GST_FORMAT_BYTES, TRUE, 0, -1);
  return TRUE;
}

static void
feed (GstHarness *harness, Input *input, gboolean complex_wanted)
{
  guint64 offset = 0;
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  for (int format = 0; format < 4 && input->next < input->end; format++) {
    gsize frame_bytes;
    guint hop;
    g_autoptr (GstCaps) caps =
        take_caps (input, complex_wanted, &frame_bytes, &hop);

    gst_harness_push_event (harness, gst_event_new_caps (caps));
    if (format == 0 || take (input, 1) >= 200)
      gst_harness_push_event (harness, gst_event_new_segment (&segment));
    for (guint64 frames = take (input, 1) % 8; frames > 0; frames--)
      gst_harness_push (harness, take_frame (input, frame_bytes, hop, &offset));
  }
  gst_harness_push_event (harness, gst_event_new_eos ());
}

guint
fuzz_consumers (const guint8 *data, gsize size)
{
  static const char *const targets[] = {
    "ifft",
    "ifft",
    "fftenc format=csv",
    "fftenc format=jsonl",
    "fftenc format=npy",
    "fftscope axes=false",
    "fftscope mode=line axes=false",
    "fftscope mode=spectrogram axes=false",
    "fftscope mode=overview axes=false",
    "fftscope mode=overview transparent=true",
    "fftscope frequency-scale=linear",
    "fftscope mode=average frequency-labels=notes tilt=3 min-frequency=0.2",
  };
  Input input = { data, data + size };
  const char *target = PICK (&input, targets);
  g_autofree char *description = g_strconcat (target,
      g_str_has_prefix (target, "fftscope")
          ? " ! video/x-raw,width=160,height=90"
          : "",
      " ! identity", NULL);
  GstHarness *harness = gst_harness_new_parse (description);
  guint outputs = 0;

  gst_pad_set_element_private (harness->sinkpad, &outputs);
  gst_pad_set_chain_function (harness->sinkpad, count_and_drop);
  gst_pad_set_query_function (harness->sinkpad, pretend_to_seek);
  feed (harness, &input, g_str_equal (target, "ifft"));
  gst_harness_teardown (harness);
  return outputs;
}

gboolean
fuzz_correction (const guint8 *data, gsize size)
{
  g_autofree char *path = NULL;
  GstHarness *harness =
      gst_harness_new_parse ("fft size=64 post-messages=false");
  g_autoptr (GstElement) fft = gst_harness_find_element (harness, "fft");
  g_autofree char *taken = NULL;
  const float samples[64] = { [20] = 1 };
  GstMapInfo map;

  FILE *file = fdopen (g_file_open_tmp (NULL, &path, NULL), "wb");
  fwrite (data, 1, size, file);
  fclose (file);
  g_object_set (fft, "correction-file", path, NULL);
  g_object_get (fft, "correction-file", &taken, NULL);
  g_unlink (path);
  gst_harness_set_src_caps_str (harness,
      "audio/x-raw,format=F32LE,rate=8000,channels=1,layout=interleaved");

  GstBuffer *audio = gst_buffer_new_allocate (NULL, sizeof samples, NULL);
  gst_buffer_fill (audio, 0, samples, sizeof samples);

  g_autoptr (GstBuffer) frame = gst_harness_push_and_pull (harness, audio);
  gst_buffer_map (frame, &map, GST_MAP_READ);
  for (gsize k = 0; k < map.size / sizeof (float); k++)
    if (!(fabsf (((const float *) map.data)[k]) <= 120))
      g_error ("A correction gave a level that its limits do not allow.");
  gst_buffer_unmap (frame, &map);
  gst_harness_teardown (harness);
  return taken != NULL;
}

#ifdef FUZZER
#include "files/curve/table.h"

/* A thousand times as quick as through the element. */
static void
parse_correction (const guint8 *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) curve =
      gst_fourier_curve_parse (data, size, GST_FOURIER_CORRECTION, "", &error);
  gsize bytes = 0;
  const fftcore_response_point *points =
      curve ? g_bytes_get_data (curve, &bytes) : NULL;

  g_assert_true ((bytes > 0) != (error != NULL));
  for (gsize k = 0; k < bytes / sizeof *points; k++)
    g_assert_true (points[k].hz > (k ? points[k - 1].hz : 0)
        && fabs (points[k].decibels) <= 200);
}

GST_PLUGIN_STATIC_DECLARE (fourier);

int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  if (!gst_is_initialized ()) {
    gst_init (NULL, NULL);
    g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    GST_PLUGIN_STATIC_REGISTER (fourier);
  }
  if (g_getenv ("FUZZ_CORRECTION"))
    parse_correction (data, size);
  else
    fuzz_consumers (data, size);
  return 0;
}
#endif
