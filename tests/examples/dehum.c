/* Removes mains hum by editing the frames between fft and ifft.
 *
 *     dehum IN OUT.wav [HZ]
 */
#include <gst/gst.h>
#include <math.h>

#define HARMONICS 8
/* The main lobe of the Blackman-Harris window is four bins to each side. */
#define NOTCH_BINS 4

static GstPadProbeReturn
notch (GstPad *pad, GstPadProbeInfo *info, gpointer mains)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstBuffer *frame =
      gst_buffer_make_writable (GST_PAD_PROBE_INFO_BUFFER (info));
  int rate = 1, length = 0, channels = 0, bins = 0;
  GstMapInfo map;

  GST_PAD_PROBE_INFO_DATA (info) = frame;
  gst_structure_get (gst_caps_get_structure (caps, 0), "rate", G_TYPE_INT,
      &rate, "fft-size", G_TYPE_INT, &length, "channels", G_TYPE_INT, &channels,
      "bins", G_TYPE_INT, &bins, NULL);
  if (!gst_buffer_map (frame, &map, GST_MAP_READWRITE))
    return GST_PAD_PROBE_OK;

  float (*pairs)[2] = (float (*)[2]) map.data;
  for (int channel = 0; channel < channels; channel++, pairs += bins) {
    for (int harmonic = 1; harmonic <= HARMONICS; harmonic++) {
      const double centre = harmonic * *(double *) mains * length / rate;

      for (int bin = (int) fmax (ceil (centre - NOTCH_BINS), 0);
           bin < bins && bin <= centre + NOTCH_BINS; bin++)
        pairs[bin][0] = pairs[bin][1] = 0;
    }
  }
  gst_buffer_unmap (frame, &map);
  return GST_PAD_PROBE_OK;
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);

  double mains = argc == 4 ? g_ascii_strtod (argv[3], NULL) : 50;
  if (argc < 3 || argc > 4 || !(mains >= 1 && mains <= 1000)) {
    g_printerr (
        "Usage: dehum IN OUT.wav [HZ], with mains at 1 to 1000 Hz (50)\n");
    return 2;
  }

  g_autoptr (GstElement) pipeline = gst_parse_launch (
      "filesrc name=in ! decodebin ! audioconvert ! "
      "fft name=fft output=complex size=32768 hop=8192 window=blackman-harris "
      "post-messages=false ! ifft ! wavenc ! filesink name=out",
      NULL);
  g_autoptr (GstElement) in = gst_bin_get_by_name (GST_BIN (pipeline), "in");
  g_autoptr (GstElement) out = gst_bin_get_by_name (GST_BIN (pipeline), "out");
  g_autoptr (GstElement) fft = gst_bin_get_by_name (GST_BIN (pipeline), "fft");
  g_autoptr (GstPad) frames = gst_element_get_static_pad (fft, "src");
  g_autoptr (GError) error = NULL;

  g_object_set (in, "location", argv[1], NULL);
  g_object_set (out, "location", argv[2], NULL);
  gst_pad_add_probe (frames, GST_PAD_PROBE_TYPE_BUFFER, notch, &mains, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
          GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (end, &error, NULL);
    g_printerr ("%s\n", error->message);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return error ? 1 : 0;
}
