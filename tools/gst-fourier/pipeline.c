/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Links the source to a branch for each result. */
#include "pipeline.h"

#include "common/bundles.h"
#include "common/text.h"
#include "input/decoding/decoders.h"
#include "input/devices/devices.h"
#include "show/screen.h"

#include <gst/base/gstbasesink.h>

/* The default of 6 makes a spectrogram an eighth smaller, and is slower. */
#define PNG_COMPRESSION 2
/* Little enough to be in the cache still when the other thread reads it. */
#define QUEUE_BYTES (1 << 20)
#define STOP_PATIENCE (2 * G_TIME_SPAN_SECOND)

/* After a failure, all of these give NULL. */
static GstElement *
attach (Pipeline *self, GstElement *last, GstElement *next)
{
  if (next)
    gst_bin_add (GST_BIN (self->bin), next);
  if (!self->error && last && next
      && !gst_element_link_pads_full (
          last, NULL, next, NULL, GST_PAD_LINK_CHECK_NOTHING))
    text_fail (&self->error, "Cannot link %s.", GST_ELEMENT_NAME (next));
  return self->error ? NULL : next;
}

static GstElement *
append (Pipeline *self, GstElement *last, const char *factory)
{
  GstElement *next = gst_element_factory_make (factory, NULL);

  if (!next)
    text_fail (
        &self->error, "GStreamer's element %s is not installed.", factory);
  return attach (self, last, next);
}

/* Now, so that a bad correction file fails the start. */
static GstElement *
append_ours (Pipeline *self, GstElement *last, const char *factory)
{
  GstElement *element = append (self, last, factory);

  if (element)
    options_apply (self->options, element);
  return element;
}

static GstElement *
append_fft (Pipeline *self, GstElement *last, Use use)
{
  return self->ffts[use] = append_ours (self, last, "fft");
}

/* No sink waits for another, since one thread feeds them all. */
static GstElement *
append_sink (Pipeline *self, GstElement *last, const char *factory)
{
  GstElement *sink = append (self, last, factory);

  if (sink)
    g_object_set (
        sink, "sync", FALSE, "async", FALSE, "enable-last-sample", FALSE, NULL);
  return sink;
}

static GstElement *
append_file (
    Pipeline *self, GstElement *last, Output *output, const char *pattern)
{
  const char *path = last ? output_open (output, self->options, pattern,
                         self->source.input, &self->error)
                          : NULL;
  GstElement *sink = append_sink (
      self, last, is_standard_stream (path) ? "fdsink" : "filesink");

  if (sink && !is_standard_stream (path))
    g_object_set (sink, "location", path, NULL);
  return sink;
}

/* Starts a thread, if the other files at work leave a core for it. */
static GstElement *
append_queue (Pipeline *self, GstElement *last)
{
  const Options *options = self->options;
  const guint files = options->inputs
      ? MIN (g_strv_length (options->inputs), (guint) options->jobs)
      : 1;

  if (files >= g_get_num_processors ())
    return last;
  if ((last = append (self, last, "queue")))
    g_object_set (last, "max-size-time", (guint64) 0, "max-size-buffers", 0,
        "max-size-bytes", QUEUE_BYTES, "silent", TRUE, NULL);

  g_autofree char *path = source_path (self->source.input);
  if (last && path && !self->source.bytes.is_pipe)
    bundles_gather_at (last->sinkpads->data, QUEUE_BYTES / 4);
  return last;
}

static void
add_picture (Pipeline *self, GstElement *last)
{
  const Options *options = self->options;

  self->scope =
      append_ours (self, append_fft (self, last, USE_PICTURE), "fftscope");

  GstElement *filter = append (self, append (self, self->scope, "videoconvert"),
                 "capsfilter"),
             *encoder = append (self, filter, "pngenc");
  if (!encoder)
    return;

  gboolean transparent;
  g_object_get (self->scope, "transparent", &transparent, NULL);

  g_autoptr (GstCaps) caps = gst_caps_new_simple ("video/x-raw", "format",
      G_TYPE_STRING, transparent ? "RGBA" : "RGB", "width", G_TYPE_INT,
      options->width, "height", G_TYPE_INT, options->height, NULL);
  g_object_set (filter, "caps", caps, NULL);
  g_object_set (encoder, "compression-level", PNG_COMPRESSION, NULL);
  self->picture_sink =
      append_file (self, encoder, &self->picture, options->picture);
}

static void
add_export (Pipeline *self, GstElement *last)
{
  GstElement *encoder = append (
      self, append_queue (self, append_fft (self, last, USE_EXPORT)), "fftenc");

  if (encoder)
    gst_util_set_object_arg (
        G_OBJECT (encoder), "format", options_export_format (self->options));
  self->export_sink =
      append_file (self, encoder, &self->export, self->options->export);
}

static GstElement *
add_trackers (Pipeline *self, GstElement *last)
{
  const Options *options = self->options;

  if (options->beats
      && (last = self->beat_tracker = append_ours (self, last, "fftbeat"))) {
    g_object_set (last, "post-messages", TRUE, "sync-messages", FALSE, NULL);
    track_open (&self->beats, options, options->beats, self->source.input, "",
        &self->error);
  }
  if (options->pitch
      && (last = self->pitch_tracker = append_ours (self, last, "fftpitch"))) {
    g_object_set (last, "post-messages", TRUE, "sync-messages", FALSE, NULL);
    if (!options_setting (options, "interval"))
      g_object_set (last, "interval", 10 * GST_MSECOND, NULL);
    track_open (&self->pitch, options, options->pitch, self->source.input,
        "time,frequency,confidence\n", &self->error);
  }
  return last;
}

/* It reaches down to the B of a five-string bass. */
static GstElement *
add_tuner (Pipeline *self, GstElement *last, gboolean keeps_time)
{
  if (!(last = self->pitch_tracker = append (self, last, "fftpitch")))
    return NULL;
  g_object_set (last, "min-frequency", 29.0, NULL);
  options_apply (self->options, last);
  g_object_set (last, "post-messages", TRUE, "sync-messages", keeps_time, NULL);
  return last;
}

/* A hundred messages for each second of audio would wake the main loop for
 * longer than the analysis takes. */
static GstBusSyncReply
on_message_now (G_GNUC_UNUSED GstBus *bus, GstMessage *message, gpointer data)
{
  Pipeline *self = data;
  gconstpointer origin = GST_MESSAGE_TYPE (message) == GST_MESSAGE_ELEMENT
      ? GST_MESSAGE_SRC (message)
      : NULL;

  if (origin && origin == self->beat_tracker)
    track_take_beat (&self->beats, gst_message_get_structure (message));
  else if (origin && origin == self->pitch_tracker && self->options->pitch)
    track_take_pitch (&self->pitch, gst_message_get_structure (message));
  else
    return self->source.input ? decoders_take_message (message) : GST_BUS_PASS;
  gst_message_unref (message);
  return GST_BUS_DROP;
}

static void
add_window (Pipeline *self, GstElement *last)
{
  last = append_fft (self, append (self, last, "queue"), USE_WINDOW);
  self->scope = append_ours (self, last, "fftscope");
  last =
      append (self, append (self, self->scope, "videoconvert"), "capsfilter");
  /* A sink that cannot do 60 frames a second gets any rate. */
  if (last)
    gst_util_set_object_arg (G_OBJECT (last), "caps",
        "video/x-raw, framerate=60/1; video/x-raw(ANY)");
  self->window = attach (
      self, last, devices_window (self->options->video_sink, &self->error));
  if (self->window && GST_IS_BASE_SINK (self->window))
    g_object_set (self->window, "sync", !self->options->microphone, NULL);
}

/* Only files are heard, and the built-in signal keeps their pace. What is shown
 * with the sound comes after the queue, so that it answers a key at once. */
static void
add_playback (Pipeline *self, GstElement *last)
{
  const Options *options = self->options;
  const gboolean moves = options->window || screen_is_interactive (),
                 keeps_time =
                     !options->microphone && (moves || options->audio_sink);

  /* The longest window of a zoom waits for more audio than a default queue
   * holds. */
  if (keeps_time && (last = append (self, last, "queue")))
    g_object_set (
        last, "max-size-time", 2 * GST_SECOND, "max-size-buffers", 0, NULL);
  if (options->tuner)
    last = add_tuner (self, last, keeps_time);
  else if (moves)
    last = append_fft (self, last, USE_METER);
  if (!options->window && !options->tuner)
    last = append_fft (self, last, USE_TERMINAL);
  self->is_heard = keeps_time && self->source.input;
  if (self->is_heard)
    attach (self,
        append (self, append (self, last, "audioconvert"), "audioresample"),
        devices_speaker (options->audio_sink, &self->error));
  else if (keeps_time)
    attach (self, last,
        gst_element_factory_make_full ("fakesink", "sync", TRUE, NULL));
  else
    append_sink (self, last, "fakesink");
}

/* Such as "song.mp3 · MP3 · 128 kbit/s · 44100 Hz · stereo". */
static void
set_title (const Pipeline *self, gboolean has_bit_rate)
{
  const Codec *codec = &self->source.codec;
  const gint64 bit_rate = has_bit_rate ? codec_bit_rate (codec) : 0;
  g_autofree char *name = source_base_name (self->options, self->source.input);
  g_autofree char *shown = g_filename_display_name (name);
  g_autoptr (GString) title = g_string_new (shown);

  if (codec->name)
    g_string_append_printf (title, "  ·  %s", codec->name);
  if (bit_rate)
    g_string_append_printf (
        title, "  ·  %.0f kbit/s", (double) bit_rate / 1000);
  if (codec->depth)
    g_string_append_printf (title, "  ·  %d bit", codec->depth);
  g_string_append_printf (title, "  ·  %d Hz  ·  ", self->audio.rate);
  if (self->audio.channels <= 2)
    g_string_append (title, self->audio.channels == 1 ? "mono" : "stereo");
  else
    g_string_append_printf (title, "%d channels", self->audio.channels);
  if (!options_setting (self->options, "title"))
    g_object_set (self->scope, "title", title->str, NULL);
}

/* The bit rate is known once all has been decoded. */
static GstPadProbeReturn
on_picture_event (
    G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer self)
{
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_EOS)
    set_title (self, TRUE);
  return GST_PAD_PROBE_OK;
}

/* Before the first caps go on. Later parts of a file are converted to them. */
static GstPadProbeReturn
on_format (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Pipeline *self = data;
  GstAudioInfo format;
  GstCaps *caps;

  if (self->has_format)
    return GST_PAD_PROBE_REMOVE;
  if (GST_EVENT_TYPE (info->data) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_event_parse_caps (info->data, &caps);
  if (!gst_audio_info_from_caps (&format, caps))
    return GST_PAD_PROBE_OK;
  if (self->is_heard && format.channels > MOST_CONVERTIBLE_CHANNELS) {
    GST_ELEMENT_ERROR (self->format, STREAM, FORMAT,
        ("%d channels cannot be played; --picture, --export and --report take "
         "them.",
            format.channels),
        (NULL));
    return GST_PAD_PROBE_DROP;
  }

  const Audio audio = { format.rate, format.channels,
    excerpt_predict (&self->excerpt) };
  g_autoptr (GstCaps) lasting = gst_caps_new_simple ("audio/x-raw", "rate",
      G_TYPE_INT, audio.rate, "channels", G_TYPE_INT, audio.channels, NULL);

  self->has_format = TRUE;
  g_object_set (self->format, "caps", lasting, NULL);
  self->audio = audio;
  for (Use use = 0; use < USE_COUNT; use++)
    if (self->ffts[use])
      presets_apply_to_fft (self->options, use, audio, self->ffts[use]);
  if (self->scope) {
    presets_apply_to_scope (self->options, self->scope, audio);
    set_title (self, FALSE);
  }
  return GST_PAD_PROBE_REMOVE;
}

static void
add_results (Pipeline *self, GstElement *last)
{
  const Options *options = self->options;

  if (!options_are_live (options))
    last = append_queue (self, last);
  for (Use use = USE_BANDS; options->report && use <= USE_LEVEL; use++)
    last = append_fft (self, last, use);
  last = append (self, add_trackers (self, last), "tee");
  if (options->picture)
    add_picture (self, last);
  if (options->export)
    add_export (self, last);
  if (options->window)
    add_window (self, last);
  if (options_are_live (options))
    add_playback (self, last);
  else if (!options->picture && !options->export)
    append_sink (self, last, "fakesink");
}

void
pipeline_build (Pipeline *self, const Options *options, const char *input,
    gboolean may_seek)
{
  *self = (Pipeline){
    .options = options,
    .source = { .options = options,
        .input = input,
        .bytes.hides_seeking = !may_seek },
    .excerpt = { &self->source, options->start, options->duration,
        .seek.seconds = may_seek ? options->start : 0 },
    .bin = gst_object_ref_sink (gst_pipeline_new (NULL)),
  };

  gst_bus_set_sync_handler (
      GST_ELEMENT_BUS (self->bin), on_message_now, self, NULL);

  GstElement *converter = append (self, NULL, "audioconvert");
  if (!converter
      || !source_attach (
          &self->source, GST_BIN (self->bin), converter, &self->error))
    return;

  GstElement *resampler = append (self, converter, "audioresample");
  if (resampler)
    g_object_set (resampler, "quality", 10, NULL);
  self->format = append (self, resampler, "capsfilter");
  add_results (self, self->format);
  if (self->error)
    return;
  gst_pad_add_probe (converter->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_format, self, NULL);
  gst_pad_add_probe (self->format->sinkpads->data,
      GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_format, self, NULL);
  if (options->picture)
    gst_pad_add_probe (self->scope->sinkpads->data,
        GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, on_picture_event, self, NULL);
  self->source.past_next = self->format;
  excerpt_attach (&self->excerpt, self->format->srcpads->data);
}

typedef struct
{
  GstElement *bin;
  GAsyncQueue *done;
} Stopper;

static gpointer
stop_and_tell (gpointer data)
{
  g_autofree Stopper *stopper = data;

  gst_element_set_state (stopper->bin, GST_STATE_NULL);
  g_async_queue_push (stopper->done, stopper->bin);
  g_async_queue_unref (stopper->done);
  return NULL;
}

gboolean
pipeline_stop (Pipeline *self)
{
  g_autoptr (GAsyncQueue) done = g_async_queue_new ();
  Stopper *stopper = g_new (Stopper, 1);
  *stopper = (Stopper){ self->bin, g_async_queue_ref (done) };
  g_thread_unref (g_thread_new ("stopper", stop_and_tell, stopper));
  if (g_async_queue_timeout_pop (done, STOP_PATIENCE))
    return TRUE;
  output_clear (&self->picture);
  output_clear (&self->export);
  output_clear (&self->beats.output);
  output_clear (&self->pitch.output);
  return FALSE;
}

void
pipeline_clear (Pipeline *self)
{
  gst_element_set_state (self->bin, GST_STATE_NULL);
  gst_object_unref (self->bin);
  output_clear (&self->picture);
  output_clear (&self->export);
  track_clear (&self->beats);
  track_clear (&self->pitch);
  source_clear (&self->source);
  g_clear_error (&self->error);
}
