/* Pulls fft's buffers from an appsink: prints the loudest bin of each frame. */
#include <gst/app/gstappsink.h>

static void
print_frame (GstSample *sample)
{
  const GstStructure *caps =
      gst_caps_get_structure (gst_sample_get_caps (sample), 0);
  GstBuffer *frame = gst_sample_get_buffer (sample);
  int rate = 0, length = 1, bins = 0, loudest = 0;
  GstMapInfo map;

  gst_structure_get (caps, "rate", G_TYPE_INT, &rate, "fft-size", G_TYPE_INT,
      &length, "bins", G_TYPE_INT, &bins, NULL);
  if (!gst_buffer_map (frame, &map, GST_MAP_READ))
    return;

  const float *levels = (const float *) map.data;
  for (int bin = 1; bin < bins; bin++)
    loudest = levels[bin] > levels[loudest] ? bin : loudest;
  g_print (
      "%.1f Hz %.1f dB\n", (double) loudest * rate / length, levels[loudest]);
  gst_buffer_unmap (frame, &map);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);

  g_autoptr (GstElement) pipeline =
      gst_parse_launch ("audiotestsrc freq=1500 volume=0.5 num-buffers=50 ! "
                        "audio/x-raw,rate=48000 ! fft post-messages=false ! "
                        "appsink name=sink sync=false",
          NULL);
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  GstSample *sample;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  while ((sample = gst_app_sink_pull_sample (GST_APP_SINK (sink)))) {
    print_frame (sample);
    gst_sample_unref (sample);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return 0;
}
