/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts a probe on each encoder and on what follows it, which hands our GAPs on.
 * So each travels on its own branch's thread, and may wait there in the sink.
 */
#include "workarounds/encoders.h"

#include <gst/video/video.h>

/* A field of our GAPs, and the data of a pad that has the probe. */
#define MARK "gst-fourier-bypass"
#define PATIENCE (3 * GST_SECOND)

static void
push_marked (GstPad *srcpad, GstEvent *gap)
{
  gap = gst_event_make_writable (gap);
  gst_structure_set (
      gst_event_writable_structure (gap), MARK, G_TYPE_BOOLEAN, TRUE, NULL);
  gst_pad_push_event (srcpad, gap);
}

/* A sink ignores a GAP outside its segment, and without a segment it would take
 * the timestamp for running time. */
static gboolean
hand_on (GstPad *srcpad, gpointer original)
{
  g_autoptr (GstEvent) event =
      gst_pad_get_sticky_event (srcpad, GST_EVENT_SEGMENT, 0);
  GstSegment segment = { .format = GST_FORMAT_UNDEFINED };
  GstClockTime time;

  gst_event_parse_gap (original, &time, NULL);
  if (event)
    gst_event_copy_segment (event, &segment);
  push_marked (srcpad,
      gst_event_new_gap (segment.format == GST_FORMAT_TIME
              ? MAX (time, segment.start)
              : segment.start,
          0));
  return FALSE;
}

static GstPadProbeReturn
bypass (GstPad *sinkpad, GstPadProbeInfo *info, gpointer is_closed)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);

  if (GST_EVENT_TYPE (event) != GST_EVENT_GAP
      || !gst_structure_has_field (gst_event_get_structure (event), MARK))
    return GST_PAD_PROBE_OK;
  if (!is_closed)
    gst_pad_forward (sinkpad, hand_on, event);
  gst_event_unref (event);
  return GST_PAD_PROBE_HANDLED;
}

typedef struct
{
  gboolean is_encoded, *reaches_all;
} Walk;

static gboolean
prepare (GstPad *srcpad, gpointer data)
{
  Walk walk = *(Walk *) data;
  g_autoptr (GstPad) pad = gst_pad_get_peer (srcpad);
  g_autoptr (GstElement) element =
      pad ? gst_pad_get_parent_element (pad) : NULL;
  const gboolean is_bin = element && GST_IS_BIN (element),
                 is_sink = element
      && GST_OBJECT_FLAG_IS_SET (element, GST_ELEMENT_FLAG_SINK);

  walk.is_encoded |= element && GST_IS_VIDEO_ENCODER (element);
  if (!pad || (is_sink && !is_bin))
    return FALSE;

  /* A bin such as splitmuxsink reads GAPs itself, and needs caps before them.
   */
  const gboolean is_closed = walk.is_encoded && is_bin && is_sink;
  /* Queues and tees pass GAPs on as they are. */
  const gboolean holds_gaps =
      walk.is_encoded && element && !is_bin && !GST_PAD_IS_PROXY_CAPS (pad);
  if ((is_closed || holds_gaps)
      && g_object_replace_data (
          G_OBJECT (pad), MARK, NULL, GINT_TO_POINTER (TRUE), NULL, NULL))
    gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, bypass,
        GINT_TO_POINTER (is_closed), NULL);
  if (is_closed)
    *walk.reaches_all = FALSE;
  else
    gst_pad_forward (pad, prepare, &walk);
  return FALSE;
}

gboolean
gst_fourier_push_gap_past_encoders (GstPad *srcpad, GstEvent *gap)
{
  gboolean reaches_all = TRUE;

  prepare (srcpad, &(Walk){ FALSE, &reaches_all });
  push_marked (srcpad, gap);
  return reaches_all;
}

static gboolean
warn_if_waiting (G_GNUC_UNUSED GstClock *clock, G_GNUC_UNUSED GstClockTime time,
    G_GNUC_UNUSED GstClockID id, gpointer reference)
{
  g_autoptr (GstElement) element = g_weak_ref_get (reference);
  g_autoptr (GstObject) bin = element ? gst_element_get_parent (element) : NULL;

  if (bin
      && gst_element_get_state (GST_ELEMENT (bin), NULL, NULL, 0)
          == GST_STATE_CHANGE_ASYNC)
    GST_ELEMENT_WARNING (element, CORE, STATE_CHANGE,
        ("The pipeline waits for the sink after the encoder, which has no "
         "picture yet. If another branch plays, set async=false on that sink."),
        (NULL));
  return TRUE;
}

static void
free_reference (gpointer reference)
{
  g_weak_ref_clear (reference);
  g_free (reference);
}

void
gst_fourier_watch_preroll (GstElement *element)
{
  g_autoptr (GstClock) clock = gst_system_clock_obtain ();
  GstClockID alarm = gst_clock_new_single_shot_id (
      clock, gst_clock_get_time (clock) + PATIENCE);
  GWeakRef *reference = g_new (GWeakRef, 1);

  g_weak_ref_init (reference, element);
  gst_clock_id_wait_async (alarm, warn_if_waiting, reference, free_reference);
  gst_clock_id_unref (alarm);
}
