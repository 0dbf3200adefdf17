#include "fft/stream.h"

#include "common/errors.h"

static GstFlowReturn
post_message (GstFourierFftStream *stream)
{
  const GstSegment *segment = &stream->timeline.segment;
  GstClockTime time, duration;
  gsize bytes;

  if (stream->analyser->summary.frames == 0)
    return GST_FLOW_OK;
  fftcore_summary_close (
      &stream->analyser->summary, (gint64) stream->message_to);
  gst_fourier_timeline_stamp (&stream->timeline, stream->message_from,
      stream->message_to, &time, &duration);

  const GstClockTime running_time =
      gst_fourier_running_time (segment, time, duration);
  GstStructure *structure = gst_structure_new ("fft", "timestamp",
      G_TYPE_UINT64, time, "stream-time", G_TYPE_UINT64,
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time),
      "running-time", G_TYPE_UINT64, running_time, "duration", G_TYPE_UINT64,
      duration, NULL);
  if (!gst_fourier_message_fill (structure, stream->element, stream->analyser,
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
restart_cadence (GstFourierFftStream *stream, guint64 sample)
{
  stream->cadence_origin = sample;
  stream->message_due = stream->settings.interval;
}

/* Counts the frame that was just summed into the open message. */
static GstFlowReturn
report_frame (GstFourierFftStream *stream, guint64 from, guint64 to)
{
  const fftcore_analyser *analyser = stream->analyser;
  const GstClockTime interval = stream->settings.interval;
  const GstClockTime elapsed = gst_fourier_samples_to_time_ceil (
      to - stream->cadence_origin, analyser->config.rate);

  if (analyser->summary.frames == 1)
    stream->message_from = from;
  stream->message_to = to;
  if (elapsed < stream->message_due)
    return GST_FLOW_OK;
  /* The closing frame joins the last interval rather than being a message of no
   * length, unless every frame is one. */
  if (analyser->framer.finishing && to == stream->timeline.samples
      && analyser->summary.frames > 1)
    return GST_FLOW_OK;
  stream->message_due = interval ? (elapsed / interval + 1) * interval : 0;
  return post_message (stream);
}

static GstFlowReturn
send_frame (GstFourierFftStream *stream)
{
  fftcore_analyser *analyser = stream->analyser;
  const fftcore_config *config = &analyser->config;
  const guint64 position = analyser->framer.position,
                length = analyser->framer.end;
  const guint64 from = MIN (position, length),
                to = MIN (position + config->framing.hop, length);
  GstBuffer *buffer = NULL;
  GstMapInfo map = GST_MAP_INFO_INIT;
  GstFlowReturn flow = GST_FLOW_OK;

  if (!stream->is_inline)
    flow = gst_fourier_buffers_acquire (&stream->buffers, stream->element,
        fftcore_frame_bytes (fftcore_output_channels (config),
            analyser->levels.count, config->output, config->precision),
        &buffer, &map);
  if (flow != GST_FLOW_OK)
    return flow;
  fftcore_analyser_take_frame (analyser, map.data);
  if (config->summarise)
    flow = report_frame (stream, from, to);
  if (!buffer)
    return flow;

  gst_buffer_unmap (buffer, &map);
  if (flow != GST_FLOW_OK) {
    gst_buffer_unref (buffer);
    return flow;
  }
  GST_BUFFER_OFFSET (buffer) = from;
  GST_BUFFER_OFFSET_END (buffer) = to;
  gst_fourier_timeline_stamp (&stream->timeline, from, to,
      &GST_BUFFER_PTS (buffer), &GST_BUFFER_DURATION (buffer));
  if (position == 0)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  return gst_fourier_outlet_push (&stream->outlet, buffer);
}

static void
warn_of_bad_samples (GstFourierFftStream *stream)
{
  if (stream->warned_of_bad_samples
      || !(stream->analyser->framer.flags & FFTCORE_SAW_NON_FINITE))
    return;
  stream->warned_of_bad_samples = TRUE;
  GST_ELEMENT_WARNING (stream->element, STREAM, DECODE,
      ("The audio has NaN or infinite samples, which count as silence."),
      ("This is reported once."));
}

static GstFlowReturn
run_frames (GstFourierFftStream *stream, const fftcore_audio *audio,
    gsize first, gsize count)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (gst_fourier_may_go_on (flow)) {
    const GstFlowReturn update = stream->before_frame (stream->element);

    if (update != GST_FLOW_OK)
      return update;

    const gsize taken =
        fftcore_framer_feed (&stream->analyser->framer, audio, first, count);
    first += taken;
    count -= taken;
    warn_of_bad_samples (stream);
    if (!fftcore_framer_ready (&stream->analyser->framer))
      break;
    flow = send_frame (stream);
  }
  return flow;
}

GstFlowReturn
gst_fourier_fft_stream_feed (GstFourierFftStream *stream,
    const fftcore_audio *audio, gsize count, GstClockTime time,
    gboolean discont)
{
  const GstFourierSpan span =
      gst_fourier_timeline_clip (&stream->timeline, time, count);
  GstFlowReturn flow = GST_FLOW_OK;

  if (span.count == 0)
    return GST_FLOW_OK;
  if (!gst_fourier_timeline_continues (&stream->timeline, &span, discont))
    flow = gst_fourier_fft_stream_drain (stream);
  if (gst_fourier_may_go_on (flow)) {
    gst_fourier_timeline_append (&stream->timeline, &span);
    flow = run_frames (stream, audio, span.first, span.count);
  }
  if (!gst_fourier_may_go_on (flow))
    gst_fourier_fft_stream_discard (stream);
  return flow;
}

GstClockTime
gst_fourier_fft_stream_next_time (const GstFourierFftStream *stream)
{
  const guint64 position = stream->analyser->framer.position;
  GstClockTime time, duration;

  gst_fourier_timeline_stamp (
      &stream->timeline, position, position + 1, &time, &duration);
  return time;
}

GstFlowReturn
gst_fourier_fft_stream_drain (GstFourierFftStream *stream)
{
  if (!stream->timeline.running)
    return GST_FLOW_OK;

  GstFlowReturn flow = run_frames (stream, NULL, 0, 0);
  fftcore_framer *framer = &stream->analyser->framer;

  fftcore_framer_finish (framer);
  while (gst_fourier_may_go_on (flow) && fftcore_framer_ready (framer))
    flow = send_frame (stream);
  if ((gst_fourier_may_go_on (flow) || flow == GST_FLOW_EOS)
      && post_message (stream) != GST_FLOW_OK)
    flow = GST_FLOW_ERROR;
  gst_fourier_fft_stream_discard (stream);
  return flow;
}

void
gst_fourier_fft_stream_discard (GstFourierFftStream *stream)
{
  if (stream->timeline.running)
    fftcore_analyser_reset (stream->analyser);
  gst_fourier_timeline_end_run (&stream->timeline);
  restart_cadence (stream, 0);
}

static void
warn_of_long_hop (GstFourierFftStream *stream, const fftcore_framing *framing)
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

gboolean
gst_fourier_fft_stream_configure (
    GstFourierFftStream *stream, const GstFourierFftSettings *settings)
{
  fftcore_analyser *old = stream->analyser;
  fftcore_error error;
  fftcore_analyser *analyser =
      fftcore_analyser_new (&settings->analysis, old, &error);

  if (!analyser) {
    gst_fourier_post_error (stream->element, &error);
    return FALSE;
  }
  /* The open message cannot take frames of another layout. */
  if (old && analyser->config.summarise
      && !fftcore_analyser_same_layout (analyser, old)
      && post_message (stream) != GST_FLOW_OK) {
    fftcore_analyser_free (analyser);
    return FALSE;
  }
  warn_of_long_hop (stream, &settings->analysis.framing);
  if (!analyser->config.summarise)
    gst_fourier_scheduler_drop (stream->scheduler);
  else if (!settings->sync_messages)
    gst_fourier_scheduler_release (stream->scheduler);

  const gboolean keeps_cadence = old && old->config.summarise
      && stream->settings.interval == settings->interval;
  fftcore_analyser_free (old);
  gst_fourier_axis_cache_clear (&stream->axes);
  stream->analyser = analyser;
  stream->settings = *settings;
  gst_fourier_timeline_set_tolerance (&stream->timeline, &settings->tolerance);
  if (!keeps_cadence)
    restart_cadence (stream,
        analyser->summary.frames ? stream->message_from
                                 : (guint64) analyser->framer.position);
  return TRUE;
}

void
gst_fourier_fft_stream_release (GstFourierFftStream *stream)
{
  gst_fourier_fft_stream_discard (stream);
  g_clear_pointer (&stream->analyser, fftcore_analyser_free);
  gst_fourier_axis_cache_clear (&stream->axes);
  gst_fourier_buffers_clear (&stream->buffers);
}
