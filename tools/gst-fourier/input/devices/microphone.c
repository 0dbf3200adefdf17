/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sets up the source element of each sound system. */
#include "input/devices/microphone.h"

#include "common/text.h"
#include "input/devices/devices.h"
#include "input/devices/pulse.h"

#include <gst/audio/audio.h>

/* Of 10 ms each. */
#define HELD_BUFFERS 10
#define TERMINAL_MICROSECONDS 33333

/* Not a capsfilter: the converter after it would add its range of channels, of
 * which pipewiresrc takes the lowest. */
static GstPadProbeReturn
ask_for_format (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const Microphone *self = data;

  if (GST_QUERY_TYPE (info->data) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;
  gst_query_set_caps_result (info->data, self->format);
  return GST_PAD_PROBE_HANDLED;
}

/* A source would answer by connecting again, and lose audio. */
static GstPadProbeReturn
drop_reconfigure (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
    G_GNUC_UNUSED gpointer data)
{
  return GST_EVENT_TYPE (info->data) == GST_EVENT_RECONFIGURE
      ? GST_PAD_PROBE_DROP
      : GST_PAD_PROBE_OK;
}

static void
on_link (G_GNUC_UNUSED GstPad *pad, GstPad *peer, G_GNUC_UNUSED gpointer data)
{
  gst_pad_add_probe (
      peer, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, drop_reconfigure, NULL, NULL);
}

/* The news of a move can come a little after the other device's first audio, so
 * a recording holds the latest back. */
static GstPadProbeReturn
hold_back (G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Microphone *self = data;

  if (g_atomic_int_get (&self->has_moved))
    return GST_PAD_PROBE_DROP;
  g_queue_push_tail (&self->held, info->data);
  info->data = self->held.length > self->most_held
      ? g_queue_pop_head (&self->held)
      : NULL;
  return info->data ? GST_PAD_PROBE_OK : GST_PAD_PROBE_HANDLED;
}

/* PulseAudio moves a stream to another source when its own is unplugged. */
static void
check_device (GstElement *source, G_GNUC_UNUSED GParamSpec *spec, gpointer data)
{
  Microphone *self = data;
  g_autofree char *name = NULL;

  g_object_get (source, "current-device", &name, NULL);
  if (name && !g_str_equal (name, self->name)
      && g_atomic_int_compare_and_exchange (&self->has_moved, FALSE, TRUE))
    GST_ELEMENT_ERROR (source, RESOURCE, NOT_FOUND,
        ("The device is gone, and the sound server would go on with %s.", name),
        (NULL));
}

static void
set_stream_properties (GstElement *source, gboolean stays, gboolean is_monitor)
{
  g_autoptr (GstStructure) properties = gst_structure_new ("properties",
      "node.dont-reconnect", G_TYPE_STRING, stays ? "true" : "false", NULL);

  if (is_monitor)
    gst_structure_set (
        properties, "stream.capture.sink", G_TYPE_STRING, "true", NULL);
  g_object_set (source, "stream-properties", properties, NULL);
}

static void
set_up_pulse (
    Microphone *self, GstElement *source, const char *name, gboolean stays)
{
  self->format = pulse_describe_source (name, &self->name);
  set_stream_properties (source, stays, FALSE);
  if (!self->name)
    self->name = g_strdup (name);
  if (stays && self->name) {
    g_object_set (source, "device", self->name, NULL);
    /* An alias such as @DEFAULT_MONITOR@ is never the current device. */
    if (*self->name != '@')
      g_signal_connect (
          source, "notify::current-device", G_CALLBACK (check_device), self);
  }
}

/* With no rate and channels asked for, it gives those of the graph and the
 * device. */
static void
set_up_pipewire (Microphone *self, GstElement *source, const Device *device,
    gboolean is_monitor, gboolean stays)
{
  self->format = gst_caps_new_simple (
      "audio/x-raw", "format", G_TYPE_STRING, GST_AUDIO_NE (F32), NULL);
  set_stream_properties (source, stays, is_monitor);
  /* Or the frames that we hold back would starve it of buffers. */
  g_object_set (source, "always-copy", TRUE, NULL);
  if (device) {
    g_autofree char *node = g_strndup (device->name,
        strlen (device->name) - (is_monitor ? strlen (MONITOR_SUFFIX) : 0));

    g_object_set (source, "target-object", node, NULL);
  }
}

/* A card has no one format. This asks for its greatest depth, at the rate that
 * nearly all of them run at. */
static GstCaps *
best_format_of_card (GstElement *source)
{
  static const char *const depths[] = { GST_AUDIO_NE (S32), GST_AUDIO_NE (F32),
    GST_AUDIO_NE (S24_32), GST_AUDIO_NE (S24), GST_AUDIO_NE (S16) };
  g_autoptr (GstPad) pad = gst_element_get_static_pad (source, "src");
  GstCaps *format = NULL;

  gst_element_set_state (source, GST_STATE_READY);
  for (gsize k = 0; k < G_N_ELEMENTS (depths) && !format; k++) {
    g_autoptr (GstCaps) wanted = gst_caps_new_simple (
        "audio/x-raw", "format", G_TYPE_STRING, depths[k], NULL);
    g_autoptr (GstCaps) offered = gst_pad_query_caps (pad, wanted);

    if (!gst_caps_is_empty (offered)) {
      format = gst_caps_copy (offered);
      for (guint index = 0; index < gst_caps_get_size (format); index++)
        gst_structure_fixate_field_nearest_int (
            gst_caps_get_structure (format, index), "rate", 48000);
    }
  }
  gst_element_set_state (source, GST_STATE_NULL);
  return format;
}

static GstElement *
open_source (const Device *device, gboolean monitor)
{
  if (monitor)
    return devices_open_first (
        (const char *[]){ "pulsesrc", "pipewiresrc", NULL });
  if (!device)
    return devices_open_first ((const char *[]){
        "pulsesrc", "pipewiresrc", "alsasrc", "osxaudiosrc", NULL });
  /* PipeWire 0.3 makes a sink for a virtual source. */
  return device->system == DEVICE_PIPEWIRE
      ? gst_element_factory_make ("pipewiresrc", NULL)
      : gst_device_create_element (device->device, NULL);
}

GstElement *
microphone_open (Microphone *self, const Options *options, GError **error)
{
  g_autoptr (Device) device =
      options->device ? devices_find (options->device, error) : NULL;
  GstElement *source = device || !options->device
      ? open_source (device, options->monitor)
      : NULL;
  /* Only a live view of the default input may follow that to another device. */
  const gboolean stays = device || !options_are_live (options);

  if (!source) {
    text_fail (error,
        options->monitor
            ? "--monitor needs PulseAudio or PipeWire, and neither is running."
            : "No microphone was found.");
    return NULL;
  }

  const char *kind = GST_OBJECT_NAME (gst_element_get_factory (source));
  g_autoptr (GstPad) pad = gst_element_get_static_pad (source, "src");
  if (g_str_equal (kind, "pulsesrc") && !options_are_live (options))
    self->most_held = HELD_BUFFERS;
  /* The terminal is drawn 30 times a second, and waking up costs more than
   * that. */
  if (GST_IS_AUDIO_BASE_SRC (source) && options_are_live (options)
      && !options->window)
    g_object_set (source, "latency-time", (gint64) TERMINAL_MICROSECONDS, NULL);
  if (g_str_equal (kind, "pulsesrc"))
    set_up_pulse (self, source,
        device                 ? device->name
            : options->monitor ? "@DEFAULT_MONITOR@"
                               : NULL,
        stays || options->monitor);
  else if (g_str_equal (kind, "pipewiresrc"))
    set_up_pipewire (self, source, device,
        device ? device->is_monitor : options->monitor, stays);
  else
    self->format = best_format_of_card (source);
  if (self->format)
    gst_pad_add_probe (
        pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, ask_for_format, self, NULL);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, hold_back, self, NULL);
  g_signal_connect (pad, "linked", G_CALLBACK (on_link), NULL);
  return source;
}

/* pipewiresrc only pauses its thread when the server is gone. */
void
microphone_check (GstElement *source)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (source, "src");

  if (gst_pad_get_task_state (pad) == GST_TASK_PAUSED)
    GST_ELEMENT_ERROR (source, RESOURCE, READ,
        ("The sound server has ended the stream."), (NULL));
}

void
microphone_clear (Microphone *self)
{
  gst_clear_caps (&self->format);
  g_queue_clear_full (&self->held, (GDestroyNotify) gst_mini_object_unref);
  g_clear_pointer (&self->name, g_free);
}
