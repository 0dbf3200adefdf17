/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-fftscope
 *
 * Draws level spectra as video: bars, a line, a scrolling spectrogram, a
 * waterfall, or one picture of the whole stream. With
 * #GstFourierScope:interactive it obeys the mouse and keys of the video sink.
 *
 * |[
 * gst-launch-1.0 autoaudiosrc ! fft bands=64 release=300000000 \
 *     ! fftscope ! videoconvert ! autovideosink
 * ]|
 *
 * This file has negotiation and timing; drawing/modes has the pictures.
 */
#include "classes/spectrumbase.h"
#include "common/errors.h"
#include "common/log.h"
#include "common/properties.h"
#include "common/times.h"
#include "drawing/modes/modes.h"
#include "drawing/overlay/overlay.h"
#include "elements/elements.h"
#include "flow/pool.h"
#include "interaction/controls.h"

#include <gst/video/video.h>

#define DEFAULT_WIDTH 1280
#define DEFAULT_HEIGHT 720
#define DEFAULT_FRAME_RATE 30

#define VIDEO_CAPS(formats) \
  "video/x-raw, format = " formats \
  ", width = [ 1, 8192 ], height = [ 1, 8192 ], framerate = [ 0/1, 1000/1 ]"

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (VIDEO_CAPS ("{ BGRx, BGRA }")));

G_DECLARE_FINAL_TYPE (GstFourierScope, gst_fourier_scope, GST_FOURIER, SCOPE,
    GstFourierSpectrumBase)

struct _GstFourierScope
{
  GstFourierSpectrumBase parent;
  GstFourierSettings *settings;
  /* Under the object lock. */
  GstClockTime earliest_useful;

  GstVideoInfo video;
  /* While configuring: what the next view is for. */
  const GstFourierSpectrumInfo *next_info;
  GstVideoInfo next_video;
  /* It has the view. While no style suits the stream, that is an old one. */
  GstFourierControls controls;
  GstFourierBuffers buffers;
  /* Each picture is drawn whole, so `buffers` may be downstream's. */
  gboolean redraws_all;
  guint64 drawn, dropped;

  /* Video frame n of a run without jumps starts n periods after `run_start`.
   * In reverse play these times are mirrored. */
  gboolean running;
  GstClockTime run_start;
  guint64 frame_index;
  /* Where the last spectrum ends, as a timestamp and as audio since the start.
   * The second runs on through new segments. */
  GstClockTime audio_end, elapsed;
  GstClockTime first_stream_time;
  /* The running time, the timestamp and the segment of the last picture. */
  GstClockTime last_shown, last_time;
  guint last_segment;
};

G_DEFINE_TYPE (
    GstFourierScope, gst_fourier_scope, gst_fourier_spectrum_base_get_type ());
GST_ELEMENT_REGISTER_DEFINE (
    fftscope, "fftscope", GST_RANK_NONE, gst_fourier_scope_get_type ());

static double
in_seconds (GstClockTime time)
{
  return GST_CLOCK_TIME_IS_VALID (time) ? (double) time / GST_SECOND : 0;
}

/* A sink with no fixed rate gets the default. */
static GstClockTime
frames_to_time (const GstFourierScope *self, guint64 frames)
{
  if (self->video.fps_n == 0)
    return gst_util_uint64_scale (frames, GST_SECOND, DEFAULT_FRAME_RATE);
  return gst_util_uint64_scale (
      frames, self->video.fps_d * GST_SECOND, self->video.fps_n);
}

static GstClockTime
frame_time (const GstFourierScope *self, guint64 index)
{
  return self->run_start + frames_to_time (self, index);
}

/* Fixes all but the format, which the style decides. */
static GstCaps *
choose_video_caps (GstFourierScope *self)
{
  g_autoptr (GstCaps) wanted = gst_static_pad_template_get_caps (&src_template);
  GstCaps *caps =
      gst_fourier_spectrum_base_ask_downstream (&self->parent, wanted);

  if (!caps)
    return NULL;
  caps = gst_caps_make_writable (gst_caps_truncate (caps));

  GstStructure *structure = gst_caps_get_structure (caps, 0);
  gst_structure_fixate_field_nearest_int (structure, "width", DEFAULT_WIDTH);
  gst_structure_fixate_field_nearest_int (structure, "height", DEFAULT_HEIGHT);
  gst_structure_fixate_field_nearest_fraction (
      structure, "framerate", DEFAULT_FRAME_RATE, 1);
  if (gst_structure_has_field (structure, "pixel-aspect-ratio"))
    gst_structure_fixate_field_nearest_fraction (
        structure, "pixel-aspect-ratio", 1, 1);
  return caps;
}

static GstCaps *
in_format (const GstCaps *caps, const char *format)
{
  GstCaps *copy = gst_caps_copy (caps);

  gst_structure_fixate_field_string (
      gst_caps_get_structure (copy, 0), "format", format);
  return gst_caps_fixate (copy);
}

static gboolean
is_drawing (const GstFourierScope *self)
{
  return gst_fourier_settings_are_in_use (self->settings);
}

static gboolean
use_style (gpointer element, gconstpointer values,
    G_GNUC_UNUSED gboolean is_change, fftcore_error *error)
{
  GstFourierScope *self = element;
  const GstFourierStyle *style = values;
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&self->controls.lock);
  GstFourierView *old = self->controls.view;

  if (old && is_drawing (self) && gst_fourier_view_restyle (old, style))
    return TRUE;

  const GstFourierMode *mode = gst_fourier_modes[style->mode];
  /* An overview starts with the first spectrum that it sees. */
  const gboolean starts_anew =
      old && old->mode != mode && (old->mode->is_still || mode->is_still);
  /* A frozen picture stays one of the spectrum that it was frozen on. */
  const gboolean keeps_format =
      old && old->has_spectrum && style->frozen && !starts_anew;
  GstFourierView *view = gst_fourier_view_new (mode, style,
      keeps_format ? &old->info : self->next_info, self->next_video.width,
      self->next_video.height, old, error);
  if (!view)
    return FALSE;
  if (starts_anew) {
    self->elapsed = 0;
    self->first_stream_time = GST_CLOCK_TIME_NONE;
    self->running = FALSE;
  }
  gst_fourier_view_free (old);
  self->controls.view = view;
  return TRUE;
}

/* Negotiates, and makes a view for the present style and the given format. */
static gboolean
configure (GstFourierScope *self, const GstFourierSpectrumInfo *info)
{
  g_autoptr (GstCaps) open = choose_video_caps (self);
  g_autoptr (GstCaps) caps = open ? in_format (open, "BGRx") : NULL;
  const GstVideoInfo *video = &self->next_video;

  if (!caps || !gst_video_info_from_caps (&self->next_video, caps)) {
    gst_fourier_settings_invalidate (self->settings);
    return FALSE;
  }
  if (video->width != self->video.width || video->height != self->video.height)
    gst_fourier_settings_invalidate (self->settings);
  self->next_info = info;
  if (gst_fourier_settings_apply (self->settings, use_style)
      == GST_FOURIER_SETTINGS_FAILED)
    return FALSE;
  if (!is_drawing (self)) {
    self->running = FALSE;
  } else if (self->controls.view->style.transparent) {
    gst_caps_unref (caps);
    caps = in_format (open, "BGRA");
  }

  if (video->fps_n != self->video.fps_n || video->fps_d != self->video.fps_d) {
    self->run_start = frame_time (self, self->frame_index);
    self->frame_index = 0;
  }
  self->video = *video;
  gst_fourier_spectrum_base_set_delay (
      &self->parent, info, frames_to_time (self, 1));

  g_autoptr (GstCaps) old = gst_pad_get_current_caps (self->parent.srcpad);
  const gboolean redraws_all = is_drawing (self)
      && self->controls.view->style.interactive,
                 is_new = !old || !gst_caps_is_equal (old, caps)
      || redraws_all != self->redraws_all;
  if (!gst_fourier_spectrum_base_set_output_caps (
          &self->parent, gst_caps_ref (caps)))
    return FALSE;
  /* Otherwise our own buffers are quicker, since they keep most of a picture.
   */
  if (is_new && redraws_all)
    gst_fourier_buffers_ask_downstream (
        &self->buffers, self->parent.srcpad, caps, video->size);
  else if (is_new && self->redraws_all)
    gst_fourier_buffers_clear (&self->buffers);
  self->redraws_all = redraws_all;
  return TRUE;
}

static gboolean
is_up_to_date (GstFourierScope *self)
{
  return self->settings->state != GST_FOURIER_SETTINGS_FAILED
      && !gst_fourier_settings_have_news (self->settings);
}

/* NULL after posting an error. */
static GstBuffer *
draw_picture (GstFourierScope *self, GstClockTime time, GstClockTime duration)
{
  GstFourierView *view = self->controls.view;
  GstBuffer *buffer;
  GstMapInfo map;

  if (gst_fourier_buffers_acquire (
          &self->buffers, self, self->video.size, &buffer, &map)
      != GST_FLOW_OK)
    return NULL;
  g_mutex_lock (&self->controls.lock);
  view->mode->draw (view, &map, in_seconds (self->elapsed),
      in_seconds (self->first_stream_time));
  if (view->columns)
    gst_fourier_overlay_draw (view, &map, gst_fourier_keys);
  g_mutex_unlock (&self->controls.lock);
  gst_memory_unmap (map.memory, &map);
  GST_BUFFER_PTS (buffer) = self->last_time = time;
  GST_BUFFER_DURATION (buffer) = duration;
  self->drawn++;
  self->last_segment = self->parent.segment_number;
  self->last_shown =
      gst_fourier_running_time (&self->parent.segment, time, duration);
  return buffer;
}

static GstFlowReturn
push_picture (GstFourierScope *self, GstClockTime time, GstClockTime duration)
{
  GstBuffer *picture = draw_picture (self, time, duration);

  return picture ? gst_fourier_outlet_push (&self->parent.outlet, picture)
                 : GST_FLOW_ERROR;
}

/* An overview is still worth showing if only the last track did not suit. */
static gboolean
fits_video (const GstFourierScope *self)
{
  const GstFourierView *view = self->controls.view;

  return view && view->layout.width == self->video.width
      && view->layout.height == self->video.height;
}

/* Between two video frames, and so with the time of the one before. */
static GstFlowReturn
redraw (GstFourierSpectrumBase *base, gboolean must, GstBuffer **picture)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (base);
  const gboolean has_news = !is_up_to_date (self)
      || (must && gst_pad_needs_reconfigure (base->srcpad));
  const gboolean has_shown_segment =
      self->drawn > 0 && self->last_segment == base->segment_number;
  const GstClockTime time =
      has_shown_segment ? self->last_time : base->segment.start;

  if (has_news && !configure (self, &base->info))
    return GST_PAD_IS_FLUSHING (base->srcpad) ? GST_FLOW_FLUSHING
                                              : GST_FLOW_NOT_NEGOTIATED;
  if (fits_video (self)
      && (must
          || (has_news && self->drawn > 0
              && !self->controls.view->mode->is_still)))
    *picture = draw_picture (self, time, frames_to_time (self, 1));
  return GST_FLOW_OK;
}

/* Posts a QoS message if so. A skipped frame's spectra show in the next one. */
static gboolean
is_too_late (GstFourierScope *self, GstClockTime time, GstClockTime duration)
{
  const GstSegment *segment = &self->parent.segment;
  const GstClockTime running_time =
      gst_fourier_running_time (segment, time, duration);

  GST_OBJECT_LOCK (self);
  const GstClockTime earliest = self->earliest_useful;
  GST_OBJECT_UNLOCK (self);
  if (!GST_CLOCK_TIME_IS_VALID (running_time)
      || running_time + duration > earliest)
    return FALSE;

  GST_FOURIER_DEBUG (self, "skipping the late picture at %" GST_TIME_FORMAT,
      GST_TIME_ARGS (time));

  GstMessage *message = gst_message_new_qos (GST_OBJECT (self), FALSE,
      running_time, gst_segment_to_stream_time (segment, GST_FORMAT_TIME, time),
      time, duration);
  gst_message_set_qos_stats (
      message, GST_FORMAT_BUFFERS, self->drawn, ++self->dropped);
  gst_element_post_message (GST_ELEMENT (self), message);
  return TRUE;
}

/* Pushes the video frames that the audio has passed, or at the end of a run
 * also the one that it stops in. */
static GstFlowReturn
push_frames (GstFourierScope *self, gboolean ending)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (gst_fourier_may_go_on (flow) && self->running
      && !self->controls.view->mode->is_still) {
    const GstClockTime start = frame_time (self, self->frame_index),
                       end = frame_time (self, self->frame_index + 1);

    if (ending ? start >= self->audio_end : end > self->audio_end)
      break;
    self->frame_index++;

    const GstClockTime duration = MIN (end, self->audio_end) - start;
    const GstClockTime time =
        gst_fourier_mirror (&self->parent.segment, start, duration);
    if (!is_too_late (self, time, duration))
      flow = gst_fourier_redraw_resume (
          &self->controls.redraw, push_picture (self, time, duration));
  }
  return flow;
}

static GstFlowReturn
end_run (GstFourierScope *self)
{
  const GstFlowReturn flow = self->running && is_drawing (self)
      ? push_frames (self, TRUE)
      : GST_FLOW_OK;

  self->running = FALSE;
  return flow;
}

/* Frozen from the start or after a seek, it takes one spectrum. */
static gboolean
is_frozen (const GstFourierScope *self)
{
  return self->controls.view->style.frozen && self->controls.view->has_spectrum;
}

/* Follows the spectrum's time, and starts a new run of video frames at a jump.
 */
static GstFlowReturn
move_to (GstFourierScope *self, GstClockTime time)
{
  const GstClockTime slack = MAX (frames_to_time (self, 1),
      gst_fourier_samples_to_time (2, self->parent.info.rate));
  GstFlowReturn flow = GST_FLOW_OK;

  if (self->running && time > self->audio_end && !is_frozen (self))
    self->elapsed += time - self->audio_end;
  if (!self->running || time > self->audio_end + slack
      || time + slack < self->audio_end) {
    GST_FOURIER_DEBUG (self, "a run of pictures starts at %" GST_TIME_FORMAT,
        GST_TIME_ARGS (time));
    flow = end_run (self);
    self->running = TRUE;
    self->run_start = time;
    self->frame_index = 0;
    self->audio_end = time;
  }
  return flow;
}

static GstFlowReturn
handle_frame (
    GstFourierSpectrumBase *base, GstBuffer *frame, gconstpointer values)
{
  GstFourierScope *self = (GstFourierScope *) base;
  const GstFourierSpectrumInfo *info = &base->info;
  const GstSegment *segment = &base->segment;
  const GstClockTime duration = MIN (GST_BUFFER_DURATION (frame),
      gst_fourier_samples_to_time (info->framing.hop, info->rate) + 1);
  const GstClockTime time = GST_BUFFER_PTS (frame) <= G_MAXINT64
      ? gst_fourier_mirror (segment, GST_BUFFER_PTS (frame), duration)
      : self->running ? self->audio_end
                      : gst_fourier_segment_origin (segment);

  if ((!is_up_to_date (self) || gst_pad_needs_reconfigure (base->srcpad))
      && !configure (self, info)) {
    /* Caps are also refused during the flush for a paused sink. */
    const GstFlowReturn flow =
        gst_fourier_redraw_resume (&self->controls.redraw, GST_FLOW_FLUSHING);

    return flow == GST_FLOW_FLUSHING ? GST_FLOW_NOT_NEGOTIATED : flow;
  }
  if (!is_drawing (self)) {
    gst_fourier_outlet_skip (&base->outlet, segment, GST_BUFFER_PTS (frame));
    return GST_FLOW_OK;
  }

  const GstFlowReturn flow = move_to (self, time);
  if (!GST_CLOCK_TIME_IS_VALID (self->first_stream_time))
    self->first_stream_time = gst_segment_to_stream_time (
        segment, GST_FORMAT_TIME, gst_fourier_mirror (segment, time, duration));
  if (is_drawing (self) && !is_frozen (self)) {
    g_mutex_lock (&self->controls.lock);
    gst_fourier_view_add (self->controls.view, values,
        in_seconds (self->elapsed), in_seconds (duration));
    g_mutex_unlock (&self->controls.lock);
    self->elapsed += duration;
  }
  self->audio_end = MAX (self->audio_end, time + duration);
  return gst_fourier_may_go_on (flow) ? push_frames (self, FALSE) : flow;
}

static gboolean
could_take (G_GNUC_UNUSED GstFourierSpectrumBase *base,
    const GstFourierSpectrumInfo *info,
    G_GNUC_UNUSED const GstFourierSpectrumInfo *sent, fftcore_error *objection)
{
  return fftcore_is_level (info->content)
      || fftcore_refuse (objection,
          "fftscope cannot draw content=%s: set output=db on fft.",
          gst_fourier_spectrum_info_content (info));
}

static gboolean
set_format (GstFourierSpectrumBase *base, const GstFourierSpectrumInfo *info)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (base);
  fftcore_error error;

  gst_fourier_settings_invalidate (self->settings);
  /* Caps that meet the flush for a paused sink go out with the next picture. */
  if (could_take (base, info, NULL, &error))
    return configure (self, info)
        || (self->settings->state != GST_FOURIER_SETTINGS_FAILED
            && gst_fourier_redraw_is_flushing (&self->controls.redraw));
  GST_ELEMENT_ERROR (base, STREAM, FORMAT, ("%s", error.text),
      ("It takes db, magnitude, power, psd and features."));
  return FALSE;
}

static gboolean
recover (GstFourierSpectrumBase *base)
{
  GstFourierRedraw *redrawing = &GST_FOURIER_SCOPE (base)->controls.redraw;

  return base->info.rate
      && gst_fourier_may_go_on (
          gst_fourier_redraw_resume (redrawing, GST_FLOW_FLUSHING));
}

/* At the start, unless another mode has already drawn past that. */
static GstClockTime
time_of_still (const GstFourierScope *self)
{
  const GstSegment *segment = &self->parent.segment;
  const GstClockTime time = self->drawn > 0 && segment->rate > 0
      ? gst_segment_position_from_running_time (
          segment, GST_FORMAT_TIME, self->last_shown)
      : GST_CLOCK_TIME_NONE;

  /* Running time at another rate is rounded down. */
  return GST_CLOCK_TIME_IS_VALID (time)
      ? time + (GstClockTime) segment->rate + 1
      : segment->start;
}

static GstFlowReturn
drain (GstFourierSpectrumBase *base, GstFourierEnd end)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (base);
  const GstFlowReturn flow = end_run (self);

  if (end != GST_FOURIER_END_STREAM || !base->info.rate || flow != GST_FLOW_OK)
    return flow;
  /* A failure here has been reported, or is a flush. */
  if (!is_up_to_date (self) && !configure (self, &base->info))
    return GST_FLOW_FLUSHING;
  return fits_video (self) && self->controls.view->mode->is_still
      ? push_picture (self, time_of_still (self), frames_to_time (self, 1))
      : GST_FLOW_OK;
}

/* A still picture will be stamped with the start of the stream. Its GAPs are
 * too, or a sink would play through them in real time. */
static GstClockTime
next_time (GstFourierSpectrumBase *base)
{
  const GstFourierScope *self = (GstFourierScope *) base;
  const GstSegment *segment = &base->segment;

  if (self->controls.view && self->controls.view->mode->is_still)
    return gst_fourier_mirror (
        segment, gst_fourier_segment_origin (segment), 0);
  return self->running
      ? gst_fourier_mirror (segment, frame_time (self, self->frame_index), 0)
      : GST_CLOCK_TIME_NONE;
}

static gboolean
uses_src_event (GstFourierSpectrumBase *base, GstEvent *event)
{
  GstClockTimeDiff lateness;
  GstClockTime time;

  if (GST_EVENT_TYPE (event) != GST_EVENT_QOS)
    return GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION
        && gst_fourier_controls_navigate (
            &GST_FOURIER_SCOPE (base)->controls, event);
  gst_event_parse_qos (event, NULL, NULL, &lateness, &time);
  /* Twice the lateness leaves time to catch up, up to a second. */
  GST_OBJECT_LOCK (base);
  GST_FOURIER_SCOPE (base)->earliest_useful =
      lateness > 0 && GST_CLOCK_TIME_IS_VALID (time)
      ? time + lateness + MIN (lateness, GST_SECOND)
      : 0;
  GST_OBJECT_UNLOCK (base);
  return FALSE;
}

static void
forget_view (GstFourierScope *self)
{
  g_mutex_lock (&self->controls.lock);
  g_clear_pointer (&self->controls.view, gst_fourier_view_free);
  g_mutex_unlock (&self->controls.lock);
  self->elapsed = 0;
}

/* Someone who seeks by hand wants to keep the past and the maximum. */
static void
flush (GstFourierSpectrumBase *base)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (base);
  GstFourierView *view = self->controls.view;

  GST_OBJECT_LOCK (self);
  self->earliest_useful = 0;
  GST_OBJECT_UNLOCK (self);
  if (view && view->past) {
    g_mutex_lock (&self->controls.lock);
    view->has_spectrum = FALSE;
    g_mutex_unlock (&self->controls.lock);
  } else {
    forget_view (self);
  }
  gst_fourier_settings_invalidate (self->settings);
  self->running = FALSE;
  self->drawn = self->dropped = 0;
  self->first_stream_time = GST_CLOCK_TIME_NONE;
}

static void
stop (GstFourierSpectrumBase *base)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (base);

  forget_view (self);
  gst_fourier_redraw_reset (&self->controls.redraw);
  gst_fourier_buffers_clear (&self->buffers);
  gst_fourier_settings_stop (self->settings);
}

#define FIELD(name) offsetof (GstFourierStyle, name)
#define FLAGS GST_FOURIER_PARAM_FLAGS

static GST_FOURIER_DEFINE_ENUM (labels_get_type, "GstFourierScopeLabels",
    { SCOPE_HERTZ, "Round frequencies", "hz" },
    { SCOPE_NOTES, "Note names, with C4 as middle C", "notes" })

static GST_FOURIER_DEFINE_ENUM (scale_get_type, "GstFourierScopeScale",
    { SCOPE_LOG, "Logarithmic, from 20 Hz", "log" },
    { SCOPE_LINEAR, "Linear, from 0 Hz", "linear" })

static GST_FOURIER_DEFINE_ENUM (colormap_get_type, "GstFourierScopeColormap",
    { SCOPE_EMBER, "Black through purple and orange to pale yellow", "ember" },
    { SCOPE_OCEAN, "Black through blue and green to pale yellow", "ocean" },
    { SCOPE_GRAY, "Black to white", "gray" })

static void
install_properties (GObjectClass *klass)
{
  const GstFourierProperty properties[] = {
    { FIELD (mode),
        g_param_spec_enum ("mode", "Mode", "What to draw",
            gst_fourier_mode_get_type (), 0, FLAGS) },
    { FIELD (axes),
        g_param_spec_boolean ("axes", "Axes",
            "Whether to label Hz, dB and time; if not, the plot has the whole "
            "frame",
            TRUE, FLAGS) },
    { FIELD (scale),
        g_param_spec_enum ("frequency-scale", "Frequency scale",
            "Spacing of FFT bins; bands keep their own", scale_get_type (),
            SCOPE_LOG, FLAGS) },
    { FIELD (min_frequency),
        g_param_spec_double ("min-frequency", "Minimum frequency",
            "Where the frequency axis starts, in Hz (0 = automatic)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (max_frequency),
        g_param_spec_double ("max-frequency", "Maximum frequency",
            "Where the frequency axis ends, in Hz (0 = with the spectrum)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (labels),
        g_param_spec_enum ("frequency-labels", "Frequency labels",
            "What the frequency axis is labelled with", labels_get_type (),
            SCOPE_HERTZ, FLAGS) },
    { FIELD (tilt),
        g_param_spec_double ("tilt", "Tilt",
            "dB per octave added about 1 kHz, for display only", -24, 24, 0,
            FLAGS) },
    { FIELD (title),
        g_param_spec_string (
            "title", "Title", "Plain text above the plot", NULL, FLAGS) },
    { FIELD (min_level),
        g_param_spec_double ("min-level", "Minimum level",
            "Level at the bottom of the scale, in dB", -600, 600, -100,
            FLAGS) },
    { FIELD (max_level),
        g_param_spec_double ("max-level", "Maximum level",
            "Level at the top of the scale, in dB", -600, 600, 0, FLAGS) },
    { FIELD (colormap),
        g_param_spec_enum ("colormap", "Colour map",
            "Colours for levels; in each, lightness rises evenly with level",
            colormap_get_type (), SCOPE_EMBER, FLAGS) },
    { FIELD (peak_caps),
        g_param_spec_boolean ("peak-caps", "Peak caps",
            "Whether bars and line mark recent maxima", TRUE, FLAGS) },
    { FIELD (transparent),
        g_param_spec_boolean ("transparent", "Transparent",
            "Whether the background is transparent, for a compositor", FALSE,
            FLAGS) },
    { FIELD (history),
        g_param_spec_uint64 ("history", "History",
            "Nanoseconds of audio across the scrolling spectrogram",
            10 * GST_MSECOND, 86400 * GST_SECOND, 10 * GST_SECOND, FLAGS) },
    { FIELD (interactive),
        g_param_spec_boolean ("interactive", "Interactive",
            "Whether to obey the mouse and keys, which arrive as navigation "
            "events",
            FALSE, FLAGS) },
    { FIELD (frozen),
        g_param_spec_boolean ("frozen", "Frozen",
            "Whether to keep the picture; the cursor and zoom still work",
            FALSE, FLAGS) },
    { FIELD (max_hold),
        g_param_spec_boolean ("max-hold", "Max hold",
            "Whether to also draw the greatest level since the last reset",
            FALSE, FLAGS) },
    { FIELD (mean),
        g_param_spec_boolean ("mean", "Mean",
            "Whether to also draw the mean power since the last reset", FALSE,
            FLAGS) },
    { FIELD (reference_file),
        g_param_spec_string ("reference-file", "Reference file",
            "A text file of Hz and dB, with a curve to compare with", NULL,
            FLAGS) },
    { FIELD (cursor),
        g_param_spec_double ("cursor-frequency", "Cursor frequency",
            "Where a marker reads out Hz, dB, note and cents (0 = none)", 0,
            G_MAXINT, 0, FLAGS) },
    { FIELD (status),
        g_param_spec_string (
            "status", "Status", "Plain text below the plot", NULL, FLAGS) },
    { FIELD (alert),
        g_param_spec_string ("alert", "Alert",
            "Plain text on red, beside the status", NULL, FLAGS) },
    { FIELD (more_keys),
        g_param_spec_string ("more-keys", "More keys",
            "The application's lines for the list of keys, each with a tab "
            "after the key",
            NULL, FLAGS) },
  };

  gst_fourier_properties_install (klass, properties, G_N_ELEMENTS (properties));
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (!g_str_equal (spec->name, "reference-file")
      || gst_fourier_controls_load_reference (
          &GST_FOURIER_SCOPE (object)->controls, g_value_get_string (value)))
    gst_fourier_property_set (object, id, value, spec);
}

static void
notify (GObject *object, G_GNUC_UNUSED GParamSpec *spec)
{
  gst_fourier_controls_refresh (&GST_FOURIER_SCOPE (object)->controls);
}

static void
reset (GstFourierScope *self)
{
  gst_fourier_controls_reset (&self->controls);
}

static void
store_reference (GstFourierScope *self)
{
  gst_fourier_controls_store_reference (&self->controls);
}

static void
show_notice (GstFourierScope *self, const char *text)
{
  gst_fourier_controls_show_notice (&self->controls, text);
}

static GBytes *
get_curve (GstFourierScope *self)
{
  return gst_fourier_controls_get_curve (&self->controls);
}

static char *
read_cursor (GstFourierScope *self)
{
  return gst_fourier_controls_read_cursor (&self->controls);
}

#define ACTION(name, handler, ...) \
  g_signal_new_class_handler (name, type, G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, \
      G_CALLBACK (handler), NULL, NULL, NULL, __VA_ARGS__)

static void
install_signals (GType type)
{
  /**
   * GstFourierScope::reset:
   *
   * Forgets the maximum and the mean.
   */
  ACTION ("reset", reset, G_TYPE_NONE, 0);
  /**
   * GstFourierScope::store-reference:
   *
   * Keeps the mean as the reference if it is shown, or else the present curve.
   */
  ACTION ("store-reference", store_reference, G_TYPE_NONE, 0);
  /**
   * GstFourierScope::show-notice:
   * @text: plain text, which is shown above the plot for three seconds
   */
  ACTION ("show-notice", show_notice, G_TYPE_NONE, 1, G_TYPE_STRING);
  /**
   * GstFourierScope::get-curve:
   *
   * Returns: (nullable): what `store-reference` would keep, as pairs of
   * doubles: Hz, and the dB of the loudest channel
   */
  ACTION ("get-curve", get_curve, G_TYPE_BYTES, 0);
  /**
   * GstFourierScope::read-cursor:
   *
   * Returns: (nullable): the text of the cursor's readout
   */
  ACTION ("read-cursor", read_cursor, G_TYPE_STRING, 0);
}

static void
finalize (GObject *object)
{
  GstFourierScope *self = GST_FOURIER_SCOPE (object);

  gst_fourier_redraw_clear (&self->controls.redraw);
  g_mutex_clear (&self->controls.lock);
  G_OBJECT_CLASS (gst_fourier_scope_parent_class)->finalize (object);
}

static void
gst_fourier_scope_class_init (GstFourierScopeClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  gst_fourier_log_init (klass, "fftscope", "spectrum display");
  install_properties (G_OBJECT_CLASS (klass));
  install_signals (G_TYPE_FROM_CLASS (klass));
  G_OBJECT_CLASS (klass)->set_property = set_property;
  G_OBJECT_CLASS (klass)->notify = notify;
  G_OBJECT_CLASS (klass)->finalize = finalize;
  gst_element_class_add_static_pad_template (element_class, &src_template);
  gst_element_class_set_static_metadata (element_class, "Spectrum display",
      "Filter/Converter/Video",
      "Draws spectra as bars, a line or a spectrogram", GST_FOURIER_AUTHOR);
  klass->parent_class.could_take = could_take;
  klass->parent_class.set_format = set_format;
  klass->parent_class.handle_frame = handle_frame;
  klass->parent_class.recover = recover;
  klass->parent_class.drain = drain;
  klass->parent_class.flush = flush;
  klass->parent_class.stop = stop;
  klass->parent_class.next_time = next_time;
  klass->parent_class.uses_src_event = uses_src_event;
}

static void
gst_fourier_scope_init (GstFourierScope *self)
{
  self->settings = gst_fourier_settings_new (self, &gst_fourier_style_kind);
  self->controls.element = GST_ELEMENT (self);
  self->controls.settings = self->settings;
  g_mutex_init (&self->controls.lock);
  gst_fourier_redraw_init (&self->controls.redraw, &self->parent, redraw);
  gst_fourier_properties_set_defaults (self);
  self->parent.outlet.is_video = TRUE;
  self->first_stream_time = GST_CLOCK_TIME_NONE;
}
