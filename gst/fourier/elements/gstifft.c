/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-ifft
 *
 * Turns the centred, complex frames of `fft` back into audio by weighted
 * overlap-add. All its settings come from the caps.
 *
 * |[
 * gst-launch-1.0 audiotestsrc num-buffers=100 ! fft output=complex \
 *     ! ifft ! audioconvert ! autoaudiosink
 * ]|
 */
#include "base/precision.h"
#include "classes/spectrumbase.h"
#include "common/errors.h"
#include "common/log.h"
#include "common/times.h"
#include "elements/elements.h"
#include "flow/pool.h"
#include "frames/overlap_add.h"

#include <gst/audio/audio.h>

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("audio/x-raw, format = { F32LE, F64LE }, rate = [ 1, "
                         "max ], channels = [ 1, 256 ], layout = interleaved"));

G_DECLARE_FINAL_TYPE (
    GstFourierIfft, gst_fourier_ifft, GST_FOURIER, IFFT, GstFourierSpectrumBase)

struct _GstFourierIfft
{
  GstFourierSpectrumBase parent;
  fftcore_overlap_add *synthesis;
  fftcore_precision output_precision;
  GstFourierBuffers buffers;

  /* A run is frames whose offsets follow on. Positions count from its start. */
  gboolean running;
  guint64 first_offset;
  /* Mirrored if the frames are of audio that was heard backwards. */
  GstClockTime origin;
  gboolean backwards;
  /* Where the next frame is centred, and how many samples are known to exist.
   */
  gint64 position, length;
};

G_DEFINE_TYPE (
    GstFourierIfft, gst_fourier_ifft, gst_fourier_spectrum_base_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    ifft, "ifft", GST_RANK_NONE, gst_fourier_ifft_get_type ());

static GstCaps *
audio_caps_new (const GstFourierSpectrumInfo *info, fftcore_precision precision)
{
  GstCaps *caps = gst_caps_new_simple ("audio/x-raw", "format", G_TYPE_STRING,
      precision == FFTCORE_DOUBLE ? "F64LE" : "F32LE", "rate", G_TYPE_INT,
      info->rate, "channels", G_TYPE_INT, info->channels, "layout",
      G_TYPE_STRING, "interleaved", NULL);
  const gboolean positioned = info->has_channel_mask
      && (guint) __builtin_popcountll (info->channel_mask) == info->channels;

  if (info->has_channel_mask || info->channels > 2)
    gst_caps_set_simple (caps, "channel-mask", GST_TYPE_BITMASK,
        positioned ? info->channel_mask : 0, NULL);
  return caps;
}

static fftcore_precision
other_precision (const GstFourierSpectrumInfo *info)
{
  return info->precision == FFTCORE_DOUBLE ? FFTCORE_SINGLE : FFTCORE_DOUBLE;
}

static GstCaps *
audio_caps_in_either_precision (const GstFourierSpectrumInfo *info)
{
  return gst_caps_merge (audio_caps_new (info, info->precision),
      audio_caps_new (info, other_precision (info)));
}

/* The frames' own precision, unless downstream takes only the other. */
static gboolean
negotiate (GstFourierIfft *self, const GstFourierSpectrumInfo *info)
{
  g_autoptr (GstCaps) preferred = audio_caps_new (info, info->precision);
  g_autoptr (GstCaps) either = audio_caps_in_either_precision (info);
  g_autoptr (GstCaps) common =
      gst_fourier_spectrum_base_ask_downstream (&self->parent, either);

  if (!common)
    return FALSE;
  self->output_precision = gst_caps_can_intersect (common, preferred)
      ? info->precision
      : other_precision (info);
  return gst_fourier_spectrum_base_set_output_caps (
      &self->parent, audio_caps_new (info, self->output_precision));
}

/* The timestamp of a span that lies `start` into the run. */
static GstClockTime
stamp (const GstFourierIfft *self, GstClockTime start, GstClockTime duration)
{
  return self->backwards ? gst_fourier_mirror (
             &self->parent.segment, self->origin + start, duration)
                         : self->origin + start;
}

static GstFlowReturn
push_samples (GstFourierIfft *self, gsize count)
{
  const GstFourierSpectrumInfo *info = &self->parent.info;
  const gsize sample_bytes =
      info->channels * fftcore_real_size (self->output_precision);
  const guint64 from = self->synthesis->done;
  GstBuffer *buffer;
  GstMapInfo map;

  if (gst_fourier_buffers_acquire (
          &self->buffers, self, info->framing.hop * sample_bytes, &buffer, &map)
      != GST_FLOW_OK)
    return GST_FLOW_ERROR;
  fftcore_overlap_add_read (
      self->synthesis, map.data, self->output_precision, count);
  if (self->backwards)
    fftcore_reverse (map.data, count, sample_bytes);
  gst_memory_unmap (map.memory, &map);
  if (count < info->framing.hop)
    gst_buffer_set_size (buffer, (gssize) (count * sample_bytes));

  const GstClockTime start = gst_fourier_samples_to_time (from, info->rate);
  GST_BUFFER_DURATION (buffer) =
      gst_fourier_samples_to_time (from + count, info->rate) - start;
  GST_BUFFER_PTS (buffer) = stamp (self, start, GST_BUFFER_DURATION (buffer));
  GST_BUFFER_OFFSET (buffer) = self->first_offset + from;
  GST_BUFFER_OFFSET_END (buffer) = self->first_offset + from + count;
  if (from == 0)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  return gst_fourier_outlet_push (&self->parent.outlet, buffer);
}

static GstFlowReturn
push_up_to (GstFourierIfft *self, gint64 end)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (self->synthesis->done < end && gst_fourier_may_go_on (flow))
    flow = push_samples (
        self, MIN (end - self->synthesis->done, self->parent.info.framing.hop));
  if (self->synthesis->done < end)
    self->running = FALSE;
  return flow;
}

static GstFlowReturn
end_run (GstFourierIfft *self)
{
  if (!self->running)
    return GST_FLOW_OK;

  const GstFlowReturn flow = push_up_to (self, self->length);
  self->running = FALSE;
  self->origin +=
      gst_fourier_samples_to_time (self->length, self->parent.info.rate);
  return flow;
}

static void
start_run (
    GstFourierIfft *self, GstBuffer *frame, guint64 offset, guint64 samples)
{
  const GstSegment *segment = &self->parent.segment;
  const gboolean turned = self->backwards != (segment->rate < 0);

  GST_FOURIER_DEBUG (self, "run from offset %" G_GUINT64_FORMAT, offset);
  fftcore_overlap_add_reset (self->synthesis, 0);
  self->running = TRUE;
  self->backwards = segment->rate < 0;
  self->first_offset = offset;
  self->position = self->length = 0;
  self->origin = GST_BUFFER_PTS_IS_VALID (frame)
      ? gst_fourier_mirror (segment, GST_BUFFER_PTS (frame),
          gst_fourier_samples_to_time (samples, self->parent.info.rate))
      : MAX (turned ? 0 : self->origin, gst_fourier_segment_origin (segment));
}

/* A stored stream may have forward runs in a reverse segment. Its second frame
 * shows that, by being stamped after the first. */
static void
check_direction (GstFourierIfft *self, GstBuffer *frame)
{
  const GstClockTime duration =
      gst_fourier_samples_to_time (self->length, self->parent.info.rate);
  const GstClockTime first = stamp (self, 0, duration);

  if (GST_BUFFER_PTS_IS_VALID (frame)
      && GST_BUFFER_PTS (frame) > first + duration / 2) {
    self->origin = first;
    self->backwards = FALSE;
  }
}

/* A frame's offsets say how many samples of its hop exist. The closing frame
 * has none, and lies a hop after the one before it, past the end. Frames
 * without offsets are taken to follow on. */
static GstFlowReturn
handle_frame (
    GstFourierSpectrumBase *base, GstBuffer *frame, gconstpointer pairs)
{
  GstFourierIfft *self = (GstFourierIfft *) base;
  const fftcore_framing *framing = &base->info.framing;
  const gboolean counted = GST_BUFFER_OFFSET_IS_VALID (frame)
      && GST_BUFFER_OFFSET_END_IS_VALID (frame);
  const guint64 offset = counted ? GST_BUFFER_OFFSET (frame) : 0;
  const guint64 samples = counted
      ? MIN (GST_BUFFER_OFFSET_END (frame) - offset, framing->hop)
      : framing->hop;
  const gboolean follows = counted
      ? offset == self->first_offset + self->length
          && (samples == 0 || self->length == self->position)
      : !GST_BUFFER_IS_DISCONT (frame) && self->length == self->position;

  if (gst_pad_needs_reconfigure (base->srcpad)
      && !negotiate (self, &base->info))
    return GST_FLOW_NOT_NEGOTIATED;
  if (!self->running || !follows) {
    const GstFlowReturn flow = end_run (self);

    if (!gst_fourier_may_go_on (flow) || samples == 0)
      return flow;
    start_run (self, frame, offset, samples);
  } else if (self->backwards && self->position == framing->hop) {
    check_direction (self, frame);
  }

  fftcore_overlap_add_frame (self->synthesis, pairs, self->position);
  self->length += (gint64) samples;
  self->position += framing->hop;
  if (samples == 0)
    return end_run (self);
  return push_up_to (self,
      MIN (self->position - (gint64) fftcore_framing_lead (framing),
          self->length));
}

/* Frames that are not centred lose the first samples and the stream's length.
 */
static gboolean
is_invertible_content (const GstFourierSpectrumInfo *info, fftcore_error *error)
{
  if (info->content != FFTCORE_OUTPUT_COMPLEX)
    return fftcore_refuse (error,
        "ifft cannot make audio from content=%s: set output=complex on fft.",
        gst_fourier_spectrum_info_content (info));
  return info->framing.center
      || fftcore_refuse (
          error, "ifft needs centred frames: set center=true on fft.");
}

static fftcore_overlap_add *
synthesis_new (const GstFourierSpectrumInfo *info,
    const fftcore_overlap_add *previous, fftcore_error *error)
{
  return fftcore_overlap_add_new (&info->framing, info->fft_size,
      info->channels, info->precision, previous, error);
}

static gboolean
could_take (GstFourierSpectrumBase *base, const GstFourierSpectrumInfo *info,
    G_GNUC_UNUSED const GstFourierSpectrumInfo *sent, fftcore_error *objection)
{
  g_autoptr (GstCaps) either = audio_caps_in_either_precision (info);
  g_autoptr (GstCaps) taken = gst_pad_peer_query_caps (base->srcpad, either);
  fftcore_overlap_add *trial = is_invertible_content (info, objection)
      ? synthesis_new (info, NULL, objection)
      : NULL;
  const gboolean inverts = trial != NULL;

  fftcore_overlap_add_free (trial);
  return inverts
      && (!gst_caps_is_empty (taken)
          || fftcore_refuse (objection,
              "The element after ifft does not take %u channels: keep "
              "channel-mode on fft, or put audioconvert after ifft.",
              info->channels));
}

static gboolean
set_format (GstFourierSpectrumBase *base, const GstFourierSpectrumInfo *info)
{
  GstFourierIfft *self = GST_FOURIER_IFFT (base);
  fftcore_overlap_add *synthesis = NULL;
  fftcore_error error;

  if (info->rate != base->info.rate || info->channels != base->info.channels)
    gst_fourier_spectrum_base_drain (base, GST_FOURIER_END_SEGMENT);
  if (!is_invertible_content (info, &error))
    GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", error.text), (NULL));
  else if (!(synthesis = synthesis_new (
                 info, self->running ? self->synthesis : NULL, &error)))
    gst_fourier_post_error (self, &error);
  fftcore_overlap_add_free (self->synthesis);
  self->synthesis = synthesis;
  if (!synthesis || !negotiate (self, info)) {
    self->running = FALSE;
    return FALSE;
  }
  gst_fourier_spectrum_base_set_delay (base, info,
      gst_fourier_samples_to_time_ceil (
          fftcore_framing_lead (&info->framing), info->rate));
  return TRUE;
}

static GstFlowReturn
drain (GstFourierSpectrumBase *base, G_GNUC_UNUSED GstFourierEnd end)
{
  return end_run (GST_FOURIER_IFFT (base));
}

static GstClockTime
next_time (GstFourierSpectrumBase *base)
{
  const GstFourierIfft *self = (GstFourierIfft *) base;

  return self->running
      ? stamp (self,
          gst_fourier_samples_to_time (self->synthesis->done, base->info.rate),
          0)
      : GST_CLOCK_TIME_NONE;
}

static void
flush (GstFourierSpectrumBase *base)
{
  GstFourierIfft *self = GST_FOURIER_IFFT (base);

  self->running = FALSE;
  self->origin = 0;
}

static void
stop (GstFourierSpectrumBase *base)
{
  GstFourierIfft *self = GST_FOURIER_IFFT (base);

  g_clear_pointer (&self->synthesis, fftcore_overlap_add_free);
  gst_fourier_buffers_clear (&self->buffers);
}

static void
gst_fourier_ifft_class_init (GstFourierIfftClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  gst_fourier_log_init (klass, "ifft", "Fourier synthesiser");
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Fourier synthesiser",
      "Filter/Converter/Audio",
      "Turns the complex frames of fft back into audio", GST_FOURIER_AUTHOR);
  klass->parent_class.could_take = could_take;
  klass->parent_class.set_format = set_format;
  klass->parent_class.handle_frame = handle_frame;
  klass->parent_class.drain = drain;
  klass->parent_class.flush = flush;
  klass->parent_class.stop = stop;
  klass->parent_class.next_time = next_time;
  klass->parent_class.restores_audio = TRUE;
}

static void
gst_fourier_ifft_init (G_GNUC_UNUSED GstFourierIfft *self)
{
}
