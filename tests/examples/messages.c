/* Reads fft's bus messages: prints the loudest bin of each. */
#include <gst/gst.h>

static const float *
floats_of (const GstStructure *spectrum, const char *field)
{
  return g_bytes_get_data (
      g_value_get_boxed (gst_structure_get_value (spectrum, field)), NULL);
}

static void
print_loudest (const GstStructure *spectrum)
{
  const float *levels = floats_of (spectrum, "magnitude");
  int bins = 0, loudest = 0;

  gst_structure_get_int (spectrum, "bins", &bins);
  for (int bin = 1; bin < bins; bin++)
    if (levels[bin] > levels[loudest])
      loudest = bin;
  g_print ("%.1f Hz %.1f dB\n", floats_of (spectrum, "frequencies")[loudest],
      levels[loudest]);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);

  g_autoptr (GstElement) pipeline =
      gst_parse_launch ("audiotestsrc freq=1500 volume=0.5 num-buffers=50 ! "
                        "audio/x-raw,rate=48000 ! fft ! fakesink",
          NULL);
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  GstMessageType type = GST_MESSAGE_ELEMENT;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  while (type == GST_MESSAGE_ELEMENT) {
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE,
            GST_MESSAGE_ELEMENT | GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

    type = GST_MESSAGE_TYPE (message);
    if (gst_message_has_name (message, "fft"))
      print_loudest (gst_message_get_structure (message));
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return type == GST_MESSAGE_EOS ? 0 : 1;
}
