/* Finds and opens devices. */
#include "input/devices.h"

#include "common/text.h"

/* The first of these that opens a device. The auto elements would stand in with
 * silence, and ALSA and Wayland print errors if they have none. */
static GstElement *
open_device (const char *const *factories)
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

GstElement *
devices_speaker (void)
{
  GstElement *sink = open_device (
      (const char *[]){ "pulsesink", "alsasink", "osxaudiosink", NULL });

  return sink ? sink
              : gst_element_factory_make_full ("fakesink", "sync", TRUE, NULL);
}

GstElement *
devices_window (GError **error)
{
  GstElement *sink = open_device ((const char *[]){
      "xvimagesink", "ximagesink", "waylandsink", "osxvideosink", NULL });

  if (!sink)
    text_fail (error,
        "No window can be opened: there is no display, or the package "
        "gstreamer1.0-x is missing.");
  return sink;
}

/* For g_list_free_full () with gst_object_unref (). */
static GList *
find_inputs (void)
{
  g_autoptr (GstDeviceMonitor) monitor = gst_device_monitor_new ();

  gst_device_monitor_add_filter (monitor, "Audio/Source", NULL);
  return gst_device_monitor_get_devices (monitor);
}

/* The sound system's own name for it, or an empty string. */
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

gboolean
devices_list (GError **error)
{
  GList *devices = find_inputs ();

  if (!devices)
    return text_fail (error, "No microphone was found.");
  for (const GList *item = devices; item; item = item->next) {
    g_autofree char *title = gst_device_get_display_name (item->data),
                    *name = identify (item->data);

    text_print (stdout, "%-40s %s", title, name);
  }
  g_list_free_full (devices, gst_object_unref);
  return TRUE;
}

/* 2 if it is one of the device's names, and 1 if it is part of one. */
static int
rate_match (GstDevice *device, const char *wanted)
{
  g_autofree char *title = gst_device_get_display_name (device),
                  *name = identify (device);

  if (g_str_equal (title, wanted) || g_str_equal (name, wanted))
    return 2;
  return g_utf8_validate (wanted, -1, NULL)
      && (g_str_match_string (wanted, title, TRUE) || strstr (name, wanted));
}

static GstElement *
open_named (const char *name, GError **error)
{
  GList *devices = find_inputs ();
  GstDevice *best = NULL;
  int best_match = 1, ties = 0;

  for (const GList *item = devices; item; item = item->next) {
    const int match = rate_match (item->data, name);

    if (match >= best_match) {
      ties = match > best_match ? 1 : ties + 1;
      best = item->data;
      best_match = match;
    }
  }

  GstElement *source =
      ties == 1 ? gst_device_create_element (best, NULL) : NULL;
  if (!source)
    text_fail (error, "%s is called '%s': see --list-devices.",
        ties > 1 ? "More than one device" : "No device", name);
  g_list_free_full (devices, gst_object_unref);
  return source;
}

GstElement *
devices_microphone (const char *name, GError **error)
{
  GstElement *source = name ? open_named (name, error)
                            : open_device ((const char *[]){
                                "pulsesrc", "alsasrc", "osxaudiosrc", NULL });

  if (!source)
    text_fail (error, "No microphone was found.");
  return source;
}
