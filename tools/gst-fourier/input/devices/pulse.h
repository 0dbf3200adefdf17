/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks PulseAudio for a source's own format, which GStreamer does not tell. */
#pragma once

#include <gst/gst.h>

/* A NULL name is the default source, and `real_name` gets the one that it
 * stands for. NULL if the server does not know, or without libpulse. */
GstCaps *pulse_describe_source (const char *name, char **real_name);
