/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the command line asks for. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  /* With neither these nor the microphone, a built-in signal is used. */
  char **inputs;
  /* `microphone` stands for any device, also a monitor. */
  gboolean microphone, monitor, lists_devices, shows_version;
  char *device;
  /* Pipeline descriptions, or NULL for the usual sinks. */
  char *audio_sink, *video_sink;

  gboolean window, report, json, linear, tuner;
  char *picture, *export, *beats, *pitch;
  /* Of a picture. */
  int width, height;

  /* Seconds; a duration of 0 is all there is. */
  double start, duration;
  int track, jobs;
  /* NAME=VALUE, each of them valid. */
  char **settings;
} Options;

/* This also starts GStreamer, which has options of its own. */
gboolean options_parse (Options *options, char ***arguments, GError **error);
void options_clear (Options *options);

/* Whether the audio is shown as it plays, and not worked through. */
static inline gboolean
options_are_live (const Options *options)
{
  return !options->picture && !options->export && !options->report
      && !options->beats && !options->pitch;
}

/* Whether a name stands for standard input or output. */
static inline gboolean
is_standard_stream (const char *name)
{
  return g_strcmp0 (name, "-") == 0;
}

/* Whether a file goes there, so that nothing else may be printed. */
static inline gboolean
options_fill_standard_output (const Options *options)
{
  return is_standard_stream (options->picture)
      || is_standard_stream (options->export)
      || is_standard_stream (options->beats)
      || is_standard_stream (options->pitch);
}

/* Whether any output needs spectra. */
static inline gboolean
options_need_fft (const Options *options)
{
  return options_are_live (options)
      ? !options->tuner
      : options->picture || options->export || options->report;
}

/* The nick of fftenc's format for --export, or NULL. */
const char *options_export_format (const Options *options);

/* What --set gives a property, or NULL. */
const char *options_setting (const Options *options, const char *name);
/* Sets those that the element has. */
void options_apply (const Options *options, GstElement *element);
