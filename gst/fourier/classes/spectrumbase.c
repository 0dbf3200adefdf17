/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pads, events and checks of the elements that take spectra. */
#include "classes/spectrumbase.h"

#include "classes/timeline.h"
#include "common/errors.h"
#include "common/log.h"
#include "common/times.h"
#include "flow/objection.h"
#include "workarounds/stopping.h"

/* Any spectrum links, so that a refusal can say what to change. */
static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_FOURIER_SPECTRUM_MEDIA_TYPE));

static GstElementClass *parent_class;

static GstFourierSpectrumBaseClass *
class_of (GstFourierSpectrumBase *self)
{
  return (GstFourierSpectrumBaseClass *) G_OBJECT_GET_CLASS (self);
}

GstCaps *
gst_fourier_spectrum_base_ask_downstream (
    GstFourierSpectrumBase *self, GstCaps *wanted)
{
  /* First, since a window that is being dragged may change during the query. */
  gst_pad_check_reconfigure (self->srcpad);

  g_autoptr (GstCaps) offered = gst_pad_peer_query_caps (self->srcpad, wanted);
  g_autoptr (GstCaps) common =
      gst_caps_intersect_full (wanted, offered, GST_CAPS_INTERSECT_FIRST);

  if (!gst_caps_is_empty (common))
    return g_steal_pointer (&common);
  GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
      ("The next element does not take the output of %s: put a converter "
       "between them.",
          GST_ELEMENT_NAME (self)),
      ("The output is %" GST_PTR_FORMAT, wanted));
  return NULL;
}

gboolean
gst_fourier_spectrum_base_set_output_caps (
    GstFourierSpectrumBase *self, GstCaps *caps)
{
  const gboolean taken = gst_pad_set_caps (self->srcpad, caps);

  GST_FOURIER_DEBUG (self, "%s %" GST_PTR_FORMAT,
      taken ? "output is" : "downstream refuses", caps);
  gst_caps_unref (caps);
  if (!taken)
    gst_pad_mark_reconfigure (self->srcpad);
  return taken;
}

void
gst_fourier_spectrum_base_set_delay (GstFourierSpectrumBase *self,
    const GstFourierSpectrumInfo *info, GstClockTime delay)
{
  const guint64 step = (guint64) info->frames * info->framing.hop;
  const guint buffers = gst_fourier_relay_capacity (info->rate, step,
      info->frames * gst_fourier_spectrum_info_frame_size (info));

  /* One buffer may have to wait for the output of the one before. */
  gst_fourier_set_latency (self, &self->latency,
      (GstFourierLatency){ delay,
          gst_fourier_samples_to_time ((buffers - 1) * step, info->rate) });
}

void
gst_fourier_spectrum_base_drain (
    GstFourierSpectrumBase *self, GstFourierEnd end)
{
  GST_FOURIER_DEBUG (self, "draining at the end of a %s",
      end == GST_FOURIER_END_STREAM ? "stream" : "segment");
  gst_fourier_outlet_drained (
      &self->outlet, class_of (self)->drain (self, end));
}

/* A subclass sees each frame of a block as the buffer that it would have been.
 */
static GstFlowReturn
handle_block (GstFourierSpectrumBase *self, GstBuffer *block,
    const guint8 *values, gsize count)
{
  const gsize size = gst_fourier_spectrum_info_frame_size (&self->info),
              hop = self->info.framing.hop;
  const gboolean counted = GST_BUFFER_OFFSET_IS_VALID (block)
      && GST_BUFFER_OFFSET_END_IS_VALID (block)
      && GST_BUFFER_OFFSET (block) <= GST_BUFFER_OFFSET_END (block)
      && GST_BUFFER_OFFSET_END (block) <= G_MAXINT64;
  const guint64 first = counted ? GST_BUFFER_OFFSET (block) : 0,
                end = counted ? GST_BUFFER_OFFSET_END (block) : count * hop;
  const GstFourierTimeline timeline = gst_fourier_timeline_of_block (
      &self->segment, self->info.rate, block, first, end);
  GstFlowReturn flow = GST_FLOW_OK;

  for (gsize k = 0; k < count && gst_fourier_may_go_on (flow); k++) {
    g_autoptr (GstBuffer) frame =
        gst_buffer_copy_region (block, GST_BUFFER_COPY_MEMORY, k * size, size);
    const guint64 from = MIN (first + k * hop, end), to = MIN (from + hop, end);

    if (counted) {
      GST_BUFFER_OFFSET (frame) = from;
      GST_BUFFER_OFFSET_END (frame) = to;
    }
    if (GST_BUFFER_PTS_IS_VALID (block))
      gst_fourier_timeline_stamp (&timeline, from, to, &GST_BUFFER_PTS (frame),
          &GST_BUFFER_DURATION (frame));
    if (k == 0 && GST_BUFFER_IS_DISCONT (block))
      GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_DISCONT);
    flow = class_of (self)->handle_frame (self, frame, values + k * size);
  }
  return flow;
}

/* A demuxer or a depayloader may leave the values at any address. */
static GstFlowReturn
handle_aligned (GstFourierSpectrumBase *self, GstBuffer *buffer,
    const GstMapInfo *map, gsize count)
{
  const gboolean is_aligned =
      GPOINTER_TO_SIZE (map->data) % fftcore_real_size (self->info.precision)
      == 0;
  g_autofree gpointer copy =
      is_aligned ? NULL : gst_fourier_try_malloc (map->size);

  if (!is_aligned && !copy)
    return gst_fourier_out_of_memory (self, "a spectrum", map->size);

  gconstpointer values = copy ? memcpy (copy, map->data, map->size) : map->data;
  return count == 1 ? class_of (self)->handle_frame (self, buffer, values)
                    : handle_block (self, buffer, values, count);
}

static GstFlowReturn
take_frame (G_GNUC_UNUSED GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;
  g_autoptr (GstBuffer) frame = buffer;
  const gsize size = gst_buffer_get_size (frame),
              expected = gst_fourier_spectrum_info_frame_size (&self->info);
  GstMapInfo map;

  if (!self->info.rate)
    return GST_FLOW_NOT_NEGOTIATED;

  const gsize count = size / expected;
  if (count == 0 || count > self->info.frames || size != count * expected
      || !gst_buffer_map (frame, &map, GST_MAP_READ)) {
    gst_fourier_spectrum_base_drain (self, GST_FOURIER_END_SEGMENT);
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A spectrum buffer has %" G_GSIZE_FORMAT
         " bytes but its caps say %" G_GSIZE_FORMAT
         ": set size, bands, output and precision on fft, not in other caps, "
         "and keep one frame per buffer unless the caps have more frames.",
            size, expected),
        ("%u channels of %u bins with content=%s", self->info.channels,
            self->info.bins, gst_fourier_spectrum_info_content (&self->info)));
    return GST_FLOW_ERROR;
  }

  const GstFlowReturn flow = handle_aligned (self, frame, &map, count);
  gst_buffer_unmap (frame, &map);
  if (flow == GST_FLOW_OK && class_of (self)->next_time)
    gst_fourier_outlet_keep_alive (&self->outlet,
        (double) count * self->info.framing.hop / self->info.rate,
        &self->segment, class_of (self)->next_time (self));
  return flow;
}

static GstFlowReturn
chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;

  /* A sink of audio or video waits for the clock, and a microphone would lose
   * samples meanwhile. A sink of bytes does not wait, so fftenc needs no relay.
   */
  if (!self->has_asked && class_of (self)->next_time
      && gst_fourier_upstream_is_live (pad)) {
    GST_FOURIER_DEBUG (
        self, "the source is live, so frames go to a thread of our own");
    gst_fourier_relay_start (&self->relay);
  }
  self->has_asked = TRUE;
  return gst_fourier_unless_stopping (pad,
      gst_fourier_outlet_tell_upstream (
          &self->outlet, gst_fourier_relay_buffer (&self->relay, buffer)));
}

/* A gap with a length ends the run. One without says that frames are on their
 * way, and must not make the sink wait past output that is held back here. */
static gboolean
take_gap (GstFourierSpectrumBase *self, GstEvent *event)
{
  const GstFourierSpectrumBaseClass *klass = class_of (self);
  GstClockTime duration;

  gst_event_parse_gap (event, NULL, &duration);
  if (klass->bridge_gap) {
    gst_fourier_outlet_drained (&self->outlet, klass->bridge_gap (self));
  } else {
    if (duration > 0 && GST_CLOCK_TIME_IS_VALID (duration))
      gst_fourier_spectrum_base_drain (self, GST_FOURIER_END_SEGMENT);

    const GstClockTime next_time = klass->next_time (self);
    if (!GST_CLOCK_TIME_IS_VALID (next_time)) {
      gst_fourier_outlet_push_gap (&self->outlet, event);
      return TRUE;
    }
    gst_fourier_outlet_keep_alive (
        &self->outlet, GST_FOURIER_LONG_BACKLOG, &self->segment, next_time);
  }
  gst_event_unref (event);
  return TRUE;
}

static gboolean
take_caps (GstFourierSpectrumBase *self, GstEvent *event)
{
  GstFourierSpectrumInfo info;
  fftcore_error error;
  GstCaps *caps;

  gst_event_parse_caps (event, &caps);
  GST_FOURIER_DEBUG (self, "input is %" GST_PTR_FORMAT, caps);
  if (self->refused_caps
      && gst_caps_is_strictly_equal (caps, self->refused_caps)) {
    gst_event_unref (event);
    return FALSE;
  }

  const gboolean valid = gst_fourier_spectrum_info_parse (&info, caps, &error);
  if (!valid) {
    gst_fourier_spectrum_base_drain (self, GST_FOURIER_END_SEGMENT);
    GST_ELEMENT_ERROR (
        self, STREAM, FORMAT, ("%s", error.text), ("%" GST_PTR_FORMAT, caps));
  }

  const gboolean taken = valid && class_of (self)->set_format (self, &info);
  gst_fourier_spectrum_info_clear (&self->info);
  if (taken)
    self->info = info;
  else
    gst_fourier_spectrum_info_clear (&info);
  gst_caps_replace (&self->refused_caps, taken ? NULL : caps);
  gst_event_unref (event);
  return taken;
}

static void
take_segment (GstFourierSpectrumBase *self, GstEvent *event)
{
  self->segment_number++;
  gst_event_copy_segment (event, &self->segment);
  if (self->segment.format != GST_FORMAT_TIME)
    gst_segment_init (&self->segment, GST_FORMAT_TIME);
}

static void
flush (GstFourierSpectrumBase *self)
{
  gst_clear_caps (&self->refused_caps);
  self->has_ended = FALSE;
  gst_fourier_outlet_reset (&self->outlet);
  class_of (self)->flush (self);
}

static gboolean
forward (GstFourierSpectrumBase *self, GstEvent *event)
{
  g_autoptr (GstEvent) held = event;

  while (!gst_pad_event_default (
      self->sinkpad, GST_OBJECT (self), gst_event_ref (held)))
    if (!GST_EVENT_IS_SERIALIZED (held) || !class_of (self)->recover
        || !class_of (self)->recover (self))
      return FALSE;
  return TRUE;
}

static gboolean
take_event (G_GNUC_UNUSED GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;
  const GstFourierSpectrumBaseClass *klass = class_of (self);
  const GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_CAPS)
    return take_caps (self, event);
  if (type == GST_EVENT_GAP)
    return take_gap (self, event);
  if (type == GST_EVENT_SEGMENT || type == GST_EVENT_SEGMENT_DONE
      || type == GST_EVENT_EOS)
    gst_fourier_spectrum_base_drain (self,
        type == GST_EVENT_EOS ? GST_FOURIER_END_STREAM
                              : GST_FOURIER_END_SEGMENT);
  if (type == GST_EVENT_EOS || type == GST_EVENT_STREAM_START)
    self->has_ended = type == GST_EVENT_EOS;
  if (type == GST_EVENT_FLUSH_STOP)
    flush (self);
  if (type == GST_EVENT_SEGMENT) {
    const guint32 seqnum = gst_event_get_seqnum (event);

    take_segment (self, event);
    gst_event_unref (event);
    event = gst_event_new_segment (&self->segment);
    gst_event_set_seqnum (event, seqnum);
  }
  if (klass->bridge_gap && type == GST_EVENT_SEGMENT) {
    gst_event_unref (event);
    return TRUE;
  }
  return forward (self, event);
}

static GstFlowReturn
sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;
  const GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_CAPS)
    self->has_asked = FALSE;
  return gst_fourier_event_flow (
      pad, type, gst_fourier_relay_event (&self->relay, event));
}

static gboolean
src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;

  if (!class_of (self)->uses_src_event
      || !class_of (self)->uses_src_event (self, event))
    return gst_pad_event_default (pad, parent, event);
  gst_event_unref (event);
  return TRUE;
}

static gboolean
src_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;

  if (GST_QUERY_TYPE (query) == GST_QUERY_LATENCY)
    return gst_fourier_query_latency (
        self, &self->latency, self->sinkpad, query);
  return !gst_fourier_query_is_foreign (query, class_of (self)->restores_audio)
      && gst_pad_query_default (pad, parent, query);
}

static gboolean
objects (GstFourierSpectrumBase *self, GstQuery *query, const GstCaps *proposed,
    const GstCaps *sent)
{
  GstFourierSpectrumInfo info = { 0 }, old = { 0 };
  fftcore_error objection;
  const gboolean has_old =
      sent && gst_fourier_spectrum_info_parse (&old, sent, &objection);
  const gboolean agrees =
      gst_fourier_spectrum_info_parse (&info, proposed, &objection)
      && class_of (self)->could_take (
          self, &info, has_old ? &old : NULL, &objection);

  if (!agrees)
    gst_fourier_object (query, &objection);
  gst_fourier_spectrum_info_clear (&info);
  gst_fourier_spectrum_info_clear (&old);
  return !agrees;
}

static gboolean
sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) parent;
  const GstCaps *proposed, *sent;

  if (gst_fourier_parse_proposal (query, &proposed, &sent))
    return objects (self, query, proposed, sent);
  /* Nothing downstream could allocate spectra. */
  if (GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION)
    return FALSE;
  if (GST_QUERY_IS_SERIALIZED (query))
    gst_fourier_relay_wait (&self->relay);
  if (GST_QUERY_TYPE (query) != GST_QUERY_CAPS
      || !class_of (self)->restores_audio)
    return gst_pad_query_default (pad, parent, query);

  g_autoptr (GstCaps) possible = gst_pad_get_pad_template_caps (self->srcpad);
  g_autoptr (GstCaps) audio = gst_pad_peer_query_caps (self->srcpad, possible);
  GstCaps *spectra = gst_caps_new_empty ();
  for (guint k = 0; k < gst_caps_get_size (audio); k++)
    spectra = gst_caps_merge_structure (spectra,
        gst_fourier_counterpart (gst_caps_get_structure (audio, k),
            GST_FOURIER_SPECTRUM_MEDIA_TYPE, TRUE));
  gst_fourier_answer_caps (pad, query, spectra);
  return TRUE;
}

static gboolean
activate_src (G_GNUC_UNUSED GstPad *pad, GstObject *parent, GstPadMode mode,
    gboolean active)
{
  gst_fourier_relay_set_open (
      &((GstFourierSpectrumBase *) parent)->relay, active);
  return mode == GST_PAD_MODE_PUSH;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) element;
  const GstStateChangeReturn result =
      parent_class->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PLAYING_TO_PAUSED)
    gst_fourier_outlet_pause (&self->outlet);
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY) {
    /* A frame may have started it again while only the sink pad was open. */
    gst_fourier_relay_set_open (&self->relay, FALSE);
    flush (self);
    class_of (self)->stop (self);
    gst_fourier_spectrum_info_clear (&self->info);
    gst_segment_init (&self->segment, GST_FORMAT_TIME);
  }
  return result;
}

static void
finalize (GObject *object)
{
  gst_fourier_relay_clear (&((GstFourierSpectrumBase *) object)->relay);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
class_init (gpointer klass, G_GNUC_UNUSED gpointer data)
{
  parent_class = g_type_class_peek_parent (klass);
  G_OBJECT_CLASS (klass)->finalize = finalize;
  GST_ELEMENT_CLASS (klass)->change_state = change_state;
  gst_element_class_add_static_pad_template (klass, &sink_template);
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

/* Not G_DEFINE_TYPE, whose init does not get the subclass with its template. */
static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  GstFourierSpectrumBase *self = (GstFourierSpectrumBase *) instance;

  self->sinkpad = gst_pad_new_from_template (
      gst_element_class_get_pad_template (klass, "sink"), "sink");
  gst_pad_set_chain_function (self->sinkpad, chain);
  gst_pad_set_event_full_function (self->sinkpad, sink_event);
  gst_pad_set_query_function (self->sinkpad, sink_query);
  GST_PAD_SET_ACCEPT_TEMPLATE (self->sinkpad);
  gst_element_add_pad (&self->parent, self->sinkpad);

  self->srcpad = gst_pad_new_from_template (
      gst_element_class_get_pad_template (klass, "src"), "src");
  gst_pad_set_event_function (self->srcpad, src_event);
  gst_pad_set_query_function (self->srcpad, src_query);
  gst_pad_set_activatemode_function (self->srcpad, activate_src);
  gst_element_add_pad (&self->parent, self->srcpad);
  gst_fourier_outlet_init (
      &self->outlet, &self->parent, self->sinkpad, self->srcpad);
  gst_fourier_relay_init (&self->relay, &self->outlet, take_frame, take_event);
  gst_segment_init (&self->segment, GST_FORMAT_TIME);
}

GType
gst_fourier_spectrum_base_get_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type))
    g_once_init_leave (&type,
        g_type_register_static_simple (GST_TYPE_ELEMENT,
            "GstFourierSpectrumBase", sizeof (GstFourierSpectrumBaseClass),
            class_init, sizeof (GstFourierSpectrumBase), instance_init,
            G_TYPE_FLAG_ABSTRACT));
  return type;
}
