/* Stamps and pushes frames, and posts a message when one is due. */
#include "analysis/stream.h"

#include "common/errors.h"
#include "common/times.h"

static GstFlowReturn
post_message (GstFourierStream *stream)
{
  const GstSegment *segment = &stream->timeline.segment;
  GstClockTime time, duration;
  gsize bytes;

  if (fftcore_analyser_progress (stream->analyser).summed_frames == 0)
    return GST_FLOW_OK;
  gst_fourier_timeline_stamp (&stream->timeline, stream->message_from,
      stream->message_to, &time, &duration);

  const GstClockTime running_time =
      gst_fourier_running_time (segment, time, duration);
  GstStructure *structure = gst_structure_new ("fft", "timestamp",
      G_TYPE_UINT64, time, "stream-time", G_TYPE_UINT64,
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time),
      "running-time", G_TYPE_UINT64, running_time, "duration", G_TYPE_UINT64,
      duration, NULL);
  if (!gst_fourier_message_fill (structure, stream->element, stream->output,
          fftcore_analyser_close_summary (stream->analyser, stream->message_to),
          stream->settings.message_format, &stream->axes, &bytes)) {
    gst_structure_free (structure);
    return GST_FLOW_ERROR;
  }

  GstMessage *message =
      gst_message_new_element (GST_OBJECT (stream->element), structure);
  if (!stream->settings.sync_messages)
    gst_element_post_message (stream->element, message);
  else if (!gst_fourier_scheduler_add (
               stream->scheduler, message, running_time, bytes))
    return GST_FLOW_ERROR;
  return GST_FLOW_OK;
}

static void
restart_cadence (GstFourierStream *stream, guint64 sample)
{
  stream->cadence_origin = sample;
  stream->message_due = stream->settings.interval;
}

/* Counts the frame that was just summed into the open message. */
static GstFlowReturn
report_frame (GstFourierStream *stream, const fftcore_progress *frame)
{
  const GstClockTime interval = stream->settings.interval;
  const GstClockTime elapsed = gst_fourier_samples_to_time_ceil (
      frame->to - stream->cadence_origin, stream->timeline.rate);

  if (frame->summed_frames == 0)
    stream->message_from = frame->from;
  stream->message_to = frame->to;
  if (elapsed < stream->message_due
      || stream->settings.analysis.summary.integrate)
    return GST_FLOW_OK;
  /* The closing frame joins the last interval rather than being a message of no
   * length, unless every frame is one. */
  if (frame->is_closing && frame->summed_frames > 0)
    return GST_FLOW_OK;
  stream->message_due = interval ? (elapsed / interval + 1) * interval : 0;
  return post_message (stream);
}

static GstFlowReturn
send_frame (GstFourierStream *stream, const fftcore_progress *frame)
{
  GstBuffer *buffer = NULL;
  GstMapInfo map = GST_MAP_INFO_INIT;
  GstFlowReturn flow = GST_FLOW_OK;

  if (!stream->is_inline)
    flow = gst_fourier_buffers_acquire (&stream->buffers, stream->element,
        stream->output->frame_bytes, &buffer, &map);
  if (flow != GST_FLOW_OK)
    return flow;
  fftcore_analyser_take_frame (stream->analyser, map.data);
  if (stream->settings.analysis.summary.enabled)
    flow = report_frame (stream, frame);
  if (!buffer)
    return flow;

  gst_memory_unmap (map.memory, &map);
  if (flow != GST_FLOW_OK) {
    gst_buffer_unref (buffer);
    return flow;
  }
  GST_BUFFER_OFFSET (buffer) = frame->from;
  GST_BUFFER_OFFSET_END (buffer) = frame->to;
  gst_fourier_timeline_stamp (&stream->timeline, frame->from, frame->to,
      &GST_BUFFER_PTS (buffer), &GST_BUFFER_DURATION (buffer));
  stream->has_sent_frames = TRUE;
  if (frame->from == 0)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  return gst_fourier_outlet_push (&stream->outlet, buffer);
}

gboolean
gst_fourier_stream_step (GstFourierStream *stream, const fftcore_audio *audio,
    GstFourierSpan *span, GstFlowReturn *flow)
{
  const gsize taken =
      fftcore_analyser_feed (stream->analyser, audio, span->first, span->count);
  const fftcore_progress frame = fftcore_analyser_progress (stream->analyser);

  span->first += taken;
  span->count -= taken;
  if (frame.saw_non_finite && !stream->warned_of_bad_samples) {
    stream->warned_of_bad_samples = TRUE;
    GST_ELEMENT_WARNING (stream->element, STREAM, DECODE,
        ("The audio has NaN or infinite samples, which count as silence."),
        ("This is reported once."));
  }
  if (frame.is_ready)
    *flow = send_frame (stream, &frame);
  return frame.is_ready;
}

GstClockTime
gst_fourier_stream_next_time (const GstFourierStream *stream)
{
  const guint64 position = fftcore_analyser_progress (stream->analyser).from;
  GstClockTime time, duration;

  gst_fourier_timeline_stamp (
      &stream->timeline, position, position + 1, &time, &duration);
  return time;
}

GstFlowReturn
gst_fourier_stream_drain (GstFourierStream *stream, GstFlowReturn flow)
{
  fftcore_analyser_finish (stream->analyser);
  for (fftcore_progress frame; gst_fourier_may_go_on (flow)
       && (frame = fftcore_analyser_progress (stream->analyser)).is_ready;)
    flow = send_frame (stream, &frame);
  if ((gst_fourier_may_go_on (flow) || flow == GST_FLOW_EOS)
      && post_message (stream) != GST_FLOW_OK)
    flow = GST_FLOW_ERROR;
  gst_fourier_stream_discard (stream);
  return flow;
}

void
gst_fourier_stream_discard (GstFourierStream *stream)
{
  if (stream->timeline.running)
    fftcore_analyser_reset (stream->analyser);
  gst_fourier_timeline_end_run (&stream->timeline);
  restart_cadence (stream, 0);
}

static void
warn_of_long_hop (GstFourierStream *stream, const fftcore_framing *framing)
{
  const fftcore_framing *old = &stream->settings.analysis.framing;

  if (framing->hop > framing->size
      && (!stream->analyser || old->hop != framing->hop
          || old->size != framing->size))
    GST_ELEMENT_WARNING (stream->element, LIBRARY, SETTINGS,
        ("hop=%u is above size=%u, and is lowered to it.", framing->hop,
            framing->size),
        ("A longer hop would skip audio."));
}

/* Octave and note bands have names, so people trust what stands under them. */
static void
warn_of_blurred_bands (GstFourierStream *stream)
{
  const fftcore_power_settings *power = &stream->output->settings.power;
  const double hz =
      power->banding.per_octave ? stream->output->blurred_below : 0;

  if (hz > 0 && hz != stream->warned_below)
    GST_ELEMENT_WARNING (stream->element, LIBRARY, SETTINGS,
        ("Below %.*f Hz the bands are too narrow for the windows to tell "
         "apart. %s, or raise min-frequency.",
            hz < 10, hz,
            power->ladder.resolution == FFTCORE_RESOLUTION_MULTI
                ? "Raise max-window"
                : "Set resolution=multi"),
        ("A tone there reads low, and shows in the neighbouring bands."));
  stream->warned_below = hz;
}

static void
warn_of_empty_bands (GstFourierStream *stream)
{
  const fftcore_description *output = stream->output;

  if (output->empty_bands && output->empty_bands != stream->warned_empty)
    GST_ELEMENT_WARNING (stream->element, LIBRARY, SETTINGS,
        ("No bin falls in %zu of the %zu bands, which are therefore silent. "
         "Lower bands, or raise size or min-frequency.",
            output->empty_bands, output->bins),
        ("The model's own code gives the same."));
  stream->warned_empty = output->empty_bands;
}

void
gst_fourier_stream_configure (GstFourierStream *stream,
    const GstFourierProducerSettings *settings, fftcore_analyser *analyser)
{
  fftcore_analyser *old = stream->analyser;
  const gboolean summarises = settings->analysis.summary.enabled;

  /* The open message cannot take frames of another layout. */
  if (old && summarises && !fftcore_analyser_same_layout (analyser, old))
    post_message (stream);
  warn_of_long_hop (stream, &settings->analysis.framing);
  if (!summarises)
    gst_fourier_scheduler_drop (stream->scheduler);
  else if (!settings->sync_messages)
    gst_fourier_scheduler_release (stream->scheduler);

  const gboolean keeps_cadence = old
      && stream->settings.analysis.summary.enabled
      && stream->settings.interval == settings->interval;
  fftcore_analyser_free (old);
  gst_fourier_axis_cache_clear (&stream->axes);
  stream->analyser = analyser;
  stream->output = fftcore_analyser_describe (analyser);
  stream->settings = *settings;
  gst_fourier_timeline_set_tolerance (&stream->timeline, &settings->tolerance);
  warn_of_blurred_bands (stream);
  warn_of_empty_bands (stream);

  const fftcore_progress next = fftcore_analyser_progress (analyser);
  if (!keeps_cadence)
    restart_cadence (
        stream, next.summed_frames ? stream->message_from : next.from);
}

void
gst_fourier_stream_release (GstFourierStream *stream)
{
  gst_fourier_stream_discard (stream);
  g_clear_pointer (&stream->analyser, fftcore_analyser_free);
  gst_fourier_axis_cache_clear (&stream->axes);
  gst_fourier_buffers_clear (&stream->buffers);
}
