/* Microphones, speakers and the screen. */
#pragma once

#include <gst/gst.h>

gboolean devices_list (GError **error);
/* NULL is the system's default. */
GstElement *devices_microphone (const char *name, GError **error);
/* A sink that plays in real time: through the speakers if there are any. */
GstElement *devices_speaker (void);
GstElement *devices_window (GError **error);
