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
  /* The three measurements of a report. */
  USE_BANDS,
  USE_LEVEL,
  USE_LEVEL_A,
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
    const Options *options, const char *name, Audio audio, GstElement *scope);

/* Names each --set that none of the outputs would show. */
void presets_warn_of_idle_settings (const Options *options);
