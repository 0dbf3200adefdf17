/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio inputs, the speakers and the screen. */
#pragma once

#include <gst/gst.h>

#define MONITOR_SUFFIX ".monitor"

typedef enum
{
  DEVICE_PULSE,
  DEVICE_PIPEWIRE,
  /* ALSA, or Core Audio. */
  DEVICE_DIRECT
} DeviceSystem;

typedef struct
{
  DeviceSystem system;
  /* For people, and the sound system's own name, which may be empty. */
  char *title, *name;
  /* It carries what an output plays. */
  gboolean is_monitor;
  GstDevice *device;
} Device;

void device_free (Device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Device, device_free)

gboolean devices_list (GError **error);
/* The input with this name, or with these words in it. */
Device *devices_find (const char *name, GError **error);

/* The first of these elements that opens its device, or NULL. */
GstElement *devices_open_first (const char *const *factories);

/* These take the user's description of a sink, or NULL. The speaker plays in
 * real time even if there is none. */
GstElement *devices_speaker (const char *description, GError **error);
GstElement *devices_window (const char *description, GError **error);
