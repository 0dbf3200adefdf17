/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The settings that suit each use of fft, for the audio at hand. */
#pragma once

#include "common/options.h"

typedef enum
{
  USE_TERMINAL,
  USE_WINDOW,
  USE_PICTURE,
  USE_EXPORT,
  /* A report's bands with all that comes from the same frames, and its level,
   * which also has what lies below them. */
  USE_BANDS,
  USE_LEVEL,
  /* The level meter beside the live bars or the window. */
  USE_METER,
  USE_COUNT
} Use;

typedef struct
{
  int rate, channels;
  /* 0 if it is not known. */
  double seconds;
} Audio;

/* What --set gives stays as it is, unless the use cannot work with it. */
void presets_apply_to_fft (
    const Options *options, Use use, Audio audio, GstElement *fft);
void presets_apply_to_scope (
    const Options *options, GstElement *scope, Audio audio);

/* Names each --set that none of the outputs would show. */
void presets_warn_of_idle_settings (const Options *options);
