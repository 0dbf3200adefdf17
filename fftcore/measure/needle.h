/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Steadies readings of pitch, at about 20 a second, for a tuner's needle. */
#pragma once

#include <stddef.h>

#define FFTCORE_NEEDLE_READINGS 7

/* Start it zeroed. */
typedef struct
{
  /* The last clear readings, the latest first. */
  double readings[FFTCORE_NEEDLE_READINGS];
  size_t count, misses;
} fftcore_needle;

/* Returns the frequency to show, or 0. It stays for a moment after the sound.
 */
double fftcore_needle_add (fftcore_needle *self, double hz, double confidence);
