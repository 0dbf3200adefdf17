/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds and opens devices. */
#include "input/devices/devices.h"

#include "common/text.h"

/* The auto elements would stand in with silence, and ALSA and Wayland print
 * errors if they have no device. */
GstElement *
devices_open_first (const char *const *factories)
{
  for (; *factories; factories++) {
    if ((g_str_has_prefix (*factories, "alsa")
            && !g_file_test ("/dev/snd", G_FILE_TEST_IS_DIR))
        || (g_str_has_prefix (*factories, "wayland")
            && !g_getenv ("WAYLAND_DISPLAY")))
      continue;

    GstElement *element = gst_element_factory_make (*factories, NULL);
    if (!element)
      continue;

    const gboolean opened = gst_element_set_state (element, GST_STATE_READY)
        == GST_STATE_CHANGE_SUCCESS;
    gst_element_set_state (element, GST_STATE_NULL);
    if (opened)
      return element;
    gst_object_unref (element);
  }
  return NULL;
}

/* A single element stays itself, so that its errors are known for its own. */
static GstElement *
parse_sink (const char *description, GError **error)
{
  g_autoptr (GError) problem = NULL;
  GstElement *sink = gst_parse_bin_from_description_full (description, TRUE,
      NULL, GST_PARSE_FLAG_NO_SINGLE_ELEMENT_BINS | GST_PARSE_FLAG_FATAL_ERRORS,
      &problem);

  if (!sink)
    text_fail (error, "'%s' is no sink: %s.", description,
        problem ? problem->message : "it is empty");
  return sink;
}

GstElement *
devices_speaker (const char *description, GError **error)
{
  if (description)
    return parse_sink (description, error);

  GstElement *sink = devices_open_first ((const char *[]){
      "pulsesink", "pipewiresink", "alsasink", "osxaudiosink", NULL });
  return sink ? sink
              : gst_element_factory_make_full ("fakesink", "sync", TRUE, NULL);
}

GstElement *
devices_window (const char *description, GError **error)
{
  if (description)
    return parse_sink (description, error);

  GstElement *sink = devices_open_first ((const char *[]){
      "xvimagesink", "ximagesink", "waylandsink", "osxvideosink", NULL });
  if (!sink)
    text_fail (error,
        "No window can be opened: there is no display, or the package "
        "gstreamer1.0-x is missing.");
  return sink;
}

void
device_free (Device *device)
{
  g_free (device->title);
  g_free (device->name);
  gst_object_unref (device->device);
  g_free (device);
}

static char *
property_of (GstDevice *device, const char *name)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);

  return g_strdup (
      properties ? gst_structure_get_string (properties, name) : NULL);
}

/* What the device's element is told to open. */
static char *
identify (GstDevice *device)
{
  g_autoptr (GstElement) source = gst_device_create_element (device, NULL);
  const GParamSpec *spec = source
      ? g_object_class_find_property (G_OBJECT_GET_CLASS (source), "device")
      : NULL;
  char *name = NULL;

  if (spec && spec->value_type == G_TYPE_STRING)
    g_object_get (source, "device", &name, NULL);
  return name ? name : g_strdup ("");
}

/* PipeWire lists no monitors, but any output can be recorded. They get the
 * names that PulseAudio would give them. */
static Device *
device_new (GstDevice *found, DeviceSystem system)
{
  Device *device = g_new0 (Device, 1);
  g_autofree char *title = gst_device_get_display_name (found),
                  *node = property_of (found, "node.name");

  device->system = system;
  device->device = gst_object_ref (found);
  device->is_monitor = gst_device_has_classes (found, "Sink");
  device->title =
      g_strconcat (device->is_monitor ? "Monitor of " : "", title, NULL);
  device->name = system == DEVICE_PIPEWIRE ? g_strconcat (node ? node : "",
                     device->is_monitor ? MONITOR_SUFFIX : "", NULL)
                                           : identify (found);
  return device;
}

/* Returns whether any of them is a sound card's. */
static gboolean
add_inputs (GPtrArray *inputs, const char *provider_name, DeviceSystem system)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name (provider_name);
  GList *devices = provider ? gst_device_provider_get_devices (provider) : NULL;
  gboolean has_card = FALSE;

  for (const GList *item = devices; item; item = item->next) {
    g_autofree char *api = property_of (item->data, "device.api");

    if (gst_device_has_classes (item->data, "Audio/Source")
        || (system == DEVICE_PIPEWIRE
            && gst_device_has_classes (item->data, "Audio/Sink")))
      g_ptr_array_add (inputs, device_new (item->data, system));
    has_card |= g_strcmp0 (api, "alsa") == 0;
  }
  g_list_free_full (devices, gst_object_unref);
  return has_card;
}

/* Each of these may serve the same microphone, which is listed once. */
static GPtrArray *
find_inputs (void)
{
  GPtrArray *inputs =
      g_ptr_array_new_with_free_func ((GDestroyNotify) device_free);
  gboolean has_cards = add_inputs (inputs, "pulsedeviceprovider", DEVICE_PULSE);

  if (inputs->len == 0)
    has_cards = add_inputs (inputs, "pipewiredeviceprovider", DEVICE_PIPEWIRE);
  if (!has_cards)
    add_inputs (inputs, "alsadeviceprovider", DEVICE_DIRECT);
  add_inputs (inputs, "osxaudiodeviceprovider", DEVICE_DIRECT);
  return inputs;
}

gboolean
devices_list (GError **error)
{
  g_autoptr (GPtrArray) inputs = find_inputs ();

  for (guint k = 0; k < inputs->len; k++) {
    const Device *device = inputs->pdata[k];

    text_print (stdout, "%-40s %s", device->title, device->name);
  }
  return inputs->len > 0 || text_fail (error, "No microphone was found.");
}

/* 2 if it is one of the device's names, and 1 if it is part of one. */
static int
rate_match (const Device *device, const char *wanted)
{
  if (g_str_equal (device->title, wanted) || g_str_equal (device->name, wanted))
    return 2;
  return g_utf8_validate (wanted, -1, NULL)
      && (g_str_match_string (wanted, device->title, TRUE)
          || strstr (device->name, wanted));
}

Device *
devices_find (const char *name, GError **error)
{
  g_autoptr (GPtrArray) inputs = find_inputs ();
  guint best = 0;
  int best_match = 1, ties = 0;

  for (guint k = 0; k < inputs->len; k++) {
    const int match = rate_match (inputs->pdata[k], name);

    if (match >= best_match) {
      ties = match > best_match ? 1 : ties + 1;
      best = k;
      best_match = match;
    }
  }
  if (ties == 1)
    return g_ptr_array_steal_index (inputs, best);
  text_fail (error, "%s is called '%s': see --list-devices.",
      ties > 1 ? "More than one device" : "No device", name);
  return NULL;
}
