/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frequency weightings: A and C of IEC 61672, B of IEC 60651, D of IEC 537, and
 * ITU-R BS.468. */
#pragma once

typedef enum
{
  FFTCORE_WEIGHTING_NONE,
  FFTCORE_WEIGHTING_A,
  FFTCORE_WEIGHTING_B,
  FFTCORE_WEIGHTING_C,
  FFTCORE_WEIGHTING_D,
  FFTCORE_WEIGHTING_ITU_468
} fftcore_weighting;

/* The factor on power, which is 1 at 1 kHz. */
double fftcore_weighting_gain (fftcore_weighting weighting, double frequency);
