/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What an analyser is asked to do: the settings of each of its stages. */
#pragma once

#include "measure/summary.h"

/* The fields are the properties of fft: docs/fft.md. With `mel` enabled, which
 * is for fftmel, resolving sets all the others but the format. */
typedef struct
{
  fftcore_format format;
  fftcore_framing framing;
  fftcore_power_settings power;
  fftcore_level_settings levels;
  fftcore_summary_settings summary;
  fftcore_mel_settings mel;
} fftcore_settings;

/* Refuses settings that pass a limit or make no sense together, and replaces
 * those that stand for a default by the values that take effect. */
bool fftcore_settings_resolve (
    fftcore_settings *settings, fftcore_error *error);
