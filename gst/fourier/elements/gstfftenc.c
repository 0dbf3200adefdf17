/* SPDX-License-Identifier: LGPL-2.1-or-later */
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
#include "classes/spectrumbase.h"
#include "common/errors.h"
#include "common/log.h"
#include "common/properties.h"
#include "common/times.h"
#include "elements/elements.h"
#include "files/formats.h"
#include "files/numbers.h"
#include "workarounds/sink.h"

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
    GstFourierEnc, gst_fourier_enc, GST_FOURIER, ENC, GstFourierSpectrumBase)

struct _GstFourierEnc
{
  GstFourierSpectrumBase parent;
  /* Only the format, and a file keeps the one that it began with. */
  GstFourierSettings *settings;

  /* Atomic: the sink has been playing, and so has had the header. */
  gint has_played;
  /* Atomic: frames of another shape would not match what has been written. */
  gint has_header;

  /* Written under the object lock. */
  GstFourierEncFormat format;
  GstFourierSinkKind sink;
  gboolean needs_segment;
  /* A refusal is final: what follows would not match the header. */
  gboolean refused;
  /* In bytes: the file so far, where the segment starts, and what a sink that
   * does not empty its file holds from before a seek. */
  guint64 length, segment_start, old_length;
  guint64 frames, frames_in_header;
  GstClockTime next_time;
  /* What has changed since the last frame, so that the file no longer tells the
   * truth about it. */
  const char *outdated;
};

G_DEFINE_TYPE (
    GstFourierEnc, gst_fourier_enc, gst_fourier_spectrum_base_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftenc, "fftenc", GST_RANK_NONE, gst_fourier_enc_get_type ());

/* A pipe would take a segment in bytes for a seek, and fail. */
static void
seek_output (GstFourierEnc *self, guint64 byte)
{
  const gboolean is_stream = self->sink == GST_FOURIER_SINK_PIPE
      || self->sink == GST_FOURIER_SINK_APPENDS;
  GstSegment segment;

  gst_segment_init (&segment, is_stream ? GST_FORMAT_TIME : GST_FORMAT_BYTES);
  self->segment_start = is_stream ? 0 : byte;
  segment.start = segment.position = segment.time = self->segment_start;
  gst_pad_push_event (self->parent.srcpad, gst_event_new_segment (&segment));
  self->needs_segment = FALSE;
}

/* Takes the buffer, which is NULL if there was no memory for it. */
static GstFlowReturn
append (GstFourierEnc *self, GstBuffer *buffer)
{
  if (!buffer)
    return gst_fourier_out_of_memory (self, "the text of a spectrum",
        gst_fourier_spectrum_info_frame_size (&self->parent.info));

  const gsize size = gst_buffer_get_size (buffer);
  const GstFlowReturn flow =
      gst_fourier_outlet_push (&self->parent.outlet, buffer);
  if (flow == GST_FLOW_OK) {
    self->length += size;
    g_atomic_int_set (&self->has_header, TRUE);
  }
  return flow;
}

static GstBuffer *
header_new (const GstFourierEnc *self, const GstFourierSpectrumInfo *info)
{
  GstBuffer *header =
      gst_fourier_write_header (self->format, info, self->frames);

  if (header)
    GST_BUFFER_FLAG_SET (header, GST_BUFFER_FLAG_HEADER);
  return header;
}

static gboolean
check_media_type (GstFourierEnc *self)
{
  g_autoptr (GstCaps) offered =
      gst_pad_peer_query_caps (self->parent.srcpad, NULL);
  gint taken = -1;

  for (gint format = G_N_ELEMENTS (media_types) - 1; format >= 0; format--) {
    g_autoptr (GstCaps) caps = gst_caps_new_empty_simple (media_types[format]);

    if (gst_caps_can_intersect (offered, caps) && taken != (gint) self->format)
      taken = format;
  }
  if (taken < 0)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("The next element takes no format that fftenc writes."),
        ("It takes %" GST_PTR_FORMAT, offered));
  else if (taken != (gint) self->format)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("The next element needs %s: set format=%s on fftenc.",
            media_types[taken],
            gst_fourier_enum_nick (format_get_type (), taken)),
        (NULL));
  return taken >= 0 && taken == (gint) self->format;
}

/* A sink gives the stream header to each late client, and each new file. That
 * of NPY is not known until the end. */
static gboolean
announce (GstFourierEnc *self, const GstFourierSpectrumInfo *info)
{
  GstCaps *caps = gst_caps_new_empty_simple (media_types[self->format]);
  GstBuffer *header =
      self->format == GST_FOURIER_ENC_NPY ? NULL : header_new (self, info);

  if (header) {
    GValue headers = G_VALUE_INIT, item = G_VALUE_INIT;

    gst_value_take_buffer (g_value_init (&item, GST_TYPE_BUFFER), header);
    gst_value_array_append_and_take_value (
        gst_value_array_init (&headers, 1), &item);
    gst_structure_take_value (
        gst_caps_get_structure (caps, 0), "streamheader", &headers);
  }
  return gst_fourier_spectrum_base_set_output_caps (&self->parent, caps);
}

static void
forget_file (GstFourierEnc *self)
{
  self->length = self->frames = self->frames_in_header = 0;
  self->outdated = NULL;
  g_atomic_int_set (&self->has_header, FALSE);
}

/* After a flush. filesink has emptied its file, and other files are written
 * over. A stream goes on, unless its header never left the pipeline. */
static void
find_place (GstFourierEnc *self)
{
  const gint64 position = gst_fourier_sink_position (self->parent.srcpad);

  self->sink = gst_fourier_sink_kind (self->parent.srcpad);
  if (self->sink == GST_FOURIER_SINK_FILE && position > 0)
    self->old_length = MAX (self->old_length, (guint64) position);
  if (self->sink == GST_FOURIER_SINK_FILE || position == 0
      || (position < 0 && !g_atomic_int_get (&self->has_played)))
    forget_file (self);
}

static GstFlowReturn
refuse_npy (GstFourierEnc *self)
{
  const gboolean appends = self->sink == GST_FOURIER_SINK_APPENDS;

  self->refused = TRUE;
  GST_ELEMENT_ERROR (self, RESOURCE, SEEK,
      (appends ? "format=npy cannot append to a file: set append=false on "
                 "filesink, "
                 "or use format=csv or format=jsonl."
               : "format=npy needs a sink that can seek, such as filesink with "
                 "a regular "
                 "file: use format=csv or format=jsonl for a stream."),
      ("The header holds the number of frames. %s was written.",
          appends ? "Nothing" : "An empty array"));
  return GST_FLOW_ERROR;
}

/* Writes the header unless it is there. */
static GstFlowReturn
begin_file (GstFourierEnc *self)
{
  const gboolean is_npy = self->format == GST_FOURIER_ENC_NPY;

  if (self->needs_segment) {
    find_place (self);
    if (self->length == 0)
      announce (self, &self->parent.info);
    seek_output (self, self->length);
  }
  if (self->length > 0)
    return GST_FLOW_OK;
  GST_FOURIER_DEBUG (self, "new %s file, on a sink of kind %d",
      media_types[self->format], self->sink);
  if (is_npy && self->sink == GST_FOURIER_SINK_APPENDS)
    return refuse_npy (self);

  const GstFlowReturn flow =
      append (self, header_new (self, &self->parent.info));
  return flow == GST_FLOW_OK && is_npy && self->sink != GST_FOURIER_SINK_FILE
      ? refuse_npy (self)
      : flow;
}

static GstFlowReturn
update_npy_header (GstFourierEnc *self)
{
  const guint64 end = self->length;

  if (self->format != GST_FOURIER_ENC_NPY
      || self->frames == self->frames_in_header)
    return GST_FLOW_OK;
  seek_output (self, 0);

  const GstFlowReturn flow =
      append (self, header_new (self, &self->parent.info));
  self->length = end;
  self->frames_in_header = self->frames;
  seek_output (self, end);
  return flow;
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

static void
warn_of_outdated_file (GstFourierEnc *self, GstClockTime time)
{
  char seconds[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (seconds, sizeof seconds, "%.3f", (double) time / GST_SECOND);
  GST_ELEMENT_WARNING (self, STREAM, FORMAT,
      ("The spectrum's %s changed at %s s, and %s.", self->outdated, seconds,
          self->format == GST_FOURIER_ENC_NPY
              ? "an NPY file has no times to show that"
              : "the file's first line holds only up to there"),
      ("The frames go on being written."));
  self->outdated = NULL;
}

static GstFlowReturn
handle_frame (
    GstFourierSpectrumBase *base, GstBuffer *frame, gconstpointer values)
{
  GstFourierEnc *self = (GstFourierEnc *) base;
  const GstFourierSpectrumInfo *info = &base->info;
  GstFlowReturn flow = self->refused ? GST_FLOW_ERROR : begin_file (self);

  if (flow != GST_FLOW_OK)
    return flow;

  const GstClockTime time = stream_time_of (self, frame);
  if (self->outdated)
    warn_of_outdated_file (self, time);
  if (self->format != GST_FOURIER_ENC_NPY)
    return append (
        self, gst_fourier_write_frame (self->format, info, time, values));

  flow = append (
      self, gst_buffer_copy_region (frame, GST_BUFFER_COPY_MEMORY, 0, -1));
  if (flow != GST_FLOW_OK)
    return flow;
  self->frames++;
  /* So a recording that is cut off loses at most a second. */
  return (self->frames - self->frames_in_header) * info->framing.hop
          >= info->rate
      ? update_npy_header (self)
      : GST_FLOW_OK;
}

static GstFlowReturn
drain (GstFourierSpectrumBase *base, GstFourierEnd end)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);
  const gboolean wanted =
      end == GST_FOURIER_END_STREAM || self->frames > self->frames_in_header;

  if (!wanted || !base->info.rate || self->refused)
    return GST_FLOW_OK;

  const GstFlowReturn flow = begin_file (self);
  if (flow != GST_FLOW_OK)
    return flow;
  if (end == GST_FOURIER_END_STREAM && self->length < self->old_length)
    GST_ELEMENT_ERROR (self, RESOURCE, SEEK,
        ("The sink did not empty its file at the seek, so %" G_GUINT64_FORMAT
         " old bytes follow the new ones: use filesink, or seek before "
         "playing.",
            self->old_length - self->length),
        (NULL));
  return update_npy_header (self);
}

static GstFlowReturn
bridge_gap (GstFourierSpectrumBase *base)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);
  const GstFlowReturn flow =
      base->info.rate && !self->refused ? begin_file (self) : GST_FLOW_OK;

  gst_fourier_outlet_push_gap (
      &base->outlet, gst_event_new_gap (self->segment_start, 0));
  return flow;
}

/* The first difference that keeps new frames from fitting in the same file. */
static const char *
changed_shape (GstFourierEncFormat format, const GstFourierSpectrumInfo *old,
    const GstFourierSpectrumInfo *new)
{
  if (old->channels != new->channels)
    return "number of channels";
  if (old->bins != new->bins)
    return "number of bins";
  if (old->content != new->content)
    return "content";
  if (old->model != new->model)
    return "model";
  if (old->precision != new->precision && format == GST_FOURIER_ENC_NPY)
    return "precision";
  for (guint bin = 0; bin < old->bins; bin++)
    if (gst_fourier_spectrum_info_frequency (old, bin)
        != gst_fourier_spectrum_info_frequency (new, bin))
      return "frequencies";
  return NULL;
}

/* The same for what only misleads a reader. CSV says nothing of the framing and
 * has a time in each row. NPY leaves the reader to work the times out. */
static const char *
changed_framing (GstFourierEncFormat format, const GstFourierSpectrumInfo *old,
    const GstFourierSpectrumInfo *new)
{
  const fftcore_framing *a = &old->framing, *b = &new->framing;

  if (format == GST_FOURIER_ENC_CSV)
    return NULL;
  if (old->rate != new->rate)
    return "rate";
  if (a->hop != b->hop)
    return "hop";
  if (a->center != b->center)
    return "center";
  if (format == GST_FOURIER_ENC_NPY)
    return NULL;
  if (a->size != b->size || old->fft_size != new->fft_size)
    return "size";
  return a->window != b->window || a->window_param != b->window_param ? "window"
                                                                      : NULL;
}

static gboolean
could_take (GstFourierSpectrumBase *base, const GstFourierSpectrumInfo *info,
    const GstFourierSpectrumInfo *sent, fftcore_error *objection)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (base->sinkpad);
  GstFourierSpectrumInfo written = { 0 };
  const char *change = NULL;

  GST_OBJECT_LOCK (self);
  const GstFourierEncFormat format = self->format;
  GST_OBJECT_UNLOCK (self);
  /* A stream goes on after a flush, although upstream has sent nothing since.
   */
  if (!sent && caps && g_atomic_int_get (&self->has_header)
      && gst_fourier_spectrum_info_parse (&written, caps, objection))
    sent = &written;
  if (sent)
    change = changed_shape (format, sent, info);
  gst_fourier_spectrum_info_clear (&written);
  return !change
      || fftcore_refuse (objection,
          "The spectrum's %s cannot change in the middle of fftenc's file.",
          change);
}

static gboolean
use_format (gpointer element, gconstpointer format,
    G_GNUC_UNUSED gboolean is_change, G_GNUC_UNUSED fftcore_error *error)
{
  GST_OBJECT_LOCK (element);
  GST_FOURIER_ENC (element)->format = *(const GstFourierEncFormat *) format;
  GST_OBJECT_UNLOCK (element);
  return TRUE;
}

static gboolean
set_format (GstFourierSpectrumBase *base, const GstFourierSpectrumInfo *info)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);

  if (self->length == 0) {
    gst_fourier_settings_apply (self->settings, use_format);
    return check_media_type (self) && announce (self, info);
  }

  const char *change = changed_shape (self->format, &base->info, info);
  if (!self->outdated)
    self->outdated = changed_framing (self->format, &base->info, info);
  if (change && !self->refused) {
    gst_fourier_spectrum_base_drain (base, GST_FOURIER_END_SEGMENT);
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

static void
flush (GstFourierSpectrumBase *base)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);

  /* A file starts again, so its shape may too. */
  if (self->sink == GST_FOURIER_SINK_FILE)
    forget_file (self);
  self->needs_segment = TRUE;
  self->next_time = self->segment_start = 0;
}

static void
stop (GstFourierSpectrumBase *base)
{
  GstFourierEnc *self = GST_FOURIER_ENC (base);

  forget_file (self);
  self->old_length = 0;
  gst_fourier_settings_stop (self->settings);
  g_atomic_int_set (&self->has_played, FALSE);
  self->refused = FALSE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING)
    g_atomic_int_set (&GST_FOURIER_ENC (element)->has_played, TRUE);
  return GST_ELEMENT_CLASS (gst_fourier_enc_parent_class)
      ->change_state (element, transition);
}

static void
gst_fourier_enc_class_init (GstFourierEncClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  const GstFourierProperty format = { 0,
    g_param_spec_enum ("format", "Format", "File format to write",
        format_get_type (), GST_FOURIER_ENC_CSV,
        G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY) };

  gst_fourier_log_init (klass, "fftenc", "spectrum file writer");
  gst_fourier_properties_install (G_OBJECT_CLASS (klass), &format, 1);
  element_class->change_state = change_state;
  gst_fourier_numbers_init ();
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Spectrum encoder",
      "Encoder/Metadata", "Writes spectra as CSV, JSON Lines or NPY",
      GST_FOURIER_AUTHOR);
  klass->parent_class.could_take = could_take;
  klass->parent_class.set_format = set_format;
  klass->parent_class.handle_frame = handle_frame;
  klass->parent_class.drain = drain;
  klass->parent_class.flush = flush;
  klass->parent_class.stop = stop;
  klass->parent_class.bridge_gap = bridge_gap;
}

static void
gst_fourier_enc_init (GstFourierEnc *self)
{
  static const GstFourierSettingsKind kind = { .size = sizeof (
                                                   GstFourierEncFormat) };

  self->settings = gst_fourier_settings_new (self, &kind);
  gst_fourier_properties_set_defaults (self);
  self->needs_segment = TRUE;
}
