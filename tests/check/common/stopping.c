/* A stopping element closes its source pad before its sink pad. What arrives in
 * between must end the stream quietly, as a source posts an error otherwise. */
#include "rig.h"

typedef struct
{
  /* The element named `closing` is caught between its two pads. */
  const char *description;
  /* A live change that brings new caps to it, if there is one. */
  const char *factory, *properties;
} Chain;

static const Chain chains[] = {
  { "fft ! fftscope name=closing axes=false", "fft", "size=256" },
  { "fft output=complex ! ifft name=closing", "fft", "precision=double" },
  { "fft ! identity name=closing", "fft", "size=256" },
  { "fft name=closing", "fft", "size=256" },
  { "fft output=complex ! ifft ! identity name=closing", "fft",
      "precision=double" },
  { "fft ! fftscope axes=false ! identity name=closing", "fftscope",
      "transparent=true" },
  { "fftmel model=kaldi name=closing", "fftmel", "bands=9" },
  { "fft ! fftenc name=closing", "fft", "hop=100" },
  { "fft ! audio/x-raw ! identity name=closing", "fft", "size=256" },
  { "fftspectrum name=closing", "fftspectrum", "bands=9" },
};

typedef enum
{
  NEW_PROPERTIES,
  NEW_CAPS,
  NEW_SEGMENT,
  ARRIVALS
} Arrival;

typedef struct
{
  Rig *rig;
  const Chain *chain;
  Arrival arrival;
  GstFlowReturn flow;
} Moment;

/* A pad loses its caps as it closes, on the thread that changes the state. */
static void
push_while_closing (Moment *moment)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  if (moment->arrival == NEW_PROPERTIES)
    rig_set (moment->rig, moment->chain->factory, moment->chain->properties);
  else if (moment->arrival == NEW_CAPS)
    rig_set_caps (moment->rig, AUDIO ("S32LE", RATE, 1));
  else
    gst_harness_push_event (
        moment->rig->harness, gst_event_new_segment (&segment));
  moment->flow = rig_push (moment->rig, NULL, RATE);
}

GST_START_TEST (what_arrives_while_stopping_is_no_error)
{
  const Chain *chain = &chains[__i__ / ARRIVALS];
  g_autoptr (Rig) rig = rig_new (MONO, "%s", chain->description);
  g_autoptr (GstElement) closing =
      gst_bin_get_by_name (GST_BIN (rig->harness->element), "closing");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (closing, "src");
  Moment moment = { rig, chain, __i__ % ARRIVALS, GST_FLOW_OK };

  assert_equals_int (rig_push (rig, NULL, RATE / 10), GST_FLOW_OK);
  g_signal_connect_swapped (
      pad, "notify::caps", G_CALLBACK (push_while_closing), &moment);
  gst_element_set_state (rig->harness->element, GST_STATE_READY);
  g_signal_handlers_disconnect_by_data (pad, &moment);
  assert_equals_string (gst_flow_get_name (moment.flow), "flushing");
  fail_if (rig->error, "%s", rig->error);
}
GST_END_TEST

static Suite *
stopping_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "stopping");

  tcase_add_loop_test (tests, what_arrives_while_stopping_is_no_error, 0,
      G_N_ELEMENTS (chains) * ARRIVALS);
  return suite;
}

GST_CHECK_MAIN (stopping)
