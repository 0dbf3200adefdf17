/**
 * SECTION:element-fftenc
 *
 * Writes spectra as CSV, JSON Lines or a NumPy array.
 *
 * |[
 * gst-launch-1.0 audiotestsrc num-buffers=100 ! fft \
 *     ! fftenc format=npy ! filesink location=tone.npy
 * ]|
 */
#include "consumer.h"
#include "elements.h"
#include "enc/formats.h"
#include "properties.h"

GST_DEBUG_CATEGORY_STATIC (fftenc_debug);
#define GST_CAT_DEFAULT fftenc_debug

static const char *const media_types[] = { [GST_FOURIER_ENC_CSV] = "text/csv",
  [GST_FOURIER_ENC_JSONL] = "application/x-ndjson",
  [GST_FOURIER_ENC_NPY] = "application/x-npy" };

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("text/csv; application/x-ndjson; application/x-npy"));

static GST_FOURIER_DEFINE_ENUM (format_get_type, "GstFourierEncFormat",
    { GST_FOURIER_ENC_CSV,
        "Comma-separated values: a row per frame and channel", "csv" },
    { GST_FOURIER_ENC_JSONL, "JSON Lines: a description, then a line per frame",
        "jsonl" },
    { GST_FOURIER_ENC_NPY,
        "NumPy array of [frame][channel][bin]; needs a sink that can seek",
        "npy" })

G_DECLARE_FINAL_TYPE (
    GstFourierEnc, gst_fourier_enc, GST_FOURIER, ENC, GstFourierConsumer)

struct _GstFourierEnc
{
  GstFourierConsumer parent;
  /* Under the object lock. A file keeps the format that it began with. */
  GstFourierEncFormat requested_format;

  GstFourierEncFormat format;
  GstFourierOutput output;
  gboolean seekable, needs_segment;
  /* A refusal is final: what follows would not match the header. */
  gboolean refused;
  guint64 frames, frames_in_header;
  GstClockTime next_time;
};

G_DEFINE_TYPE (
    GstFourierEnc, gst_fourier_enc, gst_fourier_consumer_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftenc, "fftenc", GST_RANK_NONE, gst_fourier_enc_get_type ());

static void
seek_output (GstFourierEnc *self, guint64 byte)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_BYTES);
  segment.start = segment.position = segment.time = byte;
  gst_pad_push_event (self->parent.srcpad, gst_event_new_segment (&segment));
  self->needs_segment = FALSE;
}

static gboolean
sink_can_seek (GstFourierEnc *self)
{
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_BYTES);
  gboolean seekable = FALSE;

  if (gst_pad_peer_query (self->parent.srcpad, query))
    gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  return seekable;
}

/* Writes the header unless it is there. */
static GstFlowReturn
begin_file (GstFourierEnc *self)
{
  self->output.flow = GST_FLOW_OK;
  if (self->needs_segment)
    seek_output (self, self->output.bytes_sent);
  if (self->output.bytes_sent > 0)
    return GST_FLOW_OK;

  self->seekable = sink_can_seek (self);
  self->frames = self->frames_in_header = 0;
  GST_DEBUG_OBJECT (self, "new %s file, seekable: %d",
      media_types[self->format], self->seekable);
  gst_fourier_write_header (&self->output, self->format, &self->parent.info, 0);
  if (gst_fourier_output_flush (&self->output) != GST_FLOW_OK || self->seekable
      || self->format != GST_FOURIER_ENC_NPY)
    return self->output.flow;
  self->refused = TRUE;
  GST_ELEMENT_ERROR (self, RESOURCE, SEEK,
      ("format=npy needs a sink that can seek, such as filesink with a regular "
       "file: use format=csv or format=jsonl for a stream."),
      ("The header holds the number of frames. An empty array was written."));
  return GST_FLOW_ERROR;
}

static void
update_npy_header (GstFourierEnc *self)
{
  const guint64 end = self->output.bytes_sent;

  if (self->format != GST_FOURIER_ENC_NPY
      || self->frames == self->frames_in_header)
    return;
  seek_output (self, 0);
  gst_fourier_write_header (
      &self->output, self->format, &self->parent.info, self->frames);
  gst_fourier_output_flush (&self->output);
  self->output.bytes_sent = end;
  self->frames_in_header = self->frames;
  seek_output (self, end);
}

static GstClockTime
stream_time_of (GstFourierEnc *self, GstBuffer *frame)
{
  const GstFourierSpectrumInfo *info = &self->parent.info;
  GstClockTime time = gst_segment_to_stream_time (
      &self->parent.segment, GST_FORMAT_TIME, GST_BUFFER_PTS (frame));

  if (!GST_CLOCK_TIME_IS_VALID (time))
    time = self->next_time;
  self->next_time =
      time + gst_fourier_samples_to_time (info->framing.hop, info->rate);
  return time;
}

static GstFlowReturn
handle_frame (
    GstFourierConsumer *consumer, GstBuffer *frame, gconstpointer values)
{
  GstFourierEnc *self = (GstFourierEnc *) consumer;
  const GstFourierSpectrumInfo *info = &consumer->info;
  const GstFlowReturn flow = self->refused ? GST_FLOW_ERROR : begin_file (self);

  if (flow != GST_FLOW_OK)
    return flow;
  if (self->format != GST_FOURIER_ENC_NPY) {
    gst_fourier_write_frame (&self->output, self->format, info,
        stream_time_of (self, frame), values);
    return gst_fourier_output_flush (&self->output);
  }

  if (gst_fourier_output_push (&self->output,
          gst_buffer_copy_region (frame, GST_BUFFER_COPY_MEMORY, 0, -1))
      == GST_FLOW_OK)
    self->frames++;
  /* So a recording that is cut off loses at most a second. */
  if ((self->frames - self->frames_in_header) * info->framing.hop >= info->rate)
    update_npy_header (self);
  return self->output.flow;
}

static void
drain (GstFourierConsumer *consumer, GstFourierEnd end)
{
  GstFourierEnc *self = GST_FOURIER_ENC (consumer);
  const gboolean wanted =
      end == GST_FOURIER_END_STREAM || self->frames > self->frames_in_header;

  if (wanted && consumer->info.rate && !self->refused
      && begin_file (self) == GST_FLOW_OK)
    update_npy_header (self);
}

/* The first thing that the file's header says and that no longer holds. */
static const char *
changed_shape (const GstFourierEnc *self, const GstFourierSpectrumInfo *new)
{
  const GstFourierSpectrumInfo *old = &self->parent.info;

  if (old->channels != new->channels)
    return "number of channels";
  if (old->bins != new->bins)
    return "number of bins";
  if (old->content != new->content)
    return "content";
  if (old->precision != new->precision && self->format == GST_FOURIER_ENC_NPY)
    return "precision";
  for (guint bin = 0; bin < old->bins; bin++)
    if (gst_fourier_spectrum_info_frequency (old, bin)
        != gst_fourier_spectrum_info_frequency (new, bin))
      return "frequencies";
  return NULL;
}

static gboolean
set_format (GstFourierConsumer *consumer, const GstFourierSpectrumInfo *info)
{
  GstFourierEnc *self = GST_FOURIER_ENC (consumer);

  if (self->output.bytes_sent == 0) {
    GST_OBJECT_LOCK (self);
    self->format = self->requested_format;
    GST_OBJECT_UNLOCK (self);
    return gst_fourier_consumer_set_output_caps (
        consumer, gst_caps_new_empty_simple (media_types[self->format]));
  }

  const char *change = changed_shape (self, info);
  if (change && !self->refused) {
    drain (consumer, GST_FOURIER_END_SEGMENT);
    self->refused = TRUE;
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("The spectrum's %s changed in the middle of the file: keep the "
         "properties of fft fixed, and fix the audio's rate and channels "
         "before it.",
            change),
        ("The file is complete up to the change."));
  }
  return !self->refused;
}

/* A flush makes filesink empty its file, whereas a stream just goes on. */
static void
flush (GstFourierConsumer *consumer)
{
  GstFourierEnc *self = GST_FOURIER_ENC (consumer);

  if (self->seekable)
    self->output.bytes_sent = self->frames = self->frames_in_header = 0;
  self->needs_segment = TRUE;
  self->next_time = 0;
}

static void
stop (GstFourierConsumer *consumer)
{
  GstFourierEnc *self = GST_FOURIER_ENC (consumer);

  self->output.bytes_sent = 0;
  self->refused = FALSE;
}

static void
finalize (GObject *object)
{
  g_string_free (GST_FOURIER_ENC (object)->output.text, TRUE);
  G_OBJECT_CLASS (gst_fourier_enc_parent_class)->finalize (object);
}

static void
gst_fourier_enc_class_init (GstFourierEncClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  const GstFourierProperty format = { 0,
    g_param_spec_enum ("format", "Format", "File format to write",
        format_get_type (), GST_FOURIER_ENC_CSV,
        G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY) };

  GST_DEBUG_CATEGORY_INIT (fftenc_debug, "fftenc", 0, "spectrum file writer");
  gst_fourier_properties_install (G_OBJECT_CLASS (klass),
      offsetof (GstFourierEnc, requested_format), &format, 1);
  G_OBJECT_CLASS (klass)->finalize = finalize;
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Spectrum encoder",
      "Encoder/Metadata", "Writes spectra as CSV, JSON Lines or NPY",
      GST_FOURIER_AUTHOR);
  klass->parent_class.set_format = set_format;
  klass->parent_class.handle_frame = handle_frame;
  klass->parent_class.drain = drain;
  klass->parent_class.flush = flush;
  klass->parent_class.stop = stop;
  klass->parent_class.writes_bytes = TRUE;
}

static void
gst_fourier_enc_init (GstFourierEnc *self)
{
  gst_fourier_properties_set_defaults (self);
  self->output = (GstFourierOutput){ .text = g_string_new (NULL),
    .pad = self->parent.srcpad };
  self->needs_segment = TRUE;
}
